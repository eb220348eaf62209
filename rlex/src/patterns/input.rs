//! The tokens of one pattern, with `{NAME}` expanded in place, which is how lex does it.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Sources, Span};
use syntax::lex::{Kind, Node};
use syntax::yacc::Word;

/// How deeply groups, repetitions and definitions may nest.
pub const MAX_NESTING: usize = 200;
/// The size of all patterns together, once definitions and counted repetitions are written out.
const MAX_SIZE: usize = 1_000_000;

/// A pattern of the tree without its nesting, which expansion can change.
#[derive(Clone, Debug)]
pub struct Written {
    pub span: Span,
    tokens: Vec<(Kind, Span)>,
}

impl Written {
    pub fn of(pattern: Node) -> Written {
        let tokens = pattern.tokens().map(|token| (token.kind(), token.span())).collect();
        Written { span: pattern.span(), tokens }
    }
}

/// Each with the place of its name.
#[derive(Clone, Debug, Default)]
pub struct Definitions(FxHashMap<String, (Span, Written)>);

impl Definitions {
    pub fn add(&mut self, name: Word, pattern: Node) -> Result<(), Diagnostic> {
        match self.0.insert(name.text.clone(), (name.span, Written::of(pattern))) {
            Some((first, _)) => Err(Diagnostic::error(format!("`{}` is defined twice", name.text))
                .at(name.span)
                .see(first, "first defined here")),
            None => Ok(()),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Written> {
        self.0.get(name).map(|(_, pattern)| pattern)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

/// How much of the size limit the patterns so far have used.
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

/// The rule's own pattern, or a definition that is being expanded.
struct Frame<'a> {
    /// What is left. It may start inside the first token, of which the rest is then plain text.
    rest: Span,
    tokens: &'a [(Kind, Span)],
    /// The `{NAME}` that opened it.
    opener: Span,
    /// Whether its end acts as a `)`.
    grouped: bool,
}

impl Frame<'_> {
    fn new(pattern: &Written, opener: Span, grouped: bool) -> Frame<'_> {
        Frame { rest: pattern.span, tokens: &pattern.tokens, opener, grouped }
    }
}

pub struct Input<'a> {
    pub sources: &'a Sources,
    current: Frame<'a>,
    outer: Vec<Frame<'a>>,
}

impl<'a> Input<'a> {
    pub fn new(sources: &'a Sources, pattern: &'a Written) -> Input<'a> {
        Input { sources, current: Frame::new(pattern, pattern.span, true), outer: Vec::new() }
    }

    /// What is left of the innermost pattern.
    pub fn rest(&self) -> &'a str {
        &self.sources[self.current.rest]
    }

    pub fn at(&self) -> usize {
        self.current.rest.start
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at().max(start))
    }

    /// The kind of the next token of the innermost pattern.
    pub fn kind(&self) -> Option<Kind> {
        let &(kind, span) = self.current.tokens.first()?;
        Some(if span.start < self.at() { Kind::Text } else { kind })
    }

    /// The span of the next token.
    pub fn token(&self) -> Span {
        Span::new(self.at(), self.current.tokens.first().map_or(self.at(), |(_, span)| span.end))
    }

    /// The span of the next character, which may be the one that ends the pattern.
    pub fn here(&self) -> Span {
        let next = self.sources.text()[self.at()..].chars().next();
        Span::new(self.at(), self.at() + next.map_or(0, char::len_utf8))
    }

    pub fn skip(&mut self, bytes: usize) {
        let Frame { rest, tokens, .. } = &mut self.current;
        rest.start += bytes;
        while tokens.first().is_some_and(|(_, span)| span.end <= rest.start) {
            *tokens = &tokens[1..];
        }
    }

    /// Takes the next token if it is of this kind.
    pub fn take(&mut self, kind: Kind) -> Option<Span> {
        let span = (self.kind() == Some(kind)).then(|| self.token())?;
        self.skip(span.range().len());
        Some(span)
    }

    /// The next character, unless the line or the pattern ends.
    pub fn next_on_line(&mut self) -> Option<char> {
        let c = self.rest().chars().next().filter(|&c| c != '\n')?;
        self.skip(c.len_utf8());
        Some(c)
    }

    /// Whether the next token is the last of the whole pattern.
    pub fn at_last_token(&self) -> bool {
        self.current.tokens.len() == 1 && self.outer.iter().all(|frame| frame.tokens.is_empty())
    }

    /// Leaves the definitions that have ended and were not put in parentheses.
    pub fn leave_ungrouped(&mut self) {
        while !self.current.grouped && self.current.tokens.is_empty() {
            self.leave();
        }
    }

    pub fn leave(&mut self) {
        if let Some(outer) = self.outer.pop() {
            self.current = outer;
        }
    }

    /// Goes on in `pattern`, the definition of the `{NAME}` that comes next.
    pub fn enter(&mut self, pattern: &'a Written, grouped: bool) -> Result<(), Diagnostic> {
        let opener = self.token();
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
        self.take(Kind::Reference);
        self.outer.push(std::mem::replace(&mut self.current, Frame::new(pattern, opener, grouped)));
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
