//! Tells a string that is filled once, as in a new node or the next entry of a table, from one
//! that is overwritten.

use super::{Checker, Write};
use crate::hir::{Expr, FuncId, Kind, Op, Role, StmtKind, Storage, VarId, expressions, statements};

/// When a string that already has its text may be written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refill {
    Never,
    /// Only once its table has shrunk.
    AfterRemoval,
    AnyTime,
}

/// The index of the innermost entry that `place` is a part of, or the pointer to its node.
fn selector(place: &Expr) -> Option<&Expr> {
    match place.kind {
        Kind::Index => Some(&place.args[1]),
        Kind::Deref => Some(&place.args[0]),
        Kind::Member(_) => selector(&place.args[0]),
        _ => None,
    }
}

/// Whether `expr` is `counter++`, `counter += n` or `counter = x + n`.
fn raises(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Assign => expr.args[1].kind == Kind::Binary(Op::Add),
        _ => matches!(expr.kind, Kind::Update { op: Op::Add, .. }),
    }
}

impl Checker<'_> {
    /// For a `source` that `reader` takes a pointer to. Locals and semantic values are followed
    /// write by write instead.
    pub(super) fn refill(&self, source: &Expr, reader: Option<FuncId>) -> Refill {
        let whole = source.whole();
        let outlives = self.program.is_global(whole) || whole.is_place() && !whole.args.is_empty();
        let Some(home) = self.program.home(source).filter(|_| outlives) else {
            return Refill::Never;
        };
        let writes = self.writes.iter().filter(|it| self.program.home(it.text) == Some(home));
        match writes.map(|write| self.refill_by(write, reader)).max().unwrap_or(Refill::Never) {
            Refill::AfterRemoval if self.program.vars[home].storage == Storage::Global => {
                Refill::AnyTime
            }
            refill => refill,
        }
    }

    fn refill_by(&self, write: &Write<'_>, reader: Option<FuncId>) -> Refill {
        if self.is_taken_before(write) {
            return Refill::AnyTime;
        }
        if self.was_renewed(write, 0) || self.is_at_start(write) {
            return Refill::Never;
        }
        let Some(selector) = selector(write.text) else {
            // A struct that is a local or a semantic value is filled before it is copied.
            let is_reused = self.program.is_global(write.text.whole());
            return if is_reused { Refill::AnyTime } else { Refill::Never };
        };
        let selector = self.last_value(selector.unconverted(), write);
        if self.is_new(selector, &mut Vec::new()) {
            return Refill::Never;
        }
        let index = if selector.kind == Kind::Offset { &selector.args[1] } else { selector };
        let counter = self.program.home(index).filter(|it| self.lasts(*it));
        let changes = |func: FuncId| {
            let all = expressions(&self.program.funcs[func].body).into_iter();
            all.filter(move |it| it.written().iter().any(|place| place.slot() == counter))
        };
        if counter.is_none() || index.ty.number().is_none() || !changes(write.func).any(raises) {
            return Refill::AnyTime;
        }
        let lowers = |func: FuncId| !changes(func).all(raises);
        let in_actions =
            || self.accesses.reached_from(self.program, |it| it.role != Role::Function);
        if reader.is_some_and(lowers) {
            Refill::AnyTime
        } else if in_actions().into_iter().any(lowers) {
            Refill::AfterRemoval
        } else {
            Refill::Never
        }
    }

    /// Whether the same function has stored a pointer to the string by then.
    fn is_taken_before(&self, write: &Write<'_>) -> bool {
        self.flows.iter().any(|flow| {
            flow.func == Some(write.func)
                && !flow.is_argument
                && flow.value == write.text
                && flow.value.span.end <= write.expr.span.start
                && !self.was_renewed(write, flow.value.span.end)
        })
    }

    /// What the local or semantic value `name` was last given before the write, or else `name`.
    fn last_value<'e>(&'e self, name: &'e Expr, write: &Write<'_>) -> &'e Expr {
        let sets = self.all_flows.iter().filter(|flow| {
            flow.func == Some(write.func)
                && !flow.is_argument
                && flow.value.span.end <= write.expr.span.start
                && flow.place.map_or(name.kind == Kind::Var(flow.to), |place| place == name)
        });
        let last = sets.max_by_key(|flow| flow.value.span.start);
        last.filter(|_| name.ty.is_pointer() || !self.program.is_global(name))
            .map_or(name, |flow| flow.value.unconverted())
    }

    /// Whether the pointer is always to a node that has just been allocated.
    fn is_new(&self, pointer: &Expr, visiting: &mut Vec<VarId>) -> bool {
        let slot = match pointer.kind {
            Kind::Alloc | Kind::Null => return true,
            Kind::Call(func) => self.program.funcs[func].result,
            Kind::Var(var) if !visiting.is_empty() && !self.lasts(var) => var,
            _ => return false,
        };
        if visiting.contains(&slot) || !pointer.ty.is_pointer() {
            return false;
        }
        visiting.push(slot);
        let mut flows = self.all_flows.iter().filter(|flow| flow.to == slot);
        flows.all(|flow| self.is_new(flow.value, visiting))
    }

    /// Whether `main` does the write once, before anything can have kept a pointer.
    fn is_at_start(&self, write: &Write<'_>) -> bool {
        let (main, start) = (&self.program.funcs[write.func], write.expr.span.start);
        let home = self.program.home(write.text);
        let is_repeated = statements(&main.body)
            .iter()
            .any(|stmt| matches!(stmt.kind, StmtKind::Loop(_)) && stmt.span.contains(start));
        let may_keep = |it: &Expr| {
            (matches!(it.kind, Kind::Call(_)) || it.is_library(&["yylex", "yyparse"]))
                && it.span.start < start
        };
        let is_kept = self.flows.iter().any(|flow| {
            flow.func.is_none_or(|func| func == write.func && flow.value.span.start < start)
                && self.program.home(flow.value) == home
        });
        main.name == "main"
            && !is_repeated
            && !is_kept
            && !expressions(&main.body).into_iter().any(may_keep)
    }
}
