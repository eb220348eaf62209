//! Collapses chains of idle reductions that depend on the lookahead.
//!
//! In a grammar with a nonterminal for each level of precedence, an operand is reduced through
//! level after level until one can shift the next token. Where that ends depends only on the top
//! state, the token and the state beneath. So for each state and token, the whole chain is one
//! reduction by a made-up rule of one symbol, whose made-up head has the ends for its gotos.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use shared::Id;

use super::{Action, Row, Table};
use crate::automaton::{Automaton, StateId};
use crate::model::{Grammar, Origin, Rule, RuleId, Symbol, SymbolId};

/// No more chains are followed than this; the remaining states keep their single steps.
const MAX_CHAINS: usize = 300_000;

/// Needs the `automaton` that `table` was filled from, for the states that can lie beneath each,
/// and a grammar that is not cyclic, so that chains end. Afterwards `table` shifts the same tokens
/// and makes the same reductions, idle ones apart. It then belongs to the result, which is
/// `grammar` with the made-up rules after its own.
pub fn collapse(
    grammar: &Grammar,
    automaton: &Automaton,
    table: &mut Table,
    idle: impl Fn(RuleId) -> bool,
) -> Grammar {
    let mut chains = Chains {
        grammar,
        table: &table.clone(),
        idle: &idle,
        ends: FxHashMap::default(),
        budget: MAX_CHAINS,
    };
    for (state, beneath) in automaton.predecessors().enumerate() {
        if let Some(row) = chains.row(state, beneath).filter(|row| row.immediate().is_none()) {
            table.rows[state] = row;
        }
    }
    let starts = Vec::from_iter(grammar.starts());
    let mut symbols = grammar.symbols.clone();
    let mut rules = (*grammar.rules)[starts.len()..].to_vec();
    let mut made: Vec<_> = chains.ends.into_iter().collect();
    made.sort_by_key(|&(_, rule)| rule);
    for (ends, rule) in made {
        let head = symbols.push(Symbol::made_up(
            Origin::Derived,
            format!("$chain{rule}"),
            Default::default(),
        ));
        rules.push(Rule::new(head, vec![SymbolId::UNDEFINED], Default::default()));
        ends.into_iter().for_each(|(beneath, end)| table.rows[beneath].gotos.push((head, end)));
    }
    Grammar::with_starts(symbols, grammar.accept(), &starts, rules)
}

struct Chains<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    idle: &'a dyn Fn(RuleId) -> bool,
    /// Each made-up rule, by where it leads from each state beneath.
    ends: FxHashMap<Vec<(StateId, StateId)>, RuleId>,
    budget: usize,
}

impl Chains<'_> {
    /// The states that idle reductions pass through from `top`; without a token, default ones.
    fn path(
        &self,
        top: StateId,
        beneath: StateId,
        token: Option<SymbolId>,
    ) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(top), move |&state| {
            let row = &self.table.rows[state];
            match token.map_or(row.default_action(), |token| row.action(token)) {
                Action::Reduce(rule) if (self.idle)(rule) => {
                    self.table.rows[beneath].goto(self.grammar.rules[rule].head)
                }
                _ => None,
            }
        })
    }

    fn row(&mut self, state: StateId, beneath: &[StateId]) -> Option<Row> {
        let row = &self.table.rows[state];
        let is_idle = |action: Action| matches!(action, Action::Reduce(rule) if (self.idle)(rule));
        if row.immediate().is_some()
            || !(is_idle(row.default_action())
                || row.exceptions().any(|(_, action)| is_idle(action)))
        {
            return None;
        }
        // Any other token follows the default path to its end.
        let passed: BTreeSet<StateId> =
            beneath.iter().flat_map(|&beneath| self.path(state, beneath, None)).collect();
        let tokens: BTreeSet<SymbolId> = passed
            .iter()
            .flat_map(|&state| self.table.rows[state].exceptions())
            .map(|(token, _)| token)
            .collect();
        self.budget = self.budget.checked_sub(beneath.len() * (tokens.len() + 1))?;
        let default = self.shortcut(state, beneath, None).or(row.default);
        let mut action = |token| {
            (
                token,
                self.shortcut(state, beneath, Some(token))
                    .map_or(row.action(token), Action::Reduce),
            )
        };
        Some(Row {
            entries: tokens.into_iter().map(&mut action).collect(),
            defaulted: Default::default(),
            default,
            gotos: row.gotos.clone(),
        })
    }

    /// The made-up rule for a state and a token, if it saves a step anywhere.
    fn shortcut(
        &mut self,
        state: StateId,
        beneath: &[StateId],
        token: Option<SymbolId>,
    ) -> Option<RuleId> {
        let paths: Vec<_> = beneath
            .iter()
            .filter_map(|&beneath| {
                Some((beneath, self.path(state, beneath, token).enumerate().last()?))
            })
            .collect();
        if paths.iter().all(|&(_, (steps, _))| steps < 2) {
            return None;
        }
        let fresh = RuleId::new(self.grammar.rules.len() + self.ends.len());
        Some(
            *self
                .ends
                .entry(paths.iter().map(|&(beneath, (_, end))| (beneath, end)).collect())
                .or_insert(fresh),
        )
    }
}
