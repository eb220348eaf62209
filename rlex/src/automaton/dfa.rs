//! A plain DFA over classes of bytes.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use shared::{Id, IdVec, id};

use crate::read::RuleId;

id! {
    pub StateId
}

impl StateId {
    /// No match can come of this state.
    pub const DEAD: StateId = StateId(0);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// Bytes of one class lead to the same state from every state.
    pub class_of: [u8; 256],
    pub classes: usize,
    /// A row of `classes` targets for each state.
    pub transitions: Vec<StateId>,
    /// The rules that match the text read so far, best first.
    pub accepts: IdVec<StateId, Vec<RuleId>>,
    pub starts: Vec<StateId>,
}

impl Dfa {
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        self.accepts.ids()
    }

    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.transitions[state.index() * self.classes..][..self.classes]
    }

    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        self.row(state)[usize::from(self.class_of[usize::from(byte)])]
    }

    pub fn run(&self, start: StateId, text: &[u8]) -> StateId {
        text.iter().fold(start, |state, &byte| self.next(state, byte))
    }

    /// The states reachable from `starts` on `bytes`, nearest first, each with the last step there.
    pub fn breadth_first(
        &self,
        starts: &[StateId],
        bytes: &[u8],
    ) -> Vec<(StateId, Option<(StateId, u8)>)> {
        let mut class_seen = [false; 256];
        let is_new_class = |&byte: &u8| {
            !std::mem::replace(&mut class_seen[usize::from(self.class_of[usize::from(byte)])], true)
        };
        let bytes: Vec<u8> = bytes.iter().copied().filter(is_new_class).collect();
        let mut seen = IdVec::filled(false, self.accepts.len());
        seen[StateId::DEAD] = true;
        let mut is_new = |state: StateId| !std::mem::replace(&mut seen[state], true);
        let mut pending: VecDeque<_> =
            starts.iter().filter(|&&start| is_new(start)).map(|&start| (start, None)).collect();
        let mut order = Vec::new();
        while let Some((state, step)) = pending.pop_front() {
            order.push((state, step));
            let steps = bytes.iter().map(|&byte| (self.next(state, byte), Some((state, byte))));
            pending.extend(steps.filter(|&(next, _)| is_new(next)));
        }
        order
    }

    /// The same automaton with as few classes as there can be.
    pub fn with_merged_classes(self) -> Dfa {
        let (mut known, mut kept) = (FxHashMap::default(), Vec::new());
        let merged: Vec<u8> = (0..self.classes)
            .map(|class| {
                let column: Vec<StateId> =
                    self.transitions.iter().copied().skip(class).step_by(self.classes).collect();
                *known.entry(column).or_insert_with(|| {
                    kept.push(class);
                    (kept.len() - 1) as u8
                })
            })
            .collect();
        let transitions = self
            .transitions
            .chunks(self.classes)
            .flat_map(|row| kept.iter().map(|&class| row[class]))
            .collect();
        Dfa {
            class_of: self.class_of.map(|class| merged[usize::from(class)]),
            classes: kept.len(),
            transitions,
            ..self
        }
    }
}
