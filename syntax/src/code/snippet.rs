//! A piece of embedded code as tokens, for the few questions that generators ask of it.

use std::cell::OnceCell;
use std::ops::Range;

use super::{Kind, Language, Lexer, Token};
use shared::{Sources, Span};

/// A function that a spec defines at its top level.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Span,
    pub params: Vec<Span>,
    /// The `{` that opens its body.
    pub body: Span,
}

/// Code without its comments. Positions count tokens; one out of range matches nothing.
pub struct Snippet<'a> {
    pub sources: &'a Sources,
    pub whole: Span,
    tokens: Vec<Token>,
    /// For a bracket, the position of its partner; the length if it has none.
    partners: Vec<usize>,
    /// Where a `let` binds a classic word, and the positions at which that variable is in scope.
    rebound: Vec<(usize, Range<usize>)>,
    /// For each position, [`Snippet::expression_end`].
    ends: OnceCell<Vec<usize>>,
}

impl<'a> Snippet<'a> {
    /// How far a question about one token looks around it.
    const MAX_LOOK: usize = 256;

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
        let (rebound, ends) = Default::default();
        let mut code = Snippet { sources, whole, tokens, partners, rebound, ends };
        code.rebound = code.rebindings();
        code
    }

    fn rebindings(&self) -> Vec<(usize, Range<usize>)> {
        const MAX_REBINDINGS: usize = 32;
        let scope = |at: usize| {
            let start = self.level(at).find(|&at| self.is(at, ";"))?;
            Some((at, start..self.level(start).last().map_or(start, |last| self.skip(last))))
        };
        let rebinds = |&at: &usize| self.text(at).starts_with("yy") && self.is_bound(at);
        (0..self.len()).filter(rebinds).take(MAX_REBINDINGS).filter_map(scope).collect()
    }

    /// Whether, at `at`, `name` is a variable of the code's own, as after `let yytext = ...;`.
    pub fn is_rebound(&self, at: usize, name: &str) -> bool {
        let covers = |(binding, scope): &(usize, Range<usize>)| {
            (*binding == at || scope.contains(&at)) && self.is(*binding, name)
        };
        self.rebound.iter().any(covers)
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

    /// The position of the `;`, `,` or closing bracket that ends the expression at `from`.
    pub fn expression_end(&self, from: usize) -> usize {
        self.ends.get_or_init(|| self.expression_ends()).get(from).copied().unwrap_or(from)
    }

    /// Works backwards, so that each token is seen once. A comma in `::<A, B>` ends nothing.
    fn expression_ends(&self) -> Vec<usize> {
        let mut ends: Vec<usize> = (0..=self.len()).collect();
        // The nearest `>` at the same level that no `<` has taken.
        let mut closers: Vec<Option<usize>> = vec![None; self.len() + 1];
        for at in (0..self.len()).rev().filter(|&at| !self.closes(at) && !self.is(at, ";")) {
            let next = self.skip(at);
            (ends[at], closers[at]) = match (self.text(at), closers[next]) {
                (",", closer) => (at, closer),
                (">", _) if self.before(at) != "-" => (ends[next], Some(at)),
                ("<", Some(closer)) => {
                    let after = if self.before(at) == ":" { closer } else { next };
                    (ends[after], closers[closer + 1])
                }
                (_, closer) => (ends[next], closer),
            };
        }
        ends
    }

    /// Splits the tokens from `from` to the end of their group at commas and semicolons, minding
    /// that `<` and `>` are brackets in declarations. Each part is a range of positions.
    pub fn declarations(&self, from: usize) -> Vec<(usize, usize)> {
        let (mut parts, mut start, mut end, mut generics) = (Vec::new(), from, from, 0usize);
        for at in self.level(from) {
            end = self.skip(at);
            match self.text(at) {
                "<" => generics += 1,
                ">" if self.before(at) != "-" => generics = generics.saturating_sub(1),
                "," | ";" if generics == 0 => {
                    parts.push((start, at));
                    start = end;
                }
                _ => {}
            }
        }
        parts.push((start, end));
        parts.retain(|(start, end)| start < end);
        parts
    }

    /// Whether the token at `at` is a name that stands by itself: not a field, a method, part of
    /// a path, or the label of a field or a macro argument.
    pub fn is_free_word(&self, at: usize) -> bool {
        let after_range = at >= 2 && self.joined(at - 2, "..");
        let after_path = at >= 2 && self.joined(at - 2, "::");
        let is_label =
            self.is(at + 1, ":") && matches!(self.before(at), "{" | "," | "(" | "|" | "pub");
        self.kind(at) == Some(Kind::Word)
            && (self.before(at) != "." || after_range)
            && !after_path
            && !self.joined(at + 1, "::")
            && !is_label
            && !self.names_format_argument(at)
            && !self.is_rebound(at, self.text(at))
            && !matches!(self.before(at), "fn" | "$")
    }

    /// Whether the name at `at` is the second `line` of `println!("{line}", line = 1)`.
    fn names_format_argument(&self, at: usize) -> bool {
        if self.before(at) != "," || self.assignment(at + 1) != Some("=") {
            return false;
        }
        let (open, placeholder) =
            (self.partner(self.group_end(at)), format!("{{{}", self.text(at)));
        let has_it =
            |at: usize| self.kind(at) == Some(Kind::Str) && self.text(at).contains(&placeholder);
        self.before(open) == "!" && self.level(open + 1).take(Self::MAX_LOOK).any(has_it)
    }

    /// The bracket that closes the group around `at`, if it is near.
    fn group_end(&self, at: usize) -> usize {
        self.level(at).take(Self::MAX_LOOK).last().map_or(at, |last| self.skip(last))
    }

    /// Whether the name at `at` is both a field and its value, as in `Place { line, column }`.
    pub fn is_shorthand(&self, at: usize) -> bool {
        if !matches!(self.before(at), "{" | ",") || !matches!(self.text(at + 1), "," | "}") {
            return false;
        }
        let close = self.group_end(at);
        let open = self.partner(close);
        // The same shape ends `if a == B { line }` and `|| -> T { line }`.
        let earlier = |&at: &usize| {
            let before = at.checked_sub(1).filter(|&before| !self.opens(before))?;
            Some(if self.closes(before) { self.partner(before).min(before) } else { before })
        };
        let mut statement = std::iter::successors(earlier(&open), earlier)
            .take(Self::MAX_LOOK)
            .take_while(|&at| !matches!(self.text(at), ";" | "," | "{") && !self.joined(at, "=>"));
        self.is(close, "}")
            && self.before(open).starts_with(char::is_uppercase)
            && !statement
                .any(|at| matches!(self.text(at), "if" | "while" | "for") || self.joined(at, "->"))
    }

    /// Whether a `break` or `continue` without a label stands at `at`.
    pub fn is_unlabelled_jump(&self, at: usize) -> bool {
        matches!(self.text(at), "break" | "continue") && self.kind(at + 1) != Some(Kind::Lifetime)
    }

    /// Whether `word` occurs outside strings and comments.
    pub fn mentions(&self, word: &str) -> bool {
        (0..self.len()).any(|at| self.is(at, word))
    }

    /// The assignment operator (`=`, `+=`, ...) that follows the place that ends before `at`.
    pub fn assignment(&self, at: usize) -> Option<&'static str> {
        let operators = ["=", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="];
        let compares = self.joined(at, "==") || self.joined(at, "=>");
        operators.into_iter().find(|operator| self.joined(at, operator) && !compares)
    }

    /// Whether the name at `at`, or a field of it, is the target of an assignment.
    pub fn is_assigned(&self, at: usize) -> bool {
        let after_fields = (at + 1..).step_by(2).find(|&at| !self.is(at, ".")).unwrap_or(at);
        self.assignment(after_fields).is_some()
    }

    /// The names that are plainly variables: of a `let`, a `for`, a closure or a function.
    pub fn bindings(&self) -> impl Iterator<Item = &'a str> {
        let is_parameter = |at: usize| match self.before(at) {
            _ if !self.text(at).starts_with(char::is_lowercase) => false,
            "for" | "mut" => true,
            "|" => matches!(self.before(at - 1), "(" | "=" | "move"),
            "(" | "," => self.is(at + 1, ":") && !self.joined(at + 1, "::"),
            _ => false,
        };
        (0..self.len())
            .filter(move |&at| self.is_bound(at) || is_parameter(at))
            .map(|at| self.text(at))
    }

    /// The names that are called: functions, and the constructors of structs and variants.
    pub fn callees(&self) -> impl Iterator<Item = &'a str> {
        let is_called = |&at: &usize| self.is(at + 1, "(") && self.is_free_word(at);
        (0..self.len()).filter(is_called).map(|at| self.text(at))
    }

    fn is_bound(&self, at: usize) -> bool {
        let first = if self.before(at) == "mut" { at - 1 } else { at };
        self.before(first) == "let"
            && matches!(self.text(at + 1), "=" | ":" | ";")
            && !self.joined(at + 1, "::")
    }

    /// The function called `name`, if this code defines it at its top level.
    pub fn function(&self, name: &str) -> Option<Function> {
        let at = self.level(0).find(|&at| self.is(at, name) && self.before(at) == "fn")?;
        let open = self.level(at).find(|&at| self.is(at, "("))?;
        let body = self.level(open).find(|&at| self.is(at, "{"))?;
        let params = self.declarations(open + 1).into_iter().map(|(from, to)| self.span(from, to));
        Some(Function { name: self.at(at), params: params.collect(), body: self.at(body) })
    }

    /// Whether the top level has `mod name`.
    pub fn declares_module(&self, name: &str) -> bool {
        self.level(0).any(|at| self.is(at, "mod") && self.is(at + 1, name))
    }

    /// Whether a `use` at the top level brings in `name`.
    pub fn imports(&self, name: &str) -> bool {
        let names = |from: usize| {
            let path = (from + 1..self.expression_end(from)).take_while(|&at| !self.is(at, "use"));
            path.map(|at| self.text(at)).any(|word| word == name)
        };
        self.level(0).any(|at| self.is(at, "use") && names(at))
    }
}
