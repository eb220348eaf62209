//! Tells which reduce/reduce conflicts of an LALR(1) table come only from merging states, by
//! looking for them in the IELR(1) table.

use rustc_hash::FxHashMap;

use super::Choice;
use crate::automaton::limits::Budget;
use crate::automaton::{Item, Method, ielr, lalr, lr0};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::tables::{Action, DefaultReductions, Lr};

/// A grammar that takes more steps than this to split is left without the hint.
const MAX_STEPS: usize = 20_000_000;

/// For each core and token, the reductions that still compete in each state with that core.
pub struct Unmerged(FxHashMap<Vec<Item>, FxHashMap<SymbolId, Vec<Vec<RuleId>>>>);

impl Unmerged {
    pub fn of(grammar: &Grammar) -> Option<Unmerged> {
        let lr0 = lr0::automaton(grammar).ok()?;
        let automaton = ielr::within(grammar, &lr0, Budget::of(grammar, MAX_STEPS)).ok()?;
        let lookaheads = lalr::lookaheads(grammar, &automaton);
        let defaults = DefaultReductions::Accepting;
        let lr = Lr::fill(grammar, Method::Ielr, automaton, lookaheads, defaults).ok()?.pruned();
        let mut cores: FxHashMap<_, FxHashMap<_, Vec<_>>> = FxHashMap::default();
        for cells in lr.table.conflicts.chunk_by(|a, b| a.state == b.state) {
            let core = cores.entry(lr.automaton.states[cells[0].state].kernel.clone()).or_default();
            for cell in cells {
                core.entry(cell.token).or_default().push(cell.reductions.clone());
            }
        }
        Some(Unmerged(cores))
    }

    /// Whether the two reductions of `choice`, a conflict of `lr`, no longer meet.
    pub fn settles(&self, lr: &Lr, choice: &Choice) -> bool {
        let [Action::Reduce(a), Action::Reduce(b)] = choice.actions else { return false };
        let core = self.0.get(&lr.automaton.states[choice.state].kernel);
        let mut cells = core.and_then(|core| core.get(&choice.token)).into_iter().flatten();
        !cells.any(|rules| [a, b].iter().all(|rule| rules.binary_search(rule).is_ok()))
    }
}
