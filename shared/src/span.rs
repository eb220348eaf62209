//! Places in the text of specs.

use std::ops::Range;

/// A range of bytes in [`Sources`](crate::Sources). All files share one address space, so a span names its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// Without `margin` bytes at each end: the inside of braces or quotes.
    pub fn inside(self, margin: usize) -> Span {
        let start = (self.start + margin).min(self.end);
        Span::new(start, self.end.saturating_sub(margin).max(start))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, offset: usize) -> bool {
        self.range().contains(&offset)
    }
}
