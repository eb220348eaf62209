//! The run-time half of a generated parser. See [`shared::runtime`] for the rules that it obeys.
//!
//! The files are pasted into one module, so each brings its siblings in within an `if never` region.

pub mod ahead;
pub mod ahead_panic;
pub mod ahead_repair;
pub mod ambiguity;
pub mod block;
pub mod descent;
pub mod driver;
pub mod errors;
pub mod fields;
pub mod files;
pub mod glr;
pub mod iterator;
pub mod loss;
pub mod panic_mode;
pub mod push;
pub mod recovery;
pub mod repair;
pub mod step;
pub mod symbols;
pub mod tables;
pub mod token;
pub mod trace;
pub mod trial;
pub mod user;
pub mod values;

use shared::Id;

use crate::automaton::StateId;
use crate::model::{Grammar, RuleId, SymbolId};
use crate::tables::{Action, Table};
use repair::Role;
use step::{Move, Rule, State, Tables};
use symbols::Symbol;

/// The table model as the run-time code sees a table, so that `trace` runs what a parser runs.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
}

/// The role of each token in a repair.
pub fn roles(grammar: &Grammar, has_value: impl Fn(SymbolId) -> bool) -> Vec<Role> {
    let bodies = || grammar.rules.iter().map(|rule| &rule.body);
    let mut closes = vec![false; grammar.symbols.len()];
    bodies().filter_map(|body| body.last()).for_each(|last| closes[last.index()] = true);
    bodies().filter_map(|body| body.first()).for_each(|first| closes[first.index()] = false);
    let role = |token: SymbolId| match (has_value(token), closes[token.index()]) {
        (true, _) => Role::Valued,
        (_, true) => Role::Closer,
        _ => Role::Plain,
    };
    grammar.terminals().map(role).collect()
}

impl From<Action> for Move {
    fn from(action: Action) -> Move {
        match action {
            Action::Shift(target) => Move::Shift(target.0),
            Action::Reduce(rule) => Move::Reduce(rule.index()),
            Action::Error => Move::Error,
        }
    }
}

impl Tables for Model<'_> {
    fn tokens(&self) -> usize {
        self.grammar.terminal_count()
    }

    fn states(&self) -> usize {
        self.table.rows.len()
    }

    fn action(&self, state: State, token: Symbol) -> Move {
        self.table.rows[StateId(state)].action(SymbolId::new(token)).into()
    }

    fn immediate(&self, state: State) -> Option<Move> {
        self.table.rows[StateId(state)].immediate().map(Move::from)
    }

    fn rule(&self, rule: Rule) -> (Symbol, usize) {
        let rule = &self.grammar.rules[RuleId::new(rule)];
        (rule.head.index(), rule.body.len())
    }

    fn goto(&self, state: State, nonterminal: Symbol) -> State {
        let target = self.table.rows[StateId(state)].goto(SymbolId::new(nonterminal));
        // Only `$accept` has none, and nothing comes after it.
        target.unwrap_or(StateId::START).0
    }
}

impl panic_mode::Phrases for Model<'_> {
    fn gotos(&self, state: State) -> Vec<Symbol> {
        self.table.rows[StateId(state)].gotos.iter().map(|(symbol, _)| symbol.index()).collect()
    }

    fn can_stand_in(&self, nonterminal: Symbol) -> bool {
        !self.grammar.is_mid_rule(SymbolId::new(nonterminal))
    }
}
