//! Finds nonterminals that derive themselves, which makes a grammar infinitely ambiguous.

use shared::{Diagnostic, IdVec, Lint, graph};

use super::{Grammar, RuleId, SymbolId};

/// For each group of nonterminals that derive one another, the rules by which they do.
pub fn find(grammar: &Grammar) -> Vec<Vec<RuleId>> {
    let nullable = grammar.nullable();
    let derived_alone = |rule: RuleId| {
        let body = &grammar.rules[rule].body;
        let solid: Vec<SymbolId> =
            body.iter().copied().filter(|&symbol| !nullable[symbol]).collect();
        match solid.len() {
            0 => body.clone(),
            1 => solid,
            _ => Vec::new(),
        }
    };
    let derives: IdVec<SymbolId, Vec<SymbolId>> = (grammar.symbols.ids())
        .map(|head| grammar.rules_of(head).iter().flat_map(|&rule| derived_alone(rule)).collect())
        .collect();
    let cycle = |mut component: Vec<SymbolId>| {
        component.sort_unstable();
        let stays = |&rule: &RuleId| {
            derived_alone(rule).iter().any(|symbol| component.binary_search(symbol).is_ok())
        };
        let rules: Vec<RuleId> = component
            .iter()
            .flat_map(|&head| grammar.rules_of(head))
            .copied()
            .filter(stays)
            .collect();
        (!rules.is_empty()).then_some(rules)
    };
    graph::components(&derives).into_iter().filter_map(cycle).collect()
}

pub fn warning(grammar: &Grammar, cycle: &[RuleId]) -> Diagnostic {
    const MAX_LABELS: usize = 8;
    let name = grammar.name(grammar.rules[cycle[0]].head);
    let mut warning = Diagnostic::warning(
        Lint::Other,
        format!("`{name}` derives itself without reading a token"),
    );
    for &rule in cycle.iter().take(MAX_LABELS) {
        let why = if grammar.rules[rule].body.len() > 1 {
            "all but one symbol here can be empty"
        } else {
            ""
        };
        warning = warning.label(grammar.rules[rule].span, why);
    }
    warning.note("so some input has endlessly many parse trees; a parser caught in the loop stops with an error")
}
