//! In Rust only the scanner's actions have `yylloc`. A member of it that anything else uses becomes
//! a global, which the actions copy to `yylloc` as they set it.

use std::collections::BTreeSet;

use crate::hir::{
    Builtin, Expr, Kind, Program, Storage, Type, Var, expressions, rewrite_expressions,
};
use crate::problem::Remark;

fn location(expr: &Expr) -> Option<&str> {
    if let Kind::Builtin(Builtin::Location(name)) = &expr.kind { Some(name) } else { None }
}

pub fn share_with_parser(program: &mut Program) {
    let all = program.expressions();
    let is_ever_set =
        all.iter().flat_map(|expr| expr.written()).any(|place| location(place).is_some());
    let grammar_reads = all
        .iter()
        .find(|expr| location(expr).is_some_and(|name| name.starts_with('@')))
        .map(|it| it.span);
    let elsewhere = program
        .funcs
        .iter()
        .filter(|func| !func.is_scanner_action())
        .flat_map(|func| expressions(&func.body));
    let shared: BTreeSet<String> = elsewhere
        .filter_map(location)
        .filter(|name| name.starts_with("yylloc"))
        .map(String::from)
        .collect();
    if let (Some(span), false) = (grammar_reads, is_ever_set) {
        program.remarks.push(Remark::new(
            span,
            "the C scanner never sets `yylloc`; in Rust locations are the real ones",
        ));
    }
    for name in shared {
        let span = Default::default();
        let first = Some(Expr::int(1, span).converted(Type::SIZE));
        let global = program.vars.push(Var {
            init: first,
            ..Var::new(&name["yylloc.".len()..], Type::SIZE, Storage::Global, span)
        });
        for func in program.funcs.iter_mut() {
            let copies = func.is_scanner_action() && grammar_reads.is_some();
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
