//! Drops the nonterminals and rules that take part in no sentence, and says why.

use shared::{Diagnostic, Diagnostics, IdVec, Lint};

use super::{Grammar, Rule, RuleId, SymbolId};

/// Terminals keep their ids. Fails if the grammar has no sentence at all.
pub fn remove(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let productive = grammar.closure_over_bodies(|symbol| grammar.is_terminal(symbol));
    let is_productive = |rule: &Rule| rule.body.iter().all(|&symbol| productive[symbol]);
    let useful = reachable(grammar, is_productive);
    let mentioned = reachable(grammar, |_| true);

    for id in grammar.nonterminals().filter(|&id| !useful[id] || !productive[id]) {
        let (name, span) = (grammar.name(id), grammar.symbols[id].span);
        if grammar.is_mid_rule(id) {
            continue;
        }
        diagnostics.push(if !productive[id] {
            unproductive(grammar, id, &productive)
        } else if !mentioned[id] {
            let start = grammar.name(grammar.start());
            Diagnostic::warning(Lint::Useless, format!("`{name}` is never used")).label(
                span,
                format!("no chain of rules leads here from the start symbol, `{start}`"),
            )
        } else {
            Diagnostic::warning(
                Lint::Useless,
                format!("`{name}` is used only in rules that can never finish"),
            )
            .at(span)
        });
    }
    if !productive[grammar.start()] {
        return None;
    }

    let mut symbols = IdVec::new();
    let renamed: IdVec<SymbolId, Option<SymbolId>> = (grammar.symbols.enumerate())
        .map(|(id, symbol)| {
            (grammar.is_terminal(id) || useful[id]).then(|| symbols.push(symbol.clone()))
        })
        .collect();
    let rename = |rule: &Rule| {
        let body = rule.body.iter().map(|&symbol| renamed[symbol]).collect::<Option<_>>()?;
        Some(Rule { head: renamed[rule.head]?, body, ..rule.clone() })
    };
    let rules: Vec<Rule> = grammar.rules.iter().skip(1).filter_map(rename).collect();
    let origins: Vec<RuleId> = rules.iter().map(|rule| rule.origin).collect();
    let mut reduced = Grammar::new(symbols, grammar.accept(), renamed[grammar.start()]?, rules);
    reduced.rules.iter_mut().skip(1).zip(origins).for_each(|(rule, origin)| rule.origin = origin);
    Some(Grammar { places: grammar.places.clone(), ..reduced })
}

fn reachable(grammar: &Grammar, through: impl Fn(&Rule) -> bool) -> IdVec<SymbolId, bool> {
    let mut seen = IdVec::filled(false, grammar.symbols.len());
    let mut pending = vec![grammar.accept()];
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut seen[symbol], true) {
            let rules = grammar.rules_of(symbol).iter().map(|&rule| &grammar.rules[rule]);
            pending.extend(rules.filter(|rule| through(rule)).flat_map(|rule| &rule.body));
        }
    }
    seen
}

fn unproductive(grammar: &Grammar, id: SymbolId, productive: &IdVec<SymbolId, bool>) -> Diagnostic {
    const MAX_LABELS: usize = 4;
    let (name, rules) = (grammar.name(id), grammar.rules_of(id));
    let mut diagnostic = if id == grammar.start() {
        Diagnostic::error(format!("the start symbol `{name}` matches no input at all"))
    } else {
        Diagnostic::warning(
            Lint::Useless,
            format!("`{name}` matches no input, so the rules that use it are dropped"),
        )
    };
    diagnostic = diagnostic.at(grammar.symbols[id].span);
    for rule in rules.iter().take(MAX_LABELS).map(|&rule| &grammar.rules[rule]) {
        if let Some(&culprit) = rule.body.iter().find(|&&symbol| !productive[symbol]) {
            let why = if culprit == id { " again" } else { ", which matches no input" };
            diagnostic =
                diagnostic.see(rule.span, format!("this needs `{}`{why}", grammar.name(culprit)));
        }
    }
    diagnostic.help(if rules.is_empty() {
        "write a rule for it"
    } else {
        "add an alternative that ends the recursion"
    })
}
