//! `api.lexer iterator`: a lexer that takes tokens and spans from an iterator, and works the rest out
//! from the text.

// if never
use super::errors::ParseError;
use shared::runtime::location::Location;

// end
/// A `Lexer` made of an iterator. Each item is a `YYToken`, or a `Result` of what converts to one,
/// paired with its byte offsets.
pub struct Tokens<'t, I> {
    items: std::iter::Fuse<I>,
    text: &'t [u8],
    span: std::ops::Range<usize>,
    /// The empty place at which a location that was asked for last starts. Lines are counted from there.
    known: std::cell::Cell<Location>,
    #[doc(hidden)]
    pub yy_failure: Option<ParseError>,
}

impl<'t, T, I: Iterator<Item = (T, std::ops::Range<usize>)>> Tokens<'t, I> {
    /// `text` is what the offsets are in. It gives errors their lines, columns and text.
    pub fn new<S, J>(text: &'t S, items: J) -> Tokens<'t, I>
    where
        S: AsRef<[u8]> + ?Sized,
        J: IntoIterator<IntoIter = I>,
    {
        let (items, known) = (items.into_iter().fuse(), Location::START.into());
        Tokens { items, text: text.as_ref(), span: 0..0, known, yy_failure: None }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn yy_next(&mut self) -> Option<T> {
        let Some((item, span)) = self.items.next() else {
            let end = self.text.len().max(self.span.end);
            self.span = end..end;
            return None;
        };
        self.span = span;
        Some(item)
    }

    #[doc(hidden)]
    pub fn yy_text(&self) -> &[u8] {
        self.text.get(self.span.clone()).unwrap_or(&[])
    }

    #[doc(hidden)]
    #[inline]
    pub fn yy_location(&self) -> Location {
        let (start, end, known) = (self.span.start, self.span.end, self.known.get());
        if self.text.get(start..end).is_none() {
            return Location { start, end, ..Location::default() };
        }
        let first = self.count(if known.end <= start { known } else { Location::START }, start);
        self.known.set(first);
        first.to(self.count(first, end))
    }

    /// The empty place at `end`, which `from` is not after.
    fn count(&self, from: Location, end: usize) -> Location {
        let mut at = Location { end, ..from };
        for &byte in &self.text[from.end..end] {
            at.last_line += usize::from(byte == b'\n');
            at.last_column =
                if byte == b'\n' { 1 } else { at.last_column + usize::from(byte & 0xC0 != 0x80) };
        }
        at.after()
    }
}

impl<I> std::fmt::Debug for Tokens<'_, I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("YYTokens").field("span", &self.span).finish_non_exhaustive()
    }
}
