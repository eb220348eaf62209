//! From a spec as read to its automaton, with the warnings that it gives rise to.

use shared::{Diagnostics, Sources};
use syntax::code::words::Classic;
use syntax::code::{Language, Summary};

use crate::automaton::{Automaton, Rules, hidden};
use crate::code::Code;
use crate::read::Spec;

pub struct Analysis<'a> {
    pub code: Code,
    pub rules: Rules<'a>,
    pub automaton: Automaton,
}

/// For a scanner by itself. `spec` must have been read without errors.
pub fn analyse<'a>(
    sources: &Sources,
    spec: &'a Spec,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis<'a>> {
    with_code(sources, spec, Code::of(sources, spec, None), diagnostics)
}

pub fn with_code<'a>(
    sources: &Sources,
    spec: &'a Spec,
    code: Code,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis<'a>> {
    let rejects = |code: &Summary| code.uses(Classic::Reject).next().is_some();
    // It can hide in a macro, which in Rust must stand among the rules to see the classic words.
    let items = code.items.iter().filter(|_| code.scope.language == Language::C);
    let anywhere =
        spec.options.reject || items.chain(&code.entry).chain(&code.user_action).any(rejects);
    let rules =
        Rules::new(spec, |rule| anywhere || rejects(&code.actions[spec.rules[rule].action]));
    let (automaton, whole) = diagnostics.take(Automaton::build(&rules))?;
    diagnostics.extend(hidden::warnings(sources, &rules, &whole, automaton.token_starts));
    Some(Analysis { code, rules, automaton })
}
