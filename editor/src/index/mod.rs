//! Where each name of a spec is written, and what it is there.

mod code;
mod grammar;
mod scanner;

pub use grammar::{Grammar, Slot, Value};
pub use scanner::Scanner;

use std::borrow::Cow;

use shared::escape::{self, Unit};
use shared::{Sources, Span};
use syntax::yacc::SymbolKey;

pub enum Index {
    Grammar(Box<Grammar>),
    Scanner(Box<Scanner>),
}

impl Index {
    /// In the order of the text. Only `grammar` can tell which words of a scanner are tokens.
    pub fn mentions(&self, sources: &Sources, grammar: Option<&Grammar>) -> Cow<'_, [Mention]> {
        match self {
            Index::Grammar(own) => Cow::Borrowed(&own.mentions),
            Index::Scanner(scanner) => Cow::Owned(scanner.mentions(sources, grammar)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub space: Space,
    /// For a character, in quotes as a grammar writes it.
    pub text: String,
}

/// Names in different spaces have nothing to do with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// Tokens, nonterminals and `%rule`s without parameters: the one space that a family shares.
    Symbol,
    /// `%rule`s with parameters.
    Rule,
    Parameter(ScopeId),
    Label(ScopeId),
    Condition,
    Pattern,
}

shared::id! {
    /// A rule or an alternative, counted through the file, so that it outlasts a renaming.
    pub ScopeId
}

impl Name {
    pub fn new(space: Space, text: impl Into<String>) -> Name {
        Name { space, text: text.into() }
    }
}

#[derive(Clone, Debug)]
pub struct Mention {
    /// The name alone, without a `$`, a prefix or brackets.
    pub span: Span,
    pub name: Name,
    pub role: Role,
    /// Whether it is a character or an alias, which a renaming leaves as it is.
    pub is_literal: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Defines,
    /// Gives it a type or a precedence.
    Declares,
    Uses,
    /// A scanner returns it.
    Returns,
}

/// The one of `all`, which are in order, that the cursor at `offset` is in or just after.
pub fn at<T>(all: &[T], offset: usize, span: impl Fn(&T) -> Span) -> Option<&T> {
    let before = all.partition_point(|it| span(it).start <= offset);
    all[..before].last().filter(|it| offset <= span(it).end)
}

/// The name of the token that a character literal of yacc, Rust or C stands for.
fn character(literal: &str) -> Option<String> {
    let inside = literal.trim_start_matches('b').strip_prefix('\'')?;
    let unit = match inside.strip_prefix('\\') {
        Some(escaped) => escape::read(escaped).ok()??.0,
        None => Unit::Char(inside.chars().next()?),
    };
    Some(SymbolKey::from(unit).to_string())
}
