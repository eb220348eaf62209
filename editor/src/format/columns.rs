//! Measures text in columns.

use unicode_width::UnicodeWidthChar;

pub const INDENT: usize = 4;
/// What a line with an action should stay within. The rest of a spec is never broken to fit.
pub const WIDTH: usize = 120;
/// If a head is wider, each head has a line of its own, above its alternatives.
pub const MAX_HEAD: usize = 20;

pub fn width(text: &str) -> usize {
    advance(0, text)
}

pub fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' => 0,
        '\t' => (column / 8 + 1) * 8,
        _ => column + c.width().unwrap_or(0),
    })
}
