//! Looks for a second tree of the sentences that an example already has.
//!
//! [`unify`](super::unify) invents a sentence, and can run out of work among the many that a large
//! grammar has. Parsing a given one again takes little work, and misses nothing: a second parse has
//! a first move that differs, and that is one of the other actions of a conflict.

use super::example::{Example, Reading, Step};
use super::parser::Parser;
use super::{Choice, forest};
use crate::automaton::StateId;
use crate::model::SymbolId;
use crate::tables::Action;

/// Steps of work for one example.
const MAX_WORK: usize = 500_000;

/// One of the two sentences of `example` with a tree for each action of `choice`.
pub fn at_conflict(parser: &Parser<'_>, choice: &Choice, example: &Example) -> Option<Example> {
    let limit = parser.work() + MAX_WORK;
    let actions = choice.actions.map(|action| match action {
        Action::Reduce(rule) => Step::Reduce(rule),
        _ => Step::Shift(choice.token),
    });
    let is_wanted = |state, token, steps: [Step; 2]| {
        (state, token) == (choice.state, choice.token)
            && steps.iter().all(|it| actions.contains(it))
    };
    let proofs = example.readings.iter().filter_map(|own| fork(parser, own, limit, is_wanted));
    let mut proof = proofs.min_by_key(|proof| proof.readings[0].tokens.len())?;
    proof.readings.sort_by_key(|reading| reading.steps()[reading.turning_point()] != actions[0]);
    Some(proof)
}

/// One of the two sentences of `example` with two trees, wherever they part.
pub fn anywhere(parser: &Parser<'_>, example: &Example) -> Option<Example> {
    let limit = parser.work() + MAX_WORK;
    example.readings.iter().find_map(|own| fork(parser, own, limit, |_, _, _| true))
}

/// `own`, and a parse that first differs from it where `is_wanted` holds of the state, the next
/// token and the two moves.
fn fork(
    parser: &Parser<'_>,
    own: &Reading,
    limit: usize,
    is_wanted: impl Fn(StateId, SymbolId, [Step; 2]) -> bool,
) -> Option<Example> {
    let (grammar, steps) = (parser.grammar, own.steps());
    let tokens = [&own.tokens[..], &[SymbolId::END]].concat();
    let (mut stack, mut rest) = (vec![StateId::START], &tokens[..]);
    parser.spend(4 * steps.len());
    for (at, &step) in steps[..steps.len() - 1].iter().enumerate() {
        let (state, token) = (stack[stack.len() - 1], rest[0]);
        let allowed: Vec<Step> = forest::steps(parser, state, token).collect();
        // Shortest strings ignore precedence, and a choice that precedence makes is no conflict.
        let others = allowed.iter().filter(|&&other| other != step && allowed.contains(&step));
        for &other in others.filter(|&&other| is_wanted(state, token, [step, other])) {
            if parser.work() > limit {
                return None;
            } else if let Some(onward) = forest::finish(parser, &stack, other, rest, limit) {
                let second = [&steps[..at], &onward].concat();
                return Some(Example::new(
                    [&steps, &second].map(|it| Reading::of(grammar, it, at)),
                ));
            }
        }
        let symbol = match step {
            Step::Shift(token) => {
                rest = &rest[1..];
                token
            }
            Step::Reduce(rule) => {
                stack.truncate(stack.len() - grammar.rules[rule].body.len());
                grammar.rules[rule].head
            }
        };
        stack.push(parser.lr.automaton.states[stack[stack.len() - 1]].target(symbol)?);
    }
    None
}
