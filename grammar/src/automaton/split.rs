//! An automaton that grows by copying LR(0) states, within the [`limits`].

use shared::{Diagnostic, Id, IdVec};

use super::limits::{self, MAX_ITEMS, MAX_LOOKAHEAD_BITS, MAX_STATES};
use super::lr0::Closure;
use super::{Automaton, State, StateId};
use crate::model::Grammar;

/// The LR(0) states keep their numbers, and copies come after them, as in bison.
pub struct Split<'g> {
    grammar: &'g Grammar,
    pub states: IdVec<StateId, State>,
    /// The LR(0) state that each state is a copy of.
    pub cores: IdVec<StateId, StateId>,
    /// For each LR(0) state, what one more copy adds to `total`.
    sizes: IdVec<StateId, Size>,
    total: Size,
}

#[derive(Clone, Copy)]
struct Size {
    items: usize,
    sets: usize,
}

impl<'g> Split<'g> {
    pub fn new(grammar: &'g Grammar, lr0: &Automaton) -> Result<Split<'g>, Diagnostic> {
        let mut closure = Closure::new(grammar);
        let size = |state: &State| {
            let gotos = state.transitions.iter().filter(|&&(on, _)| !grammar.is_terminal(on));
            let sets = state.kernel.len() + state.reductions.len() + gotos.count();
            Size { items: closure.of(&state.kernel).len(), sets }
        };
        let sizes: IdVec<StateId, Size> = lr0.states.iter().map(size).collect();
        let total = Size {
            items: sizes.iter().map(|size| size.items).sum(),
            sets: sizes.iter().map(|size| size.sets).sum(),
        };
        let (states, cores) = (lr0.states.clone(), lr0.states.ids().collect());
        let split = Split { grammar, states, cores, sizes, total };
        split.check().map(|()| split)
    }

    /// A new state with the items and the transitions of `original`.
    pub fn copy(&mut self, original: StateId) -> Result<StateId, Diagnostic> {
        let core = self.cores[original];
        self.total.items += self.sizes[core].items;
        self.total.sets += self.sizes[core].sets;
        self.cores.push(core);
        let copy = self.states.push(self.states[original].clone());
        self.check().map(|()| copy)
    }

    /// The state numbered after `state`, if there is one yet.
    pub fn after(&self, state: StateId) -> Option<StateId> {
        (state.index() + 1 < self.states.len()).then(|| StateId::new(state.index() + 1))
    }

    pub fn finish(self) -> Automaton {
        Automaton { states: self.states }
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let sizes = [
            (self.states.len(), MAX_STATES, "LR states"),
            (self.total.items, MAX_ITEMS, "LR items"),
            (self.total.sets * self.grammar.terminal_count(), MAX_LOOKAHEAD_BITS, "lookahead bits"),
        ];
        match sizes.into_iter().find(|(size, limit, _)| size > limit) {
            Some((_, limit, what)) => {
                let items = self.states.iter().flat_map(|state| &state.kernel).copied();
                let lalr = self.sizes.len();
                Err(limits::exceeded(self.grammar, limit, what, items)
                    .note(format!("its LALR(1) automaton has {lalr} states")))
            }
            None => Ok(()),
        }
    }
}
