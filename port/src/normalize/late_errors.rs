//! In Rust `yyerror` cannot reach the scanner. But in a grammar without `error` rules it is the last
//! thing that a parse does, so one that skips tokens or parses again can run after `yyparse`.

use super::hooks::{add, add_yyerror, call, calls};
use crate::analysis::{Accesses, written_slots};
use crate::c::unit::Project;
use crate::hir::{Expr, FuncId, Kind, Program, Stmt, StmtKind, Storage, Type, Var, expressions};

fn reads_input(program: &Program, func: FuncId) -> bool {
    let accesses = Accesses::of(program, &written_slots(program));
    let reached = accesses.func(func).calls.iter().chain([&func]);
    reached
        .flat_map(|it| expressions(&program.funcs[*it].body))
        .any(|it| it.is_library(&["yylex", "yyparse"]))
}

/// Needs the hooks: it replaces the final `yyerror`, and must see the call of `yyparse` in a `main`
/// that was supplied.
///
/// Afterwards `yyerror` leads to `yylex` or `yyparse` only if the grammar has `error` rules or the
/// program calls `yyerror` itself.
pub fn report_after_parse(program: &mut Program, project: &Project) {
    let (Some(grammar), Some(own)) = (project.grammar, program.function("yyerror")) else { return };
    if project.recovers || calls(program, own) > 0 || !reads_input(program, own) {
        return;
    }
    program.funcs[own].name = "handle_error".into();
    let parse = add(program, "parse_and_handle_error", Type::INT, grammar);
    program.rewrite(&mut |expr| {
        if expr.is_library(&["yyparse"]) {
            expr.kind = Kind::Call(parse);
        }
    });
    let (hook, message) = add_yyerror(program, grammar);
    let span = message.span;
    let mut declare = |name, ty, storage| program.vars.push(Var::new(name, ty, storage, span));
    let pending = declare("syntax_error", Type::text(), Storage::Global);
    let taken = declare("message", Type::text(), Storage::Local(parse));
    let status = declare("status", Type::INT, Storage::Local(parse));
    let var = |id| program.var(id, span);
    let stmt = |kind| Stmt { kind, span };

    let copy = Expr::new(Kind::Library("strdup"), vec![message], Type::text(), span);
    let note = Stmt::expr(Expr::assign(var(pending), copy));
    let args = program.funcs[own].params.iter().map(|_| var(taken)).collect();
    let handle = vec![
        stmt(StmtKind::Declare(taken, Some(var(pending)))),
        Stmt::expr(Expr::assign(var(pending), Expr::leaf(Kind::Null, Type::text(), span))),
        Stmt::expr(call(program, own, args, span)),
    ];
    let body = vec![
        stmt(StmtKind::Declare(
            status,
            Some(Expr::leaf(Kind::Library("yyparse"), Type::INT, span)),
        )),
        stmt(StmtKind::If(var(pending).converted(Type::BOOL), handle, Vec::new())),
        stmt(StmtKind::Return(Some(var(status)))),
    ];
    program.funcs[hook].body.push(note);
    program.funcs[parse].body = body;
}
