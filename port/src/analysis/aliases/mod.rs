//! In Rust, assigning a `char *` copies the string. That shows only if one of the two is changed
//! while the other is still in use, and this finds the places where it could be.

mod refills;
mod reuse;

use std::collections::BTreeSet;

use super::{Accesses, Flow, Written};
use crate::hir::library::SEARCHES;
use crate::hir::{
    Builtin, Expr, FuncId, Kind, Program, Stmt, StmtKind, Storage, Type, VarId, expressions,
    statements,
};
use crate::problem::{Remark, Unsupported};

/// An expression that would behave differently on a copy of a string.
pub struct Hazard {
    pub failure: Unsupported,
    /// The slots that would have to share it.
    pub slots: Vec<VarId>,
}

impl Hazard {
    fn new(expr: &Expr, message: &str, slots: Vec<VarId>) -> Hazard {
        let hint = "`strdup` it in the C if a copy is meant; else keep an index and use one name";
        Hazard { failure: Unsupported { span: expr.span, message: message.into(), hint }, slots }
    }
}

pub fn check(
    program: &Program,
    flows: &[Flow<'_>],
    written: &Written,
    accesses: &Accesses,
) -> (Vec<Hazard>, Vec<Remark>) {
    let is_copy = |flow: &&Flow<'_>| {
        matches!(flow.value.ty, Type::Record(_))
            && !flow.is_argument
            && flow.value.is_place()
            && !matches!(flow.value.kind, Kind::Value { .. })
            && !matches!(program.vars[flow.to].storage, Storage::Result(_))
    };
    let copies = flows.iter().filter(is_copy).copied().collect();
    let all_flows = flows;
    let flows: Vec<Flow<'_>> =
        flows.iter().copied().filter(|flow| flow.value.ty.is_text()).collect();
    let mut writes = Vec::new();
    for (id, func) in program.funcs.enumerate() {
        for expr in expressions(&func.body) {
            let strings = written.places(program, expr).into_iter().filter_map(|place| {
                Written::string(expr, place)
                    .filter(|it| place.kind != Kind::Address || *it != &place.args[0])
            });
            writes.extend(strings.flat_map(|it| it.without_offset().sources()).map(|text| Write {
                expr,
                text,
                func: id,
            }));
        }
    }
    let checker = Checker { program, accesses, written, all_flows, flows, copies, writes };
    let mut hazards: Vec<Hazard> =
        checker.writes.iter().filter_map(|write| checker.shared_write(write)).collect();
    let (mut remarks, kept) = (Vec::new(), checker.kept_parameters());
    for flow in checker.flows.iter().filter(|flow| {
        (!flow.is_argument || kept.contains(&flow.to)) && !checker.copies_anyway(flow)
    }) {
        for source in flow.value.sources().into_iter().map(pointed_into) {
            hazards.extend(checker.later_write(flow, source));
            remarks.extend(
                checker.remark(flow, source).map(|message| Remark::new(source.span, message)),
            );
        }
    }
    hazards.extend(checker.reused_buffers(&mut remarks));
    hazards.extend(checker.writes.iter().filter_map(|write| checker.read_after_split(write)));
    (hazards, remarks)
}

fn pointed_into(expr: &Expr) -> &Expr {
    if expr.kind == Kind::Offset || expr.is_library(&SEARCHES) {
        pointed_into(&expr.args[0])
    } else {
        expr
    }
}

/// Whether `later` can run after `earlier`, which stands before it: not if they are in two arms of
/// an `if`, or if a block that holds only the first is left by a jump.
fn can_follow(body: &[Stmt], earlier: &Expr, later: &Expr) -> bool {
    let holds = |block: &[Stmt], expr: &Expr| {
        expressions(block).into_iter().any(|it| std::ptr::eq(it, expr))
    };
    let jumps = |block: &[Stmt], is_case: bool| match block
        .iter()
        .rfind(|stmt| !stmt.is_trivia())
        .map(|stmt| &stmt.kind)
    {
        Some(StmtKind::Break) => is_case,
        last => matches!(last, Some(StmtKind::Return(_))),
    };
    !statements(body).into_iter().any(|stmt| {
        let (blocks, is_switch) = (stmt.parts().1, matches!(stmt.kind, StmtKind::Switch(..)));
        let Some(first) = blocks.iter().find(|block| holds(block, earlier) && !holds(block, later))
        else {
            return false;
        };
        let is_in_other_arm = blocks.iter().any(|block| holds(block, later));
        jumps(first, is_switch && is_in_other_arm) || is_in_other_arm && !is_switch
    })
}

struct Write<'a> {
    expr: &'a Expr,
    text: &'a Expr,
    func: FuncId,
}

struct Checker<'a> {
    program: &'a Program,
    written: &'a Written,
    all_flows: &'a [Flow<'a>],
    /// Those of strings.
    flows: Vec<Flow<'a>>,
    /// Where a struct, and so each pointer in it, is copied.
    copies: Vec<Flow<'a>>,
    accesses: &'a Accesses,
    writes: Vec<Write<'a>>,
}

impl Checker<'_> {
    fn storage(&self, expr: &Expr) -> Option<Storage> {
        expr.slot().map(|slot| self.program.vars[slot].storage)
    }

    /// Whether the slot outlasts any call.
    fn lasts(&self, slot: VarId) -> bool {
        matches!(
            self.program.vars[slot].storage,
            Storage::Global | Storage::Member(_) | Storage::Yylval
        )
    }

    /// The parameters that are stored where they outlast the call.
    fn kept_parameters(&self) -> BTreeSet<VarId> {
        let mut kept = BTreeSet::new();
        loop {
            let lasts = |flow: &&Flow<'_>| kept.contains(&flow.to) || self.lasts(flow.to);
            let sources = self
                .flows
                .iter()
                .filter(lasts)
                .flat_map(|flow| flow.value.sources())
                .map(pointed_into);
            let found: BTreeSet<VarId> = sources
                .filter(|it| matches!(self.storage(it), Some(Storage::Param(_))))
                .filter_map(Expr::slot)
                .collect();
            if found == kept {
                return kept;
            }
            kept = found;
        }
    }

    fn copies_anyway(&self, flow: &Flow<'_>) -> bool {
        flow.place.is_none()
            && self.program.vars[flow.to].ty.is_array()
            && self.program.vars[flow.to].ty.is_text()
    }

    /// Whether nothing else that is still used points to the string.
    fn is_fresh(&self, value: &Expr, visiting: &mut Vec<VarId>) -> bool {
        value.sources().into_iter().map(pointed_into).all(|source| match source.kind {
            Kind::Call(func) => self.holds_fresh(self.program.funcs[func].result, visiting),
            Kind::Var(var) if matches!(self.storage(source), Some(Storage::Local(_))) => {
                self.holds_fresh(var, visiting)
            }
            Kind::Value { .. } | Kind::Builtin(_) => true,
            _ => {
                !source.is_place()
                    || matches!(source.root().kind, Kind::Value { .. })
                        && source.root() == source.whole()
            }
        })
    }

    fn holds_fresh(&self, slot: VarId, visiting: &mut Vec<VarId>) -> bool {
        if visiting.contains(&slot) {
            return true;
        }
        visiting.push(slot);
        let is_used_later = |flow: &Flow<'_>, source: &Expr| {
            let body =
                flow.func.map_or(Vec::new(), |func| expressions(&self.program.funcs[func].body));
            let is_result = matches!(self.program.vars[slot].storage, Storage::Result(_));
            let is_local = matches!(self.storage(source), Some(Storage::Local(_)))
                && source.slot() != Some(slot);
            is_local
                && !is_result
                && body.iter().any(|it| *it == source && it.span.start >= flow.value.span.end)
        };
        self.flows.iter().filter(|flow| flow.to == slot).all(|flow| {
            self.is_fresh(flow.value, visiting)
                && !flow.value.sources().into_iter().any(|it| is_used_later(flow, pointed_into(it)))
        })
    }

    /// Whether the string was given new storage in the same function, between `after` and the
    /// write.
    fn was_renewed(&self, write: &Write<'_>, after: usize) -> bool {
        let sets = |flow: &&Flow<'_>| {
            flow.func == Some(write.func)
                && (after..write.expr.span.end).contains(&flow.value.span.start)
                && flow
                    .place
                    .map_or(write.text.kind == Kind::Var(flow.to), |place| place == write.text)
        };
        let last = self.flows.iter().filter(sets).max_by_key(|flow| flow.value.span.start);
        last.is_some_and(|flow| {
            !flow.value.is_place() && self.is_fresh(flow.value, &mut Vec::new())
        })
    }

    /// Whether a string of the slot may also be in a global or a node.
    fn is_stored_elsewhere(&self, slot: VarId, visiting: &mut Vec<VarId>) -> bool {
        if visiting.contains(&slot) {
            return false;
        }
        visiting.push(slot);
        let flows = self.flows.iter().filter(|flow| flow.to == slot && !self.copies_anyway(flow));
        flows.flat_map(|flow| flow.value.sources()).map(pointed_into).any(|source| {
            let whole = source.whole();
            self.program.is_global(whole)
                || whole.is_place() && !whole.args.is_empty()
                || self
                    .program
                    .home(source)
                    .is_some_and(|it| self.is_stored_elsewhere(it, visiting))
        })
    }

    fn shared_write(&self, write: &Write<'_>) -> Option<Hazard> {
        let slot = self.program.home(write.text).filter(|_| write.text.ty.is_pointer())?;
        let is_param = matches!(self.program.vars[slot].storage, Storage::Param(_));
        let is_safe = match write.text.whole().kind {
            Kind::Value { .. } => {
                self.was_renewed(write, 0) || !self.is_stored_elsewhere(slot, &mut Vec::new())
            }
            _ if is_param => {
                !write.text.ty.is_text()
                    || self.flows.iter().all(|flow| {
                        flow.to != slot || flow.is_argument || flow.place != Some(write.text)
                    })
            }
            _ => {
                let holds_it = |copy: &&Flow<'_>| matches!(copy.value.ty, Type::Record(it) if self.program.vars[slot].storage == Storage::Member(it));
                let copies = || self.copies.iter().filter(holds_it);
                let earlier = copies()
                    .filter(|copy| copy.func == Some(write.func))
                    .map(|copy| copy.value.span.end)
                    .filter(|end| *end <= write.expr.span.start);
                self.was_renewed(write, earlier.max().unwrap_or(0))
                    || copies().next().is_none() && self.holds_fresh(slot, &mut Vec::new())
            }
        };
        let message = "this changes a string that another pointer may also point to";
        (!is_safe).then(|| Hazard::new(write.expr, message, vec![slot]))
    }

    /// A write to a local after a pointer to it has been stored.
    fn later_write(&self, flow: &Flow<'_>, source: &Expr) -> Option<Hazard> {
        let is_local = matches!(self.storage(source), Some(Storage::Local(_)))
            || matches!(source.kind, Kind::Value { .. });
        let is_result = matches!(self.program.vars[flow.to].storage, Storage::Result(_));
        let after = flow.value.span.end;
        let write = self.writes.iter().find(|write| {
            is_local
                && !is_result
                && Some(write.func) == flow.func
                && write.text == source
                && flow.place != Some(source)
                && if write.expr.span.start >= after {
                    !self.was_renewed(write, after)
                        && can_follow(&self.program.funcs[write.func].body, flow.value, write.expr)
                } else {
                    self.comes_round(flow, write)
                }
        })?;
        let message = "this changes a string after a pointer to it has been stored";
        Some(Hazard::new(write.expr, message, vec![flow.to]))
    }

    /// The Rust `strtok` ends only the first piece in the string that it is given.
    fn read_after_split(&self, write: &Write<'_>) -> Option<Hazard> {
        let body = expressions(&self.program.funcs[write.func].body);
        let mut later = body.into_iter().filter(|it| {
            write.expr.is_library(&["strtok"]) && it.span.start >= write.expr.span.end
        });
        let read = later.find(|it| {
            matches!(it.kind, Kind::Index | Kind::Offset)
                && it.args[0] == *write.text
                && self.program.constant(&it.args[1]) != Some(0)
        })?;
        Some(Hazard::new(read, "this looks into a string that `strtok` has cut up", Vec::new()))
    }

    /// Whether a loop brings the write round again, to the same storage, after the pointer has been
    /// stored for good.
    fn comes_round(&self, flow: &Flow<'_>, write: &Write<'_>) -> bool {
        let holds_both = |stmt: &&Stmt| {
            matches!(stmt.kind, StmtKind::Loop(_))
                && stmt.span.start <= write.expr.span.start
                && flow.value.span.end <= stmt.span.end
        };
        let innermost =
            statements(&self.program.funcs[write.func].body).into_iter().rfind(holds_both);
        let is_new_each_time = |round: &Stmt| {
            write
                .text
                .slot()
                .is_some_and(|slot| round.span.contains(self.program.vars[slot].span.start))
                || self.was_renewed(write, round.span.start)
        };
        !matches!(self.program.vars[flow.to].storage, Storage::Local(_))
            && innermost.is_some_and(|round| !is_new_each_time(round))
    }

    fn remark(&self, flow: &Flow<'_>, source: &Expr) -> Option<&'static str> {
        let stays_here = matches!(self.program.vars[flow.to].storage, Storage::Local(_));

        match self.storage(source.whole()) {
            _ if stays_here || flow.place == Some(source) => None,
            _ if source.kind == Kind::Builtin(Builtin::Text) => Some(
                "this keeps a pointer into `yytext`, which the next token overwrites; the Rust keeps a copy",
            ),
            Some(Storage::Local(_)) if source.ty.is_array() => Some(
                "this keeps a pointer to a local array, which ends with its block; the Rust keeps a copy",
            ),

            _ => None,
        }
    }
}
