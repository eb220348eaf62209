//! Where a copy of a string would behave differently from a second pointer to it, the string
//! becomes a struct, `Buffer`, and the `char *`s that lead to it become pointers to that struct.
//! Like any other, those end up as indexes into an arena.

mod rewrite;

use std::collections::BTreeSet;

use crate::analysis::{Analysis, Flow, Sameness, analyse, flows};
use crate::hir::{Expr, Kind, Op, Program, Storage, Type, VarId};
use crate::problem::Remark;

/// Slots whose strings are buffers, or pointers to buffers.
type Slots = BTreeSet<VarId>;

/// Runs the whole analysis, so it needs all other passes to be done.
///
/// Afterwards each hazard that the analysis still finds is one that a pointer to a whole buffer
/// cannot mend, and is reported.
pub fn share_strings(program: &mut Program) {
    let analysis = analyse(program);
    let links = Links { program, analysis: &analysis, flows: flows(program) };
    let message = "several pointers lead to this string, so it is a `Buffer` in an arena; with a `strdup` in the C it would be a `String`";
    let hazards = analysis.hazards.iter();
    let mut needs: Vec<(Slots, Remark)> = hazards
        .map(|it| (it.slots.iter().copied().collect(), Remark::new(it.failure.span, message)))
        .collect();
    for comparison in comparisons(program) {
        let [left, right] = [0, 1].map(|side| &comparison.args[side]);
        if analysis.texts.sameness(program, left, right) == Sameness::Unknown {
            let message =
                "this compares the addresses of two strings, not their text, and so does the Rust";
            let slots = comparison.args.iter().flat_map(|side| links.holders(side)).collect();
            needs.push((slots, Remark::new(comparison.span, message)));
        }
    }
    let (mut slots, mut remarks, mut shared) = (Slots::new(), analysis.remarks.clone(), None);
    for (needed, remark) in needs.into_iter().filter(|(needed, _)| !needed.is_empty()) {
        if needed.is_subset(&slots) {
            continue;
        }
        // What cannot be shared stays as it is, and is reported.
        let more = links.closure(&slots | &needed);
        if let Some(rewritten) = rewrite::share(program, &more) {
            (slots, shared) = (more, Some(rewritten));
            remarks.push(remark);
        }
    }
    if let Some(shared) = shared {
        *program = shared;
        program.remarks.extend(remarks);
    }
}

fn comparisons(program: &Program) -> Vec<&Expr> {
    let compares =
        |it: &&Expr| matches!(it.kind, Kind::Binary(Op::Eq | Op::Ne)) && it.args[0].ty.is_text();
    program.expressions().into_iter().filter(compares).collect()
}

/// Whether the strings of the slot come from outside the program.
fn is_given(program: &Program, slot: VarId) -> bool {
    matches!(program.vars[slot].storage, Storage::Param(func)
        if matches!(program.funcs[func].name.as_str(), "main" | "yyerror"))
}

struct Links<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    flows: Vec<Flow<'a>>,
}

impl Links<'_> {
    /// The slots that `text` may take its pointer from.
    fn holders(&self, text: &Expr) -> Slots {
        let homes = text.sources().into_iter().filter_map(|source| self.program.home(source));
        homes.filter(|home| !is_given(self.program, *home)).collect()
    }

    /// `slots`, and all that pass pointers to or from them.
    fn closure(&self, mut slots: Slots) -> Slots {
        let is_pointer = |flow: &&Flow<'_>| {
            flow.value.ty.is_text() && self.program.vars[flow.to].ty.holds_text_pointers()
        };
        loop {
            let before = slots.len();
            for flow in self.flows.iter().filter(is_pointer) {
                let holders = self.holders(flow.value);
                if slots.contains(&flow.to) {
                    slots.extend(holders);
                } else if !holders.is_disjoint(&slots) && !self.can_borrow(flow.to, &slots, &[]) {
                    slots.insert(flow.to);
                }
            }
            for comparison in comparisons(self.program) {
                let sides = &self.holders(&comparison.args[0]) | &self.holders(&comparison.args[1]);
                if !sides.is_disjoint(&slots) {
                    slots.extend(sides);
                }
            }
            if slots.len() == before {
                return slots;
            }
        }
    }

    /// Whether `slot` is a parameter for which the text of a buffer does as well as the buffer.
    fn can_borrow(&self, slot: VarId, slots: &Slots, visiting: &[VarId]) -> bool {
        let (program, written) = (self.program, &self.analysis.written.text);
        let Storage::Param(func) = program.vars[slot].storage else { return false };
        if is_given(program, slot) || visiting.contains(&slot) {
            return true;
        }
        let (access, params) = (self.analysis.accesses.func(func), &program.funcs[func].params);
        let reaches_buffers = !access.reads.is_disjoint(slots);
        let writes_buffers = access.writes.iter().chain(params).any(|it| slots.contains(it))
            && slots.iter().any(|it| written.contains(it));
        let is_tested = program
            .expressions()
            .iter()
            .any(|it| it.ty == Type::BOOL && it.args.iter().any(|arg| arg.kind == Kind::Var(slot)));
        let visiting = [visiting, &[slot]].concat();
        let mut onward = self
            .flows
            .iter()
            .filter(|flow| flow.value.ty.is_text() && self.holders(flow.value).contains(&slot));
        !(writes_buffers || reaches_buffers && written.contains(&slot) || is_tested)
            && onward.all(|flow| self.can_borrow(flow.to, slots, &visiting))
    }
}
