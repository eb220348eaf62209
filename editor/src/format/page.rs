//! The text that a printer writes: tokens at their places, with the comments between them.
//!
//! Text of several lines that is not ours to change, such as a comment or C, keeps its column, since
//! its later lines stay where they are.

use shared::{Sources, Span};

use super::actions::{Actions, indented};
use super::columns::{INDENT, WIDTH, advance, width};

/// Between the widest body or pattern and the column of the actions.
const ACTION_GAP: usize = 3;
/// Before a comment that ends a line, and before an action that misses its column.
const SMALL_GAP: usize = 2;

/// Where a token goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Straight after the one before.
    Glued,
    /// After one blank.
    Next,
    /// After one blank, or on a further line if that is how it was written.
    Flowing,
    /// In this column, on a new line if need be.
    Column(usize),
    /// On a new line, with this indentation.
    Line(usize),
    /// In the column of the actions. If that is taken, a grammar's may go on the next line.
    Action { may_drop: bool },
}

struct Comment {
    span: Span,
    /// For a line of its own. Without it, that of the next token.
    indent: Option<usize>,
}

/// The place before a comment that ends a line.
struct Remark {
    offset: usize,
    line: usize,
    column: usize,
}

pub struct Page<'a> {
    sources: &'a Sources,
    actions: &'a Actions,
    text: String,
    /// Those of the end of `text`.
    line: usize,
    column: usize,
    /// The indentation of the further lines of the present declaration or alternative.
    pub hang: usize,
    /// Whether an empty line precedes the next line. Without this, one does if one did.
    pub blank: Option<bool>,
    /// They wait for the next token, whose place decides theirs.
    comments: Vec<Comment>,
    /// Whether the line ends in a comment that would swallow more.
    is_closed: bool,
    remarks: Vec<Remark>,
    /// The furthest column in which something ends that an action is to be aligned after.
    widest: usize,
}

impl<'a> Page<'a> {
    pub fn new(sources: &'a Sources, actions: &'a Actions) -> Page<'a> {
        Page {
            sources,
            actions,
            text: String::new(),
            line: 0,
            column: 0,
            hang: 0,
            blank: None,
            comments: Vec::new(),
            is_closed: false,
            remarks: Vec::new(),
            widest: 0,
        }
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// The text of the file before `span`.
    fn before(&self, span: Span) -> &'a str {
        &self.sources[Span::new(self.sources.file(span.start).span.start, span.start)]
    }

    /// How many line ends stood between `span` and the token before it.
    pub fn breaks(&self, span: Span) -> usize {
        let before = self.before(span);
        before[before.trim_end().len()..].matches('\n').count()
    }

    /// What stood before `span` on its line.
    pub fn margin(&self, span: Span) -> &'a str {
        self.before(span).rsplit('\n').next().unwrap_or_default()
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.line += text.matches('\n').count();
        self.column = advance(self.column, text);
    }

    fn pad(&mut self, column: usize, least: usize) {
        self.push(&" ".repeat(column.saturating_sub(self.column).max(least)));
    }

    fn new_line(&mut self, had_blank: bool) {
        let is_blank = self.blank.take().unwrap_or(had_blank);
        if !self.text.is_empty() {
            self.push(if is_blank { "\n\n" } else { "\n" });
        }
        self.is_closed = false;
    }

    pub fn comment(&mut self, span: Span, indent: Option<usize>) {
        self.comments.push(Comment { span, indent });
    }

    /// Writes the first `count` waiting comments. `ends_line` is whether a new line follows them.
    fn write_comments(&mut self, count: usize, indent: usize, ends_line: bool) {
        let comments: Vec<Comment> = self.comments.drain(..count).collect();
        for (at, comment) in comments.iter().enumerate() {
            let (span, text) = (comment.span, self.sources[comment.span].trim_end());
            let is_last = comments.get(at + 1).map_or(ends_line, |it| self.breaks(it.span) > 0);
            // As the `/* empty */` after a `:` or `|`.
            let is_first = self.column + 1 == self.hang;
            let rises = is_first && !text.contains('\n');
            let starts_line = (self.breaks(span) > 0 && !rises) || text.starts_with('#');
            if starts_line || self.is_closed || self.text.is_empty() {
                self.new_line(self.breaks(span) > 1);
                match self.margin(span) {
                    margin if text.contains('\n') && margin.trim().is_empty() => self.push(margin),
                    _ => self.pad(comment.indent.unwrap_or(indent), 0),
                }
            } else if text.contains('\n') {
                self.pad(width(self.margin(span)), 1);
            } else if is_last && !is_first {
                let Page { line, column, .. } = *self;
                self.remarks.push(Remark { offset: self.text.len(), line, column });
                self.pad(0, SMALL_GAP);
            } else {
                self.pad(0, 1);
            }
            self.push(text);
            self.is_closed = !text.ends_with("*/") || text.starts_with("//");
        }
    }

    /// Writes the waiting comments, so that a `blank` that is set next comes after them.
    pub fn end_comments(&mut self) {
        self.write_comments(self.comments.len(), 0, true);
    }

    /// Adds a line that the spec lacks. Comments on later lines come after it.
    pub fn insert_line(&mut self, indent: usize, text: &str) {
        let same_line = self.comments.iter().take_while(|it| self.breaks(it.span) == 0).count();
        self.write_comments(same_line, indent, true);
        self.new_line(false);
        self.pad(indent, 0);
        self.push(text);
    }

    /// Whether the waiting comments keep the token at `span` from moving up to their line.
    fn is_held_down(&self, span: Span, place: Place) -> bool {
        let is_in_body = |comment: &Comment| {
            let text = &self.sources[comment.span];
            self.breaks(comment.span) == 0 && text.starts_with("/*") && !text.contains('\n')
        };
        let can_rise = matches!(place, Place::Action { .. } | Place::Column(_))
            && self.comments.iter().all(is_in_body);
        !self.comments.is_empty() && self.breaks(span) > 0 && !can_rise
    }

    pub fn put(&mut self, span: Span, place: Place) {
        let written = self.sources[span].strip_suffix('\n').unwrap_or(&self.sources[span]);
        let formatted = self.actions.get(span);
        let is_fixed = formatted.is_none() && written.contains('\n') && place != Place::Glued;
        let had_line = self.breaks(span) > 0;
        let (indent, wants_line) = match place {
            Place::Line(indent) => (indent, true),
            Place::Column(column) => (column, self.column >= column),
            Place::Action { .. } => (self.actions.column, is_fixed && had_line),
            Place::Flowing => (self.hang, had_line),
            Place::Glued | Place::Next => (self.hang, is_fixed && had_line),
        };
        let starts_line = wants_line || self.is_held_down(span, place);
        let follows_comment = !self.comments.is_empty();
        let is_action = matches!(place, Place::Action { .. });
        self.write_comments(
            self.comments.len(),
            if is_action { self.hang } else { indent },
            starts_line,
        );

        let text = formatted.unwrap_or(written);
        let mut base = if is_action { self.actions.column } else { self.hang };
        let is_too_wide = place == Place::Action { may_drop: true }
            && formatted.is_some_and(|code| code.lines().any(|line| base + width(line) > WIDTH));
        if is_too_wide {
            base = base.min(self.hang + INDENT);
            self.new_line(false);
            self.pad(base, 0);
        } else if starts_line || self.is_closed {
            let may_skip = matches!(place, Place::Line(_) | Place::Flowing);
            self.new_line(may_skip && self.breaks(span) > 1);
            match self.margin(span) {
                margin if is_fixed && had_line && !matches!(place, Place::Line(_)) => {
                    self.push(margin)
                }
                _ => self.pad(indent, 0),
            }
        } else if is_fixed && self.is_aligned(span) {
            self.pad(width(self.margin(span)), 1);
        } else {
            match place {
                Place::Glued if !follows_comment => {}
                Place::Action { may_drop } => self.go_to_action(text, may_drop && !is_fixed),
                Place::Column(column) => self.pad(column, 1),
                _ => self.pad(0, 1),
            }
        }
        self.push(&formatted.map_or(written.into(), |code| indented(code, base)));
    }

    /// Whether the later lines of the code at `span` are lined up with its first.
    fn is_aligned(&self, span: Span) -> bool {
        let mut lines = self.sources[span].lines();
        let (first, last) = (lines.next().unwrap_or_default(), lines.last().unwrap_or_default());
        let closer = width(&last[..last.len() - last.trim_start().len()]);
        first.trim_end() != "{" || closer == width(self.margin(span))
    }

    fn go_to_action(&mut self, code: &str, may_drop: bool) {
        let column = self.actions.column;
        let fits = !code.contains('\n') && self.column + SMALL_GAP + width(code) <= WIDTH;
        if may_drop && self.column + SMALL_GAP > column && !fits {
            self.new_line(false);
        }
        self.pad(column, SMALL_GAP);
    }

    /// Makes room for what the line holds so far before the column of the actions, unless it goes
    /// past `limit`: one long rule must not push all actions to the right.
    pub fn widen(&mut self, limit: usize) {
        let waiting = self.comments.iter().take_while(|it| self.breaks(it.span) == 0);
        let waiting = waiting.map(|it| &self.sources[it.span]).filter(|it| it.starts_with("/*"));
        let end = self.column + waiting.map(|text| 1 + width(text)).sum::<usize>();
        self.widest = self.widest.max(if end <= limit { end } else { self.hang });
    }

    pub fn action_column(&self) -> usize {
        self.widest + ACTION_GAP
    }

    /// The code after the second `%%`, which starts a line unless `is_glued`.
    pub fn epilogue(&mut self, span: Span, is_glued: bool) {
        let text = self.sources[span].trim_end();
        let blank = &text[..text.len() - text.trim_start().len()];
        match blank.rfind('\n') {
            _ if text.is_empty() => {}
            None if is_glued => self.push(text),
            last => {
                self.new_line(true);
                self.push(&text[last.map_or(0, |last| last + 1)..]);
            }
        }
    }

    /// Lines up the comments at the ends of neighbouring lines.
    pub fn finish(mut self) -> String {
        self.end_comments();
        let (mut text, mut done) = (String::with_capacity(self.text.len()), 0);
        for run in self.remarks.chunk_by(|above, below| above.line + 1 == below.line) {
            let column = run.iter().map(|remark| remark.column).max().unwrap_or(0);
            for remark in run {
                text += &self.text[std::mem::replace(&mut done, remark.offset)..remark.offset];
                text += &" ".repeat(column - remark.column);
            }
        }
        text + &self.text[done..] + "\n"
    }
}
