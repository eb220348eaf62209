//! The syntax-analysis course on a user's own specs: `explain`, `trace`, `transform`, and what is
//! said of a grammar's [`language`].
//!
//! Everything here is a view of the models that the generator uses. A command builds a
//! [`document::Document`], which `render` turns into text or Markdown and `html` into a page.
//! This crate is internal, and does no I/O.
//!
//! - A [*written*](read::Written) grammar is what a file says, in yacc's notation or in *classroom
//!   notation*, `A -> x y | z`. The [*subject*](Subject) is that grammar without its useless rules, and
//!   with its symbols named as textbooks name them.
//! - The [*textbook*](textbook::Textbook) is an LR table with its states numbered as books number
//!   them, and with no state for shifting `$`.
//! - A *method* is a way to parse, and a *class* is the grammars for which it has no conflict.
//! - A *run* is one parse of one input, a *move* is one step of it, and its *outcome* is the moves,
//!   errors and trees that are shown.
//! - A *document* is sections of *blocks* and *lines*, in no format yet. An *anchor* is a rule,
//!   nonterminal or state that a line can link to.

pub mod document;
mod dot;
mod effects;
pub mod explain;
mod html;
pub mod language;
pub mod operator;
pub mod read;
mod render;
pub mod scanner;
mod subject;
pub mod textbook;
pub mod trace;
pub mod transform;
pub mod tree;

pub use subject::Subject;

use grammar::automaton;
use shared::Diagnostic;

/// How textbooks write the empty string.
const EMPTY: &str = "ε";

/// A way to parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Ll1,
    Lr(automaton::Method),
    Operator,
    /// Recursive descent with backtracking.
    Backtrack,
    /// Earley's algorithm, which takes any grammar.
    General,
}

impl Method {
    pub const ALL: [Method; 9] = [
        Method::Ll1,
        Method::Lr(automaton::Method::Lr0),
        Method::Lr(automaton::Method::Slr),
        Method::Lr(automaton::Method::Lalr),
        Method::Lr(automaton::Method::Lr1),
        Method::Lr(automaton::Method::Ielr),
        Method::Operator,
        Method::Backtrack,
        Method::General,
    ];

    /// Its name on the command line and in JSON.
    pub fn flag(self) -> &'static str {
        self.names().0
    }

    /// Its name in prose.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Method::Ll1 => ("ll1", "LL(1)"),
            Method::Lr(automaton::Method::Lr0) => ("lr0", "LR(0)"),
            Method::Lr(automaton::Method::Slr) => ("slr", "SLR(1)"),
            Method::Lr(automaton::Method::Lalr) => ("lalr", "LALR(1)"),
            Method::Lr(automaton::Method::Lr1) => ("lr1", "LR(1)"),
            Method::Lr(automaton::Method::Ielr) => ("ielr", "IELR(1)"),
            Method::Operator => ("operator", "operator precedence"),
            Method::Backtrack => ("backtrack", "backtracking descent"),
            Method::General => ("general", "general parsing"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Json,
    Dot,
    Html,
    /// Railroad diagrams.
    Svg,
}

impl Format {
    /// For what is a document and nothing else.
    fn render(self, document: &document::Document) -> Result<String, Diagnostic> {
        match self {
            Format::Text => Ok(render::text(document)),
            Format::Markdown => Ok(render::markdown(document)),
            Format::Html => Ok(html::page(document)),
            Format::Svg => Err(Diagnostic::error(
                "`--format svg` is for the railroad diagrams of a grammar, from `explain`",
            )),
            Format::Json | Format::Dot => Err(Diagnostic::error(
                "this has no graph; `--format` can be text, markdown, html or json",
            )),
        }
    }
}
