//! Drops the states that no input reaches once precedence has removed shifts.

use shared::{Id, IdVec};

use super::Lr;
use crate::automaton::StateId;

impl Lr {
    /// Afterwards shifts and gotos of the table lead to every state. Renumbers the remaining states
    /// in their old order, as bison does. The automaton loses its transitions into dropped states,
    /// and keeps all others, even those that precedence disabled.
    pub fn pruned(mut self) -> Lr {
        let reached = self.reached();
        if reached.iter().all(|&reached| reached) {
            return self;
        }
        let mut numbers = (0..).map(StateId::new);
        let new: IdVec<StateId, Option<StateId>> =
            reached.iter().map(|&reached| reached.then(|| numbers.next()).flatten()).collect();
        let renumber = |state: &mut StateId| new[*state].map(|id| *state = id).is_some();

        self.automaton.states = keep(self.automaton.states, &reached);
        self.lookaheads = keep(self.lookaheads, &reached);
        self.table.rows = keep(self.table.rows, &reached);
        for state in self.automaton.states.iter_mut() {
            state.transitions.retain_mut(|(_, target)| renumber(target));
        }
        for row in self.table.rows.iter_mut() {
            row.gotos.retain_mut(|(_, target)| renumber(target));
            for target in row.shifts_mut() {
                renumber(target);
            }
        }
        self.table.resolutions.retain_mut(|resolution| renumber(&mut resolution.state));
        self.table.conflicts.retain_mut(|conflict| {
            renumber(&mut conflict.state) && conflict.shift.as_mut().is_none_or(renumber)
        });
        self
    }

    fn reached(&self) -> IdVec<StateId, bool> {
        let mut reached = IdVec::filled(false, self.table.rows.len());
        let mut pending = vec![StateId::START];
        reached[StateId::START] = true;
        while let Some(state) = pending.pop() {
            let targets = self.table.rows[state].targets();
            pending
                .extend(targets.filter(|&target| !std::mem::replace(&mut reached[target], true)));
        }
        reached
    }
}

fn keep<T>(all: IdVec<StateId, T>, wanted: &[bool]) -> IdVec<StateId, T> {
    all.into_vec()
        .into_iter()
        .zip(wanted)
        .filter(|&(_, &wanted)| wanted)
        .map(|(value, _)| value)
        .collect()
}
