//! The two tables of a GLR parser. One has every move, for the stacks of a split. The other runs the
//! parser between splits, and has an error for each conflict.

use shared::{Id, IdVec};

use super::{Action, Table};
use crate::automaton::StateId;
use crate::model::{Grammar, RuleId, SymbolId};

pub struct Forked<'a> {
    pub grammar: &'a Grammar,
    /// A conflict is a reduction by the rule that comes its place in `forks` after the last.
    pub table: Table,
    /// The move that has won each conflict, and the rules that have lost.
    pub forks: Vec<(Action, Vec<u32>)>,
    /// The symbol that leads to each state.
    pub accessing: IdVec<StateId, SymbolId>,
    /// Rules with one `%merge` function have one number, from 1.
    pub mergers: IdVec<RuleId, u32>,
}

impl<'a> Forked<'a> {
    pub fn of(grammar: &'a Grammar, lr: &super::Lr) -> Forked<'a> {
        let mut forks = Vec::new();
        let mut places = rustc_hash::FxHashMap::default();
        let table = replace_conflicts(&lr.table, |winner, rules| {
            let rivals = rules.iter().filter(|&&rule| winner != Action::Reduce(rule));
            let fork = (winner, rivals.map(|rule| rule.0).collect::<Vec<_>>());
            let place = *places.entry(fork).or_insert_with_key(|fork| {
                forks.push(fork.clone());
                forks.len() - 1
            });
            Action::Reduce(RuleId::new(grammar.rules.len() + place))
        });
        let states = lr.automaton.states.iter();
        let accessing =
            states.map(|it| it.accessing_symbol(grammar).unwrap_or(grammar.accept())).collect();
        let mut numbers = rustc_hash::FxHashMap::default();
        let mut number = |name: &'a str| {
            let fresh = numbers.len() as u32 + 1;
            *numbers.entry(name).or_insert(fresh)
        };
        let mergers = (grammar.rules.iter())
            .map(|rule| rule.settling.merge.as_ref().map_or(0, |function| number(&function.text)))
            .collect();
        Forked { grammar, table, forks, accessing, mergers }
    }
}

/// The table for the time between splits.
pub fn stopping(table: &Table) -> Table {
    replace_conflicts(table, |_, _| Action::Error)
}

/// `by` is given the winner and the reductions. `error` is never a lookahead, so its cells stay.
fn replace_conflicts(table: &Table, mut by: impl FnMut(Action, &[RuleId]) -> Action) -> Table {
    let mut rows = table.rows.clone();
    for conflict in table.conflicts.iter().filter(|conflict| conflict.token != SymbolId::ERROR) {
        let row = &mut rows[conflict.state];
        if !row.defaulted.is_empty() {
            (row.entries, row.defaulted) = (row.actions().into(), Default::default());
        }
        let actions = std::sync::Arc::make_mut(&mut row.entries);
        let at = actions.partition_point(|entry| entry.0 < conflict.token);
        actions[at].1 = by(actions[at].1, &conflict.reductions);
    }
    Table { rows, ..Table::default() }
}
