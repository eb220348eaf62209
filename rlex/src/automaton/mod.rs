//! The scanner's automaton: one minimal DFA with a start state for each situation.
//!
//! Needs rules whose patterns were read without errors. Afterwards:
//! - State 0 is dead, and every other state can be reached from a start.
//! - No start state of a token accepts, so a match has at least one byte, trailing context included.
//! - Every byte leads from such a start to a state that accepts, if only the default rule. So
//!   matching fails only at the end of the input.

mod determinize;
mod dfa;
pub mod hidden;
mod minimize;

pub use dfa::{Dfa, StateId};

use std::collections::BTreeMap;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir};
use rustc_hash::FxHashMap;
use shared::{Diagnostic, Id, IdVec, graph};

use crate::patterns::Pattern;
use crate::read::{ConditionId, RuleId, Spec};
use crate::runtime::automaton::{self as runtime, Split};
use determinize::{Builder, Direction, TooBig};

/// The patterns of a spec and of its default rule.
pub struct Rules<'a> {
    pub spec: &'a Spec,
    default: Pattern,
    /// Whether the rule's action may `REJECT`.
    pub rejects: IdVec<RuleId, bool>,
}

impl<'a> Rules<'a> {
    pub fn new(spec: &'a Spec, rejects: impl Fn(RuleId) -> bool) -> Rules<'a> {
        let rejects = spec.rules.ids().map(rejects).chain([false]).collect();
        Rules { spec, default: Pattern::any(spec.options.unicode), rejects }
    }

    pub fn pattern(&self, rule: RuleId) -> &Pattern {
        self.spec.rules.get(rule.index()).map_or(&self.default, |rule| &rule.pattern)
    }

    /// Whether the rule, once chosen, may hand over to the next best.
    pub fn may_yield(&self, rule: RuleId) -> bool {
        self.rejects[rule] || self.pattern(rule).can_stand_still()
    }

    /// The rules that are active in each situation, in the order of [`Automaton::start`].
    fn active(&self) -> Vec<Vec<RuleId>> {
        let mut active = vec![Vec::new(); 2 * self.spec.conditions.len()];
        for (id, rule) in self.spec.rules.enumerate() {
            for condition in &rule.conditions {
                active[2 * condition.index()].extend((!rule.pattern.at_line_start).then_some(id));
                active[2 * condition.index() + 1].push(id);
            }
        }
        active.iter_mut().for_each(|rules| rules.push(self.spec.default_rule()));
        active
    }

    /// The DFA, not minimised, with `whole` as the pattern of each rule. Its states list every rule
    /// that matches; its start states list none, since a rule never matches the empty string.
    pub fn determinize(&self, whole: impl Fn(RuleId) -> Hir) -> Result<Dfa, Diagnostic> {
        let mut builder = Builder::default();
        self.add_to(&mut builder, whole)?;
        Ok(builder.finish())
    }

    /// Situations are built together, so that they share the states of the rules that they share.
    /// An extra first byte chooses among them, and the states after it are the starts.
    fn add_to(
        &self,
        builder: &mut Builder,
        whole: impl Fn(RuleId) -> Hir,
    ) -> Result<(), Diagnostic> {
        let active = self.active();
        let mut distinct: Vec<&Vec<RuleId>> = active.iter().collect();
        distinct.sort_unstable();
        distinct.dedup();
        let mut starts: FxHashMap<&Vec<RuleId>, StateId> = FxHashMap::default();
        for group in distinct.chunks(256) {
            let mut choosers: BTreeMap<RuleId, Vec<ClassBytesRange>> = BTreeMap::new();
            for (rules, byte) in group.iter().zip(0..=u8::MAX) {
                for &rule in *rules {
                    choosers.entry(rule).or_default().push(ClassBytesRange::new(byte, byte));
                }
            }
            let chosen = |(rule, bytes)| {
                let chooser = Hir::class(Class::Bytes(ClassBytes::new(bytes)));
                (rule, Hir::concat(vec![chooser, whole(rule)]))
            };
            let patterns: Vec<(RuleId, Hir)> = choosers.into_iter().map(chosen).collect();
            let root = builder
                .add(&patterns, Direction::Forward)
                .map_err(|TooBig| self.too_big(&patterns))?;
            for (&rules, start) in group.iter().zip(builder.detach(root)) {
                starts.insert(rules, builder.without_match(start));
            }
        }
        active.iter().for_each(|rules| builder.mark_start(starts[rules]));
        Ok(())
    }

    fn too_big(&self, patterns: &[(RuleId, Hir)]) -> Diagnostic {
        let error = Diagnostic::error(format!("the scanner is over the limit of {} DFA states", determinize::MAX_STATES))
            .note("counted repetition after a loop, as in `(a|b)*a(a|b){20}`, can double the states at each step");
        match determinize::culprit(patterns).and_then(|rule| self.spec.rules.get(rule.index())) {
            Some(rule) => error.label(rule.span, "this rule adds the most"),
            None => error,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Automaton {
    /// Minimal. A state lists its best rule, and further ones for as long as each may yield.
    pub dfa: Dfa,
    /// How each rule's text is cut from its trailing context.
    pub splits: IdVec<RuleId, Split>,
    /// How many of the DFA's start states begin tokens. The others serve [`Split::Both`].
    pub token_starts: usize,
}

impl Automaton {
    /// Also gives the DFA before minimisation, from which [`hidden`] explains useless rules.
    pub fn build(rules: &Rules) -> Result<(Automaton, Dfa), Diagnostic> {
        let mut builder = Builder::default();
        rules.add_to(&mut builder, |rule| rules.pattern(rule).whole())?;
        let token_starts = builder.starts();
        let mut splits = IdVec::new();
        for rule in rules.rejects.ids() {
            let Pattern { head, tail, .. } = rules.pattern(rule);
            splits.push(
                match (fixed_length(head), tail.as_ref().map(|tail| (tail, fixed_length(tail)))) {
                    (_, None) => Split::Tail(0),
                    (_, Some((_, Some(length)))) => Split::Tail(length),
                    (Some(length), _) => Split::Head(length),
                    (None, Some((tail, None))) => {
                        for (part, direction) in
                            [(head, Direction::Forward), (tail, Direction::Reverse)]
                        {
                            let patterns = [(rule, part.clone())];
                            let start = builder
                                .add(&patterns, direction)
                                .map_err(|TooBig| rules.too_big(&patterns))?;
                            builder.mark_start(start);
                        }
                        Split::Both(builder.starts() - 2)
                    }
                },
            );
        }
        let whole = builder.finish();
        Ok((Automaton { dfa: minimal(rules, whole.clone()), splits, token_starts }, whole))
    }

    pub fn start(&self, condition: ConditionId, at_line_start: bool) -> StateId {
        self.dfa.starts[2 * condition.index() + usize::from(at_line_start)]
    }

    /// Whether `byte` can fall to `rule`, as a token of its own, in some situation.
    pub fn gives(&self, byte: u8, rule: RuleId) -> bool {
        let starts = &self.dfa.starts[..self.token_starts];
        starts.iter().any(|&start| self.dfa.accepts[self.dfa.next(start, byte)].contains(&rule))
    }

    /// Whether the scanner can read on without bound past the end of the token that it then takes.
    pub fn backs_up_far(&self) -> bool {
        let dfa = &self.dfa;
        let is_open = |state: StateId| state != StateId::DEAD && dfa.accepts[state].is_empty();
        let edges: IdVec<StateId, Vec<StateId>> = dfa
            .states()
            .map(|state| {
                dfa.row(state)
                    .iter()
                    .copied()
                    .filter(|&next| is_open(state) && is_open(next))
                    .collect()
            })
            .collect();
        let is_loop = |component: &Vec<StateId>| {
            component.len() > 1 || edges[component[0]].contains(&component[0])
        };
        graph::components(&edges).iter().any(is_loop)
            || self.splits.iter().any(|split| !matches!(split, Split::Tail(_)))
    }
}

/// Drops the rules that can never get their turn from each state, and minimises.
pub fn minimal(rules: &Rules, mut dfa: Dfa) -> Dfa {
    for accepted in dfa.accepts.iter_mut() {
        let last = accepted.iter().position(|&rule| !rules.may_yield(rule));
        accepted.truncate(last.map_or(accepted.len(), |last| last + 1));
    }
    minimize::minimize(&dfa)
}

fn fixed_length(hir: &Hir) -> Option<usize> {
    hir.properties().minimum_len().filter(|&least| hir.properties().maximum_len() == Some(least))
}

/// The model as the run-time code sees an automaton, so that tools run what a scanner runs.
impl runtime::Automaton for Automaton {
    fn start(&self, index: usize) -> runtime::State {
        self.dfa.starts[index].index()
    }

    fn next(&self, state: runtime::State, byte: u8) -> runtime::State {
        self.dfa.next(StateId::new(state), byte).index()
    }

    fn accepts(&self, state: runtime::State, rank: usize) -> Option<runtime::Rule> {
        self.dfa.accepts[StateId::new(state)].get(rank).map(|rule| rule.index())
    }

    fn split(&self, rule: runtime::Rule) -> Split {
        self.splits[RuleId::new(rule)]
    }
}
