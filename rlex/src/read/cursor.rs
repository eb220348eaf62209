//! A position in a `.l` file, and the pieces that both of its sections are made of.

use shared::{Diagnostic, Sources, Span, names};
use syntax::code::{self, Kind, Language, Lexer};
use syntax::yacc::Word;

use super::Code;

pub struct Cursor<'a> {
    pub sources: &'a Sources,
    pub at: usize,
    end: usize,
    language: Language,
}

pub fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\r' | '\x0C')
}

impl<'a> Cursor<'a> {
    pub fn new(sources: &'a Sources, file: Span, language: Language) -> Cursor<'a> {
        Cursor { sources, at: file.start, end: file.end, language }
    }

    pub fn remaining(&self) -> Span {
        Span::new(self.at, self.end)
    }

    pub fn rest(&self) -> &'a str {
        &self.sources[self.remaining()]
    }

    pub fn is_done(&self) -> bool {
        self.at == self.end
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    pub fn take(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Span {
        let (start, rest) = (self.at, self.rest());
        self.at += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.since(start)
    }

    /// Tells whether there were any.
    pub fn skip_blanks(&mut self) -> bool {
        !self.take_while(is_blank).is_empty()
    }

    pub fn at_line_end(&self) -> bool {
        self.is_done() || self.rest().starts_with('\n')
    }

    /// Moves to the start of the next line, and gives what was left of this one.
    pub fn skip_line(&mut self) -> Span {
        let line = self.take_while(|c| c != '\n');
        self.take("\n");
        line
    }

    /// Skips a comment, if one starts here.
    pub fn skip_comment(&mut self) -> Result<bool, Diagnostic> {
        let start = self.at;
        if self.take("//") {
            self.take_while(|c| c != '\n');
        } else if self.take("/*") {
            let unclosed =
                || code::never_closed(Span::new(start, start + 2), "*/", self.sources, None);
            let found =
                self.rest().find("*/").map(|length| self.at + length + 2).ok_or_else(unclosed);
            self.at = self.or_give_up(found)?;
        }
        Ok(self.at > start)
    }

    /// Skips blanks and comments, and tells whether the line then ends.
    pub fn only_comments_left(&mut self) -> Result<bool, Diagnostic> {
        while self.skip_blanks() || self.skip_comment()? {}
        Ok(self.at_line_end())
    }

    pub fn name(&mut self) -> Option<Word> {
        if !self.rest().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return None;
        }
        let span = self.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
        Some(self.word(span))
    }

    /// A string in double quotes, which has no escapes.
    pub fn string(&mut self) -> Result<Word, Diagnostic> {
        if !self.take("\"") {
            return Err(self.expected("a string in double quotes"));
        }
        let span = self.take_while(|c| !matches!(c, '"' | '\n'));
        if self.take("\"") { Ok(self.word(span)) } else { Err(self.expected("the closing `\"`")) }
    }

    pub fn word(&self, span: Span) -> Word {
        Word { text: self.sources[span].to_owned(), span }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let c = self.rest().chars().next().unwrap_or('\n');
        names::pasted_character(c, self.at).unwrap_or_else(|| {
            let found = if c == '\n' { "the end of the line".to_owned() } else { format!("{c:?}") };
            Diagnostic::error(format!("expected {what}, found {found}"))
                .at(Span::new(self.at, self.at + c.len_utf8()))
        })
    }

    /// The `{ ... }` that starts here, with its braces.
    pub fn block(&mut self) -> Result<Span, Diagnostic> {
        if !self.rest().starts_with('{') {
            return Err(self.expected("code in braces"));
        }
        let span = self.or_give_up(code::block(self.sources, self.remaining(), self.language))?;
        self.at = span.end;
        Ok(span)
    }

    /// The `%{ ... %}` that starts here.
    pub fn percent_block(&mut self) -> Result<Code, Diagnostic> {
        let span =
            self.or_give_up(code::percent_block(self.sources, self.remaining(), self.language))?;
        self.at = span.end;
        Ok(Code { span, body: span.inside(2) })
    }

    /// An indented line of code, which goes on for as long as a comment or a string in it does.
    pub fn code_line(&mut self) -> Span {
        let start = self.at;
        let newline = Lexer::new(self.sources, self.remaining(), self.language)
            .find(|token| token.kind == Kind::Newline);
        self.at = newline.map_or(self.end, |token| token.span.end);
        self.since(start)
    }

    /// An action: code up to the first line end that is outside braces and, in Rust, all brackets.
    pub fn action(&mut self) -> Result<Span, Diagnostic> {
        let (start, rust) = (self.at, self.language == Language::Rust);
        let (mut braces, mut others, mut runaway) = (Vec::new(), Vec::new(), None);
        for token in Lexer::new(self.sources, self.remaining(), self.language) {
            match token.kind {
                Kind::Newline if braces.is_empty() && others.is_empty() => {
                    self.at = token.span.start;
                    return Ok(self.sources.trim(self.since(start)));
                }
                Kind::Punct('{') => braces.push(token.span),
                Kind::Punct('}') if braces.pop().is_none() => {
                    self.at = token.span.start;
                    return Err(
                        Diagnostic::error("this `}` closes nothing in its action").at(token.span)
                    );
                }
                Kind::Punct('(' | '[') if rust && braces.is_empty() => others.push(token.span),
                Kind::Punct(')' | ']') if braces.is_empty() => _ = others.pop(),
                _ => runaway = runaway.or(token.runaway(self.sources)),
            }
        }
        self.at = self.end;
        Err(match (braces.first(), others.first()) {
            (Some(&brace), _) => code::never_closed(brace, "}", self.sources, runaway),
            (_, Some(&other)) => code::never_closed(
                other,
                if &self.sources[other] == "(" { ")" } else { "]" },
                self.sources,
                runaway,
            ),
            _ => runaway.and_then(|quote| code::pasted_closer(self.sources, quote)).unwrap_or(
                Diagnostic::error("this string or comment is never closed")
                    .at(runaway.unwrap_or(self.since(start))),
            ),
        })
    }

    /// What is left open swallows the rest of the file.
    fn or_give_up<T>(&mut self, result: Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        result.inspect_err(|_| self.at = self.end)
    }
}

/// Adds an indented line to `blocks`, as part of the last block if that is the lines before it.
pub fn add_code_line(sources: &Sources, blocks: &mut Vec<Code>, line: Span) {
    match blocks.last_mut() {
        Some(last)
            if last.span == last.body
                && sources[Span::new(last.span.end, line.start)].trim().is_empty() =>
        {
            last.span.end = line.end;
            last.body.end = line.end;
        }
        _ => blocks.push(Code { span: line, body: line }),
    }
}
