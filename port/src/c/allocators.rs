//! Finds the program's own names for `malloc`: functions that allocate, and give up if that fails.
//! Each call of one can then get the type of the pointer that it is assigned to.

use crate::hir::{Expr, Func, Kind, Op, Program, Stmt, StmtKind, Type, VarId, expressions};

/// Each such function's name, with that of the library function which takes the same arguments.
pub fn find(program: &Program) -> Vec<(String, &'static str)> {
    let is_unique = |name: &str| program.funcs.iter().filter(|it| it.name == name).count() == 1;
    let named = |func: &Func| Some((func.name.clone(), wrapped(program, func)?));
    program.funcs.iter().filter_map(named).filter(|(name, _)| is_unique(name)).collect()
}

fn allocates(expr: &Expr) -> bool {
    expr.is_library(&["malloc", "calloc", "realloc"])
        || matches!(expr.kind, Kind::Alloc | Kind::Realloc)
}

fn wrapped(program: &Program, func: &Func) -> Option<&'static str> {
    let result = &program.vars[func.result].ty;
    (result.is_void_pointer() || *result == Type::text()).then_some(())?;
    let mut calls = expressions(&func.body).into_iter().filter(|it| allocates(it));
    let (Some(call), None) = (calls.next(), calls.next()) else { return None };
    let mut given = Vec::new();
    for arg in call.args.iter().map(Expr::unconverted) {
        match arg.kind {
            Kind::Var(var) => given.push(var),
            _ => (program.constant(arg) == Some(1)).then_some(())?,
        }
    }
    (given == func.params && func.body.iter().all(|stmt| only_allocates(program, func, stmt)))
        .then_some(())?;
    match given[..] {
        [_] if !program.vars[given[0]].ty.is_pointer() => Some("malloc"),
        [first, _] if program.vars[first].ty.is_pointer() => Some("realloc"),
        [_, _] => Some("calloc"),
        _ => None,
    }
}

fn only_allocates(program: &Program, func: &Func, stmt: &Stmt) -> bool {
    let is_own = |var: VarId| {
        program.vars[var].ty.is_pointer()
            && func.span.contains(program.vars[var].span.start)
            && program.vars[var].storage != crate::hir::Storage::Global
    };
    let is_block = |expr: &Expr| {
        let expr = expr.unconverted();
        match expr.kind {
            Kind::Var(var) => is_own(var),
            Kind::Assign => {
                matches!(expr.args[0].kind, Kind::Var(var) if is_own(var))
                    && allocates(expr.args[1].unconverted())
            }
            _ => allocates(expr),
        }
    };
    let is_zero =
        |expr: &Expr| expr.unconverted().kind == Kind::Null || program.constant(expr) == Some(0);
    let is_failure = |test: &Expr| match (&test.unconverted().kind, &test.unconverted().args[..]) {
        (Kind::Not, [block]) => is_block(block),
        (Kind::Binary(Op::Eq), [a, b]) => is_block(a) && is_zero(b) || is_zero(a) && is_block(b),
        _ => false,
    };
    match &stmt.kind {
        StmtKind::Trivia(_) | StmtKind::Declare(_, None) => true,
        StmtKind::Declare(_, Some(value)) => is_block(value) || is_zero(value),
        StmtKind::Return(Some(value)) => is_block(value),
        StmtKind::If(test, _, otherwise) => is_failure(test) && otherwise.is_empty(),
        // New memory is zero in Rust.
        StmtKind::Expr(call) if call.is_library(&["memset"]) => {
            is_zero(&call.args[1]) && is_block(&call.args[0])
        }
        StmtKind::Expr(expr) => is_block(expr) || expr.is_library(&["assert"]),
        _ => false,
    }
}
