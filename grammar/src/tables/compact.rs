//! The table as a generated parser holds it: a default for each state and for each nonterminal,
//! and the exceptions overlaid by row displacement.

use rustc_hash::FxHashMap;
use shared::pack::Packed;
use shared::{Id, IdVec};

use super::{Action, Table};
use crate::automaton::StateId;
use crate::model::{Grammar, RuleId, SymbolId};

/// An action is one number: 0 is an error, a number below the count of states shifts to that
/// state (none leads to state 0), and the count of states plus `r` reduces by rule `r`.
#[derive(Clone, Debug)]
pub struct Compact {
    /// A row for each state, and a column for each token.
    pub actions: Packed,
    pub default_actions: Vec<u32>,
    /// A row for each state, and a column for each nonterminal, counted from `$accept`.
    pub gotos: Packed,
    pub default_gotos: Vec<u32>,
}

impl Compact {
    /// Needs the table as the parser is to run it, after any shortcuts. Afterwards every action is
    /// as in `table`. A goto that `table` lacks reads as the default, which is safe since a parser
    /// never asks for one.
    pub fn of(grammar: &Grammar, table: &Table) -> Compact {
        let encode = |action: Action| match action {
            Action::Error => 0,
            Action::Shift(StateId(state)) => state,
            Action::Reduce(RuleId(rule)) => table.rows.len() as u32 + rule,
        };
        let column = |symbol: SymbolId| symbol.index() - grammar.terminal_count();
        let usual = usual_gotos(grammar, table);
        let actions = table.rows.iter().map(|row| {
            let mut packed = Vec::with_capacity(row.entries.len());
            packed.extend(row.exceptions().map(|(token, action)| (token.index(), encode(action))));
            packed
        });
        let gotos = table.rows.iter().map(|row| {
            let unusual = row.gotos.iter().filter(|&&(symbol, target)| usual[symbol] != target);
            unusual.map(|&(symbol, target)| (column(symbol), target.0)).collect()
        });
        let default_gotos: Vec<u32> =
            usual.iter().skip(grammar.terminal_count()).map(|state| state.0).collect();
        Compact {
            actions: Packed::new(actions, grammar.terminal_count()),
            default_actions: table.rows.iter().map(|row| encode(row.default_action())).collect(),
            gotos: Packed::new(gotos, default_gotos.len()),
            default_gotos,
        }
    }

    /// How many numbers it holds.
    pub fn entries(&self) -> usize {
        let packed = |packed: &Packed| packed.base.len() + packed.value.len() + packed.check.len();
        packed(&self.actions)
            + packed(&self.gotos)
            + self.default_actions.len()
            + self.default_gotos.len()
    }
}

/// The commonest target of each nonterminal's gotos.
fn usual_gotos(grammar: &Grammar, table: &Table) -> IdVec<SymbolId, StateId> {
    let mut counts: FxHashMap<StateId, usize> = FxHashMap::default();
    let mut best = IdVec::filled((0, StateId::START), grammar.symbols.len());
    for &(symbol, target) in table.rows.iter().flat_map(|row| &row.gotos) {
        let count = counts.entry(target).or_default();
        *count += 1;
        best[symbol] = best[symbol].max((*count, target));
    }
    best.iter().map(|&(_, target)| target).collect()
}
