//! Whether any arithmetic may give NaN, which C and Rust print differently. Operations on an
//! infinity that only overflow can have made are left out of account.

use crate::hir::{Expr, Kind, Number, Op, Program, Stmt, StmtKind, expressions};

/// The functions that give a number for every finite argument.
const TOTAL: [&str; 17] = [
    "atof", "strtod", "strtof", "fabs", "floor", "ceil", "round", "trunc", "sin", "cos", "tan",
    "atan", "tanh", "cbrt", "hypot", "fmin", "fmax",
];

pub fn may_make_nan(program: &Program) -> bool {
    program.funcs.iter().any(|func| block(program, &func.body, Vec::new()))
}

/// `nonzero` are the values that have been tested on the way here.
fn block<'a>(program: &Program, body: &'a [Stmt], mut nonzero: Vec<&'a Expr>) -> bool {
    for stmt in body {
        let (exprs, blocks) = stmt.parts();
        let changes = |value: &Expr| {
            let all = expressions(std::slice::from_ref(stmt));
            all.iter().any(|it| it.written().iter().any(|place| place.root() == value.root()))
        };
        nonzero.retain(|value| !changes(value));
        let is_unsafe = |it: &Expr| makes_nan(program, it, &nonzero);
        if exprs.iter().any(|expr| expr.any(&is_unsafe)) {
            return true;
        }
        let (tested, zero_arm) = match &stmt.kind {
            StmtKind::If(test, ..) => zero_test(program, test).unzip(),
            _ => (None, None),
        };
        for (arm, inner) in blocks.iter().enumerate() {
            let known = nonzero.iter().copied().chain(tested.filter(|_| zero_arm != Some(arm)));
            if block(program, inner, known.collect()) {
                return true;
            }
        }
        nonzero.extend(tested.filter(|_| zero_arm.is_some_and(|arm| leaves(blocks[arm]))));
    }
    false
}

/// What `test` compares with zero, and the arm of the `if` in which that is zero.
fn zero_test<'a>(program: &Program, test: &'a Expr) -> Option<(&'a Expr, usize)> {
    let is_zero = |it: &Expr| {
        program.constant(it.unconverted()) == Some(0)
            || it.unconverted().kind == Kind::Float("0.0".into())
    };
    let (value, arm) = match (&test.kind, &test.args[..]) {
        (Kind::Binary(Op::Eq), [value, zero]) if is_zero(zero) => (value, 0),
        (Kind::Binary(Op::Ne), [value, zero]) if is_zero(zero) => (value, 1),
        (Kind::Not, [value]) => (value, 0),
        (Kind::Convert, [value]) => (value, 1),
        _ => return None,
    };
    Some((value.unconverted(), arm))
}

fn leaves(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::Expr(expr) => expr.is_library(&["YYERROR", "YYABORT", "YYACCEPT", "exit"]),
        other => matches!(other, StmtKind::Return(_)),
    })
}

fn makes_nan(program: &Program, expr: &Expr, nonzero: &[&Expr]) -> bool {
    expr.ty.number().is_some_and(Number::is_float)
        && match &expr.kind {
            Kind::Binary(Op::Div) | Kind::Update { op: Op::Div, .. } => {
                let divisor = expr.args[1].unconverted();
                let is_fixed = matches!(&divisor.kind, Kind::Float(text) if text != "0.0")
                    || program.constant(divisor).is_some_and(|value| value != 0);
                !is_fixed && !nonzero.contains(&divisor)
            }
            Kind::Float(text) => text.contains("NAN") || text.contains("INFINITY"),
            Kind::Library(name) => !TOTAL.contains(name),
            kind => *kind == Kind::CallPointer,
        }
}
