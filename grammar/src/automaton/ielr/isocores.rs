//! Rebuilds the automaton with the annotated lookaheads, sending each transition to the first
//! isocore (a state with the same LR(0) items) that settles every inadequacy the same way.

use shared::{Diagnostic, IdVec};

use super::annotations::Annotations;
use super::inadequacy::{Inadequacy, InadequacyId, Winner};
use crate::automaton::flow::{Flow, KernelLookaheads, Source};
use crate::automaton::limits::Budget;
use crate::automaton::split::Split;
use crate::automaton::{Automaton, StateId};
use crate::sets::TokenSet;

/// A transition: its state, and its position among the state's transitions.
type Edge = (StateId, usize);

/// Needs the annotations of every state, and a `split` with no copies yet. Afterwards no state is
/// entered by two paths that would settle one inadequacy in different ways.
pub fn split_states(
    flow: &Flow<'_>,
    inadequacies: &IdVec<InadequacyId, Inadequacy>,
    annotations: &Annotations,
    split: Split<'_>,
    budget: Budget<'_>,
) -> Result<Automaton, Diagnostic> {
    let states = &flow.lr0.states;
    let nothing = |id: StateId| vec![TokenSet::empty(flow.grammar); states[id].kernel.len()];
    let filter = |id: StateId| {
        let mut filter = nothing(id);
        for annotation in &annotations[id] {
            let token = inadequacies[annotation.inadequacy].token;
            annotation.items().for_each(|item| filter[item].insert(token));
        }
        filter
    };
    let mut splitter = Splitter {
        flow,
        inadequacies,
        annotations,
        filters: states.ids().map(filter).collect(),
        kernels: states.ids().map(nothing).collect(),
        winners: IdVec::filled(None, states.len()),
        rings: states.ids().collect(),
        split,
        budget,
    };
    let mut next = Some(StateId::START);
    while let Some(state) = next {
        for slot in 0..splitter.split.states[state].transitions.len() {
            splitter.route_and_propagate((state, slot))?;
        }
        next = splitter.split.after(state);
    }
    Ok(splitter.split.finish())
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    inadequacies: &'a IdVec<InadequacyId, Inadequacy>,
    annotations: &'a Annotations,
    /// For each LR(0) state, the lookaheads that some annotation asks about.
    filters: IdVec<StateId, KernelLookaheads>,
    /// The lookaheads that have reached each state through its filter.
    kernels: IdVec<StateId, KernelLookaheads>,
    /// What they make of each annotation. `None` until a transition is routed to the state.
    winners: IdVec<StateId, Option<Vec<Option<Winner>>>>,
    /// Links each state to its next isocore, in a circle.
    rings: IdVec<StateId, StateId>,
    split: Split<'a>,
    budget: Budget<'a>,
}

impl Splitter<'_> {
    /// When a state gains lookaheads, those of its transitions that were routed are routed again.
    fn route_and_propagate(&mut self, edge: Edge) -> Result<(), Diagnostic> {
        let mut pending = Vec::from_iter(self.route(edge)?.map(|grown| (grown, 0)));
        while let Some((state, slot)) = pending.pop() {
            let transition = self.split.states[state].transitions.get(slot);
            if transition.is_some_and(|&(_, target)| self.winners[target].is_some()) {
                pending.push((state, slot + 1));
                pending.extend(self.route((state, slot))?.map(|grown| (grown, 0)));
            }
        }
        Ok(())
    }

    /// Returns the edge's new target if that had been reached before and has gained lookaheads.
    fn route(&mut self, (from, slot): Edge) -> Result<Option<StateId>, Diagnostic> {
        let old = self.split.states[from].transitions[slot].1;
        let core = self.split.cores[old];
        self.budget.spend(1)?;
        if self.annotations[core].is_empty() {
            self.winners[old] = Some(Vec::new());
            return Ok(None);
        }
        let incoming = self.passed_on(from, core)?;
        let wanted = self.winners_with(core, &incoming)?;
        let target = self.isocore(old, &wanted)?;
        self.split.states[from].transitions[slot].1 = target;

        let kernel = &mut self.kernels[target];
        let grows = incoming.iter().zip(&*kernel).any(|(new, known)| !new.is_subset(known));
        kernel.iter_mut().zip(&incoming).for_each(|(known, new)| known.union_with(new));
        if self.winners[target].is_none() {
            self.winners[target] = Some(wanted);
        } else if grows {
            let merged = self.kernels[target].clone();
            self.winners[target] = Some(self.winners_with(core, &merged)?);
            return Ok(Some(target));
        }
        Ok(None)
    }

    /// The lookaheads that `from` gives to the kernel of a successor with this `core`.
    fn passed_on(&mut self, from: StateId, core: StateId) -> Result<KernelLookaheads, Diagnostic> {
        let kernel = &self.kernels[from];
        let mut unions = 0;
        let sources = self.flow.sources(self.split.cores[from], core).zip(&self.filters[core]);
        let passed = sources.map(|(source, filter)| {
            unions += 4;
            let mut set = match source {
                _ if filter.is_empty() => return filter.clone(),
                Source::Kernel(item) => kernel[item].clone(),
                Source::Goto(goto) => {
                    unions += self.flow.follow_kernel_items[goto].len();
                    self.flow.follow(goto, |item| &kernel[item])
                }
            };
            set.intersect_with(filter);
            set
        });
        let passed = passed.collect();
        self.budget.spend_on_sets(unions).map(|()| passed)
    }

    fn winners_with(
        &mut self,
        core: StateId,
        kernel: &[TokenSet],
    ) -> Result<Vec<Option<Winner>>, Diagnostic> {
        let annotations = self.annotations[core].iter();
        self.budget.spend(annotations.clone().map(|it| it.size()).sum())?;
        Ok(annotations.map(|it| it.winner(&self.inadequacies[it.inadequacy], kernel)).collect())
    }

    /// The first state round the ring from `first` that agrees with `wanted`, or else a new one.
    fn isocore(
        &mut self,
        first: StateId,
        wanted: &[Option<Winner>],
    ) -> Result<StateId, Diagnostic> {
        let agree =
            |(a, b): (&Option<Winner>, &Option<Winner>)| a.is_none() || b.is_none() || a == b;
        let mut candidate = first;
        loop {
            let Some(winners) = &self.winners[candidate] else { return Ok(candidate) };
            let disagreement = winners.iter().zip(wanted).position(|pair| !agree(pair));
            self.budget.spend(1 + disagreement.unwrap_or(0) / 4)?;
            if disagreement.is_none() {
                return Ok(candidate);
            }
            if self.rings[candidate] == first {
                break;
            }
            candidate = self.rings[candidate];
        }
        let copy = self.split.copy(first)?;
        self.kernels.push(vec![TokenSet::empty(self.flow.grammar); self.kernels[first].len()]);
        self.winners.push(None);
        self.rings.push(first);
        self.rings[candidate] = copy;
        Ok(copy)
    }
}
