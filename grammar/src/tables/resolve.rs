//! Fills the table: applies precedence, records what is left as conflicts, and picks defaults.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Action, Conflict, DefaultReductions, Outcome, Resolution, Row, Table};
use crate::automaton::{Automaton, Lookaheads, State, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::TokenSet;

/// Needs the lookaheads of this `automaton`. Afterwards each cell has one action, and every other
/// candidate has lost in a recorded resolution or conflict. States that only a removed shift led to
/// are still there.
pub fn table(
    grammar: &Grammar,
    automaton: &Automaton,
    lookaheads: &Lookaheads,
    defaults: DefaultReductions,
) -> Table {
    let mut table = Table::default();
    let mut known: FxHashSet<Arc<[(SymbolId, Action)]>> = FxHashSet::default();
    for (id, state) in automaton.states.enumerate() {
        let (shifts, gotos) = state.transitions.split_at(
            state.transitions.partition_point(|&(symbol, _)| grammar.is_terminal(symbol)),
        );
        let mut choices = Choices {
            id,
            state,
            shifts: TokenSet::of(grammar, shifts.iter().map(|&(token, _)| token)),
            reductions: lookaheads[id].clone(),
            errors: TokenSet::empty(grammar),
        };
        choices.apply_precedence(grammar, &mut table.resolutions);
        let won = choices.settle(&mut table.conflicts);
        let default = choices.default_reduction(grammar, &won, defaults);
        let (mut entries, mut defaulted) = (Vec::with_capacity(shifts.len()), TokenSet::default());
        let shifts = shifts.iter().filter(|&&(token, _)| choices.shifts.contains(token));
        entries.extend(shifts.map(|&(token, target)| (token, Action::Shift(target))));
        entries.extend(choices.errors.iter().map(|token| (token, Action::Error)));
        for (&rule, tokens) in state.reductions.iter().zip(won) {
            if Some(rule) == default {
                defaulted = tokens;
            } else {
                entries.extend(tokens.iter().map(|token| (token, Action::Reduce(rule))));
            }
        }
        entries.sort_by_key(|&(token, _)| token);
        let entries = known.get(&entries[..]).cloned().unwrap_or_else(|| {
            let entries = Arc::from(entries);
            known.insert(Arc::clone(&entries));
            entries
        });
        table.rows.push(Row { entries, defaulted, default, gotos: gotos.to_vec() });
    }
    table
}

/// What one state could do on each token.
struct Choices<'a> {
    id: StateId,
    state: &'a State,
    shifts: TokenSet,
    /// One set for each of the state's reductions.
    reductions: Vec<TokenSet>,
    errors: TokenSet,
}

impl Choices<'_> {
    /// Rules are taken in order, so a shift that one rule defeats no longer competes with the next.
    fn apply_precedence(&mut self, grammar: &Grammar, resolutions: &mut Vec<Resolution>) {
        for (&rule, lookahead) in self.state.reductions.iter().zip(&mut self.reductions) {
            let mut contested = lookahead.clone();
            contested.intersect_with(&self.shifts);
            for token in contested.iter() {
                let Some(outcome) = Outcome::of(grammar, rule, token) else { continue };
                if outcome != Outcome::Shift {
                    self.shifts.remove(token);
                }
                if outcome != Outcome::Reduce {
                    lookahead.remove(token);
                }
                if outcome == Outcome::Error {
                    self.errors.insert(token);
                }
                resolutions.push(Resolution { state: self.id, token, rule, outcome });
            }
        }
    }

    /// The tokens that each reduction wins: those that nothing shifts or refuses, and that no
    /// earlier rule has.
    fn settle(&self, conflicts: &mut Vec<Conflict>) -> Vec<TokenSet> {
        let (mut wanted, mut contested) = (self.shifts.clone(), TokenSet::default());
        let mut won = self.reductions.clone();
        for (tokens, lookahead) in won.iter_mut().zip(&self.reductions) {
            tokens.difference_with(&wanted);
            let mut lost = lookahead.clone();
            lost.difference_with(tokens);
            contested.union_with(&lost);
            wanted.union_with(lookahead);
            tokens.difference_with(&self.errors);
        }
        conflicts.extend(contested.iter().map(|token| {
            let rules = self.state.reductions.iter().zip(&self.reductions);
            let rules = rules.filter(|(_, set)| set.contains(token)).map(|(&rule, _)| rule);
            let shift = self.state.target(token).filter(|_| self.shifts.contains(token));
            Conflict { state: self.id, token, shift, reductions: rules.collect() }
        }));
        won
    }

    /// The commonest reduction, except where it would pop a state that can shift `error`.
    fn default_reduction(
        &self,
        grammar: &Grammar,
        won: &[TokenSet],
        defaults: DefaultReductions,
    ) -> Option<RuleId> {
        let first = *self.state.reductions.first()?;
        match defaults {
            _ if grammar.accepts_by(first) => Some(RuleId::ACCEPT),
            DefaultReductions::Accepting => None,
            _ if self.state.is_consistent(grammar) => Some(first),
            DefaultReductions::Most if !self.shifts.contains(SymbolId::ERROR) => {
                let counted = won.iter().zip(&self.state.reductions).rev();
                let counted = counted.map(|(tokens, &rule)| (tokens.len(), rule));
                counted
                    .filter(|&(uses, _)| uses > 0)
                    .max_by_key(|&(uses, _)| uses)
                    .map(|(_, rule)| rule)
            }
            DefaultReductions::Most | DefaultReductions::Consistent => None,
        }
    }
}
