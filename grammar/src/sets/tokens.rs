//! Sets of terminals, as bits.

use fixedbitset::FixedBitSet;
use shared::Id;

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

    pub fn difference_with(&mut self, other: &TokenSet) {
        self.0.difference_with(&other.0);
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
