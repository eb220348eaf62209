//! An example for any conflict: one sentence for each action, alike up to the conflict if possible.

use super::Choice;
use super::complete::{Stack, Surroundings, complete};
use super::example::{Example, Reading, Step};
use super::parser::Parser;
use super::shortest::Openings;
use crate::automaton::StateId;
use crate::model::SymbolId;
use crate::sets::TokenSet;
use crate::tables::Action;

/// Gives nothing if an action is right for no input, as can be in an SLR table, or if the inputs
/// are too long to show.
pub fn example(
    parser: &Parser<'_>,
    surroundings: &Surroundings,
    choice: &Choice,
) -> Option<Example> {
    let token = parser.openings(&TokenSet::of(parser.grammar, [choice.token]));
    let search = Search { parser, surroundings, choice, token };
    let [first, second] = choice.actions;
    // The second action is a reduction, which fewer prefixes allow than a shift.
    let (prefix, own_second) = search.reading(second, choice.state, &[])?;
    if let Some((_, alike)) = search.reading(first, StateId::START, &prefix) {
        return Some(Example::new([alike, own_second]));
    }
    let (prefix, own_first) = search.reading(first, choice.state, &[])?;
    let alike = search.reading(second, StateId::START, &prefix).map(|(_, reading)| reading);
    Some(Example::new([own_first, alike.unwrap_or(own_second)]))
}

struct Search<'a> {
    parser: &'a Parser<'a>,
    surroundings: &'a Surroundings,
    choice: &'a Choice,
    token: Openings,
}

impl Search<'_> {
    /// A shortest sentence in which `action` is right after reading `known` from `bottom`, and all
    /// the symbols that are on the stack at that moment.
    fn reading(
        &self,
        action: Action,
        bottom: StateId,
        known: &[SymbolId],
    ) -> Option<(Vec<SymbolId>, Reading)> {
        let (parser, token) = (self.parser, self.choice.token);
        let (body, top, step, next) = match action {
            Action::Reduce(id) => {
                let rule = &parser.grammar.rules[id];
                (&rule.body[..], rule.head, Step::Reduce(id), Some(&self.token))
            }
            _ => (&[][..], token, Step::Shift(token), None),
        };
        let deeper = body.len().saturating_sub(known.len());
        let context = [&body[..deeper], known].concat();
        let symbols = [&context[..context.len() - body.len()], &[top]].concat();
        let stack = Stack { bottoms: &parser.back(&[bottom], deeper), symbols: &symbols };
        let completion = complete(parser, self.surroundings, &stack, next)?;
        let reading = completion.reading(parser, &context, &[step])?;
        Some(([completion.before, context].concat(), reading))
    }
}
