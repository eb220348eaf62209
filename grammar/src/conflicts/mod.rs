//! Explains conflicts: groups them by cause, finds examples, and words the warnings.
//!
//! Every search is bounded by counted work, never by the clock, so the output is reproducible.

mod advice;
mod cause;
mod complete;
pub mod diagram;
mod example;
mod forest;
mod inlining;
mod merging;
mod parser;
mod precedence;
mod reparse;
mod report;
mod separate;
mod shortest;
mod unify;

pub use advice::Advice;
pub use cause::Cause;
pub use example::{Example, Node, NodeId, Reading};
pub use report::{diagnose, listing};
pub use shortest::shortest_string;

use rustc_hash::FxHashMap;

use crate::automaton::{Method, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::tables::{Action, Conflict, Lr};
use complete::Surroundings;
use merging::Unmerged;
use parser::Parser;

/// One conflict as bison counts them: a shift against the first reduction in its cell, or the
/// first reduction against a later one.
#[derive(Clone, Debug)]
pub struct Choice {
    pub state: StateId,
    pub token: SymbolId,
    /// A shift or a reduction, and then a reduction.
    pub actions: [Action; 2],
    /// None if the work ran out, or if no input calls for one of the actions.
    pub example: Option<Box<Example>>,
}

impl Choice {
    pub fn is_shift_reduce(&self) -> bool {
        matches!(self.actions[0], Action::Shift(_))
    }

    /// The rule of the second action.
    pub fn last_rule(&self) -> RuleId {
        match self.actions[1] {
            Action::Reduce(rule) => rule,
            _ => unreachable!("the second action of a conflict is a reduction"),
        }
    }

    pub fn is_ambiguous(&self) -> bool {
        self.example.as_ref().is_some_and(|example| example.is_ambiguous())
    }

    fn all_in(cell: &Conflict) -> impl Iterator<Item = Choice> {
        let first = Action::Reduce(cell.reductions[0]);
        let shift = cell.shift.map(|target| [Action::Shift(target), first]);
        let later = cell.reductions[1..].iter().map(move |&rule| [first, Action::Reduce(rule)]);
        let choice =
            |actions| Choice { state: cell.state, token: cell.token, actions, example: None };
        shift.into_iter().chain(later).map(choice)
    }
}

/// The conflicts that share a cause.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub cause: Cause,
    /// Never empty, and all shift/reduce or all reduce/reduce. The best example comes first.
    pub choices: Vec<Choice>,
}

impl Explanation {
    /// What is wrong, and how to put it right.
    pub fn advice(&self, grammar: &Grammar, lr: &Lr) -> Advice {
        inlining::advise(grammar, lr, self, advice::of(grammar, lr, self))
    }
}

/// Every conflict of the table, with examples. Causes come in the order of their first states.
///
/// Needs a reduced grammar, so that every symbol has a shortest string, and its table as it was
/// filled or pruned, without shortcuts.
pub fn explain(grammar: &Grammar, lr: &Lr) -> Vec<Explanation> {
    let mut explanations = group(grammar, lr, |_| true);
    illustrate(grammar, lr, &mut explanations);
    explanations
}

fn group(grammar: &Grammar, lr: &Lr, is_wanted: impl Fn(&Choice) -> bool) -> Vec<Explanation> {
    let unmerged = std::cell::LazyCell::new(|| Unmerged::of(grammar));
    let mut explanations = Vec::new();
    let mut places = FxHashMap::default();
    for choice in lr.table.conflicts.iter().flat_map(Choice::all_in).filter(is_wanted) {
        let merged = lr.method == Method::Lalr
            && !choice.is_shift_reduce()
            && unmerged.as_ref().is_some_and(|unmerged| unmerged.settles(lr, &choice));
        let cause = cause::of(grammar, lr, &choice, merged);
        let place = *places.entry((cause, choice.is_shift_reduce())).or_insert_with(|| {
            explanations.push(Explanation { cause, choices: Vec::new() });
            explanations.len() - 1
        });
        explanations[place].choices.push(choice);
    }
    explanations
}

/// Steps of work for all the first examples.
const SEPARATE_WORK: usize = 20_000_000;
/// Steps of work for parsing them again, in each of the two passes that do.
const REPARSE_WORK: usize = 5_000_000;
/// Rounds of the search for ambiguity: the steps for one conflict, for the whole round, and whether
/// to go on with a cause that has its proof.
const UNIFYING_ROUNDS: [(usize, usize, bool); 3] =
    [(30_000, 10_000_000, true), (300_000, 10_000_000, true), (4_000_000, 12_000_000, false)];

/// Finds the examples, by the cheapest search first. Each later search is only for the conflicts
/// that are not yet proved to be ambiguities.
fn illustrate(grammar: &Grammar, lr: &Lr, explanations: &mut [Explanation]) {
    if explanations.is_empty() {
        return;
    }
    let parser = Parser::new(grammar, lr);
    let surroundings = Surroundings::of(&parser);
    // Causes take turns, so that each has an example before any has two.
    let mut order: Vec<(usize, usize)> = (explanations.iter().enumerate())
        .flat_map(|(cause, it)| (0..it.choices.len()).map(move |rank| (rank, cause)))
        .collect();
    order.sort_unstable();
    let within = |total: usize| {
        let (parser, limit) = (&parser, parser.work() + total);
        order.iter().copied().take_while(move |_| parser.work() < limit)
    };

    let mut proved = vec![false; explanations.len()];
    for (rank, cause) in within(SEPARATE_WORK) {
        let choice = &mut explanations[cause].choices[rank];
        choice.example = separate::example(&parser, &surroundings, choice).map(Box::new);
        proved[cause] |= choice.is_ambiguous();
    }
    let mut prove = |total, is_thorough, search: &dyn Fn(&Choice, &Example) -> Option<Example>| {
        for (rank, cause) in within(total) {
            let is_possible = !matches!(explanations[cause].cause, Cause::Merging(..));
            let choice = &mut explanations[cause].choices[rank];
            if is_possible
                && (is_thorough || !proved[cause])
                && let Some(example) = choice.example.as_ref().filter(|it| !it.is_ambiguous())
                && let Some(proof) = search(choice, example)
            {
                choice.example = Some(Box::new(proof));
                proved[cause] = true;
            }
        }
    };
    prove(REPARSE_WORK, true, &|choice, example| reparse::at_conflict(&parser, choice, example));
    for (each, total, is_thorough) in UNIFYING_ROUNDS {
        prove(total, is_thorough, &|choice, _| {
            unify::example(&parser, &surroundings, choice, each)
        });
    }

    for explanation in explanations.iter_mut() {
        explanation.choices.sort_by_cached_key(|choice| {
            let quality = choice.example.as_ref().map(|example| {
                let tokens = &example.readings[0].tokens;
                let has_error = tokens.contains(&SymbolId::ERROR);
                (!example.is_ambiguous(), !example.shares_prefix(), has_error, tokens.len())
            });
            (quality.is_none(), quality)
        });
    }
    // After sorting, so that the examples which are shown have their turn first.
    for (rank, cause) in within(REPARSE_WORK) {
        let example = explanations[cause].choices[rank].example.as_mut();
        if let Some(example) = example.filter(|it| !it.is_ambiguous()) {
            example.elsewhere = reparse::anywhere(&parser, example).map(Box::new);
        }
    }
}
