//! C's tokens, with the `$` and `@` references of actions, and what the parser and `#if` both
//! need to know of them.

use shared::Span;

use crate::hir::{Number, Trivia};

/// `$<tag>name` or `@name`, where the name is `$`, a number or a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub tag: Option<String>,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name(String),
    Number(String),
    Char(Vec<u8>),
    Str(Vec<u8>),
    Punct(&'static str),
    Value(Reference),
    Location(Reference),
    /// A macro that becomes a `const`: an index into the preprocessor's constants.
    Constant(usize),
    /// Something that is not C, and why.
    Invalid(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// For a token from a macro, the place where the macro is used.
    pub span: Span,
    pub starts_line: bool,
    pub follows_space: bool,
    /// What stands between the token before and this one.
    pub trivia: Vec<(Trivia, Span)>,
}

impl Token {
    pub fn new(kind: TokenKind, span: Span) -> Token {
        Token { kind, span, starts_line: false, follows_space: true, trivia: Vec::new() }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether this is the punctuator, keyword or name `text`.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, TokenKind::Punct(punct) if punct == text) || self.name() == Some(text)
    }
}

/// The value and type of an integer literal.
pub fn integer(text: &str) -> Option<(i128, Number)> {
    let text = text.to_ascii_lowercase();
    let digits = text.trim_end_matches(['u', 'l']);
    let suffix = &text[digits.len()..];
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x', ..] => (&digits[2..], 16),
        [b'0', b'b', ..] => (&digits[2..], 2),
        [b'0', _, ..] => (digits, 8),
        _ => (digits, 10),
    };
    let value = i128::from(u64::from_str_radix(digits, radix).ok()?);
    let fits = |number: &Number| {
        let sign_suits = if number.is_unsigned() {
            suffix.contains('u') || radix != 10
        } else {
            !suffix.contains('u')
        };
        sign_suits && number.wrap(value) == value && (number.bytes() == 8 || !suffix.contains('l'))
    };
    Some((
        value,
        [Number::Int, Number::UInt, Number::Long].into_iter().find(fits).unwrap_or(Number::ULong),
    ))
}

/// How tightly a binary operator binds.
pub fn precedence(symbol: &str) -> Option<u8> {
    Some(match symbol {
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "^" => 4,
        "&" => 5,
        "==" | "!=" => 6,
        "<" | "<=" | ">" | ">=" => 7,
        "<<" | ">>" => 8,
        "+" | "-" => 9,
        "*" | "/" | "%" => 10,
        _ => return None,
    })
}
