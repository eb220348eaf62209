//! What each function reads and writes, with all that it calls.

use std::collections::BTreeSet;

use shared::IdVec;

use super::Written;
use crate::hir::{Expr, Func, FuncId, Kind, Program, Storage, VarId, expressions};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Access {
    /// Everything mentioned, so also what is written.
    pub reads: BTreeSet<VarId>,
    pub writes: BTreeSet<VarId>,
    /// Input, output, or a change to the scanner.
    pub has_effects: bool,
    pub calls: BTreeSet<FuncId>,
}

impl Access {
    /// Whether it matters which of the two happens first.
    pub fn interferes(&self, other: &Access) -> bool {
        self.has_effects && other.has_effects
            || !self.writes.is_disjoint(&other.reads)
            || !other.writes.is_disjoint(&self.reads)
    }

    fn add(&mut self, other: &Access) {
        self.reads.extend(&other.reads);
        self.writes.extend(&other.writes);
        self.calls.extend(&other.calls);
        self.has_effects |= other.has_effects;
    }

    fn node(&mut self, program: &Program, written: &Written, expr: &Expr) {
        let funcs = |test: fn(&Func) -> bool| {
            program.funcs.enumerate().filter(move |(_, it)| test(it)).map(|(id, _)| id)
        };
        self.reads.extend(expr.slot());
        for place in written.places(program, expr) {
            self.writes.extend(program.home(place).into_iter().chain(place.whole().slot()));
        }
        match expr.kind {
            Kind::Call(func) | Kind::Function(func) => drop(self.calls.insert(func)),
            Kind::Library("yylex") => {
                self.calls.extend(funcs(|it| it.is_scanner_action() || it.name == "yywrap"))
            }
            Kind::Library("yyparse") => {
                self.calls.extend(funcs(|it| {
                    matches!(it.name.as_str(), "" | "yylex" | "yywrap" | "yyerror")
                }));
            }
            _ => {}
        }
        self.has_effects |=
            matches!(expr.kind, Kind::Library(_) | Kind::CallPointer) && expr.acts();
    }
}

#[derive(Debug)]
pub struct Accesses {
    funcs: IdVec<FuncId, Access>,
    written: Written,
}

impl Accesses {
    pub fn of(program: &Program, written: &Written) -> Accesses {
        let own = |func: &Func| {
            let mut access = Access::default();
            expressions(&func.body)
                .into_iter()
                .for_each(|expr| access.node(program, written, expr));
            let is_shared = |var: &VarId| {
                !matches!(program.vars[*var].storage, Storage::Local(_) | Storage::Param(_))
            };
            access.reads.retain(is_shared);
            access.writes.retain(is_shared);
            access
        };
        let own: IdVec<FuncId, Access> = program.funcs.iter().map(own).collect();
        let with_callees = |access: &Access| {
            let (mut whole, mut added) = (access.clone(), BTreeSet::new());
            while let Some(&callee) = whole.calls.difference(&added).next() {
                added.insert(callee);
                whole.add(&own[callee]);
            }
            whole
        };
        Accesses { funcs: own.iter().map(with_callees).collect(), written: written.clone() }
    }

    pub fn func(&self, func: FuncId) -> &Access {
        &self.funcs[func]
    }

    /// The functions that are roots, and all that those call.
    pub fn reached_from(&self, program: &Program, is_root: fn(&Func) -> bool) -> BTreeSet<FuncId> {
        let roots = program.funcs.enumerate().filter(|(_, func)| is_root(func));
        roots.flat_map(|(id, _)| self.func(id).calls.iter().copied().chain([id])).collect()
    }

    pub fn expr(&self, program: &Program, expr: &Expr) -> Access {
        let mut access = Access::default();
        expr.walk(&mut |node| access.node(program, &self.written, node));
        access.calls.clone().into_iter().for_each(|callee| access.add(&self.funcs[callee]));
        access
    }
}
