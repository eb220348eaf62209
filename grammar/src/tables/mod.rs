//! The one table model: ACTION and GOTO, with conflicts settled as bison settles them.

pub mod chains;
pub mod compact;
pub mod forks;
mod prune;
mod resolve;
pub mod shortcuts;

pub use crate::precedence::Outcome;

use std::sync::Arc;

use shared::{Diagnostic, IdVec};

use crate::automaton::limits::{self, MAX_ACTIONS};
use crate::automaton::{self, Automaton, Lookaheads, Method, StateId, lookup};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::TokenSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(StateId),
    /// Reducing by [`RuleId::ACCEPT`] accepts.
    Reduce(RuleId),
    Error,
}

/// Which states reduce on tokens that have no entry: bison's `lr.default-reduction`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultReductions {
    Most,
    Consistent,
    Accepting,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// By rising token. `Error` is here only where `%nonassoc` put it. Rows that are alike share
    /// these: in SQL, hundreds of states shift hundreds of keywords to the same places.
    pub entries: Arc<[(SymbolId, Action)]>,
    /// The lookaheads of `default` that are not among `entries`.
    pub defaulted: TokenSet,
    /// The reduction for all other tokens.
    pub default: Option<RuleId>,
    /// By rising nonterminal.
    pub gotos: Vec<(SymbolId, StateId)>,
}

impl Row {
    pub fn default_action(&self) -> Action {
        self.default.map_or(Action::Error, Action::Reduce)
    }

    /// Every token with an action of its own, in rising order, as in a table without defaults.
    pub fn actions(&self) -> Vec<(SymbolId, Action)> {
        let mut all = self.entries.to_vec();
        all.extend(self.defaulted.iter().map(|token| (token, self.default_action())));
        all.sort_by_key(|&(token, _)| token);
        all
    }

    /// The states that its shifts and gotos lead to.
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        let shifts = self.entries.iter().filter_map(|&(_, action)| match action {
            Action::Shift(target) => Some(target),
            _ => None,
        });
        shifts.chain(self.gotos.iter().map(|&(_, target)| target))
    }

    /// Those of its shifts.
    pub fn shifts_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        Arc::make_mut(&mut self.entries).iter_mut().filter_map(|(_, action)| match action {
            Action::Shift(target) => Some(target),
            _ => None,
        })
    }

    pub fn action(&self, token: SymbolId) -> Action {
        lookup(&self.entries, token).unwrap_or(self.default_action())
    }

    pub fn goto(&self, nonterminal: SymbolId) -> Option<StateId> {
        lookup(&self.gotos, nonterminal)
    }

    /// The entries that differ from the default. A state with none does not read a token.
    pub fn exceptions(&self) -> impl Iterator<Item = (SymbolId, Action)> + '_ {
        let default = self.default_action();
        self.entries.iter().copied().filter(move |&(_, action)| action != default)
    }
}

/// A cell that precedence left with several entries. The shift wins, or else the first rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: SymbolId,
    pub shift: Option<StateId>,
    /// In rising order.
    pub reductions: Vec<RuleId>,
}

/// A choice between shifting `token` and reducing by `rule` that precedence made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub state: StateId,
    pub token: SymbolId,
    pub rule: RuleId,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub rows: IdVec<StateId, Row>,
    /// By state, then by token.
    pub conflicts: Vec<Conflict>,
    /// By state.
    pub resolutions: Vec<Resolution>,
}

impl Table {
    /// Counted as bison does: one for each cell that holds a shift and a reduction.
    pub fn shift_reduce(&self) -> usize {
        self.conflicts.iter().filter(|conflict| conflict.shift.is_some()).count()
    }

    /// Counted as bison does: one for each reduction after the first in a cell.
    pub fn reduce_reduce(&self) -> usize {
        self.conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum()
    }
}

/// An automaton and its table, with the same states.
#[derive(Clone, Debug)]
pub struct Lr {
    pub method: Method,
    pub automaton: Automaton,
    /// Before precedence removed any.
    pub lookaheads: Lookaheads,
    pub table: Table,
}

impl Lr {
    /// Keeps the states that precedence makes unreachable; [`Lr::pruned`] drops them.
    pub fn build(
        grammar: &Grammar,
        method: Method,
        defaults: DefaultReductions,
    ) -> Result<Lr, Diagnostic> {
        let (automaton, lookaheads) = automaton::build(grammar, method)?;
        Lr::fill(grammar, method, automaton, lookaheads, defaults)
    }

    /// The table of an automaton that is built already.
    pub fn fill(
        grammar: &Grammar,
        method: Method,
        automaton: Automaton,
        lookaheads: Lookaheads,
        defaults: DefaultReductions,
    ) -> Result<Lr, Diagnostic> {
        if lookaheads.iter().flatten().map(TokenSet::len).sum::<usize>() > MAX_ACTIONS {
            return Err(limits::exceeded(grammar, MAX_ACTIONS, "table entries", []));
        }
        let table = resolve::table(grammar, &automaton, &lookaheads, defaults);
        Ok(Lr { method, automaton, lookaheads, table })
    }
}
