//! Keeps scanning linear where longest match backs up far, after Reps, "Maximal-munch tokenization
//! in linear time" (1998): what came of a state at a position is remembered, and never sought twice.

// if never
use super::automaton::{Rule, State};

// end
/// Only every so many positions are remembered. A repeated search runs at most that far.
pub const STRIDE: i64 = 32;

/// The best match from some point on: its rule, and the offset of its end.
pub type Outcome = Option<(Rule, i64)>;

/// Keeps scanning linear where longest match backs up far, after Reps (1998).
#[derive(Default)]
pub struct Memo {
    /// What is known at the offsets `first`, `first + STRIDE`, and so on.
    known: std::collections::VecDeque<Vec<(State, Outcome)>>,
    first: i64,
}

impl Memo {
    pub fn get(&self, offset: i64, state: State) -> Option<Outcome> {
        let entries = self.known.get(((offset - self.first) / STRIDE) as usize)?;
        entries.iter().find(|entry| entry.0 == state).map(|entry| entry.1)
    }

    pub fn insert(&mut self, offset: i64, state: State, outcome: Outcome) {
        if self.known.is_empty() {
            self.first = offset;
        }
        while offset < self.first {
            self.known.push_front(Vec::new());
            self.first -= STRIDE;
        }
        let index = ((offset - self.first) / STRIDE) as usize;
        while self.known.len() <= index {
            self.known.push_back(Vec::new());
        }
        self.known[index].reserve_exact(1);
        self.known[index].push((state, outcome));
    }

    pub fn forget_before(&mut self, offset: i64) {
        while self.first < offset && self.known.pop_front().is_some() {
            self.first += STRIDE;
        }
    }

    /// How far beyond `offset` something is known.
    pub fn reach(&self, offset: i64) -> usize {
        let end = self.first + STRIDE * self.known.len() as i64;
        if self.known.is_empty() { 0 } else { (end - offset).max(0) as usize }
    }
}
