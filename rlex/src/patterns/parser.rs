//! The operators of a pattern, by recursive descent to a bounded depth.

use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, HirKind, Repetition};
use shared::escape::Unit;
use shared::{Diagnostic, Diagnostics, Edit, Lint, Span, names};
use syntax::lex::{Kind, Node as Syntax};

use super::Pattern;
use super::class::range;
use super::input::{Budget, Input, MAX_NESTING, Written, too_deep};
use super::state::{Context, Dialect, Flags, Parser};

const MAX_REPEAT: u32 = 32_767;

/// Gives nothing after an error, which it has reported unless that has been done before.
pub fn parse(
    context: Context,
    pattern: Syntax,
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Option<Pattern> {
    let flags = Flags { caseless: context.dialect.caseless, ..Flags::default() };
    let written = Written::of(pattern);
    let input = Input::new(context.sources, &written);
    let mut parser = Parser {
        context,
        input,
        flags,
        depth: 0,
        budget,
        in_class: false,
        lazy: None,
        warning: None,
    };
    let (mut pattern, problem) = match parser.pattern() {
        Ok(pattern) => (Some(pattern), parser.warning),
        Err(_) if parser.at_doubtful_name() => (None, None),
        Err(error) => match parser.input.openers().next() {
            Some(opener) if error.span() != Some(opener) => {
                (None, Some(error.see(opener, "used here")))
            }
            _ => (None, Some(error)),
        },
    };
    // A definition is spoken of once, however often it is used.
    let is_known = |new: &Diagnostic| {
        diagnostics.iter().any(|old| old.span() == new.span() && old.message == new.message)
    };
    diagnostics.extend(problem.filter(|problem| !is_known(problem)));
    pattern.iter_mut().filter(|_| context.dialect.unicode).for_each(Pattern::admit_invalid_bytes);
    pattern
}

/// For an operator at `span` that was probably meant as a character.
fn unquoted(message: impl Into<String>, span: Span, c: char) -> Diagnostic {
    let quoted = format!("\"{c}\"");
    let error = Diagnostic::error(message).at(span);
    error.help(format!("the character itself is written {quoted}")).replace(span, &quoted)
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

/// The least and the most of `{n}`, `{n,}` or `{n,m}`.
fn bounds(count: &str) -> Result<(u32, Option<u32>), String> {
    let inside = count[1..].strip_suffix('}').filter(|inside| inside.matches(',').count() <= 1);
    let inside = inside.ok_or("a repetition is `{n}`, `{n,}` or `{n,m}`, without blanks")?;
    let number = |digits: &str| {
        let number = digits.parse().ok().filter(|&number| number <= MAX_REPEAT);
        number.ok_or_else(|| format!("this is over the repetition limit of {MAX_REPEAT}"))
    };
    let (low, high) = inside.split_once(',').unwrap_or((inside, inside));
    let (min, max) = (number(low)?, (!high.is_empty()).then(|| number(high)).transpose()?);
    if max.is_some_and(|max| max < min) {
        return Err("the most repetitions are fewer than the least".to_owned());
    }
    Ok((min, max))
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

impl<'a> Parser<'a> {
    fn pattern(&mut self) -> Result<Pattern, Diagnostic> {
        self.peek()?;
        let at_line_start = self.input.take(Kind::Caret).is_some();
        // `^$` and `^/x` match nothing but a place.
        let head = if at_line_start && self.at_context()? {
            Hir::empty()
        } else {
            self.hir_of(Self::alternation)?
        };
        let slash = self.input.take(Kind::Slash);
        let mut tail = slash.map(|_| self.hir_of(Self::alternation)).transpose()?;
        if self.input.take(Kind::Dollar).is_some() {
            tail = Some(Hir::concat(tail.into_iter().chain([Hir::literal(*b"\n")]).collect()));
        }
        let (next, here) = (self.peek()?, self.input.here());
        match next {
            None => Ok(Pattern::new(at_line_start, head, tail)),
            Some(Kind::Slash) => {
                Err(unquoted("a pattern has at most one `/`, for trailing context", here, '/'))
            }
            Some(_) => Err(unquoted("this `)` closes nothing", here, ')')),
        }
    }

    /// The next token that means something; none at the end of the pattern or of a definition.
    fn peek(&mut self) -> Result<Option<Kind>, Diagnostic> {
        loop {
            self.input.leave_ungrouped();
            let (Some(kind), token) = (self.input.kind(), self.input.token()) else {
                return Ok(None);
            };
            let (rest, here) = (self.input.rest(), self.input.here());
            match kind {
                Kind::Space | Kind::Comment if self.flags.spaced || rest.starts_with("(?#") => {
                    self.input.take(kind);
                }
                Kind::Space => return Err(self.blank_in_definition(token)),
                Kind::Comment => {
                    let error = Diagnostic::error("a comment needs a blank before it").at(here);
                    return Err(error.replace(here, " /"));
                }
                Kind::Stray if !rest.starts_with(['{', '}']) => {
                    return Err(Diagnostic::error("this comment is never closed").at(here));
                }
                _ => match self.definition()? {
                    Some(pattern) if !self.is_grouped(pattern) => {
                        self.budget.spend(1, token)?;
                        self.input.enter(pattern, false)?;
                    }
                    _ => return Ok(Some(kind)),
                },
            }
        }
    }

    fn blank_in_definition(&self, blanks: Span) -> Diagnostic {
        let before = &self.input.sources.text()[..blanks.start];
        let message = "a blank ends a pattern, so a definition cannot hold one";
        let error = Diagnostic::error(message).at(self.input.here());
        if before.ends_with(" =") || before.ends_with("\t=") {
            let help = "a definition has no `=`: it is just `NAME pattern`";
            return error.help(help).replace(Span::new(blanks.start - 1, blanks.end), "");
        }
        let quoted = format!("\"{}\"", &self.input.sources[blanks]);
        error.help("write it \" \", or take it out").replace(blanks, "").replace(blanks, &quoted)
    }

    /// The name of the `{NAME}` that comes next, if one does.
    fn reference(&self) -> Option<Span> {
        (self.input.kind() == Some(Kind::Reference)).then(|| self.input.token().inside(1))
    }

    /// Whether reading has stopped at a name whose definition may lie in damaged text.
    fn at_doubtful_name(&self) -> bool {
        let Context { sources, definitions, doubtful, .. } = self.context;
        let name = self.reference().map(|name| &sources[name]);
        name.is_some_and(|name| definitions.get(name).is_none() && doubtful.contains(name))
    }

    /// The definition of the `{NAME}` that comes next, if one does.
    fn definition(&self) -> Result<Option<&'a Written>, Diagnostic> {
        let Some(span) = self.reference() else { return Ok(None) };
        let (name, definitions) = (&self.context.sources[span], self.context.definitions);
        let undefined = || {
            let error = Diagnostic::error(format!("`{name}` is not defined"))
                .at(self.input.token())
                .suggest_at(span, name, definitions.names());
            let help =
                format!("write `{name} pattern` before the first `%%`, from the first column");
            if error.notes.is_empty() { error.help(help) } else { error }
        };
        definitions.get(name).ok_or_else(undefined).map(Some)
    }

    /// flex puts a definition in parentheses unless that would disarm a `^` or a `$`.
    fn is_grouped(&self, definition: &Written) -> bool {
        let text = &self.input.sources[definition.span];
        !self.context.dialect.lex_compat && !text.starts_with('^') && !text.ends_with('$')
    }

    fn at_context(&mut self) -> Result<bool, Diagnostic> {
        Ok(match self.peek()? {
            Some(Kind::Dollar) => self.depth == 0 && self.input.at_last_token(),
            next => next == Some(Kind::Slash),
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
        while self.input.take(Kind::Bar).is_some() {
            self.lazy = None;
            choices.push(self.series()?);
        }
        // regex-syntax simplifies nothing across a group that captures.
        let kept = |sub| Hir::capture(Capture { index: 1, name: None, sub: Box::new(sub) });
        if self.context.dialect.as_written && choices.len() > 1 {
            let keep =
                |node: Node| Node { height: node.height, form: Form::Other(kept(self.hir(node))) };
            choices = choices.into_iter().map(keep).collect();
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
        let Dialect { posix, lex_compat, .. } = self.context.dialect;
        let (mut parts, series_start) = (Vec::new(), self.budget.used());
        while !matches!(self.peek()?, None | Some(Kind::Bar | Kind::CloseGroup))
            && !self.at_context()?
        {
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
            return Err(self.nothing_to_match());
        }
        Ok(self.combine(parts, Hir::concat))
    }

    fn nothing_to_match(&self) -> Diagnostic {
        let (message, here) = ("expected something to match here", self.input.here());
        let error = Diagnostic::error(message).at(here);
        match self.input.rest().chars().next() {
            Some(c) => unquoted(message, here, c),
            None if self.input.sources.text()[..here.start].ends_with('(') => error
                .help("a parenthesis to be matched is written \"(\"")
                .replace(Span::new(here.start - 1, here.start), "\"(\""),
            None => error.help("a blank ends the pattern; a blank to be matched is written \" \""),
        }
    }

    /// `*`, `+`, `?`, `{n}`, `{n,}` or `{n,m}`.
    fn repetition(&mut self) -> Result<Option<(u32, Option<u32>, Span)>, Diagnostic> {
        self.peek()?;
        let token = self.input.take(Kind::Repeat).or_else(|| self.input.take(Kind::Count));
        let Some(span) = token else { return Ok(None) };
        let (min, max) = match &self.input.sources[span] {
            "*" => (0, None),
            "+" => (1, None),
            "?" => (0, Some(1)),
            text => bounds(text).map_err(|message| {
                let open = Span::new(span.start, span.start + text.trim_end_matches('}').len());
                Diagnostic::error(message).at(open)
            })?,
        };
        Ok(Some((min, max, span)))
    }

    fn set_operations(&mut self) -> Result<Node, Diagnostic> {
        let mut node = self.atom()?;
        loop {
            self.peek()?;
            let Some(operator) = self.input.take(Kind::SetOperator) else { return Ok(node) };
            let subtracts = &self.input.sources[operator] == "{-}";
            let misuse = Diagnostic::error(
                "`{-}` and `{+}` go between two classes, as in `[a-z]{-}[aeiou]`",
            )
            .at(operator);
            self.peek()?.ok_or_else(|| misuse.clone())?;
            let (Form::Set(left), Form::Set(right)) = (&mut node.form, self.atom()?.form) else {
                return Err(misuse);
            };
            if subtracts { left.difference(&right) } else { left.union(&right) }
        }
    }

    fn atom(&mut self) -> Result<Node, Diagnostic> {
        let (here, token) = (self.input.here(), self.input.token());
        self.budget.spend(1, here)?;
        if let Some(pattern) = self.definition()? {
            self.input.enter(pattern, true)?;
            let node = self.nested(token, self.flags)?;
            if self.peek()?.is_some() {
                return Err(self.unfinished(None));
            }
            self.input.leave();
            return Ok(node);
        } else if let Some(set) = self.property()? {
            return Ok(set.into());
        }
        let c = self.input.rest().chars().next().unwrap_or('\n');
        let unit = match self.input.kind() {
            Some(Kind::OpenClass) => return Ok(self.bracket()?.into()),
            Some(Kind::OpenGroup) => return self.group(),
            Some(Kind::Quote) => return self.string(),
            Some(Kind::Dot) => {
                self.input.take(Kind::Dot);
                let line = || self.complement(&range('\n', '\n'));
                return Ok(if self.flags.dot_all { self.everything() } else { line() }.into());
            }
            Some(Kind::EndOfFile) => {
                let help = "it is a rule of its own, with at most start conditions before it";
                let error = Diagnostic::error("`<<EOF>>` cannot be part of a pattern").at(token);
                return Err(error.help(help));
            }
            Some(Kind::Repeat) => {
                let message = format!("this `{c}` follows nothing that it could repeat");
                return Err(unquoted(message, here, c));
            }
            Some(Kind::Stray) if c == '}' => {
                return Err(unquoted("this `}` closes nothing", here, c));
            }
            Some(Kind::Stray | Kind::Count | Kind::SetOperator) => {
                let help =
                    "an action needs a blank before it; the character itself is written \"{\"";
                return Err(Diagnostic::error("this `{` starts neither `{NAME}` nor `{n,m}`")
                    .at(here)
                    .help(help)
                    .fix("put a blank before the action", [Edit::insert(here.start, " ")]));
            }
            Some(Kind::Escape) => self.escape()?,
            _ => {
                self.input.next_on_line();
                self.check_pasted(c, here)?;
                Unit::Char(c)
            }
        };
        Ok(self.literal(unit, self.input.since(here.start)))
    }

    fn literal(&mut self, unit: Unit, span: Span) -> Node {
        let units = self.units(unit, span).into_iter().map(|c| self.folded(range(c, c)).into());
        self.combine(units.collect(), Hir::concat)
    }

    fn string(&mut self) -> Result<Node, Diagnostic> {
        let (open, mut parts, mut pasted) = (self.input.token(), Vec::new(), None);
        self.input.take(Kind::Quote);
        while self.input.take(Kind::Quote).is_none() {
            let start = self.input.at();
            let unit = if self.input.kind() == Some(Kind::Escape) {
                self.escape()?
            } else if let Some(c) = self.input.next_on_line() {
                pasted = pasted.or_else(|| names::pasted_character(c, start));
                if c.is_whitespace() {
                    self.warn_if_pasted(c, start);
                }
                Unit::Char(c)
            } else {
                return Err(pasted.unwrap_or(
                    Diagnostic::error("this `\"` is not closed on its line")
                        .at(open)
                        .help("the character itself is written \\\"")
                        .replace(open, "\\\""),
                ));
            };
            self.budget.spend(1, open)?;
            parts.push(self.literal(unit, self.input.since(start)));
        }
        Ok(self.combine(parts, Hir::concat))
    }

    fn group(&mut self) -> Result<Node, Diagnostic> {
        let (open, opener) = (self.input.here(), &self.input.sources[self.input.token()]);
        self.input.take(Kind::OpenGroup);
        if opener != "(" && !opener.ends_with(':') {
            let message = "expected the flags `i`, `s` or `x` and then `:`, as in `(?i:abc)`";
            let note = "lex has no look-around; `a/b` matches `a` only before `b`";
            return Err(Diagnostic::error(message).at(self.input.here()).note(note));
        }
        let (mut flags, mut on) = (self.flags, true);
        for flag in opener.chars() {
            match flag {
                'i' => flags.caseless = on,
                's' => flags.dot_all = on,
                'x' => flags.spaced = on,
                '-' => on = false,
                _ => {}
            }
        }
        let node = self.nested(open, flags)?;
        self.input.take(Kind::CloseGroup).map(|_| node).ok_or_else(|| self.unfinished(Some(open)))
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
        match (self.input.kind(), open) {
            (Some(Kind::Slash), _) => {
                let message = "trailing context cannot be inside parentheses or a definition";
                unquoted(message, self.input.here(), '/')
            }
            (_, Some(open)) => Diagnostic::error("this `(` is never closed")
                .at(open)
                .see(self.input.here(), "the pattern ends here"),
            (_, None) => Diagnostic::error("this `)` closes nothing").at(self.input.here()),
        }
    }
}
