//! Makes the [`Tree`] of a `.l` file, in flex's dialect, whatever the file holds. rlex gives it its
//! meaning.
//!
//! The tree depends on no option and on no definition. What is wrong inside a pattern is therefore
//! not reported here: a definition is text, and may be wrong for as long as nothing uses it.

mod cursor;
mod definitions;
mod kind;
mod pattern;
mod rules;

pub use definitions::Directive;
pub use kind::Kind;
pub use pattern::{named_class, reference};

use shared::{Diagnostics, Sources, Span};

use crate::code::Language;
use crate::recovery;
use cursor::Cursor;

/// Of the tree, in nodes and tokens. The limits on rules and patterns are normally met first.
const MAX_SIZE: usize = 4_000_000;

pub type Tree = crate::tree::Tree<Kind>;
pub type Node<'t> = crate::tree::Node<'t, Kind>;

/// `language` decides where code ends; [`crate::code::read_either`] finds it.
pub fn parse(
    sources: &Sources,
    file: Span,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Tree {
    recovery::best_reading(diagnostics, |closers, diagnostics| {
        let mut cursor = Cursor::new(sources, file, language, closers, diagnostics);
        definitions::section(&mut cursor);
        rules::section(&mut cursor);
        cursor.finish()
    })
}
