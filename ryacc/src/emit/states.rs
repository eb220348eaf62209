//! Groups the states that can share their direct code.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use shared::IdVec;

use grammar::automaton::StateId;
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::tables::{Action, Table};

/// Past this many arms, rustc takes many seconds over direct code. C11 has about 300.
const MAX_ARMS: usize = 600;

/// What a state does with a token, as far as that takes code of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Shifts to a state that reads. Which one can be looked up while the next token is scanned,
    /// and that is cheaper than a branch that is hard to predict.
    ShiftAndRead,
    Other(Action),
}

/// The steps for some tokens, and the action for all others.
pub type Entries = (Vec<(SymbolId, Step)>, Action);

/// The state in which the parser of each start symbol begins.
pub fn starts(grammar: &Grammar, table: &Table) -> Vec<StateId> {
    let after = |marker| match table.rows[StateId::START].action(marker) {
        Action::Shift(state) => state,
        _ => unreachable!("nothing competes with a marker"),
    };
    grammar.starts().map(|start| start.marker.map_or(StateId::START, after)).collect()
}

pub fn is_small(grammar: &Grammar, table: &Table) -> bool {
    let arms = |((entries, _), _): &(Entries, _)| {
        entries.iter().map(|&(_, step)| step).collect::<BTreeSet<_>>().len()
    };
    table.rows.len() <= 4 * MAX_ARMS
        && alike(grammar, table, false).iter().map(arms).sum::<usize>() <= MAX_ARMS
}

/// The states that a parser can be in, grouped by what they do. A split can end in any.
pub fn alike(grammar: &Grammar, table: &Table, splits: bool) -> Vec<(Entries, Vec<StateId>)> {
    let mut entered = IdVec::filled(splits, table.rows.len());
    starts(grammar, table).into_iter().for_each(|state| entered[state] = true);
    for row in table.rows.iter() {
        row.gotos.iter().for_each(|&(_, target)| entered[target] = true);
        for &(token, action) in row.entries.iter() {
            if let Action::Shift(target) = action {
                entered[target] |= token == SymbolId::ERROR || fused(table, target).is_none();
            }
        }
    }
    let reads: IdVec<StateId, bool> =
        table.rows.iter().map(|row| row.immediate().is_none()).collect();
    let step = |action: Action| match action {
        Action::Shift(target) if reads[target] => Step::ShiftAndRead,
        _ => Step::Other(action),
    };
    let mut groups: FxHashMap<Entries, Vec<StateId>> = FxHashMap::default();
    for (state, row) in table.rows.enumerate().filter(|&(state, _)| entered[state]) {
        let steps = row.exceptions().map(|(token, action)| (token, step(action)));
        groups.entry((steps.collect(), row.default_action())).or_default().push(state);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, states)| states[0]);
    groups
}

/// The rule that a shift to `target` can go straight on to reduce by.
pub fn fused(table: &Table, target: StateId) -> Option<RuleId> {
    match table.rows[target].immediate() {
        Some(Action::Reduce(rule)) => Some(rule),
        _ => None,
    }
}
