//! Mistakes in embedded code that rustc would explain badly, or in the wrong place.

use super::{Kind, Language, Lexer, Snippet, Token, language, never_closed};
use shared::{Diagnostic, Edit, Sources, Span, names};

/// Reports smart quotes and the like that stand outside strings and comments.
pub fn pasted_characters(sources: &Sources, code: Span, language: Language) -> Vec<Diagnostic> {
    const MAX_REPORTED: usize = 20;
    if sources[code].is_ascii() {
        return Vec::new();
    }
    let pasted = |token: Token| match token.kind {
        Kind::Punct(c) => names::pasted_character(c, token.span.start),
        _ => None,
    };
    let tokens = Lexer::new(sources, code, language);
    let mut found: Vec<Diagnostic> = tokens.filter_map(pasted).take(MAX_REPORTED).collect();
    // One plain quote alone would open a string that runs on, so each fix mends them all.
    let all: Vec<Edit> = found.iter().flat_map(|it| it.fixes[0].edits.clone()).collect();
    found.iter_mut().for_each(|it| it.fixes[0].edits.clone_from(&all));
    found
}

/// Checks all the Rust `code` of a spec, of which `items` stand at the top level of the output.
pub fn rust_slips(
    sources: &Sources,
    code: impl Iterator<Item = Span>,
    items: impl Iterator<Item = Span>,
) -> Vec<Diagnostic> {
    let mut slips: Vec<_> = code.filter_map(|span| balance(sources, span).err()).collect();
    for items in items.map(|span| Snippet::rust(sources, span)) {
        slips.extend(global(&items).into_iter().chain(language::stray_directive(&items)));
    }
    slips
}

/// What one piece leaves open would swallow the generated code after it.
fn balance(sources: &Sources, code: Span) -> Result<(), Diagnostic> {
    let (mut open, mut runaway): (Vec<(usize, &str)>, _) = (Vec::new(), None);
    let unclosed = |(at, closer): (usize, &str), runaway| {
        never_closed(Span::new(at, at + 1), closer, sources, runaway)
    };
    for token in Lexer::new(sources, code, Language::Rust) {
        let text = &sources[token.span];
        match token.kind {
            Kind::Punct('(') => open.push((token.span.start, ")")),
            Kind::Punct('[') => open.push((token.span.start, "]")),
            Kind::Punct('{') => open.push((token.span.start, "}")),
            Kind::Punct(')' | ']' | '}') => match open.pop() {
                Some((_, closer)) if closer == text => {}
                Some(inner) if open.iter().any(|&(_, closer)| closer == text) => {
                    return Err(unclosed(inner, runaway));
                }
                _ => {
                    let error = Diagnostic::error(format!("this `{text}` closes nothing"));
                    return Err(error.at(token.span));
                }
            },
            _ => runaway = runaway.or(token.runaway(sources)),
        }
    }
    open.pop().map_or(Ok(()), |inner| Err(unclosed(inner, runaway)))
}

/// C's habit of declaring things in the prologue.
fn global(items: &Snippet) -> Option<Diagnostic> {
    items.level(0).find_map(|at| match (items.text(at), items.text(at + 1)) {
        ("let", _) if matches!(items.before(at), "" | ";" | "}") => Some(
            Diagnostic::error("a `let` outside any function: Rust has no global variables")
                .at(items.at(at))
                .help("`%param { count: &mut usize }` passes your own state to every action"),
        ),
        ("type" | "struct" | "enum", "YYSTYPE") => Some(
            Diagnostic::error("ryacc defines `YYSTYPE` itself")
                .at(items.span(at, at + 2))
                .help("write `%define api.value.type {f64}`, or a `%union`"),
        ),
        _ => None,
    })
}
