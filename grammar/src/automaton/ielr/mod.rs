//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! It splits only those LALR(1) states whose merging changes an action, so that the parser does
//! what the canonical one does even where conflicts are settled by precedence or by default.

mod annotations;
mod inadequacy;
mod isocores;

use shared::Diagnostic;

use super::flow::Flow;
use super::limits::Budget;
use super::split::Split;
use super::{Automaton, lalr};
use crate::model::Grammar;

/// Needs the LR(0) automaton of `grammar`, whose states keep their numbers. Afterwards, wherever
/// the canonical table has an action, the table of these states has the same one.
pub fn automaton(grammar: &Grammar, lr0: &Automaton) -> Result<Automaton, Diagnostic> {
    within(grammar, lr0, Budget::new(grammar))
}

/// Likewise, for a caller that would rather give up early. The phases are those of the paper.
pub fn within(
    grammar: &Grammar,
    lr0: &Automaton,
    mut budget: Budget<'_>,
) -> Result<Automaton, Diagnostic> {
    let split = Split::new(grammar, lr0)?;
    let flow = Flow::of(grammar, lr0, &mut budget)?;
    let inadequacies =
        inadequacy::find(grammar, lr0, &lalr::lookaheads(grammar, lr0), &mut budget)?;
    let annotations = annotations::annotate(&flow, &inadequacies, &mut budget)?;
    isocores::split_states(&flow, &inadequacies, &annotations, split, budget)
}
