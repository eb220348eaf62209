//! The C of a project, cut out of its specs: the input of this pass.

use std::collections::BTreeMap;

use shared::Span;

/// What a `$` reference can name.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// The symbol's name, or its `[alias]`.
    pub name: String,
    pub tag: Option<String>,
    /// How a `%type` would name it. A mid-rule action has no such name.
    pub key: Option<String>,
}

/// A rule whose value may be that of its first symbol.
#[derive(Clone, Debug)]
pub struct Chain {
    pub head: Symbol,
    pub first: Symbol,
    pub action: Option<Span>,
    pub span: Span,
}

/// A rule with no symbols, whose value is only what its action gives it.
#[derive(Clone, Debug)]
pub struct EmptyRule {
    pub head: Symbol,
    pub action: Option<Span>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Action {
    Scanner {
        ascii: bool,
        is_eof: bool,
    },
    /// The code before the scanner's first rule.
    Prelude,
    Parser {
        result: Symbol,
        values: Vec<Symbol>,
        is_midrule: bool,
    },
}

#[derive(Clone, Debug)]
pub enum SectionKind {
    /// Declarations and functions.
    Code,
    /// Code that other units see too, as they would a header.
    Header,
    /// The braces of `%union` and what is between them.
    Union,
    /// The type in `%define api.value.type`.
    ValueType,
    /// The declaration in a `%parse-param`.
    ParseParam,
    Action(Action),
}

#[derive(Clone, Debug)]
pub struct Section {
    pub kind: SectionKind,
    pub span: Span,
}

/// What the C compiler would see as one file.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub sections: Vec<Section>,
}

#[derive(Clone, Debug, Default)]
pub struct Project {
    pub units: Vec<Unit>,
    /// Macros that every unit starts with, each as what follows a `#define`.
    pub defines: Vec<String>,
    /// The grammar's file, if there is one.
    pub grammar: Option<Span>,
    /// The scanner's file, if there is one.
    pub scanner: Option<Span>,
    /// Each named token, and its tag.
    pub tokens: BTreeMap<String, Option<String>>,
    pub chains: Vec<Chain>,
    pub empty_rules: Vec<EmptyRule>,
    /// Whether any rule has `error`.
    pub recovers: bool,
    pub start_conditions: Vec<String>,
    /// Where the grammar asks for lists of expected tokens, unless it asks for exact ones.
    pub loose_expectations: Option<Span>,
    /// `%option yylineno`.
    pub counts_lines: bool,
    /// `%option main`.
    pub has_flex_main: bool,
}

impl Project {
    pub fn action(&self, span: Span) -> Option<&Action> {
        self.units.iter().flat_map(|unit| &unit.sections).find_map(|section| match &section.kind {
            SectionKind::Action(action) if section.span == span => Some(action),
            _ => None,
        })
    }
}
