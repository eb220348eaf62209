//! The numbers of the symbols that every grammar has.

/// A position among the grammar's symbols: tokens first, then nonterminals.
pub type Symbol = usize;

pub const END: Symbol = 0;
pub const ERROR: Symbol = 1;
pub const UNDEFINED: Symbol = 2;
/// The lookahead before it is read.
pub const NONE: Symbol = 0x7FFF;

/// Drops the lookahead. rustc would warn of a plain assignment before an action that never finishes.
#[inline(always)]
pub fn clear(lookahead: &mut Symbol) {
    *lookahead = NONE;
}
