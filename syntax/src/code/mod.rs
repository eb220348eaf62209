//! The code embedded in a spec: where it ends, what language it is, what it does, and how to
//! rewrite it. Whoever needs to know what an action does reads its [`Summary`].

pub mod bulk;
pub mod habits;
mod items;
mod language;
mod macros;
pub mod noise;
mod params;
mod parse;
pub mod references;
mod rewrite;
mod scope;
mod skim;
mod slips;
mod snippet;
mod summarise;
pub mod summary;
mod types;
mod walk;
pub mod words;

pub use items::{Function, Item, Returns};
pub use language::{Evidence, read_either};
pub use params::{INPUT, MAX_DECLARATIONS, Param, Signature, lifetimes, params, too_many};
pub use rewrite::{Meaning, Rewrite};
pub use scope::{Declared, Scope};
pub use shared::Edit;
pub use shared::tokens::{Kind, Language, Lexer, Token};
pub use skim::{BRANCHES, statement_end};
pub use slips::{pasted_characters, rust_slips};
pub use snippet::Snippet;
pub use summary::Summary;
pub use types::{PRIMITIVES, Spelling, TypeNames};

use shared::{Diagnostic, Sources, Span, names};

/// The block that opens with the `{` at `rest.start`, braces included.
pub fn block(sources: &Sources, rest: Span, language: Language) -> Result<Span, Diagnostic> {
    let mut depth = 0usize;
    let mut runaway = None;
    for token in Lexer::new(sources, rest, language) {
        match token.kind {
            Kind::Punct('{') => depth += 1,
            Kind::Punct('}') if depth == 1 => return Ok(Span::new(rest.start, token.span.end)),
            Kind::Punct('}') => depth = depth.saturating_sub(1),
            _ => runaway = runaway.or(token.runaway(sources)),
        }
    }
    Err(never_closed(Span::new(rest.start, rest.start + 1), "}", sources, runaway))
}

/// The block that opens with the `%{` at `rest.start`, delimiters included.
pub fn percent_block(
    sources: &Sources,
    rest: Span,
    language: Language,
) -> Result<Span, Diagnostic> {
    let mut runaway = None;
    for token in Lexer::new(sources, Span::new(rest.start + 2, rest.end), language) {
        if token.kind == Kind::Punct('%') && sources.text()[token.span.end..].starts_with('}') {
            return Ok(Span::new(rest.start, token.span.end + 1));
        }
        runaway = runaway.or(token.runaway(sources));
    }
    Err(never_closed(Span::new(rest.start, rest.start + 2), "%}", sources, runaway))
}

/// The error for an `opener` that lacks its `closer`; `runaway` is the likeliest cause.
pub fn never_closed(
    opener: Span,
    closer: &str,
    sources: &Sources,
    runaway: Option<Span>,
) -> Diagnostic {
    if let Some(pasted) = runaway.and_then(|start| pasted_closer(sources, start)) {
        return pasted;
    }
    let error = Diagnostic::error(format!("this `{}` is never closed", &sources[opener]))
        .label(opener, format!("no `{closer}` matches it"));
    match runaway {
        Some(start) => error.see(start, "this string or comment runs past its line: is it closed?"),
        None => error,
    }
}

/// The smart quote, if there is one, that was meant to close the string at `opener`.
pub fn pasted_closer(sources: &Sources, opener: Span) -> Option<Diagnostic> {
    let line =
        sources.text()[opener.start..].lines().next().filter(|line| line.starts_with('"'))?;
    let (at, quote) = line.char_indices().find(|(_, c)| matches!(c, '“' | '”'))?;
    names::pasted_character(quote, opener.start + at)
}

/// A type as one line without comments, spaced in the same way however it was written.
pub fn one_line(sources: &Sources, ty: Span) -> String {
    one_line_with(sources, ty, |_| None)
}

/// The same, with the type that `given` has for a name in place of that name.
pub fn one_line_with<'a>(
    sources: &'a Sources,
    ty: Span,
    given: impl Fn(&str) -> Option<&'a str>,
) -> String {
    let code = Snippet::rust(sources, ty);
    let is_wordy =
        |at: usize| matches!(code.kind(at), Some(Kind::Word | Kind::Lifetime | Kind::Number));
    let is_spaced = |at: usize| {
        at > 0 && ((is_wordy(at - 1) && is_wordy(at)) || matches!(code.before(at), "," | ";"))
    };
    let text = |at: usize| {
        given(code.text(at)).filter(|_| types::stands_alone(&code, at)).unwrap_or(code.text(at))
    };
    (0..code.len()).flat_map(|at| [if is_spaced(at) { " " } else { "" }, text(at)]).collect()
}

#[cfg(test)]
mod tests {
    use super::{Language, block};
    use shared::Sources;

    fn ends_whole(language: Language, action: &str) {
        let mut sources = Sources::new();
        let file = sources.add("t", format!("{action} rest }} '\"").as_bytes()).unwrap();
        assert_eq!(&sources[block(&sources, file, language).unwrap()], action);
    }

    #[test]
    fn rust_actions_end_where_rustc_would_end_them() {
        for action in [
            "{ fn f<'a>(x: &'a str) -> &'a str { x } }",
            "{ 'outer: loop { break 'outer; } }",
            r#"{ ('{', '\'', b'}', '\\', '"', '\u{7d}', 'é', '}') }"#,
            r###"{ (r"\", r#"}"}"#, br##"}"#"##, r#type, c"}") }"###,
            "{ /* } /* } */ } */ }",
            "{ // don't }\n }",
            "{ // ends here \\\n }",
            "{ \"two }\nlines \\\" }\" }",
            "{ (0..1, 1.max(2), &'a'..='}') }",
        ] {
            ends_whole(Language::Rust, action);
        }
    }

    #[test]
    fn c_actions_end_where_gcc_would_end_them() {
        for action in [
            "{ /* /* } */ }",
            "{ x = '}}'; y = 1'000; z = L'}'; }",
            "{ s = R\"x(})\")x\"; t = u8R\"(\\)\"; }",
            "{ // goes on \\\n }\n }",
            "{\n#error don't\n}",
            "{ s = \"a\\\n}\"; r\"\\\"}\"; }",
        ] {
            ends_whole(Language::C, action);
        }
    }
}
