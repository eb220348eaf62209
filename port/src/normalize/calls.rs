//! Puts calls in a form that shows what they do with their pointer arguments.

use shared::Id;

use crate::c::format;
use crate::hir::{Expr, Kind, Program, Stmt, StmtKind, Storage, Type, Var, rewrite_expressions};

/// `f(c ? &a : &b)` becomes `c ? f(&a) : f(&b)`, and likewise for a choice of formats.
///
/// Needs no other pass. Afterwards the first such argument of a call is a plain address or format,
/// or the call has been reported as too large to copy.
pub fn lift_choices(program: &mut Program) {
    let chooses_address = |arg: &Expr| {
        arg.kind == Kind::Choice && arg.sources().iter().all(|it| it.kind == Kind::Address)
    };
    let mut failures = Vec::new();
    program.rewrite(&mut |call| {
        let at = match call.kind {
            Kind::Call(_) => call.args.iter().position(chooses_address),
            _ => format::position(call)
                .filter(|at| call.args[*at].kind == Kind::Choice && call.args.len() > at + 1),
        };
        let Some(at) = at else { return };
        if let Err(failure) = call.check_copy() {
            return failures.push(failure);
        }
        let mut args = call.args[at].args.clone();
        for branch in &mut args[1..] {
            let mut own = call.clone();
            own.args[at] = branch.clone();
            *branch = own;
        }
        *call = Expr::new(Kind::Choice, args, call.ty.clone(), call.span);
    });
    program.failures.extend(failures);
}

/// The function in `qsort(array, .., compare)` becomes `compare(array, array)`, which shows what it
/// is passed.
///
/// Needs no other pass. Afterwards the array flows into the function's parameters as any argument
/// does, if their types fit it.
pub fn expose_comparisons(program: &mut Program) {
    let pointees: Vec<Vec<Type>> = program
        .funcs
        .iter()
        .map(|func| func.params.iter().map(|it| program.vars[*it].ty.clone()).collect())
        .collect();
    program.rewrite(&mut |call| {
        if call.is_library(&["qsort"])
            && let Kind::Function(func) = call.args[3].unconverted().kind
        {
            let array = call.args[0].unconverted().clone();
            // A row of characters is compared as the string that it is.
            let element = match array.ty.target() {
                Some(row) if row.is_text() && row.is_array() => Expr::new(
                    Kind::Index,
                    vec![array.clone(), Expr::int(0, call.span)],
                    row.clone(),
                    call.span,
                ),
                _ => array.clone(),
            };
            if pointees[func.index()] == [element.ty.decayed(), element.ty.decayed()]
                && array.ty.points_to_data()
            {
                call.args[3] = Expr::new(
                    Kind::Call(func),
                    vec![element.clone(), element],
                    Type::INT,
                    call.args[3].span,
                );
                call.args[0] = array;
            }
        }
    });
}

/// `strtol(s, &end, base)` becomes `(number = strtol(s, NULL, base), end = s + length, number)`.
///
/// Needs no other pass. Afterwards `end` is set like any pointer into `s` and its address is not
/// taken, so it can become an index.
pub fn expose_end_pointers(program: &mut Program) {
    for id in program.funcs.ids() {
        let (mut body, mut declarations) =
            (std::mem::take(&mut program.funcs[id].body), Vec::new());
        rewrite_expressions(&mut body, &mut |call| {
            let parses = matches!(call.kind, Kind::Library(name) if name.starts_with("strto"))
                && call.ty.number().is_some();
            if !parses || call.args[1].kind != Kind::Address || !call.is_pure() {
                return;
            }
            let span = call.span;
            let end =
                std::mem::replace(&mut call.args[1], Expr::leaf(Kind::Null, Type::text(), span))
                    .args
                    .remove(0);
            let number = program.vars.push(Var::new(
                format!("parsed{}", "_again".repeat(declarations.len())),
                call.ty.clone(),
                Storage::Local(id),
                span,
            ));
            declarations.push(Stmt { kind: StmtKind::Declare(number, None), span });
            let length = Expr::new(Kind::Library("<length>"), call.args.clone(), Type::SIZE, span);
            let steps = [
                Expr::assign(program.var(number, span), call.clone()),
                Expr::assign(end, crate::c::typing::offset(call.args[0].clone(), length, span)),
            ];
            *call = steps.into_iter().rfold(program.var(number, span), |rest, step| {
                Expr::new(Kind::Comma, vec![step, rest], call.ty.clone(), span)
            });
        });
        program.funcs[id].body = [declarations, body].concat();
    }
}
