//! In Rust `yylval` belongs to the scanner, and has only the members that tokens carry. Any part of
//! it that the parser's side reads, or that no token carries, becomes a global, which the scanner
//! copies to `yylval` as it returns.

use shared::Span;

use super::stale;
use super::tags::Tags;
use crate::c::unit::Project;
use crate::hir::{
    Expr, Func, FuncId, Kind, Program, Stmt, StmtKind, Storage, Var, expressions, rewrite_blocks,
    statements,
};
use crate::problem::Remark;

/// A scanner that defines `YYSTYPE` as one member's type, in a grammar with a `%union`, sets that
/// member. Afterwards such an assignment names the member.
pub fn name_members(program: &mut Program) {
    let Some(union) = program.value_union() else { return };
    let members: Vec<_> = program.records[union]
        .members
        .iter()
        .map(|it| (*it, program.vars[*it].ty.clone()))
        .collect();
    let yylval = program.yylval;
    program.rewrite(&mut |expr| {
        if let (Kind::Assign, [place, value]) = (&expr.kind, &expr.args[..])
            && place.slot() == yylval
            && value.kind == Kind::Convert
            && let Some((member, ty)) =
                members.iter().find(|(_, ty)| *ty == value.args[0].ty.decayed())
        {
            let place =
                Expr::new(Kind::Member(*member), vec![place.clone()], ty.clone(), place.span);
            *expr = Expr::assign(place, value.args[0].clone());
        }
    });
}

/// Needs the settled `tags`, to know which members tokens carry, and the hooks, to know what is on
/// the parser's side.
///
/// Afterwards the parser's side names no part of `yylval`, and the rest only parts that a token
/// carries.
pub fn share_with_parser(program: &mut Program, project: &Project, tags: &Tags) {
    let Some(yylval) = program.yylval else { return };
    let whole = program.var(yylval, program.vars[yylval].span);
    let member = |member: &_| {
        Expr::new(
            Kind::Member(*member),
            vec![whole.clone()],
            program.vars[*member].ty.clone(),
            whole.span,
        )
    };
    let parts: Vec<Expr> = match program.value_union() {
        Some(union) => program.records[union].members.iter().map(member).collect(),
        None => vec![whole.clone()],
    };
    let parser_side = parser_side(program);
    for part in parts {
        let Some(slot) = part.slot() else { continue };
        let is_used_by = |func: FuncId| expressions(&program.funcs[func].body).contains(&&part);
        let is_carried = slot == yylval || tags.is_carried(slot, project);
        let stale = stale::returns(program, project, tags, &part);
        if stale.is_empty()
            && !parser_side.iter().copied().any(is_used_by)
            && (is_carried || !program.funcs.ids().any(is_used_by))
        {
            continue;
        }
        let name = if slot == yylval {
            "last_value".into()
        } else {
            format!("last_{}", program.vars[slot].name)
        };
        let global =
            program.vars.push(Var::new(name, part.ty.clone(), Storage::Global, whole.span));
        program.rewrite(&mut |expr| {
            if *expr == part {
                *expr = Expr::leaf(Kind::Var(global), part.ty.clone(), expr.span);
            }
        });
        if is_carried {
            copy_before_returns(
                program,
                &Expr::assign(part, program.var(global, whole.span)),
                &stale,
            );
        }
        program.remarks.extend(stale.iter().map(|span| Remark::new(*span, "the grammar uses this token's value, which may not have been set: it is then that of an earlier token")));
    }
}

/// The parser's actions, `yyerror`, what calls `yyparse`, and all that those call.
fn parser_side(program: &Program) -> Vec<FuncId> {
    let is_root = |func: &Func| {
        func.is_parser_action()
            || func.name == "yyerror"
            || expressions(&func.body).iter().any(|it| it.is_library(&["yyparse"]))
    };
    let mut found: Vec<FuncId> =
        program.funcs.enumerate().filter(|(_, func)| is_root(func)).map(|(id, _)| id).collect();
    let mut next = 0;
    while let Some(func) = found.get(next).copied() {
        for expr in expressions(&program.funcs[func].body) {
            if let Kind::Call(callee) = expr.kind
                && !found.contains(&callee)
            {
                found.push(callee);
            }
        }
        next += 1;
    }
    found
}

fn copy_before_returns(program: &mut Program, copy: &Expr, stale: &[Span]) {
    for func in program.funcs.iter_mut().filter(|func| func.returns_tokens()) {
        let may_set = |expr: &&Expr| **expr == copy.args[1] || matches!(expr.kind, Kind::Call(_));
        let is_stale = statements(&func.body).iter().any(|stmt| stale.contains(&stmt.span));
        if !is_stale && !expressions(&func.body).iter().any(may_set) {
            continue;
        }
        rewrite_blocks(&mut func.body, &mut |block| {
            if let Some(at) = block.iter().position(|stmt| matches!(stmt.kind, StmtKind::Return(_)))
            {
                block.insert(at, Stmt { kind: StmtKind::Expr(copy.clone()), span: block[at].span });
            }
        });
    }
}
