//! The canonical LR(1) automaton (Knuth, 1965): one copy of an LR(0) state for each way in which
//! its kernel is given lookaheads.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, IdVec, id};

use super::flow::{self, Flow, Source};
use super::limits::Budget;
use super::split::Split;
use super::{Automaton, StateId};
use crate::intern::Interner;
use crate::model::Grammar;
use crate::sets::TokenSet;

id! {
    /// Equal sets of tokens have one id.
    SetId
}

/// Needs the LR(0) automaton of `grammar`, whose states keep their numbers. Afterwards two paths
/// lead to one state only if they give each of its kernel items the same lookaheads.
pub fn automaton(grammar: &Grammar, lr0: &Automaton) -> Result<Automaton, Diagnostic> {
    let mut budget = Budget::new(grammar);
    let mut split = Split::new(grammar, lr0)?;
    let flow = Flow::of(grammar, lr0, &mut budget)?;
    let mut interner: Interner<SetId, TokenSet> = Interner::new();
    // Empty for an LR(0) state that has not been reached yet.
    let mut kernels: IdVec<StateId, Vec<SetId>> = IdVec::filled(Vec::new(), lr0.states.len());
    kernels[StateId::START] = vec![interner.id(TokenSet::empty(grammar)); grammar.starts().len()];
    let mut known: IdVec<StateId, FxHashMap<Vec<SetId>, StateId>> =
        IdVec::filled(FxHashMap::default(), lr0.states.len());
    let (mut follows, mut kernel) = (Vec::new(), Vec::new());

    let mut next = Some(StateId::START);
    while let Some(state) = next {
        let core = split.cores[state];
        follows.clear();
        for goto in flow.gotos.leaving(core) {
            budget.spend_on_sets(flow.follow_kernel_items[goto].len())?;
            let follow = flow.follow(goto, |item| &interner[kernels[state][item]]);
            follows.push(interner.id(follow));
        }
        for (slot, &(_, to)) in lr0.states[core].transitions.iter().enumerate() {
            kernel.clear();
            kernel.extend(flow.sources(core, to).map(|source| match source {
                Source::Kernel(item) => kernels[state][item],
                Source::Goto(goto) => follows[flow::position(&flow.gotos, goto)],
            }));
            split.states[state].transitions[slot].1 = match known[to].get(&kernel) {
                Some(&target) => target,
                None => {
                    let target = if known[to].is_empty() {
                        kernels[to].clone_from(&kernel);
                        to
                    } else {
                        kernels.push(kernel.clone());
                        split.copy(to).map_err(suggest_ielr)?
                    };
                    known[to].insert(kernel.clone(), target);
                    target
                }
            };
        }
        next = split.after(state);
    }
    Ok(split.finish())
}

fn suggest_ielr(refusal: Diagnostic) -> Diagnostic {
    refusal.help("`%define lr.type ielr` parses the same language with far fewer states")
}
