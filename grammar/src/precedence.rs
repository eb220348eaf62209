//! What `%left`, `%right` and `%nonassoc` say about a shift and a reduction. The table applies it,
//! and IELR(1) must foresee it to know which states to split.

use std::cmp::Ordering;

use syntax::yacc::Associativity;

use crate::model::{Grammar, RuleId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The token binds tighter, or is `%right`.
    Shift,
    /// The rule binds tighter, or is `%left`.
    Reduce,
    /// `%nonassoc`
    Error,
}

impl Outcome {
    /// What precedence says of shifting `token` against reducing by `rule`, if anything.
    pub fn of(grammar: &Grammar, rule: RuleId, token: SymbolId) -> Option<Outcome> {
        let (of_rule, of_token) =
            (grammar.rule_precedence(rule)?, grammar.symbols[token].precedence?);
        match (of_token.level.cmp(&of_rule.level), of_token.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Outcome::Shift)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Outcome::Reduce),
            (Ordering::Equal, Associativity::NonAssociative) => Some(Outcome::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}
