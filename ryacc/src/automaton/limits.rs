//! Bounds on an automaton, so that a hopeless grammar is refused in seconds.

use shared::Diagnostic;

use super::Item;
use crate::grammar::Grammar;

pub const MAX_TOKENS: usize = 10_000;
pub const MAX_RULES: usize = 100_000;
pub const MAX_STATES: usize = 100_000;
/// Items in the closures of all states. PostgreSQL's grammar has 0.6 million.
pub const MAX_ITEMS: usize = 10_000_000;
/// Bits in all lookahead sets: tokens times gotos and reductions.
pub const MAX_LOOKAHEAD_BITS: usize = 1_000_000_000;
/// Entries in the table before compaction.
pub const MAX_ACTIONS: usize = 20_000_000;

/// The refusal for passing a limit, blaming the rule that most of `items` belong to.
pub fn exceeded(
    grammar: &Grammar,
    limit: usize,
    what: &str,
    items: impl IntoIterator<Item = Item>,
) -> Diagnostic {
    let error = Diagnostic::error(format!("the grammar is over the limit of {limit} {what}"));
    let mut counts = shared::IdVec::filled(0usize, grammar.rules.len());
    items.into_iter().for_each(|item| counts[item.rule] += 1);
    match counts.enumerate().max_by_key(|&(_, &count)| count) {
        Some((rule, &count)) if count > 0 => {
            error.label(grammar.rules[rule].span, "this rule is in the most states")
        }
        _ => error,
    }
}
