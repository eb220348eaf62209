//! Rewrites the classic words of lex and yacc (`yytext`, `yyerrok`, ...) into Rust.

use super::{Edit, Kind, Snippet};
use shared::Span;

/// A classic word and the Rust that it stands for.
#[derive(Clone, Debug)]
pub struct Word {
    pub name: String,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    /// An expression, which format strings can also name: `"{yytext}"`.
    Value(String),
    /// What the reference in this variable points at.
    Place(String),
    /// An expression with an effect. It may be written with or without `()`.
    Command(String),
    /// A call: `open` replaces the word and its `(`, and `close` its `)`.
    Call { open: String, close: String },
}

impl Word {
    pub fn value(name: &str, rust: impl Into<String>) -> Word {
        Word { name: name.to_owned(), meaning: Meaning::Value(rust.into()) }
    }

    pub fn place(name: &str, reference: impl Into<String>) -> Word {
        Word { name: name.to_owned(), meaning: Meaning::Place(reference.into()) }
    }

    pub fn command(name: &str, rust: impl Into<String>) -> Word {
        Word { name: name.to_owned(), meaning: Meaning::Command(rust.into()) }
    }

    pub fn call(name: &str, open: impl Into<String>, close: impl Into<String>) -> Word {
        Word {
            name: name.to_owned(),
            meaning: Meaning::Call { open: open.into(), close: close.into() },
        }
    }
}

/// The edits that give each of `words` its meaning, wherever it stands free in `code`.
pub fn rewrite(code: &Snippet, words: &[Word]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for at in 0..code.len() {
        if code.is(at + 1, "!") && code.opens(at + 2) && !shared::names::is_keyword(code.text(at)) {
            capture_in_format_string(code, at, words, &mut edits);
        }
        let word = words.iter().find(|word| code.is(at, &word.name));
        let Some(word) = word.filter(|_| code.is_free_word(at)) else { continue };
        let is_call = code.is(at + 1, "(") && code.partner(at + 1) < code.len();
        let field = if code.is_shorthand(at) { format!("{}: ", word.name) } else { String::new() };
        match &word.meaning {
            Meaning::Value(rust) => edits.push(Edit::replace(code.at(at), field + rust)),
            Meaning::Place(reference) => {
                edits.push(Edit::replace(code.at(at), format!("{field}(*{reference})")))
            }
            Meaning::Command(rust) => {
                let end = if is_call && code.is(at + 2, ")") { at + 3 } else { at + 1 };
                edits.push(Edit::replace(code.span(at, end), rust));
            }
            Meaning::Call { open, close } if is_call => {
                edits.push(Edit::replace(code.span(at, at + 2), open));
                let last = code.partner(at + 1);
                let from = if code.before(last) == "," { last - 1 } else { last };
                edits.push(Edit::replace(code.span(from, last + 1), close));
            }
            Meaning::Call { .. } => {}
        }
    }
    edits
}

/// Whether `code` uses the value called `name`, freely or in a format string.
pub fn uses(code: &Snippet, name: &str) -> bool {
    (0..code.len()).any(|at| code.is(at, name) || is_captured(code, at, name))
}

fn is_captured(code: &Snippet, at: usize, name: &str) -> bool {
    let text = code.text(at);
    let is_argument = |(start, _): (usize, &str)| {
        let (before, after) = (&text[..start], &text[start + name.len()..]);
        let braces = before.len() - before.trim_end_matches('{').len();
        (braces % 2 == 1 && after.starts_with(['}', ':'])) || after.starts_with('$')
    };
    code.kind(at) == Some(Kind::Str)
        && text.match_indices(name).any(is_argument)
        && !code.is_rebound(at, name)
}

/// A format string can only capture variables, so the macro call at `at` gets them bound around it.
fn capture_in_format_string(code: &Snippet, at: usize, words: &[Word], edits: &mut Vec<Edit>) {
    let mut bindings = String::new();
    for word in words {
        if let Meaning::Value(rust) | Meaning::Place(rust) = &word.meaning
            && code.level(at + 3).any(|argument| is_captured(code, argument, &word.name))
        {
            bindings += &format!(
                "#[allow(unused_variables, non_snake_case)] let {} = &{rust}; ",
                word.name
            );
        }
    }
    if bindings.is_empty() {
        return;
    }
    let mut first = at;
    while first >= 2 && code.joined(first - 2, "::") {
        first -= if code.kind(first.wrapping_sub(3)) == Some(Kind::Word) { 3 } else { 2 };
    }
    let call: Span = code.span(first, code.skip(at + 2));
    // A block at the start of a statement cannot be followed by a method call or an operator.
    let continues = !matches!(code.text(code.skip(at + 2)), "" | ";" | "," | ")" | "]" | "}");
    let (open, close) =
        if continues && !code.is(at + 2, "{") { ("({ ", " })") } else { ("{ ", " }") };
    edits.push(Edit::insert(call.start, format!("{open}{bindings}")));
    edits.push(Edit::insert(call.end, close));
}
