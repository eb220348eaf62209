//! Makes the statements what a person would have written, and leaves rustc nothing to warn of: no
//! unreachable code, no value that is never read, no needless `mut` or `clone`, and `for` where a
//! loop only counts.

mod liveness;
mod mutability;

use super::{Head, Local, LocalId, Locals, Stmt};
use liveness::Liveness;

/// Whether `local` may be read before `body` assigns it, given that it is read afterwards.
pub fn is_read_first(body: &mut Vec<Stmt>, local: LocalId) -> bool {
    Liveness::new(local).block(body, true)
}

/// Whether the value that `local` is declared with, somewhere in `body`, may be read.
pub fn is_read_unset(body: &[Stmt], local: LocalId) -> bool {
    match body.iter().position(|stmt| matches!(stmt, Stmt::Let { local: own, .. } if *own == local))
    {
        Some(at) => Liveness::new(local).block(&mut body[at + 1..].to_vec(), false),
        None => body.iter().flat_map(Stmt::blocks).any(|block| is_read_unset(block, local)),
    }
}

/// `given` are the parameters or semantic values, each with whether it is read after `body`.
/// Returns those that need to be `mut`.
pub fn tidy(body: &mut Vec<Stmt>, locals: &mut Locals, given: &[(LocalId, bool)]) -> Vec<LocalId> {
    prune(body);
    // Removing one store can leave another with no reader.
    loop {
        let before = size(body);
        declarations(body, locals);
        for (local, is_read) in given {
            Liveness::improving(*local).block(body, *is_read);
        }
        if size(body) == before {
            break;
        }
    }
    settle(body, locals);
    let is_changed = |local: &LocalId| {
        locals[*local].is_mutated || body.iter().any(|it| it.any(&|it| it.assigns(*local)))
    };
    given.iter().map(|(local, _)| *local).filter(is_changed).collect()
}

fn size(body: &[Stmt]) -> usize {
    let own = |stmt: &Stmt| {
        1 + stmt.expression().len() + stmt.blocks().into_iter().map(|it| size(it)).sum::<usize>()
    };
    body.iter().map(own).sum()
}

/// Drops what is never reached, and jumps to where control goes anyway.
fn prune(body: &mut Vec<Stmt>) {
    for stmt in body.iter_mut() {
        stmt.blocks_mut().into_iter().for_each(prune);
        if let Stmt::Block { label: Some(label), body } = stmt {
            drop_last_break(body, label);
        }
        let is_target =
            matches!(&*stmt, Stmt::Block { label: Some(label), .. } if stmt.breaks_to(label));
        if let (Stmt::Block { label, .. }, false) = (stmt, is_target) {
            *label = None;
        }
    }
    let mut reached = true;
    body.retain(|stmt| {
        let keep = reached || stmt.is_trivia();
        reached &= !stmt.diverges();
        keep
    });
}

fn drop_last_break(body: &mut Vec<Stmt>, label: &str) {
    let Some(last) = body.iter().rposition(|stmt| !stmt.is_trivia()) else { return };
    match &mut body[last] {
        Stmt::Break(target) if target == label => drop(body.remove(last)),
        Stmt::Loop(_) => {}
        other => other.blocks_mut().into_iter().for_each(|block| drop_last_break(block, label)),
    }
}

fn declarations(body: &mut Vec<Stmt>, locals: &mut Locals) {
    body.iter_mut().flat_map(Stmt::blocks_mut).for_each(|block| declarations(block, locals));
    for at in (0..body.len()).rev() {
        let Stmt::Let { local, .. } = body[at] else { continue };
        let mut rest = body.split_off(at + 1);
        let is_read = Liveness::improving(local).block(&mut rest, false);
        if let Some(Stmt::Let { value, .. }) = body.last_mut().filter(|_| !is_read) {
            let effect = value.take().filter(|value| !value.is_pure);
            if !rest.iter().any(|stmt| is_used_outside_for(stmt, local)) {
                body.pop();
            }
            body.extend(effect.map(|value| liveness::discarded(&value.text)));
        }
        body.append(&mut rest);
    }
    for stmt in body {
        if let Stmt::Loop(super::Loop { head: Head::For(local, _), body, .. }) = stmt
            && !body.iter().any(|inner| inner.mentions(*local))
        {
            *local = locals.push(Local { name: "_".into(), is_mutated: false });
        }
    }
}

/// A `for` over the local has a variable of its own.
fn is_used_outside_for(stmt: &Stmt, local: LocalId) -> bool {
    let binds =
        matches!(stmt, Stmt::Loop(super::Loop { head: Head::For(own, _), .. }) if *own == local);
    stmt.assigns(local)
        || local.is_in(stmt.expression())
        || !binds
            && stmt.blocks().into_iter().flatten().any(|inner| is_used_outside_for(inner, local))
}

/// Joins each `let` with its first assignment, decides on `mut`, and opens blocks that declare
/// nothing.
fn settle(body: &mut Vec<Stmt>, locals: &Locals) {
    for at in (0..body.len()).rev() {
        if let Stmt::Let { local, value: None, .. } = body[at] {
            sink(body, at, local);
        }
    }
    for at in 0..body.len() {
        let (done, rest) = body.split_at_mut(at + 1);
        if let Stmt::Let { local, value, is_mutable, .. } = &mut done[at] {
            *is_mutable = locals[*local].is_mutated
                || mutability::assigns_again(rest, *local, value.is_some());
        }
    }
    body.iter_mut().flat_map(Stmt::blocks_mut).for_each(|block| settle(block, locals));
    let last = body.iter().rposition(|stmt| !stmt.is_trivia());
    let declares = |body: &[Stmt]| body.iter().any(|inner| matches!(inner, Stmt::Let { .. }));
    let opened = std::mem::take(body).into_iter().enumerate().flat_map(|(at, stmt)| match stmt {
        Stmt::Block { label: None, body } if Some(at) == last || !declares(&body) => body,
        other => vec![other],
    });
    *body = opened.collect();
}

/// Moves a `let` without a value down to its first assignment, or into the blocks of the only
/// statement that uses it.
fn sink(body: &mut Vec<Stmt>, at: usize, local: LocalId) {
    let users: Vec<usize> =
        (at + 1..body.len()).filter(|index| is_used_outside_for(&body[*index], local)).collect();
    let Some(&first) = users.first() else { return };
    let mut declaration = body[at].clone();
    if let (Stmt::Assign { value, .. }, Stmt::Let { value: own, .. }) =
        (&body[first], &mut declaration)
    {
        *own = Some(value.clone());
        body[first] = declaration;
    } else {
        let is_alone = users.len() == 1 && !local.is_in(body[first].expression());
        let uses =
            |block: &&mut Vec<Stmt>| block.iter().any(|stmt| is_used_outside_for(stmt, local));
        let mut blocks: Vec<_> = body[first].blocks_mut().into_iter().filter(uses).collect();
        if !is_alone || blocks.iter_mut().any(|block| Liveness::new(local).block(block, false)) {
            return;
        }
        blocks.into_iter().for_each(|block| block.insert(0, declaration.clone()));
    }
    body.remove(at);
}

/// Drops the `return` from the last statement of a function.
pub fn end_with_value(body: &mut Vec<Stmt>) {
    let Some(last) = body.iter().rposition(|stmt| !stmt.is_trivia()) else { return };
    match &mut body[last] {
        Stmt::Leave(text) if text == "return" => drop(body.remove(last)),
        Stmt::Leave(text) => {
            if let Some(value) = text.strip_prefix("return ") {
                let starts_with_block = value.starts_with(['{']);
                body[last] =
                    Stmt::Tail(if starts_with_block { format!("({value})") } else { value.into() });
            }
        }
        Stmt::Loop(_) | Stmt::Block { label: Some(_), .. } => {}
        other => other.blocks_mut().into_iter().for_each(end_with_value),
    }
}
