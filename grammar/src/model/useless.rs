//! Drops the nonterminals and rules that take part in no sentence, and says why.

use shared::{Diagnostic, Diagnostics, IdVec, Lint};

use super::{Grammar, Rule, Start, SymbolId};

/// Terminals keep their ids. Fails if a start symbol has no sentence at all.
pub fn remove(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let productive = grammar.closure_over_bodies(|symbol| grammar.is_terminal(symbol));
    let is_productive = |rule: &Rule| rule.body.iter().all(|&symbol| productive[symbol]);
    let useful = grammar.reachable(grammar.accept(), is_productive);
    let mentioned = grammar.reachable(grammar.accept(), |_| true);

    for id in grammar.nonterminals().filter(|&id| !useful[id] || !productive[id]) {
        let (name, span) = (grammar.name(id), grammar.symbols[id].span);
        // What uses an instance, or what a built-in one is made of, has its own warning.
        let is_told =
            grammar.builtin(id).is_some() || (grammar.instance(id).is_some() && productive[id]);
        if grammar.is_mid_rule(id) || is_told {
            continue;
        }
        diagnostics.push(if !productive[id] {
            unproductive(grammar, id, &productive)
        } else if !mentioned[id] {
            let start = match grammar.starts().len() {
                1 => format!("the start symbol, `{}`", grammar.name(grammar.start())),
                _ => "any start symbol".to_owned(),
            };
            Diagnostic::warning(Lint::Useless, format!("`{name}` is never used"))
                .label(span, format!("no chain of rules leads here from {start}"))
        } else {
            Diagnostic::warning(
                Lint::Useless,
                format!("`{name}` is used only in rules that can never finish"),
            )
            .at(span)
        });
    }
    if grammar.starts().any(|start| !productive[start.symbol]) {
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
    let rules = grammar.own_rules().filter_map(|rule| rename(&grammar.rules[rule])).collect();
    let starts = grammar.starts().map(|it| Some(Start { symbol: renamed[it.symbol]?, ..it }));
    Some(grammar.rebuilt(symbols, &starts.collect::<Option<Vec<_>>>()?, rules))
}

fn unproductive(grammar: &Grammar, id: SymbolId, productive: &IdVec<SymbolId, bool>) -> Diagnostic {
    const MAX_LABELS: usize = 4;
    let (name, rules) = (grammar.name(id), grammar.rules_of(id));
    let mut diagnostic = if grammar.is_start(id) {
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
