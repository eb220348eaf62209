//! The boxes in the drawing of an automaton.

use super::svg::Length;
use crate::document::Anchor;

/// How far below the top of a box the tree's arrows run.
pub const PORT: Length = 14;

/// The box of a state.
#[derive(Clone, Default)]
pub struct Frame {
    pub column: usize,
    pub top: Length,
    pub height: Length,
    pub width: Length,
    /// Each with its class and its link.
    pub lines: Vec<(String, &'static str, Anchor)>,
}
