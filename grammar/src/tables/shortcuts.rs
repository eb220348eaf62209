//! Removes reductions that do nothing from the paths that a parser takes.

use super::{Action, Row, Table};
use crate::automaton::StateId;
use crate::model::{Grammar, RuleId};

impl Row {
    /// What the state does without looking at a token, if it needs none.
    pub fn immediate(&self) -> Option<Action> {
        self.exceptions().next().is_none().then(|| self.default_action())
    }
}

/// Where a move leads to a state that can only reduce by an `idle` rule, it goes straight to where
/// that reduction would lead. The grammar must not be cyclic, or there would be no such place.
///
/// The result is for running alone: it has no conflicts or resolutions, and a state no longer tells
/// which symbol led to it. Redirecting `shifts` makes rows differ that were alike, so large tables
/// do better without.
pub fn skip_idle_rules(
    grammar: &Grammar,
    table: &Table,
    shifts: bool,
    idle: impl Fn(RuleId) -> bool,
) -> Table {
    let idle_head = |row: &Row| match row.immediate() {
        Some(Action::Reduce(rule)) if idle(rule) => Some(grammar.rules[rule].head),
        _ => None,
    };
    let heads: shared::IdVec<StateId, _> = table.rows.iter().map(idle_head).collect();
    let shortened = |row: &Row| {
        let onward = |target: StateId| {
            std::iter::successors(Some(target), |&state| row.goto(heads[state]?))
                .last()
                .unwrap_or(target)
        };
        let action = |action: Action| match action {
            Action::Shift(target) => Action::Shift(onward(target)),
            _ => action,
        };
        Row {
            entries: match shifts {
                true => row.exceptions().map(|(token, entry)| (token, action(entry))).collect(),
                false => row.entries.clone(),
            },
            defaulted: Default::default(),
            default: row.default,
            gotos: row.gotos.iter().map(|&(symbol, target)| (symbol, onward(target))).collect(),
        }
    };
    Table { rows: table.rows.iter().map(shortened).collect(), ..Table::default() }
}
