//! Builds DFAs with regex-automata, and copies them into one [`Dfa`].
//!
//! Afterwards each state lists every rule that matches there, in the order of the spec. That is why
//! all matches are asked for, and not regex-automata's leftmost one: the longest match, `REJECT` and
//! the warnings on hidden rules all need the rules that lose.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;
use shared::Id;

use super::{Dfa, StateId};
use crate::read::RuleId;

/// Before minimisation, over all start conditions.
pub const MAX_STATES: usize = 100_000;
/// For the NFA, and for the sets of its states. This bounds time as well as memory.
const MAX_WORK_BYTES: usize = 48 << 20;

pub struct TooBig;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Reverse,
}

/// A DFA under construction, with a class for each byte.
pub struct Builder(Dfa);

impl Default for Builder {
    fn default() -> Builder {
        let class_of = std::array::from_fn(|byte| byte as u8);
        let accepts = vec![Vec::new()].into();
        Builder(Dfa {
            class_of,
            classes: 256,
            transitions: vec![StateId::DEAD; 256],
            accepts,
            starts: Vec::new(),
        })
    }
}

impl Builder {
    /// Adds the states that match `patterns`, and gives the first.
    pub fn add(
        &mut self,
        patterns: &[(RuleId, Hir)],
        direction: Direction,
    ) -> Result<StateId, TooBig> {
        let dfa = dense_dfa(
            patterns,
            direction,
            MAX_STATES.saturating_sub(self.0.accepts.len()),
            MAX_WORK_BYTES,
        )?;
        let start =
            dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).map_err(|_| TooBig)?;
        let first = self.0.accepts.len();
        let mut ids: FxHashMap<StateID, StateId> =
            [(start, StateId::new(first))].into_iter().collect();
        let mut found = vec![start];
        while let Some(&state) = found.get(self.0.accepts.len() - first) {
            let mut previous = None;
            for byte in 0..=u8::MAX {
                let next = dfa.next_state(state, byte);
                let id = match previous {
                    Some((same, id)) if same == next => id,
                    _ if dfa.is_dead_state(next) => StateId::DEAD,
                    _ => *ids.entry(next).or_insert_with(|| {
                        found.push(next);
                        StateId::new(first + found.len() - 1)
                    }),
                };
                previous = Some((next, id));
                self.0.transitions.push(id);
            }
            // regex-automata reports a match one step late, so the end of input is asked what matched.
            let after = dfa.next_eoi_state(state);
            let count = if dfa.is_match_state(after) { dfa.match_len(after) } else { 0 };
            let mut rules: Vec<RuleId> = (0..count)
                .map(|nth| patterns[dfa.match_pattern(after, nth).as_usize()].0)
                .collect();
            rules.sort_unstable();
            self.0.accepts.push(rules);
        }
        if self.0.accepts.len() > MAX_STATES { Err(TooBig) } else { Ok(StateId::new(first)) }
    }

    /// Takes away the transitions of `state`, and gives them by byte.
    pub fn detach(&mut self, state: StateId) -> Vec<StateId> {
        let row = &mut self.0.transitions[state.index() * 256..][..256];
        row.iter_mut().map(|next| std::mem::replace(next, StateId::DEAD)).collect()
    }

    /// A copy of `state` that accepts nothing.
    pub fn without_match(&mut self, state: StateId) -> StateId {
        self.0.transitions.extend_from_within(state.index() * 256..(state.index() + 1) * 256);
        self.0.accepts.push(Vec::new())
    }

    pub fn mark_start(&mut self, state: StateId) {
        self.0.starts.push(state);
    }

    pub fn starts(&self) -> usize {
        self.0.starts.len()
    }

    pub fn finish(self) -> Dfa {
        self.0.with_merged_classes()
    }
}

fn dense_dfa(
    patterns: &[(RuleId, Hir)],
    direction: Direction,
    max_states: usize,
    max_work: usize,
) -> Result<dense::DFA<Vec<u32>>, TooBig> {
    let config = thompson::Config::new()
        .utf8(false)
        .reverse(direction == Direction::Reverse)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(max_work));
    let hirs: Vec<&Hir> = patterns.iter().map(|(_, hir)| hir).collect();
    let nfa = thompson::Compiler::new()
        .configure(config)
        .build_many_from_hir(&hirs)
        .map_err(|_| TooBig)?;
    let row_bytes = size_of::<u32>() << nfa.byte_classes().stride2();
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(max_states * row_bytes))
        .determinize_size_limit(Some(max_work));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).map_err(|_| TooBig)
}

/// The rule with which the DFA of the rules so far grows past a tenth of the limit.
pub fn culprit(patterns: &[(RuleId, Hir)]) -> Option<RuleId> {
    let fits = |count: usize| {
        dense_dfa(&patterns[..count], Direction::Forward, MAX_STATES / 10, MAX_WORK_BYTES / 10)
            .is_ok()
    };
    let counts: Vec<usize> = (1..=patterns.len()).collect();
    patterns.get(counts.partition_point(|&count| fits(count))).map(|&(rule, _)| rule)
}
