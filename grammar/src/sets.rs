//! Sets of terminals, and nullable, FIRST and FOLLOW.

use fixedbitset::FixedBitSet;
use shared::{Id, IdVec};

use crate::digraph::digraph;
use crate::model::{Grammar, SymbolId};

/// A set of the terminals of one grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(FixedBitSet);

impl TokenSet {
    pub fn empty(grammar: &Grammar) -> TokenSet {
        TokenSet(FixedBitSet::with_capacity(grammar.terminal_count()))
    }

    pub fn of(grammar: &Grammar, tokens: impl IntoIterator<Item = SymbolId>) -> TokenSet {
        let mut set = TokenSet::empty(grammar);
        tokens.into_iter().for_each(|token| set.insert(token));
        set
    }

    pub fn insert(&mut self, token: SymbolId) {
        self.0.insert(token.index());
    }

    pub fn remove(&mut self, token: SymbolId) {
        self.0.remove(token.index());
    }

    pub fn contains(&self, token: SymbolId) -> bool {
        self.0.contains(token.index())
    }

    pub fn union_with(&mut self, other: &TokenSet) {
        self.0.union_with(&other.0);
    }

    pub fn intersect_with(&mut self, other: &TokenSet) {
        self.0.intersect_with(&other.0);
    }

    pub fn is_subset(&self, other: &TokenSet) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn is_disjoint(&self, other: &TokenSet) -> bool {
        self.0.is_disjoint(&other.0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn iter(&self) -> impl Iterator<Item = SymbolId> + '_ {
        self.0.ones().map(SymbolId::new)
    }
}

/// Which symbols derive the empty string.
pub fn nullable(grammar: &Grammar) -> IdVec<SymbolId, bool> {
    grammar.closure_over_bodies(|_| false)
}

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: IdVec<SymbolId, bool>,
    /// Without ε, which is `nullable`. A terminal's is itself.
    pub first: IdVec<SymbolId, TokenSet>,
    pub follow: IdVec<SymbolId, TokenSet>,
}

impl Sets {
    pub fn of(grammar: &Grammar) -> Sets {
        let nullable = nullable(grammar);
        let first = first(grammar, &nullable);
        let follow = follow(grammar, &nullable, &first);
        Sets { nullable, first, follow }
    }

    /// FIRST of a string of symbols, and whether the string is nullable.
    pub fn first_of(&self, grammar: &Grammar, symbols: &[SymbolId]) -> (TokenSet, bool) {
        let mut first = TokenSet::empty(grammar);
        let nullable = symbols.iter().all(|&symbol| {
            first.union_with(&self.first[symbol]);
            self.nullable[symbol]
        });
        (first, nullable)
    }
}

fn first(grammar: &Grammar, nullable: &IdVec<SymbolId, bool>) -> IdVec<SymbolId, TokenSet> {
    let mut begins_with = IdVec::filled(Vec::new(), grammar.symbols.len());
    for rule in grammar.rules.iter() {
        let solid = rule.body.iter().position(|&symbol| !nullable[symbol]);
        begins_with[rule.head].extend(&rule.body[..solid.map_or(rule.body.len(), |at| at + 1)]);
    }
    let itself = |symbol| TokenSet::of(grammar, grammar.is_terminal(symbol).then_some(symbol));
    digraph(&begins_with, grammar.symbols.ids().map(itself).collect())
}

fn follow(
    grammar: &Grammar,
    nullable: &IdVec<SymbolId, bool>,
    first: &IdVec<SymbolId, TokenSet>,
) -> IdVec<SymbolId, TokenSet> {
    let mut ends = IdVec::filled(Vec::new(), grammar.symbols.len());
    let mut direct = IdVec::filled(TokenSet::empty(grammar), grammar.symbols.len());
    for rule in grammar.rules.iter() {
        let (mut after, mut at_end) = (TokenSet::empty(grammar), true);
        for &symbol in rule.body.iter().rev() {
            direct[symbol].union_with(&after);
            ends[symbol].extend(at_end.then_some(rule.head));
            if !nullable[symbol] {
                (after, at_end) = (TokenSet::empty(grammar), false);
            }
            after.union_with(&first[symbol]);
        }
    }
    digraph(&ends, direct)
}
