//! In Rust the parser cannot reach the scanner. A `BEGIN` on its side leaves the condition in a
//! global, which the scanner looks at before its next token.

use super::hooks::add;
use crate::analysis::{Accesses, written_slots};
use crate::c::unit::Project;
use crate::hir::{
    Builtin, Expr, FuncId, Kind, Op, Program, Role, Stmt, StmtKind, Storage, Type, Var,
    expressions, rewrite_expressions,
};

/// Needs the hooks to have their final names, by which it tells the parser's side from the
/// scanner's.
///
/// Afterwards no `BEGIN` is left in a function that only the parser's side reaches, unless code
/// outside the scanner also reads or stacks the condition. A delay would show there, so nothing is
/// changed.
pub fn defer_begins(program: &mut Program, project: &Project) {
    let Some(scanner) = project.scanner else { return };
    let accesses = Accesses::of(program, &written_slots(program));
    let in_scanner =
        accesses.reached_from(program, |func| func.is_scanner_action() || func.name == "yywrap");
    let in_parser =
        accesses.reached_from(program, |func| func.is_parser_action() || func.name == "yyerror");
    let outside: Vec<FuncId> = program.funcs.ids().filter(|id| !in_scanner.contains(id)).collect();
    let has = |id: &FuncId, test: fn(&Expr) -> bool| {
        expressions(&program.funcs[*id].body).into_iter().any(test)
    };
    let begins = |it: &Expr| it.is_library(&["BEGIN"]);
    let looks = |it: &Expr| {
        it.kind == Kind::Builtin(Builtin::Start)
            || it.is_library(&["yy_push_state", "yy_pop_state"])
    };
    if !outside.iter().any(|id| in_parser.contains(id) && has(id, begins))
        || outside.iter().any(|id| has(id, looks))
    {
        return;
    }

    let prelude = add(program, "", Type::INT, scanner);
    let span = program.funcs[prelude].span;
    let none = Expr::int(-1, span);
    let next = Var::new("next_condition", Type::INT, Storage::Global, span);
    let next = program.vars.push(Var { init: Some(none.clone()), ..next });
    let next = program.var(next, span);
    for id in outside {
        rewrite_expressions(&mut program.funcs[id].body, &mut |expr| {
            if begins(expr) {
                *expr = Expr::assign(next.clone(), expr.args.remove(0));
            }
        });
    }
    let is_set =
        Expr::new(Kind::Binary(Op::Ne), vec![next.clone(), none.clone()], Type::BOOL, span);
    let begin = Expr::new(Kind::Library("BEGIN"), vec![next.clone()], Type::Void, span);
    let steps = [begin, Expr::assign(next, none)].map(Stmt::expr).to_vec();
    let prelude = &mut program.funcs[prelude];
    prelude.role = Role::ScannerAction { ascii: true, is_eof: false, is_prelude: true };
    prelude.body.push(Stmt { kind: StmtKind::If(is_set, steps, Vec::new()), span });
}
