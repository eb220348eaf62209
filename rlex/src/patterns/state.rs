//! What the reading of one pattern depends on, and what it has found so far.

use shared::{Diagnostic, Edit, Lint, Sources, Span, names};
use syntax::recovery::Doubtful;

use super::input::{Budget, Definitions, Input};

/// The options that change what a pattern means.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    pub caseless: bool,
    pub unicode: bool,
    /// `ab{3}` repeats `ab`.
    pub posix: bool,
    /// Also, definitions get no parentheses.
    pub lex_compat: bool,
    /// Each choice stays a piece of its own, where `a|b` would become `[ab]`.
    pub as_written: bool,
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub sources: &'a Sources,
    pub definitions: &'a Definitions,
    pub doubtful: &'a Doubtful,
    pub dialect: Dialect,
}

#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub caseless: bool,
    pub dot_all: bool,
    /// `(?x:`: white space and comments mean nothing.
    pub spaced: bool,
}

pub struct Parser<'a> {
    pub context: Context<'a>,
    pub input: Input<'a>,
    pub flags: Flags,
    pub budget: &'a mut Budget,
    pub in_class: bool,
    pub depth: usize,
    /// A `*?` or `+?` that has just been read, and the `starts` of what it repeats.
    pub lazy: Option<(Span, u128)>,
    /// The first; one for each pattern is enough.
    pub warning: Option<Diagnostic>,
}

impl Parser<'_> {
    pub fn warn(&mut self, warning: Diagnostic) {
        self.warning.get_or_insert(warning);
    }

    /// An apostrophe or a dash might be meant as it stands; a space or a double quote hardly is.
    pub fn check_pasted(&mut self, c: char, span: Span) -> Result<(), Diagnostic> {
        let Some(error) = names::pasted_character(c, span.start) else { return Ok(()) };
        if c.is_whitespace() || matches!(c, '“' | '”') {
            return Err(self.with_other_quote(error.help(escape_help(c))));
        }
        self.warn_if_pasted(c, span.start);
        Ok(())
    }

    /// A pasted quote opens a string, so its fix is of no use without one for the closer.
    fn with_other_quote(&self, mut error: Diagnostic) -> Diagnostic {
        let line = self.input.sources.text()[self.input.at()..].lines().next().unwrap_or_default();
        let closer = line.char_indices().find(|(_, c)| matches!(c, '“' | '”' | '"'));
        if let (Some((at, c)), [fix]) = (closer, &mut error.fixes[..])
            && fix.edits[0].text == "\""
        {
            let start = self.input.at() + at;
            fix.edits.push(Edit::replace(Span::new(start, start + c.len_utf8()), "\""));
        }
        error
    }

    pub fn warn_if_pasted(&mut self, c: char, offset: usize) {
        if let Some(Diagnostic { message, labels, fixes, .. }) = names::pasted_character(c, offset)
        {
            let warning = Diagnostic { labels, fixes, ..Diagnostic::warning(Lint::Other, message) };
            self.warn(warning.help(escape_help(c)));
        }
    }
}

fn escape_help(c: char) -> String {
    format!("to match that very character, write `{}`", c.escape_unicode())
}
