//! A change to a spec's text.

use std::ops::Index;

use crate::Span;

/// Replaces `span` of a spec with `text`. An empty span inserts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Edit {
        Edit::replace(Span::new(offset, offset), text)
    }

    /// The text of `within` after those of `edits` that lie in it. They must not overlap;
    /// insertions at one place keep their order.
    pub fn apply(edits: &[Edit], sources: &impl Index<Span, Output = str>, within: Span) -> String {
        let mut edits: Vec<&Edit> =
            edits.iter().filter(|edit| within.to(edit.span) == within).collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut text, mut at) = (String::new(), within.start);
        for edit in edits {
            text += &sources[Span::new(at, edit.span.start)];
            text += &edit.text;
            at = edit.span.end;
        }
        text + &sources[Span::new(at, within.end)]
    }
}
