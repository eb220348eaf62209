//! Where in its file a grammar says how to settle conflicts, so that advice can be given as edits.

use shared::Span;

/// A `%left` or one of its kin.
#[derive(Clone, Copy, Debug)]
pub struct LevelPlace {
    pub directive: Span,
    /// After its last token.
    pub end: usize,
}

#[derive(Clone, Debug)]
pub struct Places {
    /// Where a line becomes the last of the declarations.
    pub declarations_end: usize,
    /// Each level of precedence, from the loosest. All lie before `declarations_end`.
    pub levels: Vec<LevelPlace>,
    /// The `%define` of `lr.type` that counts, which may be on the command line.
    pub method: Option<Span>,
}

/// How a rule is given another precedence.
#[derive(Clone, Copy, Debug)]
pub enum PrecPlace {
    /// The token of its `%prec`.
    Named(Span),
    /// Where a `%prec` can go: before the final action.
    Free(usize),
}
