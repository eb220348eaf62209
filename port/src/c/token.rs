//! C's tokens, with the `$` and `@` references of actions.

use shared::Span;

use crate::hir::Trivia;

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
