//! Finds `$$`, `$1`, `$<tag>name`, `@1` and their kin in an action.

use super::{Kind, Snippet};
use shared::{Diagnostic, Diagnostics, Lint, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    /// `@` rather than `$`.
    pub location: bool,
    /// Without its angle brackets.
    pub tag: Option<Span>,
    pub referent: Referent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Referent {
    /// `$$`
    Result,
    /// `$1`, `$0`, `$-1`
    Position(i32),
    /// `$name` or `$[a.b]`
    Name(String),
}

/// The references in `code`, outside strings and comments. In a `macro_rules!`, a `$` before
/// anything but a digit or another `$` is the macro's own, and so is an `@` before a name.
pub fn find(code: &Snippet, diagnostics: &mut Diagnostics) -> Vec<Reference> {
    let mut references = Vec::new();
    let (mut at, mut macro_end) = (0, 0);
    while at < code.len() {
        if code.is(at, "macro_rules") && code.is(at + 1, "!") {
            macro_end = macro_end.max(code.skip(at + 3));
        }
        let is_macros =
            at < macro_end && code.kind(at + 1) != Some(Kind::Number) && !code.joined(at + 1, "$");
        // In `digit @ 0..=9` and `all@Some(_)`, `@` is Rust's own.
        let binds = code.is(at, "@")
            && code.kind(at.wrapping_sub(1)) == Some(Kind::Word)
            && !shared::names::is_keyword(code.before(at));
        let sigil = code.at(at);
        at += 1;
        if matches!(&code.sources[sigil], "$" | "@") && !binds && !is_macros {
            if let Some(reference) = read(code, sigil) {
                at = code.position(reference.span.end);
                references.push(reference);
            } else if &code.sources[sigil] == "$"
                && !code.sources.text()[..sigil.start].ends_with(char::is_alphanumeric)
            {
                let warning = Diagnostic::warning(Lint::Other, "a stray `$`").at(sigil);
                diagnostics.push(warning.help("values are `$$`, `$1`, `$name` and `$<tag>1`"));
            }
        }
    }
    references
}

fn read(code: &Snippet, sigil: Span) -> Option<Reference> {
    let sources = code.sources;
    let location = &sources[sigil] == "@";
    let mut rest = Span::new(sigil.end, code.whole.end);
    let mut tag = None;
    if !location && sources[rest].starts_with('<') {
        let end = rest.start + tag_length(&sources[rest])?;
        let span = sources.trim(Span::new(rest.start, end).inside(1));
        tag = Some(span).filter(|span| !span.is_empty());
        rest.start = end;
    }
    let text = &sources[rest];
    let run = |from: usize, wanted: fn(char) -> bool| {
        text[from..].find(|c| !wanted(c)).map_or(text.len(), |n| from + n)
    };
    let (referent, length) = match text.as_bytes() {
        [b'$', ..] => (Referent::Result, 1),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let end = run(1, |c| c.is_ascii_digit());
            (Referent::Position(text[..end].parse().unwrap_or(i32::MAX)), end)
        }
        [b'[', ..] => {
            let end =
                Some(run(1, is_name_character)).filter(|&end| text[end..].starts_with(']'))?;
            (Referent::Name(text[1..end].to_owned()), end + 1)
        }
        _ => {
            let end = Some(run(0, |c| c.is_alphanumeric() || c == '_')).filter(|&end| end > 0)?;
            (Referent::Name(text[..end].to_owned()), end)
        }
    };
    Some(Reference { span: Span::new(sigil.start, rest.start + length), location, tag, referent })
}

/// The length of the `<tag>` that `text` starts with. Tags nest, and may hold `->`.
pub fn tag_length(text: &str) -> Option<usize> {
    const MAX_LENGTH: usize = 2000;
    let mut depth = 0usize;
    for (at, byte) in text.bytes().enumerate().take(MAX_LENGTH) {
        match byte {
            b'<' => depth += 1,
            b'>' if text[..at].ends_with('-') => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            b'{' | b'}' | b'%' => break,
            _ => {}
        }
    }
    None
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}
