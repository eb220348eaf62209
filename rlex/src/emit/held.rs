//! Decides whether a scanner holds its output back, and in which actions.

use rustc_hash::FxHashMap;
use shared::Span;
use syntax::code::noise::{Noise, Quiet};
use syntax::code::words::Classic;

use super::Scanner;

/// The quiet actions, by their code. None if nothing is to be gained, or nothing can safely be held.
pub fn plan(scanner: &Scanner) -> Option<FxHashMap<Span, Quiet>> {
    let Scanner { sources, spec, grammar, code, params, .. } = *scanner;
    // Beside a grammar, the default rule is for mistakes.
    let is_wanted = match grammar {
        Some(grammar) => grammar.actions_print,
        None => scanner.has_default && !spec.options.no_default,
    };
    if spec.options.debug
        || scanner.features.nostd
        || !is_wanted && !code.statements().any(|action| action.prints)
    {
        return None;
    }
    let items = spec.items().chain(grammar.iter().flat_map(|it| it.items.iter().copied()));
    let tokens = grammar.iter().flat_map(|it| &it.tokens).flat_map(|token| token.spellings());
    let constants = tokens.chain(spec.conditions.iter().map(|condition| condition.name.clone()));
    let values = grammar.iter().flat_map(|grammar| grammar.value_types.iter().cloned());
    let variables = constants.map(|name| (name, String::new())).chain(values);
    let mut noise = Noise::new(sources, &code.scope, items, params, variables);
    for entry in code.entry.iter().filter(|entry| !entry.kept.is_empty()) {
        // Its variables are dropped on every return.
        noise.quiet(sources, entry)?;
        noise.enter(sources, entry);
    }
    let mut writes = false;
    let quiet = code.statements().filter_map(|action| {
        let quiet = noise.quiet(sources, action)?;
        let echoes = action.spells(Classic::Echo) || action.spells(Classic::Out);
        writes |= echoes || !quiet.prints.is_empty();
        Some((action.code, quiet))
    });
    Some(quiet.collect()).filter(|_| is_wanted || writes)
}
