//! Finds the tokens whose value is what an earlier token left in `yylval`. In Rust only a number
//! stays there, and only until `yyparse` returns.

use std::collections::BTreeSet;

use shared::Span;

use super::tags::{Tags, direct_reads, open_chains};
use crate::analysis::{Accesses, written_slots};
use crate::c::unit::{Project, Symbol};
use crate::hir::{
    Expr, FuncId, Kind, Program, Stmt, StmtKind, Type, VarId, expressions, statements,
};

/// The `return`s that may be reached without `part` of `yylval` being set, although the grammar
/// reads it.
pub fn returns(program: &Program, project: &Project, tags: &Tags, part: &Expr) -> Vec<Span> {
    let Some(slot) = part.slot().filter(|_| part.ty.number().is_none() || parses_again(program))
    else {
        return Vec::new();
    };
    let accesses = Accesses::of(program, &written_slots(program));
    let mut read =
        direct_reads(program, project, &|it| Some(it).filter(|it| it.slot() == Some(slot)));
    add_first_symbols(program, project, tags, slot, &mut read);
    let mut found = unset_returns(program, &accesses, slot, &read);
    // Each token may set only some members of a struct.
    if let Type::Record(record) = part.ty {
        for member in &program.records[record].members {
            let read = direct_reads(program, project, &|it| {
                it.args.first().filter(|_| it.kind == Kind::Member(*member))
            });
            let is_scanned = |func: FuncId| {
                program.funcs[func].returns_tokens() && accesses.func(func).writes.contains(member)
            };
            if program.funcs.ids().any(is_scanned) {
                found.extend(unset_returns(program, &accesses, *member, &read));
            }
        }
    }
    found
}

/// The `return`s of the tokens in `read` that may come before any mention of `slot`.
fn unset_returns(
    program: &Program,
    accesses: &Accesses,
    slot: VarId,
    read: &BTreeSet<String>,
) -> Vec<Span> {
    let is_read = |token: &Expr| match &token.unconverted().kind {
        Kind::Token(name) => read.contains(name),
        Kind::Int { .. } => false,
        Kind::Char(code) => read.contains(&format!("{:?}", char::from(*code))),
        _ => read.iter().any(|key| key.starts_with('\'')),
    };
    let sets = |expr: &Expr| {
        let is_whole = |it: &Expr| {
            it.kind == Kind::Assign
                && matches!(it.ty, Type::Record(_))
                && it.args[0].root().slot() == program.yylval
        };
        accesses.expr(program, expr).reads.contains(&slot) || expr.any(&is_whole)
    };
    let mut found = Vec::new();
    for func in program.funcs.iter().filter(|it| it.returns_tokens()) {
        may_end_unset(&func.body, &sets, &mut |token, span| {
            found.extend(is_read(token).then_some(span))
        });
    }
    found
}

/// Tells `visit` of each `return` that comes before anything that `sets`.
fn may_end_unset(
    body: &[Stmt],
    sets: &impl Fn(&Expr) -> bool,
    visit: &mut impl FnMut(&Expr, Span),
) -> bool {
    for stmt in body {
        let (exprs, blocks) = stmt.parts();
        if exprs.into_iter().any(sets) {
            return false;
        }
        if let StmtKind::Return(token) = &stmt.kind {
            token.iter().for_each(|token| visit(token, stmt.span));
            return false;
        }
        let unset = blocks.iter().filter(|block| may_end_unset(block, sets, visit)).count();
        if unset == 0 && !blocks.is_empty() && !matches!(stmt.kind, StmtKind::Loop(_)) {
            return false;
        }
    }
    true
}

/// Adds the symbols whose `slot` becomes the value of one that is `read`.
fn add_first_symbols(
    program: &Program,
    project: &Project,
    tags: &Tags,
    slot: VarId,
    read: &mut BTreeSet<String>,
) {
    let carries = |symbol: &Symbol| {
        let added = || tags.added.get(symbol.key.as_ref()?);
        Some(slot) == program.yylval
            || symbol.tag.as_ref().map_or_else(added, |tag| tags.member(tag)) == Some(&slot)
    };
    let chains = open_chains(program, project);
    loop {
        let is_read = |symbol: &Symbol| symbol.key.as_ref().is_some_and(|key| read.contains(key));
        let open = chains.iter().find(|it| {
            is_read(&it.head) && !is_read(&it.first) && carries(&it.first) && it.first.key.is_some()
        });
        let Some(chain) = open else { return };
        read.extend(chain.first.key.clone());
    }
}

/// Whether tokens may be scanned for anything but a single call of `yyparse`.
fn parses_again(program: &Program) -> bool {
    let scans = |it: &&Expr| it.is_library(&["yyparse", "yylex"]);
    let Some(main) = program.function("main") else { return false };
    let body = &program.funcs[main].body;
    let repeats = |stmt: &&Stmt| match stmt.kind {
        StmtKind::Loop(_) => expressions(std::slice::from_ref(stmt)).iter().any(scans),
        _ => matches!(stmt.kind, StmtKind::Label(_)),
    };
    program.expressions().into_iter().filter(scans).count() > 1
        || !expressions(body).iter().any(scans)
        || statements(body).iter().any(repeats)
}
