//! `f(c ? &a : &b)` becomes `c ? f(&a) : f(&b)`, so that each argument can be a plain borrow.

use crate::hir::{Expr, Kind, Program};

pub fn lift_out_of_calls(program: &mut Program) {
    let chooses_address = |arg: &Expr| {
        arg.kind == Kind::Choice && arg.sources().iter().all(|it| it.kind == Kind::Address)
    };
    program.rewrite(&mut |call| {
        let (Kind::Call(_), Some(at)) = (&call.kind, call.args.iter().position(chooses_address))
        else {
            return;
        };
        let mut args = call.args[at].args.clone();
        for branch in &mut args[1..] {
            let mut own = call.clone();
            own.args[at] = branch.clone();
            *branch = own;
        }
        *call = Expr::new(Kind::Choice, args, call.ty.clone(), call.span);
    });
}
