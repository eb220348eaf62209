//! The run time of a GLR parser: [`split`] leads from an LR parser to the [`graph`] of stacks, and by
//! way of [`replay`] back again.

pub mod drawing;
pub mod forks;
pub mod graph;
pub mod plain;
pub mod recall;
pub mod replay;
pub mod slots;
pub mod split;

use shared::Id;

use crate::automaton::StateId;
use crate::model::{RuleId, SymbolId};
use crate::runtime::step::{Move, Rule, State};
use crate::runtime::symbols::Symbol;
use crate::tables::Action;
use crate::tables::forks::Forked;
use forks::Forks;

/// So that `trace` runs what a parser runs.
impl Forks for Forked<'_> {
    fn tokens(&self) -> usize {
        self.grammar.terminal_count()
    }

    fn states(&self) -> usize {
        self.table.rows.len()
    }

    fn cell(&self, state: State, token: Symbol) -> (Move, &[u32]) {
        match self.table.rows[StateId(state)].action(SymbolId::new(token)) {
            Action::Reduce(rule) if rule.index() >= self.grammar.rules.len() => {
                let (winner, rivals) = &self.forks[rule.index() - self.grammar.rules.len()];
                ((*winner).into(), rivals)
            }
            action => (action.into(), &[]),
        }
    }

    fn rule(&self, rule: Rule) -> (Symbol, usize) {
        let rule = &self.grammar.rules[RuleId::new(rule)];
        (rule.head.index(), rule.body.len())
    }

    fn goto(&self, state: State, nonterminal: Symbol) -> State {
        let target = self.table.rows[StateId(state)].goto(SymbolId::new(nonterminal));
        target.expect("a state that starts a rule has a goto for its head").0
    }

    fn reads(&self, state: State) -> bool {
        self.table.rows[StateId(state)].immediate().is_none()
    }

    fn dprec(&self, rule: Rule) -> u32 {
        self.grammar.rules[RuleId::new(rule)].settling.dprec.map_or(0, |(rank, _)| rank)
    }

    fn merger(&self, rule: Rule) -> u32 {
        self.mergers[RuleId::new(rule)]
    }

    fn is_idle(&self, _: Rule) -> bool {
        false
    }

    fn accessing(&self, state: State) -> Symbol {
        self.accessing[StateId(state)].index()
    }

    fn name(&self, symbol: Symbol) -> &str {
        self.grammar.name(SymbolId::new(symbol))
    }
}
