//! What the options for a library cannot be combined with.

use shared::{Diagnostic, Lint, Sources};
use syntax::code::words::Classic;
use syntax::code::{self, Snippet};
use syntax::yacc::SymbolKey;

use super::Semantics;
use grammar::model::{Grammar, SymbolId};
use grammar::read::Yacc;
use grammar::read::options::Recover;

pub fn check(
    sources: &Sources,
    yacc: &Yacc,
    grammar: &Grammar,
    semantics: &Semantics,
) -> Vec<Diagnostic> {
    let checks = [
        error_type(sources, yacc),
        custom(yacc, semantics),
        nostd(yacc, grammar, semantics),
        forgotten_nostd(sources, yacc),
    ];
    checks.into_iter().flatten().chain(nameless(yacc, semantics)).collect()
}

fn error_type(sources: &Sources, yacc: &Yacc) -> Option<Diagnostic> {
    let ty = yacc.options.error_type.as_ref()?.span;
    let error = Diagnostic::error("an `api.error.type` that borrows is not supported").at(ty);
    (!code::lifetimes(sources, [ty]).is_empty()).then(|| {
        error.help("the error comes with its location, whose `span()` finds the text again")
    })
}

fn custom(yacc: &Yacc, semantics: &Semantics) -> Option<Diagnostic> {
    let span = yacc.options.custom.filter(|_| semantics.syntax_hook.is_none())?;
    let error = Diagnostic::error("`parse.error custom` needs a `yyreport_syntax_error`").at(span);
    Some(error.help("define `fn yyreport_syntax_error(error: &SyntaxError)`, and read `error.token` and `error.expected`"))
}

fn nostd(yacc: &Yacc, grammar: &Grammar, semantics: &Semantics) -> Option<Diagnostic> {
    let (options, span) = (&yacc.options, yacc.options.nostd?);
    if options.trace {
        let error = Diagnostic::error("`parse.trace` is not supported with `api.std false`");
        return Some(error.at(span).help("`ryacc trace` shows a parse without compiling it"));
    }
    let recovers = options.recover != Recover::Error
        || grammar.rules.iter().any(|rule| rule.body.contains(&SymbolId::ERROR));
    let would_lose =
        (recovers && semantics.syntax_hook.is_none()) || semantics.uses(Classic::Report);
    (would_lose && semantics.error_hook.is_none()).then(|| {
        Diagnostic::error("without `std`, this grammar needs a `yyerror`")
            .label(span, "there is no standard error for what it reports and then goes on from")
            .help("define `fn yyerror(error: &SyntaxError)`, with a `%parse-param` to collect errors in")
    })
}

fn forgotten_nostd(sources: &Sources, yacc: &Yacc) -> Option<Diagnostic> {
    let items = Vec::from_iter(yacc.spec.items().map(|span| Snippet::rust(sources, span)));
    let word = |code: &Snippet| {
        let at = (2..code.len()).find(|&at| code.is(at, "no_std") && code.joined(at - 2, "!["))?;
        Some(code.at(at))
    };
    let has_std = yacc.options.nostd.is_some() || items.iter().any(|code| code.mentions("std"));
    let span = items.iter().find_map(word).filter(|_| !has_std)?;
    let warning = Diagnostic::warning(Lint::Other, "the parser that is generated needs `std`");
    Some(warning.at(span).help("declare `%define api.std false`"))
}

/// The tokens that no `YYToken` can stand for.
fn nameless(yacc: &Yacc, semantics: &Semantics) -> Vec<Diagnostic> {
    let error = |(token, field): (&syntax::yacc::vocabulary::TokenInfo, &Option<_>)| {
        let is_unfit = matches!(token.key, SymbolKey::Alias(_)) || field.is_some();
        (yacc.options.iterator && token.name.is_none() && is_unfit).then(|| {
            Diagnostic::error(format!("with `api.lexer iterator`, {} needs a name", token.key))
                .at(token.span)
                .help("`YYToken` has a variant for each `%token NAME`, and one for characters without a value")
        })
    };
    semantics.tokens.iter().zip(semantics.types.fields.iter()).filter_map(error).collect()
}
