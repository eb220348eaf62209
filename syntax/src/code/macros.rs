//! What is known of the macros of `std`, and of format strings.

use shared::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro {
    Prints,
    /// `write!` and `writeln!`
    Writes,
    /// Checks, or prints to standard error.
    Other,
    /// Gives a value that borrows nothing.
    Formats,
    /// Gives a value that may borrow from its arguments.
    Builds,
    Panics,
    Matches,
    /// Its arguments are not evaluated.
    Quotes,
}

/// The kind of a macro of `std`, and which of its arguments is a format string.
pub fn known(name: &str) -> Option<(Macro, Option<usize>)> {
    Some(match name.strip_prefix("debug_").unwrap_or(name) {
        "print" | "println" => (Macro::Prints, Some(0)),
        "write" | "writeln" => (Macro::Writes, Some(1)),
        "eprint" | "eprintln" => (Macro::Other, Some(0)),
        "assert" => (Macro::Other, Some(1)),
        "assert_eq" | "assert_ne" => (Macro::Other, Some(2)),
        "format" => (Macro::Formats, Some(0)),
        "format_args" => (Macro::Builds, Some(0)),
        "vec" | "dbg" => (Macro::Builds, None),
        "panic" | "unreachable" | "todo" | "unimplemented" => (Macro::Panics, Some(0)),
        "matches" => (Macro::Matches, None),
        "stringify" | "concat" | "cfg" | "env" | "line" | "file" | "column" | "include_str"
        | "include_bytes" => (Macro::Quotes, None),
        _ => return None,
    })
}

/// The variables that the string literal at `span`, which is `text`, names if it is a format string.
pub fn captures(text: &str, span: Span) -> Vec<Span> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(open) = text[at..].find('{').map(|distance| at + distance + 1) {
        if text[open..].starts_with('{') || text[..open].ends_with("\\u{") {
            at = open + 1;
            continue;
        }
        at = text[open..].find(['{', '}']).map_or(text.len(), |distance| open + distance);
        // The value comes first, and a width or a precision has a `$` after it.
        let mut start = open;
        for piece in text[open..text.len().min(at + 1)].split_inclusive(|c| !is_name(c)) {
            let name = piece.trim_end_matches(|c| !is_name(c));
            let is_used = piece.ends_with('$') || (start == open && piece.ends_with([':', '}']));
            let name = if start == open { name } else { name.trim_start_matches('0') };
            if is_used && name.starts_with(|c: char| !c.is_numeric()) {
                let end = span.start + start + piece.len() - 1;
                found.push(Span::new(end - name.len(), end));
            }
            start += piece.len();
        }
    }
    found
}

#[test]
fn captures_are_values_widths_and_precisions() {
    let text = r#""{a} {{b}} {{{c:?}}} {:>0d$.e$} {0} {f g} \u{a0} h$ {é:x}""#;
    let found = captures(text, Span::new(0, text.len()));
    assert_eq!(
        Vec::from_iter(found.iter().map(|span| &text[span.range()])),
        ["a", "c", "d", "e", "é"]
    );
}
