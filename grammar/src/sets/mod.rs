//! Sets of terminals, and nullable, FIRST and FOLLOW.

mod digraph;
mod tokens;

pub use digraph::digraph;
pub use tokens::TokenSet;

use shared::IdVec;

use crate::model::{Grammar, SymbolId};

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: IdVec<SymbolId, bool>,
    /// Without ε, which is `nullable`. A terminal's is itself.
    pub first: IdVec<SymbolId, TokenSet>,
    pub follow: IdVec<SymbolId, TokenSet>,
}

impl Sets {
    /// Takes any grammar. Only for a reduced one are the sets exact: a useless rule adds tokens
    /// that no sentence has there.
    pub fn of(grammar: &Grammar) -> Sets {
        let nullable = grammar.nullable();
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
