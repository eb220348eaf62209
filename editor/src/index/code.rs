//! The words in code that may name a token or a start condition.
//!
//! They are looked for in all code, also in items, in macros and in C, where no summary has scopes.

use shared::{Sources, Span};
use syntax::code::{Kind, Language, Snippet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `NUMBER`
    Bare,
    /// `Token::NUMBER`
    Variant,
    /// `yylval.NUMBER`
    Field,
}

/// Leaves out fields, the parts of other paths, the variants of the code's own enums, and `$name`.
pub fn words(sources: &Sources, span: Span, language: Language) -> Vec<(Span, Form)> {
    let (code, is_rust) = (Snippet::new(sources, span, language), language == Language::Rust);
    let (mut words, mut enum_end) = (Vec::new(), 0);
    for at in (0..code.len()).filter(|&at| code.kind(at) == Some(Kind::Word)) {
        let back = |steps: usize| at.wrapping_sub(steps);
        if is_rust && code.is(at, "enum") {
            enum_end = code.level(at).find(|&at| code.is(at, "{")).map_or(0, |at| code.skip(at));
        }
        let form = match code.before(at) {
            _ if at < enum_end || code.joined(at + 1, "::") => continue,
            ":" if code.joined(back(2), "::") => match code.text(back(3)) {
                "Token" | "token" => Form::Variant,
                _ => continue,
            },
            "." if is_rust && code.is(back(2), "yylval") => Form::Field,
            "." if !code.joined(back(2), "..") => continue,
            ">" if !is_rust && code.joined(back(2), "->") => continue,
            "$" | "@" => continue,
            _ if is_rust && code.is(at + 1, ":") => continue,
            _ => Form::Bare,
        };
        words.push((code.at(at), form));
    }
    words
}
