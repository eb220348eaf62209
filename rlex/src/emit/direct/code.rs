//! A small builder for the body of the direct matcher.
//!
//! That body is built aside, because what it turns out to use decides what is pasted before it. It
//! is also laid out in a way of its own: blocks that only serve as the targets of jumps add no
//! indentation, so hundreds of states read as a list, like labels in C.

use shared::output::Writer;

/// The body stands in an `impl`, a function and a loop.
const WIDTH: usize = Writer::MAX_WIDTH - 12;
/// Deeper nesting is not indented further, so that some room is always left.
const MAX_DEPTH: usize = 12;

#[derive(Default)]
pub struct Code {
    pub text: String,
    depth: usize,
}

impl Code {
    /// Appends `code` as one line, or as several if it is long. It may not hold a string literal.
    pub fn line(&mut self, code: &str) {
        self.remarked(code, "");
    }

    /// As `line`, with a short comment at the end unless `remark` is empty.
    pub fn remarked(&mut self, code: &str, remark: &str) {
        let comment = if remark.is_empty() { String::new() } else { format!(" // {remark}") };
        let (mut rest, mut margin) = (code, 4 * self.depth.min(MAX_DEPTH));
        let continued = margin + 4;
        while margin + rest.len() + comment.chars().count() > WIDTH {
            let fitting = &rest[..rest.len().min(WIDTH - margin)];
            let mut blanks = fitting.rmatch_indices(' ').map(|(at, _)| at);
            let Some(cut) =
                blanks.find(|&at| !rest[..at].ends_with("b'") || !rest[at..].starts_with(" '"))
            else {
                break;
            };
            self.text.extend([&" ".repeat(margin), &rest[..cut], "\n"]);
            (rest, margin) = (&rest[cut + 1..], continued);
        }
        self.text.extend([&" ".repeat(margin), rest, &comment, "\n"]);
    }

    /// Starts a block after `head`.
    pub fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    /// Starts a block for each of `labels`, the outermost first, all at one depth.
    pub fn open_labelled(&mut self, labels: &[String]) {
        self.open(&(labels.join(": { ") + ":"));
    }

    /// Ends the innermost of those blocks. What follows is where a `break` to it leads.
    pub fn pass_label(&mut self, remark: &str) {
        self.depth -= 1;
        self.remarked("}", remark);
        self.depth += 1;
    }

    /// Follows the code after the outermost.
    pub fn close_labelled(&mut self) {
        self.depth -= 1;
    }
}
