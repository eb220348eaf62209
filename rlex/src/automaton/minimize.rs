//! DFA minimisation by partition refinement, after Hopcroft (1971).
//!
//! Two states are alike if they list the same rules and lead to states that are alike, so rules that
//! can never get their turn should be dropped first. Afterwards the dead state is still 0, a state
//! from which nothing can match has become it, and the starts are in their old order.

use std::ops::Range;

use rustc_hash::FxHashMap;
use shared::{Id, IdVec, id};

use super::{Dfa, StateId};

id! {
    /// A set of states that nothing has told apart yet.
    BlockId
}

/// The minimal DFA, with its states numbered breadth first.
pub fn minimize(dfa: &Dfa) -> Dfa {
    let block_of = refine(dfa);
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    let mut numbers: FxHashMap<BlockId, StateId> = FxHashMap::default();
    let mut kept: IdVec<StateId, StateId> = IdVec::new();
    for state in [StateId::DEAD]
        .into_iter()
        .chain(dfa.breadth_first(&dfa.starts, &bytes).into_iter().map(|(state, _)| state))
    {
        numbers.entry(block_of[state]).or_insert_with(|| kept.push(state));
    }
    let renumber = |&state: &StateId| numbers[&block_of[state]];
    let minimal = Dfa {
        class_of: dfa.class_of,
        classes: dfa.classes,
        transitions: kept.iter().flat_map(|&state| dfa.row(state)).map(renumber).collect(),
        accepts: kept.iter().map(|&state| dfa.accepts[state].clone()).collect(),
        starts: dfa.starts.iter().map(renumber).collect(),
    };
    minimal.with_merged_classes()
}

fn refine(dfa: &Dfa) -> IdVec<StateId, BlockId> {
    let mut sources: IdVec<StateId, Vec<(u8, StateId)>> =
        IdVec::filled(Vec::new(), dfa.accepts.len());
    for state in dfa.states() {
        dfa.row(state)
            .iter()
            .enumerate()
            .for_each(|(class, &next)| sources[next].push((class as u8, state)));
    }
    let mut partition = Partition::by_accepted_rules(dfa);
    let mut splitters: Vec<BlockId> = partition.blocks.ids().collect();
    let mut entering = vec![Vec::new(); dfa.classes];
    while let Some(splitter) = splitters.pop() {
        for &state in &partition.states[partition.blocks[splitter].clone()] {
            sources[state]
                .iter()
                .for_each(|&(class, source)| entering[usize::from(class)].push(source));
        }
        for states in &mut entering {
            partition.split(states.drain(..), &mut splitters);
        }
    }
    partition.block_of
}

struct Partition {
    /// Each block's states are adjacent.
    states: Vec<StateId>,
    position: IdVec<StateId, usize>,
    block_of: IdVec<StateId, BlockId>,
    blocks: IdVec<BlockId, Range<usize>>,
    /// During a split, how many states at the front of each block are marked.
    marked: IdVec<BlockId, usize>,
}

impl Partition {
    fn by_accepted_rules(dfa: &Dfa) -> Partition {
        let mut states: Vec<StateId> = dfa.states().collect();
        states.sort_by_key(|&state| &dfa.accepts[state]);
        let (mut position, mut block_of) =
            (IdVec::filled(0, states.len()), IdVec::filled(BlockId(0), states.len()));
        let (mut blocks, mut at) = (IdVec::new(), 0);
        for alike in states.chunk_by(|&a, &b| dfa.accepts[a] == dfa.accepts[b]) {
            let block = blocks.push(at..at + alike.len());
            for &state in alike {
                (position[state], block_of[state]) = (at, block);
                at += 1;
            }
        }
        Partition { states, position, block_of, marked: IdVec::filled(0, blocks.len()), blocks }
    }

    /// Separates `chosen`, which are distinct, from the rest of their blocks. The smaller part of
    /// each block that splits is the new one, and joins `splitters`.
    fn split(&mut self, chosen: impl Iterator<Item = StateId>, splitters: &mut Vec<BlockId>) {
        let mut touched = Vec::new();
        for state in chosen {
            let block = self.block_of[state];
            touched.extend((self.marked[block] == 0).then_some(block));
            let (from, to) = (self.position[state], self.blocks[block].start + self.marked[block]);
            self.states.swap(from, to);
            (self.position[self.states[from]], self.position[state]) = (from, to);
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle < end {
                let (small, large) = if middle - start <= end - middle {
                    (start..middle, middle..end)
                } else {
                    (middle..end, start..middle)
                };
                let new = BlockId::new(self.blocks.len());
                self.states[small.clone()].iter().for_each(|&state| self.block_of[state] = new);
                self.blocks[block] = large;
                self.marked.push(0);
                splitters.push(self.blocks.push(small));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Dfa, FxHashMap, Id, StateId, refine};
    use crate::read::RuleId;

    /// Moore's algorithm: slow and obvious.
    fn moore(dfa: &Dfa) -> Vec<usize> {
        let mut blocks = vec![0; dfa.accepts.len()];
        for _ in dfa.states() {
            let mut numbers = FxHashMap::default();
            let mut number = |state: StateId| {
                let targets: Vec<usize> =
                    dfa.row(state).iter().map(|next| blocks[next.index()]).collect();
                let fresh = numbers.len();
                *numbers.entry((&dfa.accepts[state], targets)).or_insert(fresh)
            };
            blocks = dfa.states().map(&mut number).collect();
        }
        blocks
    }

    #[test]
    fn agrees_with_moore() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let (states, classes) = (random.u32(1..25), random.usize(1..4));
            let dfa = Dfa {
                class_of: [0; 256],
                classes,
                transitions: (0..states as usize * classes)
                    .map(|_| StateId(random.u32(..states)))
                    .collect(),
                accepts: (0..states)
                    .map(|_| Vec::from_iter((random.u8(..5) == 0).then_some(RuleId(0))))
                    .collect(),
                starts: Vec::new(),
            };
            let (fast, slow) = (refine(&dfa), moore(&dfa));
            for (a, b) in dfa.states().flat_map(|a| dfa.states().map(move |b| (a, b))) {
                assert_eq!(fast[a] == fast[b], slow[a.index()] == slow[b.index()]);
            }
        }
    }
}
