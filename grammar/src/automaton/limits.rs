//! Bounds on an automaton, so that a hopeless grammar is refused in seconds.

use shared::Diagnostic;

use super::Item;
use crate::model::Grammar;

pub const MAX_TOKENS: usize = 10_000;
pub const MAX_RULES: usize = 100_000;
pub const MAX_STATES: usize = 100_000;
/// Items in the closures of all states. PostgreSQL's grammar has 0.6 million.
pub const MAX_ITEMS: usize = 25_000_000;
/// Bits in all lookahead sets: tokens times gotos and reductions.
pub const MAX_LOOKAHEAD_BITS: usize = 1_000_000_000;
/// Entries in the table before compaction.
pub const MAX_ACTIONS: usize = 20_000_000;
/// Steps, each about one comparison, in splitting states for IELR(1) or canonical LR(1).
pub const MAX_SPLITTING_STEPS: usize = 500_000_000;

/// Counts steps of work, and refuses the grammar when there have been too many.
pub struct Budget<'g> {
    grammar: &'g Grammar,
    limit: usize,
    spent: usize,
}

impl<'g> Budget<'g> {
    pub fn new(grammar: &'g Grammar) -> Budget<'g> {
        Budget::of(grammar, MAX_SPLITTING_STEPS)
    }

    pub fn of(grammar: &'g Grammar, limit: usize) -> Budget<'g> {
        Budget { grammar, limit, spent: 0 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Diagnostic> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.limit {
            let refusal = exceeded(self.grammar, self.limit, "steps in splitting LR states", []);
            return Err(refusal.help("`%define lr.type lalr` splits none"));
        }
        Ok(())
    }

    /// Pays for `count` operations on whole sets of tokens.
    pub fn spend_on_sets(&mut self, count: usize) -> Result<(), Diagnostic> {
        self.spend(count.saturating_mul(1 + self.grammar.terminal_count() / 256))
    }
}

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
