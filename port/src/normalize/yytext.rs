//! `yytext` cannot be changed in Rust, so an action that changes it works on a copy.

use crate::hir::{
    Builtin, Expr, Kind, Program, Role, Stmt, StmtKind, Storage, Type, Var, expressions,
    rewrite_expressions,
};

/// Needs cursors to be indexes, so that a write through `p = yytext` shows as a write to `yytext`.
///
/// Afterwards a scanner's action writes to `yytext` only if it calls a function while some function
/// reads `yytext`.
pub fn copy_where_written(program: &mut Program) {
    let is_text = |expr: &Expr| expr.kind == Kind::Builtin(Builtin::Text);
    let written = crate::analysis::written_slots(program);
    let functions_read_it = program.funcs.iter().any(|func| {
        func.role == Role::Function
            && func.name != "yyerror"
            && expressions(&func.body).into_iter().any(is_text)
    });
    for id in program.funcs.ids() {
        let func = &program.funcs[id];
        let all = expressions(&func.body);

        let writes = all.iter().any(|expr| {
            written.places(program, expr).into_iter().any(|place| is_text(place.root()))
        });
        // A function that reads `yytext` would miss the change, so the write stays and is reported.
        let hides_change =
            functions_read_it && all.iter().any(|expr| matches!(expr.kind, Kind::Call(_)));
        if !writes || !func.is_scanner_action() || hides_change {
            continue;
        }
        let span = func.span;
        let copy = program.vars.push(Var::new("text", Type::text(), Storage::Local(id), span));
        let body = &mut program.funcs[id].body;
        rewrite_expressions(body, &mut |expr| {
            if is_text(expr) {
                expr.kind = Kind::Var(copy);
            }
        });
        let original = Expr::leaf(Kind::Builtin(Builtin::Text), Type::text(), span);
        let value = Expr::new(Kind::Library("strdup"), vec![original], Type::text(), span);
        body.insert(0, Stmt { kind: StmtKind::Declare(copy, Some(value)), span });
    }
}
