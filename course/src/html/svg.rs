//! The few shapes that the figures are made of. Lengths are in pixels.

use unicode_width::UnicodeWidthStr;

use super::escape;
use crate::document::Anchor;

pub type Length = i64;

/// Of a line of text.
pub const LINE: Length = 19;

/// Figures are set in a 15-pixel monospace font, whose characters are 9 pixels wide.
pub fn width(text: &str) -> Length {
    9 * text.width() as Length
}

/// `text`, cut short after `limit` characters.
pub fn shortened(text: &str, limit: usize) -> String {
    text.chars().take(limit).chain(text.chars().nth(limit).map(|_| '…')).collect()
}

pub fn text(x: Length, y: Length, class: &str, text: &str) -> String {
    let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
    format!("<text x=\"{x}\" y=\"{y}\"{class}>{}</text>", escape(text))
}

pub fn link(anchor: Anchor, markup: &str) -> String {
    format!("<a href=\"#{anchor}\">{markup}</a>")
}

pub fn path(commands: &str) -> String {
    format!("<path d=\"{commands}\"/>")
}

/// The head of an arrow that points right, with its tip at the point.
pub fn arrowhead(x: Length, y: Length) -> String {
    format!("<path class=\"head\" d=\"M{x} {y}l-9 -4v8z\"/>")
}

/// Shows the rectangle from `(0, top)` to `(right, bottom)`.
pub fn figure(
    class: &str,
    label: &str,
    (top, right, bottom): (Length, Length, Length),
    content: &str,
) -> String {
    let height = bottom - top;
    format!(
        "<svg class=\"{class}\" role=\"img\" aria-label=\"{}\" width=\"{right}\" height=\"{height}\" viewBox=\"0 {top} {right} {height}\">\n{content}</svg>",
        escape(label)
    )
}
