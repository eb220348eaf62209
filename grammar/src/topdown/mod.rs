//! Top-down parsing: the LL(1) table, what keeps a grammar from having one, and the rewrites
//! that help.

mod diagnose;
pub mod obstacles;
pub mod rewrite;

pub use diagnose::diagnose;

use std::collections::BTreeMap;

use shared::IdVec;

use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::{Sets, TokenSet};

/// The predictive parsing table.
#[derive(Clone, Debug)]
pub struct Ll1 {
    /// The tokens on which each rule is chosen.
    pub predict: IdVec<RuleId, TokenSet>,
    /// For each nonterminal, its cells that are not empty. The rules of a cell are in rising order.
    pub rows: IdVec<SymbolId, BTreeMap<SymbolId, Vec<RuleId>>>,
}

/// A cell with several rules.
#[derive(Clone, Copy, Debug)]
pub struct Conflict<'a> {
    pub head: SymbolId,
    pub token: SymbolId,
    pub rules: &'a [RuleId],
}

impl Ll1 {
    /// Needs the `sets` of this grammar. Nothing is settled: a cell keeps every rule that its token
    /// predicts, and precedence plays no part.
    pub fn of(grammar: &Grammar, sets: &Sets) -> Ll1 {
        let mut predict = IdVec::new();
        let mut rows = IdVec::filled(BTreeMap::<_, Vec<_>>::new(), grammar.symbols.len());
        for (id, rule) in grammar.rules.enumerate() {
            let (mut tokens, nullable) = sets.first_of(grammar, &rule.body);
            if nullable {
                tokens.union_with(&sets.follow[rule.head]);
            }
            tokens.iter().for_each(|token| rows[rule.head].entry(token).or_default().push(id));
            predict.push(tokens);
        }
        Ll1 { predict, rows }
    }

    pub fn cell(&self, head: SymbolId, token: SymbolId) -> &[RuleId] {
        self.rows[head].get(&token).map_or(&[], Vec::as_slice)
    }

    /// Whether panic mode gives up on `head` at `token`: the cell is empty, and in FOLLOW.
    pub fn is_synch(&self, sets: &Sets, head: SymbolId, token: SymbolId) -> bool {
        self.cell(head, token).is_empty() && sets.follow[head].contains(token)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<'_>> {
        self.rows.enumerate().flat_map(|(head, row)| {
            let crowded = row.iter().filter(|(_, rules)| rules.len() > 1);
            crowded.map(move |(&token, rules)| Conflict { head, token, rules })
        })
    }
}

/// Whether `rule` is predicted by `token` because its body can start with it, and not because the
/// body can be empty and the token can follow.
pub fn starts_with(grammar: &Grammar, sets: &Sets, rule: RuleId, token: SymbolId) -> bool {
    sets.first_of(grammar, &grammar.rules[rule].body).0.contains(token)
}
