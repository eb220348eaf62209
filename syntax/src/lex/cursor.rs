//! A position in a `.l` file, and the pieces that both of its sections are made of.

use std::cell::Cell;

use shared::diagnostic::Severity;
use shared::{Diagnostic, Diagnostics, Sources, Span, names};

use super::{Kind, MAX_SIZE, Tree, reference};
use crate::code::{self, Language, Lexer};
use crate::recovery::{self, Closers, Resumes};
use crate::tree::Builder;

/// Its position is the end of the tree: the only way to move is to add a token.
pub struct Cursor<'a> {
    pub sources: &'a Sources,
    pub language: Language,
    pub tree: Builder<Kind>,
    pub closers: &'a mut Closers,
    pub diagnostics: &'a mut Diagnostics,
    /// The indentation of the line that the present rule starts on; none before the rules.
    pub margin: Option<usize>,
    file: Span,
    /// The last one found: a line can hold any number of rules.
    line_end: Cell<usize>,
}

/// After an error, the rest of the line is not to be trusted.
pub type Parsed<T = ()> = Result<T, Diagnostic>;

pub fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\x0C')
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-')
}

pub fn is_mark(line: &str) -> bool {
    line.trim_start_matches(is_blank).starts_with("%%")
}

/// Whether a line starts as many rules do, and no statement or definition.
pub fn is_plainly_rule(line: &str) -> bool {
    line.starts_with(['[', '"', '\\', '.', '^', '<']) || reference(line).is_some()
}

impl<'a> Cursor<'a> {
    pub fn new(
        sources: &'a Sources,
        file: Span,
        language: Language,
        closers: &'a mut Closers,
        diagnostics: &'a mut Diagnostics,
    ) -> Cursor<'a> {
        let tree = Builder::new(Kind::File, file.start);
        Cursor {
            sources,
            language,
            tree,
            closers,
            diagnostics,
            margin: None,
            file,
            line_end: Cell::new(0),
        }
    }

    /// What has not been read, because of a limit, is invalid.
    pub fn finish(mut self) -> Tree {
        if self.tree.size() > MAX_SIZE {
            let message = format!("the scanner is over the limit of {MAX_SIZE} pieces of syntax");
            self.diagnostics.push(Diagnostic::error(message).at(self.since(self.at())));
        }
        self.tree.token(Kind::Invalid, self.file.end);
        self.tree.finish()
    }

    pub fn at(&self) -> usize {
        self.tree.at()
    }

    pub fn remaining(&self) -> Span {
        Span::new(self.at(), self.file.end)
    }

    pub fn rest(&self) -> &'a str {
        &self.sources[self.remaining()]
    }

    /// The rest of the line, without its end.
    pub fn line(&self) -> &'a str {
        if self.line_end.get() <= self.at() {
            self.line_end.set(self.rest().find('\n').map_or(self.file.end, |end| self.at() + end));
        }
        &self.sources[Span::new(self.at(), self.line_end.get())]
    }

    pub fn is_done(&self) -> bool {
        self.at() == self.file.end
            || self.tree.size() > MAX_SIZE
            || self.closers.is_hopeless()
            || self.diagnostics.is_full(Severity::Error)
    }

    pub fn starts_line(&self) -> bool {
        self.at() == self.file.start || self.sources.text()[..self.at()].ends_with('\n')
    }

    pub fn at_line_end(&self) -> bool {
        self.rest().is_empty() || self.rest().starts_with('\n')
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at())
    }

    /// Makes the next `length` bytes a token.
    pub fn advance(&mut self, kind: Kind, length: usize) -> Span {
        let start = self.at();
        self.tree.token(kind, start + length);
        self.since(start)
    }

    pub fn take(&mut self, kind: Kind, text: &str) -> bool {
        self.rest().starts_with(text) && !self.advance(kind, text.len()).is_empty()
    }

    /// Tells whether there was any.
    pub fn take_while(&mut self, kind: Kind, wanted: impl Fn(char) -> bool) -> bool {
        let rest = self.rest();
        !self.advance(kind, rest.find(|c| !wanted(c)).unwrap_or(rest.len())).is_empty()
    }

    pub fn blanks(&mut self) -> bool {
        self.take_while(Kind::Space, is_blank)
    }

    pub fn rest_of_line(&mut self, kind: Kind) -> Span {
        self.advance(kind, self.line().len())
    }

    /// The line with a `%%`, of which lex ignores the rest.
    pub fn mark(&mut self) {
        self.blanks();
        self.take(Kind::Mark, "%%");
        self.blanks();
        self.rest_of_line(Kind::Ignored);
        self.take(Kind::Newline, "\n");
    }

    /// Takes a comment, if one starts here.
    pub fn comment(&mut self) -> Parsed<bool> {
        let (start, sources) = (self.at(), self.sources);
        if self.rest().starts_with("//") {
            self.rest_of_line(Kind::Comment);
        } else if self.rest().starts_with("/*") {
            self.enclosed(Kind::Comment, self.resumes(), |rest| recovery::comment(sources, rest))?;
        }
        Ok(self.at() > start)
    }

    /// Takes blanks and comments, and tells whether the line then ends.
    pub fn only_comments_left(&mut self) -> Parsed<bool> {
        while self.blanks() || self.comment()? {}
        Ok(self.at_line_end())
    }

    pub fn name(&mut self) -> bool {
        self.rest().starts_with(|c: char| c.is_alphabetic() || c == '_')
            && self.take_while(Kind::Name, is_name_character)
    }

    /// A string in double quotes, which has no escapes.
    pub fn quoted(&mut self) -> Parsed {
        let Some(inside) = self.rest().strip_prefix('"') else {
            return Err(self.expected("a string in double quotes"));
        };
        let length = inside.find(['"', '\n']).unwrap_or(inside.len());
        if !inside[length..].starts_with('"') {
            self.rest_of_line(Kind::Invalid);
            return Err(self.expected("the closing `\"`"));
        }
        self.advance(Kind::Quoted, length + 2);
        Ok(())
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        self.expected_at(self.at(), what)
    }

    pub fn expected_at(&self, at: usize, what: &str) -> Diagnostic {
        let c = self.sources[Span::new(at, self.file.end)].chars().next().unwrap_or('\n');
        names::pasted_character(c, at).unwrap_or_else(|| {
            let found = if c == '\n' { "the end of the line".to_owned() } else { format!("{c:?}") };
            Diagnostic::error(format!("expected {what}, found {found}"))
                .at(Span::new(at, self.file.end.min(at + c.len_utf8())))
        })
    }

    /// Tells a line that starts with `%`; among the rules, also one that is indented no more than
    /// the present rule, unless it is how an action ends.
    pub fn resumes(&self) -> impl Resumes + use<'a> {
        let (text, margin) = (&self.sources.text()[..self.file.end], self.margin);
        move |start: usize| {
            let line = text[start..].trim_start_matches(is_blank);
            let indentation = Some(text.len() - line.len() - start);
            match line.as_bytes() {
                [b'%', b'%' | b'{', ..] => true,
                [b'%', next, ..] if margin.is_none() => next.is_ascii_alphabetic(),
                [b'}', ..] => indentation < margin,
                [] | [b'\n' | b')' | b']' | b'%', ..] => false,
                _ => indentation <= margin,
            }
        }
    }

    /// Like [`Cursor::resumes`], after code that is not expected to be indented.
    pub fn surely_resumes(&self) -> impl Resumes + use<'a> {
        let (text, in_rules) = (&self.sources.text()[..self.file.end], self.margin.is_some());
        let resumes = self.resumes();
        move |start: usize| match in_rules {
            true => is_mark(&text[start..]) || is_plainly_rule(&text[start..]),
            false => resumes(start),
        }
    }

    /// Takes the token whose end `search` finds. If there is none, what is cut off is invalid.
    pub fn enclosed(
        &mut self,
        kind: Kind,
        resumes: impl Resumes,
        search: impl Fn(Span) -> Parsed<Span>,
    ) -> Parsed {
        match self.closers.find(self.sources, self.remaining(), resumes, search) {
            Ok(end) => self.tree.token(kind, end),
            Err(unclosed) => {
                let block = self.advance(Kind::Invalid, unclosed.end - self.at());
                return Err(recovery::with_closer(
                    unclosed.error,
                    self.sources,
                    block,
                    self.language,
                ));
            }
        }
        Ok(())
    }

    /// The `{ ... }` that starts here.
    pub fn block(&mut self) -> Parsed {
        if !self.rest().starts_with('{') {
            return Err(self.expected("code in braces"));
        }
        let (sources, language) = (self.sources, self.language);
        self.enclosed(Kind::Block, self.resumes(), |rest| code::block(sources, rest, language))
    }

    /// The `%{ ... %}` that starts here.
    pub fn percent_block(&mut self) -> Parsed {
        let (sources, language) = (self.sources, self.language);
        let search = |rest| code::percent_block(sources, rest, language);
        self.enclosed(Kind::PercentBlock, self.surely_resumes(), search)
    }

    /// An indented line of code, which goes on for as long as a comment or a string in it does.
    pub fn code_line(&mut self) -> Parsed {
        let (sources, language) = (self.sources, self.language);
        self.enclosed(Kind::CodeLine, self.surely_resumes(), |rest| {
            let mut last = rest;
            for token in Lexer::new(sources, rest, language) {
                if token.kind == code::Kind::Newline {
                    return Ok(Span::new(rest.start, token.span.end));
                }
                last = token.runaway(sources).unwrap_or(token.span);
            }
            Err(endless(sources, last))
        })
    }
}

/// The error for the string or comment at `opener`.
pub fn endless(sources: &Sources, opener: Span) -> Diagnostic {
    code::pasted_closer(sources, opener)
        .unwrap_or_else(|| Diagnostic::error("this string or comment is never closed").at(opener))
}
