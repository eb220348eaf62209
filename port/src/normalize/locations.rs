//! In Rust only the scanner's actions have `yylloc`. A member of it that anything else uses, or that
//! is read again, becomes a global, which the actions copy to `yylloc` as they set it.

use std::collections::BTreeSet;

use crate::hir::{
    Builtin, Expr, Kind, Program, Storage, Type, Var, expressions, rewrite_expressions,
};
use crate::problem::Remark;

fn location(expr: &Expr) -> Option<&str> {
    if let Kind::Builtin(Builtin::Location(name)) = &expr.kind { Some(name) } else { None }
}

/// The `first_line` of `@1.first_line` or `yylloc.first_line`.
fn member(expr: &Expr) -> Option<&str> {
    location(expr)?.rsplit('.').next()
}

/// Rust's scanner sets every member. In C one that the program never sets stays 1.
fn fix_unset_members(program: &mut Program) {
    let all = program.expressions();
    let set: BTreeSet<String> =
        all.iter().flat_map(|expr| expr.written()).filter_map(member).map(String::from).collect();
    let is_unset = |expr: &Expr| member(expr).is_some_and(|name| !set.contains(name));
    let Some(span) = all.iter().find(|expr| is_unset(expr)).map(|expr| expr.span) else { return };
    program.remarks.push(Remark::new(
        span,
        "the C never sets this part of `yylloc`, so it is ported as 1; in Rust `@1` has the real place",
    ));
    program.rewrite(&mut |expr| {
        if is_unset(expr) {
            *expr = Expr::int(1, expr.span).converted(expr.ty.clone());
        }
    });
}

/// The members whose earlier value a scanner's action reads. Rust's scanner would have replaced it.
fn carried_over(program: &Program) -> Vec<&str> {
    let all = program.expressions();
    let mut uses: Vec<&str> = all.iter().filter_map(|expr| location(expr)).collect();
    let assignments = all.iter().filter(|expr| expr.kind == Kind::Assign);
    for name in assignments.filter_map(|expr| location(&expr.args[0])) {
        uses.iter().position(|it| *it == name).map(|index| uses.swap_remove(index));
    }
    uses
}

/// Needs no other pass. Afterwards only the scanner's actions name `yylloc`, and only to set it; a
/// member that the C never sets has become 1, with a warning.
pub fn share_with_parser(program: &mut Program) {
    fix_unset_members(program);
    let grammar_reads = program
        .expressions()
        .iter()
        .any(|expr| location(expr).is_some_and(|name| name.starts_with('@')));
    let elsewhere = program
        .funcs
        .iter()
        .filter(|func| !func.is_scanner_action())
        .flat_map(|func| expressions(&func.body));
    let shared: BTreeSet<String> = elsewhere
        .filter_map(location)
        .chain(carried_over(program))
        .filter(|name| name.starts_with("yylloc"))
        .map(String::from)
        .collect();
    for name in shared {
        let span = Default::default();
        let first = Some(Expr::int(1, span).converted(Type::SIZE));
        let global = program.vars.push(Var {
            init: first,
            ..Var::new(&name["yylloc.".len()..], Type::SIZE, Storage::Global, span)
        });
        for func in program.funcs.iter_mut() {
            let copies = func.is_scanner_action() && grammar_reads;
            rewrite_expressions(&mut func.body, &mut |expr| {
                if location(expr) == Some(&name) {
                    expr.kind = Kind::Var(global);
                } else if copies
                    && matches!(expr.kind, Kind::Assign | Kind::Update { .. })
                    && expr.args[0].kind == Kind::Var(global)
                {
                    let place = Expr::leaf(
                        Kind::Builtin(Builtin::Location(name.clone())),
                        Type::SIZE,
                        expr.span,
                    );
                    *expr = Expr::assign(place, expr.clone());
                }
            });
        }
    }
}
