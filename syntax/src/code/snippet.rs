//! A piece of embedded code as tokens, with its brackets paired.
//!
//! What an action *means* is not to be read off these: that is the work of [`super::Summary`].

use super::{Kind, Language, Lexer, Token};
use shared::{Sources, Span};

/// Code without its comments. Positions count tokens; one out of range matches nothing.
pub struct Snippet<'a> {
    pub sources: &'a Sources,
    pub whole: Span,
    tokens: Vec<Token>,
    /// For a bracket, the position of its partner; the length if it has none.
    partners: Vec<usize>,
}

impl<'a> Snippet<'a> {
    pub fn new(sources: &'a Sources, whole: Span, language: Language) -> Snippet<'a> {
        let tokens: Vec<Token> = Lexer::new(sources, whole, language)
            .filter(|token| !matches!(token.kind, Kind::Comment | Kind::Newline))
            .collect();
        let mut partners = vec![tokens.len(); tokens.len()];
        let mut open = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Punct('(' | '[' | '{') => open.push(at),
                Kind::Punct(')' | ']' | '}') => {
                    if let Some(opener) = open.pop() {
                        (partners[opener], partners[at]) = (at, opener);
                    }
                }
                _ => {}
            }
        }
        Snippet { sources, whole, tokens, partners }
    }

    pub fn rust(sources: &'a Sources, whole: Span) -> Snippet<'a> {
        Snippet::new(sources, whole, Language::Rust)
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    /// Whether the code does nothing: it is only braces and semicolons.
    pub fn is_blank(&self) -> bool {
        self.tokens.iter().all(|token| matches!(token.kind, Kind::Punct('{' | '}' | ';')))
    }

    pub fn kind(&self, at: usize) -> Option<Kind> {
        self.tokens.get(at).map(|token| token.kind)
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| &self.sources[token.span])
    }

    /// The text of the token before `at`.
    pub fn before(&self, at: usize) -> &'a str {
        self.text(at.wrapping_sub(1))
    }

    pub fn is(&self, at: usize, text: &str) -> bool {
        self.text(at) == text
    }

    /// Whether `operator` starts at `at`, with nothing between its characters.
    pub fn joined(&self, at: usize, operator: &str) -> bool {
        let rest = |token: &Token| &self.sources[Span::new(token.span.start, self.whole.end)];
        self.tokens.get(at).is_some_and(|token| rest(token).starts_with(operator))
    }

    /// The span of one token.
    pub fn at(&self, at: usize) -> Span {
        self.span(at, at + 1)
    }

    /// The span of the tokens `from..to`.
    pub fn span(&self, from: usize, to: usize) -> Span {
        let start = self.tokens.get(from).map_or(self.whole.end, |token| token.span.start);
        let last = to.min(self.len()).checked_sub(1).filter(|&last| last >= from);
        Span::new(start, last.map_or(start, |last| self.tokens[last].span.end))
    }

    /// The position of the first token that starts at or after `offset`.
    pub fn position(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    pub fn opens(&self, at: usize) -> bool {
        matches!(self.kind(at), Some(Kind::Punct('(' | '[' | '{')))
    }

    pub fn closes(&self, at: usize) -> bool {
        matches!(self.kind(at), Some(Kind::Punct(')' | ']' | '}')))
    }

    /// The position of the bracket that matches the one at `at`.
    pub fn partner(&self, at: usize) -> usize {
        self.partners.get(at).copied().unwrap_or(self.len())
    }

    /// The position after the token at `at`, or after the group that it opens.
    pub fn skip(&self, at: usize) -> usize {
        if self.opens(at) { (self.partner(at) + 1).min(self.len()) } else { at + 1 }
    }

    /// The positions from `from` to the end of the enclosing group, not entering inner groups.
    pub fn level(&self, from: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(from), |&at| Some(self.skip(at)))
            .take_while(|&at| at < self.len() && !self.closes(at))
    }

    /// In a type, 1 for a `<` and -1 for a `>`.
    pub fn angle(&self, at: usize) -> isize {
        isize::from(self.is(at, "<")) - isize::from(self.is(at, ">") && self.before(at) != "-")
    }

    /// Splits the tokens from `from` to the end of their group at commas and semicolons, minding
    /// that `<` and `>` are brackets in declarations. Each part is a range of positions.
    pub fn declarations(&self, from: usize) -> Vec<(usize, usize)> {
        let (mut parts, mut start, mut end, mut generics) = (Vec::new(), from, from, 0);
        for at in self.level(from) {
            end = self.skip(at);
            generics = (generics + self.angle(at)).max(0);
            if generics == 0 && matches!(self.text(at), "," | ";") {
                parts.push((start, at));
                start = end;
            }
        }
        parts.push((start, end));
        parts.retain(|(start, end)| start < end);
        parts
    }

    /// Each name and keyword, outside strings and comments.
    pub fn words(&self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).filter(|&at| self.kind(at) == Some(Kind::Word)).map(|at| self.text(at))
    }

    /// Whether `word` occurs outside strings and comments.
    pub fn mentions(&self, word: &str) -> bool {
        (0..self.len()).any(|at| self.is(at, word))
    }
}
