//! Every place where a value is put into a slot.

use crate::hir::{Expr, FuncId, Kind, Program, StmtKind, VarId, expressions, statements};

#[derive(Clone, Copy, Debug)]
pub struct Flow<'a> {
    /// The slot, or the array or pointer whose element is set.
    pub to: VarId,
    pub value: &'a Expr,
    /// The place, in an assignment.
    pub place: Option<&'a Expr>,
    pub is_argument: bool,
    /// Whether the value is one of several in braces.
    pub is_element: bool,
    /// Where it happens; a global's first value is in no function.
    pub func: Option<FuncId>,
}

pub fn flows(program: &Program) -> Vec<Flow<'_>> {
    let mut found = Finder { program, func: None, flows: Vec::new() };
    for (var, init) in
        program.vars.enumerate().filter_map(|(id, var)| Some((id, var.init.as_ref()?)))
    {
        found.add(var, init, None, false);
        init.walk(&mut |expr| found.expr(expr));
    }
    for (id, func) in program.funcs.enumerate() {
        found.func = Some(id);
        for stmt in statements(&func.body) {
            match &stmt.kind {
                StmtKind::Declare(var, Some(value)) => found.add(*var, value, None, false),
                StmtKind::Return(Some(value)) => found.add(func.result, value, None, false),
                _ => {}
            }
        }
        expressions(&func.body).into_iter().for_each(|expr| found.expr(expr));
    }
    found.flows
}

struct Finder<'a> {
    program: &'a Program,
    func: Option<FuncId>,
    flows: Vec<Flow<'a>>,
}

impl<'a> Finder<'a> {
    fn add(&mut self, to: VarId, value: &'a Expr, place: Option<&'a Expr>, is_argument: bool) {
        if value.kind == Kind::Elements {
            let first = self.flows.len();
            value.args.iter().for_each(|element| self.add(to, element, None, false));
            self.flows[first..].iter_mut().for_each(|flow| flow.is_element = true);
        } else {
            self.flows.push(Flow {
                to,
                value,
                place,
                is_argument,
                is_element: false,
                func: self.func,
            });
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        let program = self.program;
        match &expr.kind {
            Kind::Assign => {
                if let Some(to) = program.home(&expr.args[0]) {
                    self.add(to, &expr.args[1], Some(&expr.args[0]), false);
                }
            }
            Kind::Call(func) => {
                program.funcs[*func]
                    .params
                    .iter()
                    .zip(&expr.args)
                    .for_each(|(to, arg)| self.add(*to, arg, None, true));
            }
            Kind::Members(members) => {
                members.iter().zip(&expr.args).for_each(|(to, arg)| self.add(*to, arg, None, false))
            }
            _ => {}
        }
    }
}
