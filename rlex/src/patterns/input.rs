//! The characters of one pattern, with `{NAME}` expanded as text, which is how lex does it.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Sources, Span};
use syntax::yacc::Word;

/// How deeply groups, repetitions and definitions may nest.
pub const MAX_NESTING: usize = 200;
/// The size of all patterns together, once definitions and counted repetitions are written out.
const MAX_SIZE: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub struct Definitions(FxHashMap<String, (Span, Span)>);

impl Definitions {
    pub fn add(&mut self, name: Word, pattern: Span) -> Result<(), Diagnostic> {
        match self.0.insert(name.text.clone(), (name.span, pattern)) {
            Some((first, _)) => Err(Diagnostic::error(format!("`{}` is defined twice", name.text))
                .at(name.span)
                .see(first, "first defined here")),
            None => Ok(()),
        }
    }

    pub fn get(&self, name: &str) -> Option<Span> {
        self.0.get(name).map(|&(_, pattern)| pattern)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

/// How much of [`MAX_SIZE`] the patterns so far have used.
#[derive(Clone, Debug, Default)]
pub struct Budget(usize);

impl Budget {
    pub fn used(&self) -> usize {
        self.0
    }

    pub fn is_spent(&self) -> bool {
        self.0 > MAX_SIZE
    }

    pub fn spend(&mut self, size: usize, span: Span) -> Result<(), Diagnostic> {
        self.0 = self.0.saturating_add(size);
        if !self.is_spent() {
            return Ok(());
        }
        Err(Diagnostic::error(format!("the patterns are over the size limit of {MAX_SIZE}"))
            .label(span, "passed here")
            .note(
                "the size counts characters and classes, with definitions and `{n,m}` written out",
            ))
    }
}

/// The name, if `text` starts with `{NAME}`.
pub fn reference(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let length = inside.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-'))?;
    let is_name = inside.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_name && inside[length..].starts_with('}')).then(|| &inside[..length])
}

/// The rule's own text, or a definition that is being expanded.
struct Frame {
    rest: Span,
    /// The `{NAME}` that opened it.
    opener: Span,
    /// Whether its end acts as a `)`.
    grouped: bool,
}

pub struct Input<'a> {
    pub sources: &'a Sources,
    current: Frame,
    outer: Vec<Frame>,
}

impl<'a> Input<'a> {
    pub fn new(sources: &'a Sources, rest: Span) -> Input<'a> {
        Input { sources, current: Frame { rest, opener: rest, grouped: true }, outer: Vec::new() }
    }

    /// What is left of the innermost text.
    pub fn rest(&self) -> &'a str {
        &self.sources[self.current.rest]
    }

    pub fn at(&self) -> usize {
        self.current.rest.start
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at().max(start))
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// The span of the next character.
    pub fn here(&self) -> Span {
        Span::new(self.at(), self.at() + self.peek().map_or(0, char::len_utf8))
    }

    pub fn skip(&mut self, bytes: usize) {
        self.current.rest.start += bytes;
    }

    pub fn take(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.skip(if found { text.len() } else { 0 });
        found
    }

    /// The next character, unless the line ends.
    pub fn next_on_line(&mut self) -> Option<char> {
        let c = self.peek().filter(|&c| c != '\n')?;
        self.skip(c.len_utf8());
        Some(c)
    }

    /// Whether a definition ends after `skipped` bytes: only blanks and a comment are left.
    fn ends_after(&self, skipped: usize) -> bool {
        let rest = &self.rest()[skipped..];
        let after_blanks = rest.trim_start_matches([' ', '\t']);
        let is_comment = after_blanks.len() < rest.len()
            && (after_blanks.starts_with("/*") || after_blanks.starts_with("//"));
        !self.outer.is_empty() && (after_blanks.is_empty() || is_comment)
    }

    pub fn at_definition_end(&self) -> bool {
        self.ends_after(0)
    }

    pub fn in_definition(&self) -> bool {
        !self.outer.is_empty()
    }

    /// Whether the whole pattern ends after `skipped` bytes.
    pub fn pattern_ends_after(&self, skipped: usize) -> bool {
        let is_end = |text: &str| text.starts_with([' ', '\t', '\n', '\r']);
        match self.outer.last() {
            None => is_end(&self.rest()[skipped..]),
            Some(outer) => {
                self.ends_after(skipped)
                    && !self.current.grouped
                    && (outer.rest.is_empty() || is_end(&self.sources[outer.rest]))
            }
        }
    }

    /// Leaves the definitions that have ended and were not put in parentheses.
    pub fn leave_ungrouped(&mut self) {
        while !self.current.grouped && self.at_definition_end() {
            self.leave();
        }
    }

    pub fn leave(&mut self) {
        if let Some(outer) = self.outer.pop() {
            self.current = outer;
        }
    }

    /// Goes on in `pattern`, the text of the `{NAME}` at `opener`.
    pub fn enter(&mut self, opener: Span, pattern: Span, grouped: bool) -> Result<(), Diagnostic> {
        let name = &self.sources[opener];
        if self.openers().any(|other| &self.sources[other] == name) {
            let error =
                Diagnostic::error(format!("`{name}` is defined in terms of itself")).at(opener);
            return Err(
                error.help("a pattern cannot nest; use `*`, start conditions or the grammar")
            );
        } else if self.outer.len() >= MAX_NESTING {
            return Err(too_deep(opener));
        }
        self.outer
            .push(std::mem::replace(&mut self.current, Frame { rest: pattern, opener, grouped }));
        Ok(())
    }

    /// Each `{NAME}` that is being expanded, from the rule's own inwards.
    pub fn openers(&self) -> impl Iterator<Item = Span> {
        self.outer.iter().chain([&self.current]).skip(1).map(|frame| frame.opener)
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(format!("the pattern is over the nesting limit of {MAX_NESTING}")).at(span)
}
