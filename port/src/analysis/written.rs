//! Which pointers and arrays are written through, here or in a function that they are passed to.

use std::collections::BTreeSet;

use crate::hir::{Expr, Kind, Program, VarId};

#[derive(Clone, Debug, Default)]
pub struct Written {
    /// The slots on the way to anything that is written.
    pub through: BTreeSet<VarId>,
    /// The slots whose characters are written.
    pub text: BTreeSet<VarId>,
}

pub fn written_slots(program: &Program) -> Written {
    let all = program.expressions();
    let mut written = Written::default();
    loop {
        let before = written.through.len() + written.text.len();
        for expr in &all {
            let is_assignment = matches!(expr.kind, Kind::Assign | Kind::Update { .. });
            for place in written.places(program, expr) {
                written.mark(program, place, is_assignment || place.kind == Kind::Address);
            }
        }
        if written.through.len() + written.text.len() == before {
            return written;
        }
    }
}

impl Written {
    /// The places that `expr` itself assigns, and the pointers that it has a function write
    /// through.
    pub fn places<'a>(&self, program: &Program, expr: &'a Expr) -> Vec<&'a Expr> {
        let Kind::Call(func) = expr.kind else { return expr.written() };
        let pairs = program.funcs[func].params.iter().zip(&expr.args);
        pairs
            .filter(|(param, _)| {
                self.through.contains(param) && program.vars[**param].ty.is_pointer()
            })
            .map(|(_, arg)| arg)
            .collect()
    }

    /// The string whose characters change when `place`, from [`Written::places`], is written.
    pub fn string<'a>(expr: &Expr, place: &'a Expr) -> Option<&'a Expr> {
        let place = if place.kind == Kind::Address { &place.args[0] } else { place };
        match place.kind {
            Kind::Index if place.ty.is_char() => Some(&place.args[0]),
            _ if place.ty.is_text() && !matches!(expr.kind, Kind::Assign | Kind::Update { .. }) => {
                Some(place)
            }
            _ => None,
        }
    }

    fn mark(&mut self, program: &Program, place: &Expr, is_assignment: bool) {
        let place = if place.kind == Kind::Address { &place.args[0] } else { place };
        if place.kind == Kind::Index && place.ty.is_char() || !is_assignment && place.ty.is_text() {
            self.text.extend(program.home(place));
        }
        let mut part = if is_assignment { place.args.first() } else { Some(place) };
        while let Some(expr) = part {
            self.through.extend(expr.slot());
            part = expr.args.first().filter(|_| !matches!(expr.kind, Kind::Call(_)));
        }
    }
}
