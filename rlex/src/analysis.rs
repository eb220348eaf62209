//! From a spec as read to its automaton, with the warnings that it gives rise to.

use shared::{Diagnostics, Sources, Span};
use syntax::code::Snippet;

use crate::automaton::{Automaton, Rules, hidden};
use crate::read::Spec;

pub struct Analysis<'a> {
    pub rules: Rules<'a>,
    pub automaton: Automaton,
}

/// `spec` must have been read without errors.
pub fn analyse<'a>(
    sources: &Sources,
    spec: &'a Spec,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis<'a>> {
    // `return REJECT` and `Token::REJECT` are a token of that name.
    let rejects = |code: Span| {
        let code = Snippet::new(sources, code, spec.language);
        let is_token =
            |at: usize| code.before(at) == "return" || code.joined(at.wrapping_sub(2), "::");
        (0..code.len()).any(|at| code.is(at, "REJECT") && !is_token(at))
    };
    // In C it can hide in a macro.
    let anywhere = spec.options.reject || spec.items().chain(spec.user_action).any(rejects);
    let by_action: Vec<bool> = spec.actions.iter().map(|&code| anywhere || rejects(code)).collect();
    let rules = Rules::new(spec, |rule| by_action[shared::Id::index(spec.rules[rule].action)]);
    let (automaton, whole) = diagnostics.take(Automaton::build(&rules))?;
    diagnostics.extend(hidden::warnings(&rules, &whole, automaton.token_starts));
    Some(Analysis { rules, automaton })
}
