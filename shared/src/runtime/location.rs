//! `YYLTYPE`.

/// Where a token or a phrase lies in the input. Lines and columns count from 1, and are 0 if the
/// scanner does not know them. Columns count UTF-8 characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    /// The line of the start.
    pub first_line: usize,
    /// The column of the start.
    pub first_column: usize,
    /// The line just after the end.
    pub last_line: usize,
    /// The column just after the end.
    pub last_column: usize,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Location {
    /// The start of the input.
    #[doc(hidden)]
    pub const START: Location =
        Location { first_line: 1, first_column: 1, last_line: 1, last_column: 1, start: 0, end: 0 };

    /// The byte offsets.
    pub fn span(self) -> ::std::ops::Range<usize> {
        self.start..self.end
    }

    /// From the start of this location to the end of `last`.
    pub fn to(self, last: Location) -> Location {
        Location { last_line: last.last_line, last_column: last.last_column, end: last.end, ..self }
    }

    /// The empty location at the end of this one.
    pub fn after(self) -> Location {
        Location {
            first_line: self.last_line,
            first_column: self.last_column,
            start: self.end,
            ..self
        }
    }
}

/// Shows `line:column` of the start.
impl ::std::fmt::Display for Location {
    fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
        write!(f, "{}:{}", self.first_line, self.first_column)
    }
}
