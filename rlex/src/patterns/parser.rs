//! The operators of a pattern, by recursive descent to a bounded depth.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use shared::escape::Unit;
use shared::{Diagnostic, Diagnostics, Lint, Sources, Span, names};

use super::Pattern;
use super::class::range;
use super::input::{Budget, Definitions, Input, MAX_NESTING, reference, too_deep};
use crate::read::Options;

const MAX_REPEAT: u32 = 32_767;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub sources: &'a Sources,
    pub definitions: &'a Definitions,
    pub options: &'a Options,
}

/// Reads the pattern that `rest` starts with, and gives its span.
pub fn parse(
    context: Context,
    rest: Span,
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Result<(Pattern, Span), Diagnostic> {
    let flags = Flags { caseless: context.options.caseless, ..Flags::default() };
    let input = Input::new(context.sources, rest);
    let mut parser = Parser { context, input, flags, depth: 0, budget, lazy: None, warning: None };
    let mut pattern = parser.pattern().map_err(|error| match parser.input.openers().next() {
        Some(opener) if error.span() != Some(opener) => error.see(opener, "used here"),
        _ => error,
    })?;
    if context.options.unicode {
        pattern.admit_invalid_bytes();
    }
    // A definition is warned of once, however often it is used.
    let warning = parser.warning.filter(|warning| !diagnostics.contains(warning));
    diagnostics.extend(warning);
    Ok((pattern, parser.input.since(rest.start)))
}

fn escape_help(c: char) -> String {
    format!("to match that very character, write `{}`", c.escape_unicode())
}

/// The ASCII characters that the first part of `hir` can start with, a bit for each.
fn starts(hir: &Hir) -> u128 {
    let bits = |low: u32, high: u32| (low..=high.min(127)).fold(0, |all, c| all | 1u128 << c);
    match hir.kind() {
        HirKind::Literal(text) => bits(text.0[0].into(), text.0[0].into()),
        HirKind::Class(Class::Bytes(set)) => {
            set.iter().fold(0, |all, range| all | bits(range.start().into(), range.end().into()))
        }
        HirKind::Class(Class::Unicode(set)) => {
            set.iter().fold(0, |all, range| all | bits(range.start().into(), range.end().into()))
        }
        HirKind::Alternation(choices) => choices.iter().fold(0, |all, hir| all | starts(hir)),
        other => other.subs().first().map_or(0, starts),
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub caseless: bool,
    dot_all: bool,
    /// `(?x:`: white space and comments mean nothing.
    spaced: bool,
}

/// Part of a pattern. A set stays one for as long as `{-}` or `{+}` might follow.
struct Node {
    form: Form,
    height: usize,
}

enum Form {
    Set(ClassUnicode),
    Other(Hir),
}

impl From<ClassUnicode> for Node {
    fn from(set: ClassUnicode) -> Node {
        Node { form: Form::Set(set), height: 0 }
    }
}

pub(super) struct Parser<'a> {
    pub context: Context<'a>,
    pub input: Input<'a>,
    pub flags: Flags,
    pub budget: &'a mut Budget,
    depth: usize,
    /// A `*?` or `+?` that has just been read, and the [`starts`] of what it repeats.
    lazy: Option<(Span, u128)>,
    /// The first; one for each pattern is enough.
    warning: Option<Diagnostic>,
}

impl Parser<'_> {
    pub fn warn(&mut self, warning: Diagnostic) {
        self.warning.get_or_insert(warning);
    }

    fn pattern(&mut self) -> Result<Pattern, Diagnostic> {
        self.peek()?;
        let at_line_start = self.input.take("^");
        // `^$` and `^/x` match nothing but a place.
        let head = if at_line_start && self.at_context()? {
            Hir::empty()
        } else {
            self.hir_of(Self::alternation)?
        };
        let mut tail =
            if self.input.take("/") { Some(self.hir_of(Self::alternation)?) } else { None };
        if self.input.take("$") {
            tail = Some(Hir::concat(tail.into_iter().chain([Hir::literal(*b"\n")]).collect()));
        }
        let error = |message: &str, span| Diagnostic::error(message).at(span);
        match self.peek()? {
            None => Ok(Pattern::new(at_line_start, head, tail)),
            Some('/') => {
                Err(error("a pattern has at most one `/`, for trailing context", self.input.here())
                    .help("the character itself is written \"/\""))
            }
            Some(_) => Err(error("this `)` closes nothing", self.input.here())
                .help("the character itself is written \")\"")),
        }
    }

    /// The next character that means something; none at the end of the pattern or of a definition.
    fn peek(&mut self) -> Result<Option<char>, Diagnostic> {
        loop {
            self.input.leave_ungrouped();
            let (here, rest) = (self.input.here(), self.input.rest());
            let comment = if rest.starts_with("(?#") {
                Some(")")
            } else {
                (self.flags.spaced && rest.starts_with("/*")).then_some("*/")
            };
            match self.input.peek() {
                _ if self.input.at_definition_end() => return Ok(None),
                _ if comment.is_some() => {
                    let closer = comment.unwrap_or_default();
                    let length = rest[2..].find(closer).ok_or_else(|| {
                        Diagnostic::error("this comment is never closed").at(here)
                    })?;
                    self.input.skip(2 + length + closer.len());
                }
                Some(' ' | '\t' | '\n' | '\r') if self.flags.spaced => {
                    self.input.skip(rest.len() - rest.trim_ascii_start().len());
                }
                Some(' ' | '\t') if self.input.in_definition() => {
                    let before = &self.input.sources.text()[..here.start];
                    let help = match before.ends_with(" =") || before.ends_with("\t=") {
                        true => "a definition has no `=`: it is just `NAME pattern`",
                        false => "write it \" \", or take it out",
                    };
                    let message = "a blank ends a pattern, so a definition cannot hold one";
                    return Err(Diagnostic::error(message).at(here).help(help));
                }
                None | Some(' ' | '\t' | '\n' | '\r') => return Ok(None),
                Some(c) => match self.definition()? {
                    Some((opener, text)) if !self.is_grouped(text) => {
                        self.input.skip(opener.range().len());
                        self.budget.spend(1, opener)?;
                        self.input.enter(opener, text, false)?;
                    }
                    _ => return Ok(Some(c)),
                },
            }
        }
    }

    /// The span of the `{NAME}` that comes next, if one does, and of its text.
    fn definition(&self) -> Result<Option<(Span, Span)>, Diagnostic> {
        let Some(name) = reference(self.input.rest()) else { return Ok(None) };
        let opener = Span::new(self.input.at(), self.input.at() + name.len() + 2);
        let definitions = self.context.definitions;
        let undefined = || {
            let error = Diagnostic::error(format!("`{name}` is not defined"))
                .at(opener)
                .suggest(name, definitions.names());
            let help =
                format!("write `{name} pattern` before the first `%%`, from the first column");
            if error.notes.is_empty() { error.help(help) } else { error }
        };
        Ok(Some((opener, definitions.get(name).ok_or_else(undefined)?)))
    }

    /// flex puts a definition in parentheses unless that would disarm a `^` or a `$`.
    fn is_grouped(&self, text: Span) -> bool {
        let text = self.input.sources[text].trim_end();
        !self.context.options.lex_compat && !text.starts_with('^') && !text.ends_with('$')
    }

    fn at_context(&mut self) -> Result<bool, Diagnostic> {
        Ok(match self.peek()? {
            Some('$') => self.depth == 0 && self.input.pattern_ends_after(1),
            next => next == Some('/'),
        })
    }

    fn hir(&self, node: Node) -> Hir {
        match node.form {
            Form::Set(set) => self.set_to_hir(set),
            Form::Other(hir) => hir,
        }
    }

    fn hir_of(
        &mut self,
        read: fn(&mut Self) -> Result<Node, Diagnostic>,
    ) -> Result<Hir, Diagnostic> {
        read(self).map(|node| self.hir(node))
    }

    fn combine(&self, mut nodes: Vec<Node>, join: fn(Vec<Hir>) -> Hir) -> Node {
        if nodes.len() == 1 {
            return nodes.remove(0);
        }
        let height = nodes.iter().map(|node| node.height).max().unwrap_or(0);
        Node {
            form: Form::Other(join(nodes.into_iter().map(|node| self.hir(node)).collect())),
            height,
        }
    }

    fn alternation(&mut self) -> Result<Node, Diagnostic> {
        let mut choices = vec![self.series()?];
        while self.input.take("|") {
            self.lazy = None;
            choices.push(self.series()?);
        }
        Ok(self.combine(choices, Hir::alternation))
    }

    /// `r+?` is an optional `r+`. That is a surprise only where `r` can run over what comes next.
    fn after_lazy(&mut self, span: Span, repeated: u128, next: Node) -> Node {
        let (height, next) = (next.height, self.hir(next));
        if starts(&next) & repeated != 0 {
            let message = "lex has no lazy repetition: the longest match always wins";
            let help = "leave the closer out of what repeats, as in `\\\"[^\"]*\\\"`, or use a start condition";
            self.warn(Diagnostic::warning(Lint::Other, message).at(span).help(help));
        }
        Node { form: Form::Other(next), height }
    }

    fn series(&mut self) -> Result<Node, Diagnostic> {
        let Options { posix, lex_compat, .. } = *self.context.options;
        let (mut parts, series_start) = (Vec::new(), self.budget.used());
        while !matches!(self.peek()?, None | Some('|' | ')')) && !self.at_context()? {
            let mut size_before = self.budget.used();
            let lazy = self.lazy.take();
            let mut node = self.set_operations()?;
            if let Some((span, repeated)) = lazy {
                node = self.after_lazy(span, repeated, node);
            }
            while let Some((min, max, span)) = self.repetition()? {
                if (posix || lex_compat) && self.input.sources[span].starts_with('{') {
                    parts.push(node);
                    (node, size_before) =
                        (self.combine(std::mem::take(&mut parts), Hir::concat), series_start);
                }
                let copies = max.unwrap_or(min).saturating_sub(1) as usize;
                self.budget
                    .spend((self.budget.used() - size_before).saturating_mul(copies), span)?;
                let height = Some(node.height + 1)
                    .filter(|&height| height <= MAX_NESTING)
                    .ok_or_else(|| too_deep(span))?;
                let repetition =
                    Repetition { min, max, greedy: true, sub: Box::new(self.hir(node)) };
                if max.is_none() && self.input.rest().starts_with('?') {
                    let span = Span::new(span.start, self.input.at() + 1);
                    self.lazy = Some((span, starts(&repetition.sub)));
                }
                node = Node { form: Form::Other(Hir::repetition(repetition)), height };
            }
            parts.push(node);
        }
        if parts.is_empty() {
            let help = match self.input.peek() {
                Some(c @ ('/' | '$' | '|' | ')')) => {
                    format!("the character itself is written \"{c}\"")
                }
                _ if self.input.sources.text()[..self.input.at()].ends_with('(') => {
                    "a parenthesis to be matched is written \"(\"".to_owned()
                }
                _ => "a blank ends the pattern; a blank to be matched is written \" \"".to_owned(),
            };
            return Err(Diagnostic::error("expected something to match here")
                .at(self.input.here())
                .help(help));
        }
        Ok(self.combine(parts, Hir::concat))
    }

    /// `*`, `+`, `?`, `{n}`, `{n,}` or `{n,m}`.
    fn repetition(&mut self) -> Result<Option<(u32, Option<u32>, Span)>, Diagnostic> {
        let next = self.peek()?;
        let (start, rest) = (self.input.at(), self.input.rest());
        let (min, max, length) = match next {
            Some('*') => (0, None, 1),
            Some('+') => (1, None, 1),
            Some('?') => (0, Some(1), 1),
            Some('{') if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                let end =
                    1 + rest[1..].find(|c: char| !c.is_ascii_digit() && c != ',').unwrap_or(0);
                let error =
                    |message: &str| Diagnostic::error(message).at(Span::new(start, start + end));
                if !rest[end..].starts_with('}') || rest[..end].matches(',').count() > 1 {
                    return Err(error("a repetition is `{n}`, `{n,}` or `{n,m}`, without blanks"));
                }
                let count = |digits: &str| {
                    let count = digits.parse().ok().filter(|&count| count <= MAX_REPEAT);
                    count.ok_or_else(|| {
                        error(&format!("this is over the repetition limit of {MAX_REPEAT}"))
                    })
                };
                let (low, high) =
                    rest[1..end].split_once(',').unwrap_or((&rest[1..end], &rest[1..end]));
                let (min, max) = (
                    count(low)?,
                    Some(high).filter(|high| !high.is_empty()).map(count).transpose()?,
                );
                if max.is_some_and(|max| max < min) {
                    return Err(error("the most repetitions are fewer than the least"));
                }
                (min, max, end + 1)
            }
            _ => return Ok(None),
        };
        self.input.skip(length);
        Ok(Some((min, max, self.input.since(start))))
    }

    fn set_operations(&mut self) -> Result<Node, Diagnostic> {
        let mut node = self.atom()?;
        loop {
            self.peek()?;
            let start = self.input.at();
            let subtracts = self.input.take("{-}");
            if !subtracts && !self.input.take("{+}") {
                return Ok(node);
            }
            let misuse = Diagnostic::error(
                "`{-}` and `{+}` go between two classes, as in `[a-z]{-}[aeiou]`",
            )
            .at(self.input.since(start));
            self.peek()?.ok_or_else(|| misuse.clone())?;
            let (Form::Set(left), Form::Set(right)) = (&mut node.form, self.atom()?.form) else {
                return Err(misuse);
            };
            if subtracts { left.difference(&right) } else { left.union(&right) }
        }
    }

    fn atom(&mut self) -> Result<Node, Diagnostic> {
        let here = self.input.here();
        self.budget.spend(1, here)?;
        if let Some((opener, text)) = self.definition()? {
            self.input.skip(opener.range().len());
            self.input.enter(opener, text, true)?;
            let node = self.nested(opener, self.flags)?;
            if self.peek()?.is_some() {
                return Err(self.unfinished(None));
            }
            self.input.leave();
            return Ok(node);
        } else if let Some(set) = self.property()? {
            return Ok(set.into());
        } else if self.input.peek() == Some('[') {
            return Ok(self.bracket()?.into());
        } else if self.input.rest().starts_with("<<EOF>>") {
            let error = Diagnostic::error("`<<EOF>>` cannot be part of a pattern")
                .at(Span::new(here.start, here.start + "<<EOF>>".len()));
            return Err(
                error.help("it is a rule of its own, with at most start conditions before it")
            );
        }
        let quote = |c: char| format!("the character itself is written \"{c}\"");
        let unit = match self.input.next_on_line().unwrap_or('\n') {
            '(' => return self.group(here),
            '"' => return self.string(here),
            '.' => {
                return Ok(if self.flags.dot_all {
                    self.everything()
                } else {
                    self.complement(&range('\n', '\n'))
                }
                .into());
            }
            c @ ('*' | '+' | '?') => {
                return Err(Diagnostic::error(format!(
                    "this `{c}` follows nothing that it could repeat"
                ))
                .at(here)
                .help(quote(c)));
            }
            '{' => {
                let error =
                    Diagnostic::error("this `{` starts neither `{NAME}` nor `{n,m}`").at(here);
                return Err(
                    error.help(format!("an action needs a blank before it; {}", quote('{')))
                );
            }
            '}' => {
                return Err(Diagnostic::error("this `}` closes nothing").at(here).help(quote('}')));
            }
            '\\' => self.escape(here.start)?,
            c => {
                self.check_pasted(c, here)?;
                Unit::Char(c)
            }
        };
        Ok(self.literal(unit, self.input.since(here.start)))
    }

    /// An apostrophe or a dash might be meant as it stands; a space or a double quote hardly is.
    fn check_pasted(&mut self, c: char, span: Span) -> Result<(), Diagnostic> {
        let Some(error) = names::pasted_character(c, span.start) else { return Ok(()) };
        if c.is_whitespace() || matches!(c, '“' | '”') {
            return Err(error.help(escape_help(c)));
        }
        self.warn_if_pasted(c, span.start);
        Ok(())
    }

    pub fn warn_if_pasted(&mut self, c: char, offset: usize) {
        if let Some(Diagnostic { message, labels, .. }) = names::pasted_character(c, offset) {
            let warning = Diagnostic { labels, ..Diagnostic::warning(Lint::Other, message) };
            self.warn(warning.help(escape_help(c)));
        }
    }

    fn literal(&mut self, unit: Unit, span: Span) -> Node {
        let units = self.units(unit, span).into_iter().map(|c| self.folded(range(c, c)).into());
        self.combine(units.collect(), Hir::concat)
    }

    fn string(&mut self, open: Span) -> Result<Node, Diagnostic> {
        let (mut parts, mut pasted) = (Vec::new(), None);
        while !self.input.take("\"") {
            let start = self.input.at();
            let unit = match self.input.next_on_line() {
                Some('\\') => self.escape(start)?,
                Some(c) => {
                    pasted = pasted.or_else(|| names::pasted_character(c, start));
                    if c.is_whitespace() {
                        self.warn_if_pasted(c, start);
                    }
                    Unit::Char(c)
                }
                None => {
                    return Err(pasted.unwrap_or(
                        Diagnostic::error("this `\"` is not closed on its line")
                            .at(open)
                            .help("the character itself is written \\\""),
                    ));
                }
            };
            self.budget.spend(1, open)?;
            parts.push(self.literal(unit, self.input.since(start)));
        }
        Ok(self.combine(parts, Hir::concat))
    }

    fn group(&mut self, open: Span) -> Result<Node, Diagnostic> {
        let mut flags = self.flags;
        if self.input.take("?") {
            let mut on = true;
            while !self.input.take(":") {
                let here = self.input.here();
                match self.input.next_on_line() {
                    Some('i') => flags.caseless = on,
                    Some('s') => flags.dot_all = on,
                    Some('x') => flags.spaced = on,
                    Some('-') => on = false,
                    _ => {
                        let error = Diagnostic::error(
                            "expected the flags `i`, `s` or `x` and then `:`, as in `(?i:abc)`",
                        )
                        .at(here);
                        return Err(
                            error.note("lex has no look-around; `a/b` matches `a` only before `b`")
                        );
                    }
                }
            }
        }
        let node = self.nested(open, flags)?;
        if self.input.take(")") { Ok(node) } else { Err(self.unfinished(Some(open))) }
    }

    fn nested(&mut self, open: Span, flags: Flags) -> Result<Node, Diagnostic> {
        if self.depth == MAX_NESTING {
            return Err(too_deep(open));
        }
        let outer = std::mem::replace(&mut self.flags, flags);
        self.depth += 1;
        let node = self.alternation()?;
        self.depth -= 1;
        self.flags = outer;
        Ok(node)
    }

    /// Why the group at `open`, or a definition, stops short.
    fn unfinished(&self, open: Option<Span>) -> Diagnostic {
        match (self.input.peek(), open) {
            (Some('/'), _) => {
                Diagnostic::error("trailing context cannot be inside parentheses or a definition")
                    .at(self.input.here())
                    .help("the character itself is written \"/\"")
            }
            (_, Some(open)) => Diagnostic::error("this `(` is never closed")
                .at(open)
                .see(self.input.here(), "the pattern ends here"),
            (_, None) => Diagnostic::error("this `)` closes nothing").at(self.input.here()),
        }
    }
}
