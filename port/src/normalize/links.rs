//! A pointer to a member, as in `link = &node->next`, becomes the pointer to the struct (or the
//! index of the entry) and, if it may point to several kinds of place, a number that says which.

use super::cursors::in_scope;
use crate::analysis::flows;
use crate::c::typing;
use crate::hir::{
    Expr, Kind, Op, Program, Stmt, StmtKind, Storage, Type, Var, VarId, rewrite_blocks, statements,
};

/// Needs no other pass. Afterwards a pointer to a member is stored only where it is also compared,
/// passed on or the like, or may outlive the place; lowering reports those.
pub fn split_member_pointers(program: &mut Program) {
    let to_members = flows(program).into_iter().filter(|flow| {
        let is_member = |it: &&Expr| it.kind == Kind::Address && !it.args[0].args.is_empty();
        !flow.is_argument && flow.value.sources().iter().any(is_member)
    });
    let mut pointers: Vec<VarId> = to_members.map(|flow| flow.to).collect();
    pointers.sort();
    pointers.dedup();
    for pointer in pointers {
        if is_only_followed(program, pointer) {
            let mut trial = program.clone();
            if let Some(link) = Link::plan(&mut trial, pointer) {
                link.apply(&mut trial);
                *program = trial;
            }
        }
    }
}

/// Whether the variable is only assigned, as a statement, and dereferenced.
fn is_only_followed(program: &Program, pointer: VarId) -> bool {
    let is_it = |expr: &Expr| expr.kind == Kind::Var(pointer);
    let all = program.expressions();
    let followed = all.iter().filter(|it| it.kind == Kind::Deref && is_it(&it.args[0])).count();
    fn standing_alone(stmt: &Stmt) -> Option<&Expr> {
        match &stmt.kind {
            StmtKind::Expr(expr) => Some(expr),
            StmtKind::Loop(it) => it.step.as_ref(),
            _ => None,
        }
    }
    let alone =
        program.funcs.iter().flat_map(|func| statements(&func.body)).filter_map(standing_alone);
    let set = alone.filter(|it| it.kind == Kind::Assign && is_it(&it.args[0])).count();
    let ty = &program.vars[pointer].ty;
    let is_scalar = |it: &Type| it.number().is_some() || it.is_pointer() && it.points_to_data();
    ty.points_to_data()
        && ty.target().is_some_and(is_scalar)
        && followed > 0
        && all.into_iter().filter(|it| is_it(it)).count() == followed + set
}

/// The operands that say which node or entry `place` is in.
fn selectors(place: &mut Expr) -> Vec<&mut Expr> {
    let (kind, is_array) =
        (place.kind.clone(), place.args.first().is_some_and(|it| it.ty.is_array()));
    let Some((base, rest)) = place.args.split_first_mut() else { return Vec::new() };
    let mut found =
        if is_array || matches!(kind, Kind::Member(_)) { selectors(base) } else { vec![base] };
    found.extend(rest);
    found
}

struct Link {
    pointer: VarId,
    /// What it may point to, with a variable for each selector.
    places: Vec<Expr>,
    selectors: Vec<VarId>,
    /// Which of the places it is.
    which: VarId,
}

impl Link {
    fn plan(program: &mut Program, pointer: VarId) -> Option<Link> {
        let Var { name, storage, span, .. } = program.vars[pointer].clone();
        let own = flows(program).into_iter().filter(|it| {
            it.to == pointer
                && !it.is_argument
                && it.place.is_none_or(|place| place.slot().is_some())
        });
        let values: Vec<Expr> = own.flat_map(|flow| flow.value.sources()).cloned().collect();
        let (home, places) = match storage {
            Storage::Param(func) => {
                (Storage::Local(func), vec![typing::deref(program.var(pointer, span), span).ok()?])
            }
            _ => (storage, Vec::new()),
        };
        let which = program.vars.push(Var::new(format!("{name}_kind"), Type::INT, home, span));
        let mut link = Link { pointer, places, selectors: Vec::new(), which };
        for value in values.into_iter().filter(|it| it.kind != Kind::Null) {
            matches!(value.kind, Kind::Address | Kind::Offset).then_some(())?;
            let mut place = typing::deref(value, span).ok()?;
            match &selectors(&mut place)[..] {
                [] => {}
                [selector] if link.selector(program, &selector.ty).is_some() => {}
                [selector] => {
                    let role = if selector.ty.is_pointer() { "owner" } else { "index" };
                    let is_alike = |it: &&VarId| {
                        program.vars[**it].ty.is_pointer() == selector.ty.is_pointer()
                    };
                    let suffix = "_".repeat(link.selectors.iter().filter(is_alike).count());
                    let var =
                        Var::new(format!("{name}_{role}{suffix}"), selector.ty.clone(), home, span);
                    link.selectors.push(program.vars.push(var));
                }
                _ => return None,
            }
            link.take_selector(program, &mut place);
            let is_visible =
                match (place.root().slot().map(|it| (it, program.vars[it].storage)), home) {
                    (Some((_, Storage::Global)), _) => true,
                    (
                        Some((var, Storage::Local(func) | Storage::Param(func))),
                        Storage::Local(_),
                    ) => in_scope(program, func, var, pointer),
                    _ => false,
                };
            is_visible.then_some(())?;
            if !link.places.contains(&place) {
                link.places.push(place);
            }
        }
        // A global's first value is the first place, so it must need no selector.
        let starts_plain = |init: &Expr| {
            init.kind == Kind::Null
                || !link.places[0]
                    .any(&|it| link.selectors.iter().any(|var| it.kind == Kind::Var(*var)))
        };
        program.vars[pointer].init.take().is_none_or(|init| starts_plain(&init)).then_some(link)
    }

    fn selector(&self, program: &Program, ty: &Type) -> Option<VarId> {
        self.selectors.iter().copied().find(|var| program.vars[*var].ty == *ty)
    }

    /// Puts the variable in the place of the selector, and returns the assignment to it.
    fn take_selector(&self, program: &Program, place: &mut Expr) -> Option<Expr> {
        let selector = selectors(place).pop()?;
        let var = program.var(self.selector(program, &selector.ty)?, selector.span);
        Some(Expr::assign(var.clone(), std::mem::replace(selector, var)))
    }

    fn apply(&self, program: &mut Program) {
        let old = program.clone();
        let declarations = |span| {
            let vars = self.selectors.iter().chain([&self.which]);
            vars.map(|var| {
                let first = Expr::leaf(Kind::Zero, old.vars[*var].ty.clone(), span);
                Stmt { kind: StmtKind::Declare(*var, Some(first)), span }
            })
            .collect::<Vec<_>>()
        };
        for func in program.funcs.iter_mut() {
            if func.params.contains(&self.pointer) {
                func.body.splice(0..0, declarations(func.span));
            }
            rewrite_blocks(&mut func.body, &mut |block| {
                for stmt in std::mem::take(block) {
                    match stmt.kind {
                        StmtKind::Declare(var, value) if var == self.pointer => {
                            block.extend(declarations(stmt.span));
                            let place = Expr::leaf(Kind::Var(var), Type::Void, stmt.span);
                            block.extend(value.map(|it| Stmt::expr(Expr::assign(place, it))));
                        }
                        _ => block.push(stmt),
                    }
                }
            });
        }
        let mut failures = Vec::new();
        program.rewrite(&mut |expr| {
            let Some(first) = expr.args.first() else { return };
            let is_pointer = first.kind == Kind::Var(self.pointer);
            match expr.kind {
                Kind::Deref if is_pointer => *expr = self.target(&old, expr),
                Kind::Assign if is_pointer => *expr = self.point_at(&old, &expr.args[1]),
                Kind::Assign | Kind::Update { .. } if first.kind == Kind::Choice => {
                    match expr.args[1].check_copy() {
                        Ok(()) => distribute(expr),
                        Err(failure) => failures.push(failure),
                    }
                }
                _ => {}
            }
        });
        program.failures.extend(failures);
    }

    /// `*pointer`
    fn target(&self, program: &Program, whole: &Expr) -> Expr {
        let span = whole.span;
        let choose = |otherwise: Expr, (number, place): (usize, &Expr)| {
            let operands = vec![program.var(self.which, span), Expr::int(number as i128, span)];
            let test = Expr::new(Kind::Binary(Op::Eq), operands, Type::BOOL, span);
            Expr::new(Kind::Choice, vec![test, place.clone(), otherwise], whole.ty.clone(), span)
        };
        let mut places = self.places.iter().enumerate().rev();
        let last = places.next().map_or(whole, |(_, place)| place).clone();
        places.fold(last, choose)
    }

    /// `pointer = value`
    fn point_at(&self, program: &Program, value: &Expr) -> Expr {
        let node = |kind, args| Expr::new(kind, args, Type::Void, value.span);
        if let (Kind::Choice, [test, then, otherwise]) = (&value.kind, &value.args[..]) {
            let [then, otherwise] = [then, otherwise].map(|it| self.point_at(program, it));
            return node(Kind::Choice, vec![test.clone(), then, otherwise]);
        }
        let mut place = typing::deref(value.clone(), value.span).unwrap_or(value.clone());
        let selection =
            self.take_selector(program, &mut place).filter(|_| value.kind != Kind::Null);
        let number = self.places.iter().position(|it| *it == place).unwrap_or(0);
        let which = program.var(self.which, value.span);
        let choice = (self.places.len() > 1)
            .then(|| Expr::assign(which, Expr::int(number as i128, value.span)));
        let steps = selection.into_iter().chain(choice);
        steps
            .reduce(|one, other| node(Kind::Comma, vec![one, other]))
            .unwrap_or(Expr::int(0, value.span))
    }
}

/// `(c ? a : b) = value` becomes `c ? (a = value) : (b = value)`.
fn distribute(store: &mut Expr) {
    if store.args[0].kind == Kind::Choice {
        let mut choice = store.args[0].clone();
        for branch in &mut choice.args[1..] {
            store.args[0] = branch.clone();
            *branch = store.clone();
            distribute(branch);
        }
        *store = choice;
    }
}
