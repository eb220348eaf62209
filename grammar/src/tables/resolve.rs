//! Fills the table: applies precedence, records what is left as conflicts, and picks defaults.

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
        let actions = choices.settle(shifts, &mut table.conflicts);
        let default = choices.default_reduction(grammar, &actions, defaults);
        table.rows.push(Row { actions, default, gotos: gotos.to_vec() });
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

    fn settle(
        &self,
        transitions: &[(SymbolId, StateId)],
        conflicts: &mut Vec<Conflict>,
    ) -> Vec<(SymbolId, Action)> {
        let mut tokens = self.errors.clone();
        self.reductions.iter().chain([&self.shifts]).for_each(|set| tokens.union_with(set));
        let mut shifts =
            transitions.iter().filter(|&&(token, _)| self.shifts.contains(token)).peekable();
        let mut actions = Vec::with_capacity(tokens.len());
        let mut reductions = Vec::new();
        for token in tokens.iter() {
            let shift = shifts.next_if(|&&(symbol, _)| symbol == token).map(|&(_, target)| target);
            let candidates = self.state.reductions.iter().zip(&self.reductions);
            reductions.clear();
            reductions
                .extend(candidates.filter(|(_, set)| set.contains(token)).map(|(&rule, _)| rule));
            let action = match (shift, reductions.first()) {
                (Some(target), _) => Action::Shift(target),
                (None, Some(&rule)) if !self.errors.contains(token) => Action::Reduce(rule),
                (None, _) => Action::Error,
            };
            actions.push((token, action));
            if reductions.len() + usize::from(shift.is_some()) > 1 {
                conflicts.push(Conflict {
                    state: self.id,
                    token,
                    shift,
                    reductions: reductions.clone(),
                });
            }
        }
        actions
    }

    /// The commonest reduction, except where it would pop a state that can shift `error`.
    fn default_reduction(
        &self,
        grammar: &Grammar,
        actions: &[(SymbolId, Action)],
        defaults: DefaultReductions,
    ) -> Option<RuleId> {
        let first = *self.state.reductions.first()?;
        match defaults {
            _ if grammar.accepts_by(first) => Some(RuleId::ACCEPT),
            DefaultReductions::Accepting => None,
            _ if self.state.is_consistent(grammar) => Some(first),
            DefaultReductions::Most if !self.shifts.contains(SymbolId::ERROR) => {
                let uses = |rule: RuleId| {
                    actions.iter().filter(|&&(_, action)| action == Action::Reduce(rule)).count()
                };
                let counted = self.state.reductions.iter().rev().map(|&rule| (uses(rule), rule));
                counted
                    .filter(|&(uses, _)| uses > 0)
                    .max_by_key(|&(uses, _)| uses)
                    .map(|(_, rule)| rule)
            }
            DefaultReductions::Most | DefaultReductions::Consistent => None,
        }
    }
}
