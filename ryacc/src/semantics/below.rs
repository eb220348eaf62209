//! Checks `$0`, `$-1`, ... against every symbol that can lie there when the action runs.

use std::collections::BTreeSet;

use shared::{Diagnostic, Diagnostics};

use super::{Place, Projection, Semantics};
use grammar::analysis::Analysis;
use grammar::automaton::StateId;

/// `semantics` are those of the grammar as written.
pub fn check(
    semantics: &mut Semantics,
    Analysis { grammar, lr, .. }: &Analysis,
    projection: &Projection,
    diagnostics: &mut Diagnostics,
) {
    let mut predecessors = None;
    let symbol_of = |state: StateId| {
        lr.automaton.states[state].accessing_symbol(grammar).filter(|&it| !grammar.is_marker(it))
    };
    let has_bottom = |states: &BTreeSet<StateId>| states.iter().any(|&it| symbol_of(it).is_none());
    for (rule, recipe) in projection.recipes.enumerate() {
        let Some(action) = &semantics.actions[recipe.own.rule] else { continue };
        for used in &action.uses {
            let (Place::Below(below), Some(wanted)) = (used.place, used.ty) else { continue };
            let predecessors = predecessors.get_or_insert_with(|| lr.automaton.predecessors());
            let mut states: BTreeSet<StateId> = lr
                .automaton
                .states
                .enumerate()
                .filter(|(_, state)| state.reductions.contains(&rule))
                .map(|(id, _)| id)
                .collect();
            let mut reaches_bottom = false;
            for _ in 0..recipe.frame.len() + below {
                reaches_bottom |= has_bottom(&states);
                states = states.iter().flat_map(|&state| &predecessors[state]).copied().collect();
            }
            let types = &mut semantics.types;
            if reaches_bottom || has_bottom(&states) {
                types.beneath.push((wanted, below + 1));
            }
            let mut symbols = states.iter().filter_map(|&state| symbol_of(state));
            let is_unfit = |&symbol: &_| {
                types.of_symbol[projection.symbols[symbol]]
                    .is_none_or(|found| !types.claim(found, wanted, used.span))
            };
            if let Some(symbol) = symbols.find(is_unfit) {
                let found = types.of_symbol[projection.symbols[symbol]]
                    .map_or("no value".to_owned(), |ty| format!("a `{}`", types.all[ty].shown()));
                let message = format!(
                    "this can be the value of {}, which holds {found}, not a `{}`",
                    grammar.name(symbol),
                    types.all[wanted].text
                );
                diagnostics.push(
                    Diagnostic::error(message)
                        .at(used.span)
                        .help("every symbol that can come there needs that type"),
                );
            }
        }
    }
}
