//! Buffers that outlive a function and are written again and again, and the pointers that would
//! see them change.

use std::collections::{BTreeMap, BTreeSet};

use super::refills::Refill;
use super::{Checker, Hazard, pointed_into};
use crate::analysis::Flow;
use crate::hir::{Expr, FuncId, Kind, StmtKind, Storage, Type, VarId, expressions, statements};
use crate::problem::Remark;

/// The reused buffers that each local, parameter and result may point to.
type Carried = BTreeMap<VarId, BTreeSet<VarId>>;

impl Checker<'_> {
    pub(super) fn reused_buffers(&self, remarks: &mut Vec<Remark>) -> Vec<Hazard> {
        let flows: Vec<&Flow<'_>> =
            self.flows.iter().filter(|it| !self.copies_anyway(it)).collect();
        let mut carried = Carried::new();
        loop {
            let before = carried.clone();
            for flow in flows.iter().filter(|flow| !self.lasts(flow.to)) {
                let buffers = self.buffers(flow.value, flow.func, &carried);
                carried.entry(flow.to).or_default().extend(buffers);
            }
            if carried == before {
                break;
            }
        }
        let mut hazards = Vec::new();
        for flow in flows.iter().filter(|it| it.place != Some(pointed_into(it.value))) {
            let buffers = self.buffers(flow.value, flow.func, &carried);
            let is_seen = match self.program.vars[flow.to].storage {
                Storage::Result(_) => false,
                Storage::Param(func) if flow.is_argument => {
                    self.changes_under(func, flow.to, 0, &buffers)
                }
                Storage::Local(func) | Storage::Param(func) => {
                    self.changes_under(func, flow.to, flow.value.span.end, &buffers)
                }
                _ => !buffers.is_empty(),
            };
            let is_in_entry = |source: &Expr| {
                self.refill(pointed_into(source), flow.func) == Refill::AfterRemoval
            };
            if is_seen {
                let message = "this string is written again while a pointer to it is kept";
                hazards.push(Hazard::new(flow.value, message, vec![flow.to]));
            } else if self.lasts(flow.to) && flow.value.sources().into_iter().any(is_in_entry) {
                let message = "this keeps a pointer into an entry that may be removed from its table; the Rust keeps a copy";
                remarks.push(Remark::new(flow.value.span, message));
            }
        }
        hazards.extend(self.program.expressions().iter().filter_map(|call| {
            self.overwritten_result(call, &carried).or_else(|| self.passed_twice(call))
        }));
        hazards
    }

    fn buffers(&self, value: &Expr, func: Option<FuncId>, carried: &Carried) -> BTreeSet<VarId> {
        let mut buffers = BTreeSet::new();
        for source in value.sources().into_iter().map(pointed_into) {
            let Some(home) = self.program.home(source) else { continue };
            buffers.extend(carried.get(&home).into_iter().flatten());
            buffers.extend((self.refill(source, func) == Refill::AnyTime).then_some(home));
        }
        buffers
    }

    /// Whether one of the `buffers` is written between `after` and the last use of `pointer`.
    fn changes_under(
        &self,
        func: FuncId,
        pointer: VarId,
        after: usize,
        buffers: &BTreeSet<VarId>,
    ) -> bool {
        if buffers.is_empty() {
            return false;
        }
        let body = &self.program.funcs[func].body;
        let all = expressions(body);
        let uses = || all.iter().filter(|it| it.kind == Kind::Var(pointer)).map(|it| it.span.start);
        let loops = statements(body).into_iter().filter(|stmt| {
            matches!(stmt.kind, StmtKind::Loop(_))
                && stmt.span.start >= after
                && uses().any(|at| stmt.span.contains(at))
        });
        let last_use = uses().chain(loops.map(|stmt| stmt.span.end)).max().unwrap_or(0);
        let copies_it = |it: &Expr| {
            it.is_library(&["strcpy", "strncpy"]) && it.args[1].kind == Kind::Var(pointer)
        };
        all.iter().any(|it| {
            it.acts()
                && it.span.start >= after
                && it.span.end <= last_use
                && !copies_it(it)
                && !self.accesses.expr(self.program, it).writes.is_disjoint(buffers)
        })
    }

    /// As in `printf("%s %s", name(1), name(2))`, where both calls return one buffer.
    fn overwritten_result(&self, call: &Expr, carried: &Carried) -> Option<Hazard> {
        if !matches!(call.kind, Kind::Call(_) | Kind::Library(_)) {
            return None;
        }
        let is_overwritten = |arg: &&Expr| {
            let buffers = self.buffers(arg, None, carried);
            let writes = |other: &Expr| {
                !std::ptr::eq(other, *arg)
                    && !self.accesses.expr(self.program, other).writes.is_disjoint(&buffers)
            };
            call.args.iter().any(writes)
        };
        let mut results = call.args.iter().filter(|it| it.ty == Type::text() && !it.is_pure());
        let result = results.find(is_overwritten)?;
        let message = "another argument writes this string before it is read";
        Some(Hazard::new(result, message, self.program.home(result).into_iter().collect()))
    }

    fn passed_twice(&self, call: &Expr) -> Option<Hazard> {
        let Kind::Call(func) = call.kind else { return None };
        let strings = || {
            let pairs = self.program.funcs[func].params.iter().zip(&call.args);
            pairs.filter(|(_, arg)| arg.ty.is_text() && pointed_into(arg).is_place())
        };
        strings().filter(|(param, _)| self.written.text.contains(param)).find_map(|(param, arg)| {
            let (other, _) = strings()
                .find(|(other, it)| *other != param && pointed_into(it) == pointed_into(arg))?;
            let message = "the function changes this string, which it is given twice";
            Some(Hazard::new(arg, message, vec![*param, *other]))
        })
    }
}
