//! Makes the tree of a `.y` file, whatever the file holds.
//!
//! A slip that stands alone, such as a `+` without quotes, is reported and passed over. After any
//! other mistake the parser is lost: it says nothing until a token whose place on its line shows
//! that an alternative, a rule or a declaration starts there.

use shared::diagnostic::Severity;
use shared::{Diagnostic, Diagnostics, Edit, Sources, Span};

use super::directives::{self, Form, Modifier};
use super::lexer::{Lexer, Token};
use super::{Kind, Role, Tree};
use crate::code::Language;
use crate::recovery::Closers;
use crate::tree::Builder;

/// In the declarations and rules together. PostgreSQL's grammar has 20,000.
const MAX_WORDS: usize = 1_000_000;
/// Of wrong tokens, reported or not. With more, this is no grammar.
const MAX_PROBLEMS: usize = 10_000;
/// Of the arguments and suffixes in one symbol, which later passes follow by recursion.
const MAX_NESTING: usize = 32;

pub fn parse(
    sources: &Sources,
    file: Span,
    language: Language,
    closers: &mut Closers,
    diagnostics: &mut Diagnostics,
) -> Tree {
    let mut parser = Parser {
        sources,
        lexer: Lexer::new(sources, file, language, closers),
        tree: Builder::new(Kind::File, file.start),
        trivia: Vec::new(),
        next: None,
        previous: Kind::Space,
        words: 0,
        problems: 0,
        has_rules: false,
        diagnostics,
    };
    parser.read_ahead();
    parser.sections();
    let end = parser.span().start.min(file.end - 1);
    if !parser.has_rules && !parser.diagnostics.has_errors() {
        let error = Diagnostic::error("the grammar has no rules").at(Span::new(end, end));
        let help = "rules follow a line with `%%`, and look like `head : body ;`";
        parser.diagnostics.push(error.help(help));
    }
    parser.add_trivia();
    match parser.next {
        Some(mark) => {
            parser.tree.token(Kind::Mark, mark.span.end);
            parser.tree.token(Kind::Epilogue, file.end);
        }
        None => parser.tree.token(Kind::Invalid, file.end),
    }
    parser.tree.finish()
}

struct Parser<'a> {
    sources: &'a Sources,
    lexer: Lexer<'a>,
    tree: Builder<Kind>,
    /// What stands before `next`, and where each piece ends. It enters the tree as late as it can,
    /// so that no node starts or ends with it.
    trivia: Vec<(Kind, usize)>,
    /// None at the end of the file, or past a limit.
    next: Option<Token>,
    previous: Kind,
    words: usize,
    problems: usize,
    /// Whether there is a rule yet, if only a misplaced one.
    has_rules: bool,
    diagnostics: &'a mut Diagnostics,
}

/// A mistake that has been reported, and after which the next token cannot be trusted.
struct Lost;

type Parsed = Result<(), Lost>;

/// Tokens.
impl Parser<'_> {
    fn read_ahead(&mut self) {
        self.next = None;
        while self.problems < MAX_PROBLEMS && !self.diagnostics.is_full(Severity::Error) {
            let Some(token) = self.lexer.next() else { return };
            self.problems += usize::from(token.problem.is_some());
            if token.kind.is_trivia() {
                self.diagnostics.extend(token.problem.map(|problem| problem.error));
                self.trivia.push((token.kind, token.span.end));
                continue;
            }
            self.words += 1;
            if self.words <= MAX_WORDS {
                self.next = Some(token);
            } else {
                let message =
                    format!("the grammar is over the limit of {MAX_WORDS} symbols and actions");
                let here = Span::new(token.span.start, token.span.start);
                self.diagnostics.push(Diagnostic::error(message).at(here));
            }
            return;
        }
    }

    fn add_trivia(&mut self) {
        self.trivia.drain(..).for_each(|(kind, end)| self.tree.token(kind, end));
    }

    fn kind(&self) -> Option<Kind> {
        self.next.as_ref().map(|token| token.kind)
    }

    fn at(&self, kind: Kind) -> bool {
        self.kind() == Some(kind)
    }

    fn at_symbol(&self) -> bool {
        self.kind().is_some_and(Kind::is_symbol)
    }

    /// At the end of the file, its last newline.
    fn span(&self) -> Span {
        let end = self.trivia.last().map_or(self.tree.at(), |&(_, end)| end).saturating_sub(1);
        self.next.as_ref().map_or(Span::new(end, end), |token| token.span)
    }

    fn text(&self) -> &str {
        &self.sources[self.span()]
    }

    /// Moves the next token into the tree, without a word about it.
    fn skip(&mut self) {
        let Some(token) = self.next.take() else { return };
        self.add_trivia();
        self.tree.token(token.kind, token.span.end);
        self.previous = token.kind;
        self.read_ahead();
    }

    /// Moves the next token into the tree, and reports what is wrong with it.
    fn advance(&mut self) -> Parsed {
        let problem = self.next.as_mut().and_then(|token| token.problem.take());
        let is_lost = problem.as_ref().is_some_and(|problem| !problem.is_slip);
        self.diagnostics.extend(problem.map(|problem| problem.error));
        self.skip();
        if is_lost { Err(Lost) } else { Ok(()) }
    }

    fn take(&mut self, kind: Kind) -> bool {
        self.at(kind) && self.advance().is_ok()
    }

    fn take_symbol(&mut self) -> bool {
        self.at_symbol() && self.advance().is_ok()
    }

    fn node<T>(&mut self, kind: Kind, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.add_trivia();
        self.tree.open(kind);
        let result = inside(self);
        self.tree.close();
        result
    }
}

/// Mistakes.
impl Parser<'_> {
    fn fail(&mut self, error: Diagnostic) -> Parsed {
        self.diagnostics.push(error);
        Err(Lost)
    }

    /// A token that is wrong in itself has the better message.
    fn unexpected(&mut self, what: &str) -> Diagnostic {
        if let Some(problem) = self.next.as_mut().and_then(|token| token.problem.take()) {
            return problem.error;
        }
        let (found, span) = match self.kind() {
            None => ("the end of the rules".to_owned(), self.span()),
            Some(Kind::Mark) if self.lexer.in_rules => {
                let here = self.span().start;
                ("the end of the rules".to_owned(), Span::new(here, here))
            }
            Some(Kind::Code | Kind::Prologue) => ("code".to_owned(), self.span()),
            Some(_) => (format!("`{}`", self.text()), self.span()),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(span)
    }

    fn expected(&mut self, what: &str) -> Parsed {
        let error = self.unexpected(what);
        self.fail(error)
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Parsed {
        if self.take(kind) { Ok(()) } else { self.expected(what) }
    }

    fn expect_symbol(&mut self, what: &str) -> Parsed {
        if self.take_symbol() { Ok(()) } else { self.expected(what) }
    }

    /// A node that also holds whatever is passed over if the parser gets lost in it.
    fn recovering(&mut self, kind: Kind, inside: impl FnOnce(&mut Self) -> Parsed) {
        self.node(kind, |parser| {
            if inside(parser).is_err() {
                parser.pass_over(kind == Kind::Alternative);
            }
        })
    }

    fn pass_over(&mut self, in_rule: bool) {
        if !self.resumes(in_rule) {
            self.node(Kind::Error, |parser| parser.skip_to_resume(in_rule));
        }
    }

    /// Reports something that starts neither a rule nor a declaration, and passes over it.
    fn stray(&mut self, report: impl FnOnce(&mut Self) -> Diagnostic) {
        self.node(Kind::Error, |parser| {
            let start = parser.span();
            let error = report(parser);
            parser.diagnostics.push(error);
            if parser.span() == start {
                parser.skip();
            }
            parser.skip_to_resume(false);
        })
    }

    fn skip_to_resume(&mut self, in_rule: bool) {
        while !self.resumes(in_rule) {
            self.skip();
        }
    }

    /// What was passed over may have been code, which has colons, bars and `%` of its own.
    fn resumes(&self, in_rule: bool) -> bool {
        let Some(kind) = self.kind() else { return true };
        let indentation = || self.lexer.indentation(self.span().start);
        match kind {
            Kind::Mark | Kind::Prologue => true,
            Kind::Invalid => self.text().starts_with("% ") && indentation() == Some(0),
            Kind::Directive => {
                let name = directives::name(self.text());
                let is_modifier =
                    (self.has_rules || in_rule) && directives::modifier(&name).is_some();
                !is_modifier && (indentation().is_some() || directives::form(&name).is_some())
            }
            Kind::Head if !self.has_rules && !self.lexer.in_rules => indentation() == Some(0),
            Kind::Head => indentation().is_some() || self.previous == Kind::Semicolon,
            Kind::Bar => in_rule && indentation().is_some() && !self.lexer.rest().starts_with('|'),
            _ => false,
        }
    }
}

/// Sections and rules.
impl Parser<'_> {
    /// Stops at the `%%` before the epilogue.
    fn sections(&mut self) {
        while let Some(kind) = self.kind() {
            let in_rules = self.lexer.in_rules;
            match kind {
                // After rules that lack their `%%`, this may be either one.
                Kind::Mark if in_rules => return,
                Kind::Mark if self.has_rules && !self.lexer.more_grammar_follows() => return,
                Kind::Mark => {
                    self.lexer.in_rules = true;
                    self.skip();
                }
                Kind::Semicolon => self.skip(),
                Kind::Directive if directives::defines_rule(&directives::name(self.text())) => {
                    self.definition()
                }
                Kind::Directive | Kind::Prologue => {
                    self.recovering(Kind::Declaration, Self::declaration)
                }
                Kind::Head => self.rule(),
                Kind::Bar if self.has_rules => self.node(Kind::Rule, Self::alternatives),
                Kind::Name if in_rules || self.has_rules => self.stray(Self::headless),
                _ if in_rules => self.stray(|parser| parser.unexpected("a rule, `head : body ;`")),
                _ => self.stray(|it| it.unexpected("a declaration, such as `%token`, or `%%`")),
            }
        }
    }

    fn headless(&mut self) -> Diagnostic {
        let (name, what) = (self.span(), format!("`:` after `{}` to start a rule", self.text()));
        self.skip();
        let error = self.unexpected(&what);
        match self.kind() {
            Some(Kind::Equals) => error.replace(self.span(), ":"),
            Some(kind) if kind.is_symbol() => error.fix("add `:`", [Edit::insert(name.end, " :")]),
            _ => error,
        }
    }

    fn rule(&mut self) {
        let head = self.span();
        if !self.lexer.in_rules && !self.has_rules {
            let error = Diagnostic::error("a rule among the declarations")
                .at(head)
                .help("put a line with `%%` before the first rule");
            self.diagnostics
                .push(error.fix("put `%%` before it", [Edit::insert(head.start, "%%\n")]));
        }
        self.has_rules = true;
        self.lexer.margin = self.lexer.indentation(head.start).unwrap_or(self.lexer.margin);
        self.node(Kind::Rule, |parser| {
            // A misplaced rule is still read as one.
            let in_rules = std::mem::replace(&mut parser.lexer.in_rules, true);
            parser.skip();
            if parser.at(Kind::Open) {
                let error = Diagnostic::error("a rule with parameters starts with `%rule`");
                let edit = Edit::insert(head.start, "%rule ");
                parser.diagnostics.push(error.at(head).fix("add `%rule`", [edit]));
                parser.tree.rename(Kind::Definition);
            }
            parser.after_head();
            parser.lexer.in_rules = in_rules;
        })
    }

    fn definition(&mut self) {
        let (start, is_inline) = (self.span(), |parser: &Self| parser.text() == "%inline");
        self.lexer.margin = self.lexer.indentation(start.start).unwrap_or(self.lexer.margin);
        self.node(Kind::Definition, |parser| {
            let in_rules = std::mem::replace(&mut parser.lexer.in_rules, true);
            if is_inline(parser) {
                let error = Diagnostic::error("`%inline` is written `%rule %inline`").at(start);
                parser.diagnostics.push(error.replace(start, "%rule %inline"));
            } else {
                parser.skip();
            }
            if is_inline(parser) {
                parser.skip();
            }
            match parser.next.as_mut().filter(|it| matches!(it.kind, Kind::Name | Kind::Head)) {
                Some(name) => {
                    name.kind = Kind::Head;
                    parser.skip();
                    parser.after_head();
                }
                None => {
                    _ = parser.expected("a name, as in `%rule pair(A, B) : A B ;`");
                    parser.pass_over(false);
                }
            }
            parser.lexer.in_rules = in_rules;
        })
    }

    fn after_head(&mut self) {
        let header = |parser: &mut Self| {
            if parser.at(Kind::Open) {
                parser.node(Kind::Parameters, |parser| {
                    parser.skip();
                    parser.expect(Kind::Name, "the name of a parameter")?;
                    while parser.take(Kind::Name) {}
                    parser.expect(Kind::Close, "the name of a parameter, or `)`")
                })?;
            }
            parser.take(Kind::Label);
            parser.take(Kind::Tag);
            if parser.at(Kind::Colon) { Ok(()) } else { parser.expected("`:`") }
        };
        match header(self) {
            Ok(()) => self.recovering(Kind::Alternative, Self::alternative),
            Err(Lost) => self.pass_over(true),
        }
        self.alternatives();
    }

    /// A `;` ends nothing: more alternatives may follow it.
    fn alternatives(&mut self) {
        loop {
            match self.kind() {
                Some(Kind::Bar) => self.recovering(Kind::Alternative, Self::alternative),
                Some(Kind::Semicolon) => self.skip(),
                _ => return,
            }
        }
    }

    fn alternative(&mut self) -> Parsed {
        self.advance()?;
        while let Some(kind) = self.kind() {
            match kind {
                Kind::Bar | Kind::Semicolon | Kind::Head | Kind::Mark => break,
                Kind::Name | Kind::Character | Kind::String => {
                    self.node(Kind::Symbol, |parser| {
                        let is_call = parser.term(0)? > 0;
                        parser.take(Kind::Label);
                        // `<tag>{` is a mid-rule action with a type.
                        _ = is_call
                            && !parser.lexer.rest().starts_with('{')
                            && parser.take(Kind::Tag);
                        Ok(())
                    })?
                }
                Kind::Tag | Kind::Code => self.node(Kind::Action, Self::action)?,
                // The oldest yaccs wrote `= { action }`.
                Kind::Equals if self.lexer.code_follows() => {
                    self.node(Kind::Action, Self::action)?
                }
                Kind::Directive => match directives::modifier(&directives::name(self.text())) {
                    Some(modifier) => self.node(Kind::Modifier, |it| it.modifier(modifier))?,
                    None => break,
                },
                Kind::Invalid => self.advance()?,
                _ => {
                    let error = self.unexpected("a symbol, an action, `|` or `;`");
                    let is_token = kind == Kind::Equals;
                    self.fail(if is_token { error.replace(self.span(), "'='") } else { error })?
                }
            }
        }
        Ok(())
    }

    /// A symbol with its arguments and suffixes, inside `around` others. Gives how deep they nest.
    fn term(&mut self, around: usize) -> Result<usize, Lost> {
        let mut depth = 0;
        self.skip();
        while self.at(Kind::Open) || self.at(Kind::Suffix) {
            if around + depth >= MAX_NESTING {
                let message = format!("over the limit of {MAX_NESTING} nested rules in one symbol");
                self.fail(Diagnostic::error(message).at(self.span()))?;
            }
            if !self.take(Kind::Suffix) {
                depth = self.node(Kind::Arguments, |parser| parser.arguments(around + 1))?;
            }
            depth += 1;
        }
        Ok(depth)
    }

    fn arguments(&mut self, around: usize) -> Result<usize, Lost> {
        let (open, mut depth) = (self.span(), None);
        self.skip();
        while self.at_symbol() {
            depth = depth.max(Some(self.node(Kind::Symbol, |parser| parser.term(around))?));
        }
        if depth.is_none() || !self.take(Kind::Close) {
            let error =
                self.unexpected(if depth.is_some() { "a symbol or `)`" } else { "a symbol" });
            let note = "these are the arguments of a `%rule`; the token is written '('";
            self.fail(error.see(open, note))?;
        }
        Ok(depth.unwrap_or_default())
    }

    fn action(&mut self) -> Parsed {
        self.take(Kind::Equals);
        let has_tag = self.take(Kind::Tag);
        self.expect(Kind::Code, "an action after the tag")?;
        self.take(Kind::Label);
        // Lrama puts the type of a mid-rule action after it.
        _ = !has_tag && self.at(Kind::Tag) && !self.lexer.code_follows() && self.take(Kind::Tag);
        Ok(())
    }

    fn modifier(&mut self, modifier: Modifier) -> Parsed {
        self.skip();
        match modifier {
            Modifier::Prec => self.expect_symbol("a token after `%prec`")?,
            Modifier::Expect { .. } => self.expect(Kind::Number, "the number of conflicts")?,
            Modifier::Empty => {}
            Modifier::Dprec => self.expect(Kind::Number, "a number after `%dprec`")?,
            Modifier::Merge => self.expect(Kind::Tag, "a `<function>` after `%merge`")?,
            Modifier::Predicate => self.expect(Kind::Code, "a condition in braces after `%?`")?,
        }
        Ok(())
    }
}

/// Declarations.
impl Parser<'_> {
    fn declaration(&mut self) -> Parsed {
        if self.take(Kind::Prologue) {
            return Ok(());
        }
        let (name, span) = (directives::name(self.text()), self.span());
        self.skip();
        let Some(form) = directives::form(&name) else {
            return self.fail(directives::unknown(&name, span));
        };
        match form {
            Form::Symbols(role) => self.entries(role)?,
            Form::Code | Form::Union => {
                self.take(Kind::Name);
                self.body()?
            }
            Form::Start => {
                self.expect_symbol("the start symbol")?;
                while self.take_symbol() {}
            }
            Form::Expect { .. } => self.expect(Kind::Number, "the number of conflicts")?,
            Form::Define => {
                if !self.take(Kind::String) {
                    self.expect(Kind::Name, "a variable's name")?;
                }
                let values = [Kind::Number, Kind::Name, Kind::String, Kind::Code];
                _ = values.into_iter().any(|kind| self.take(kind));
            }
            Form::Defines(_, Some(_)) => {}
            Form::Defines(_, None) => {
                self.take(Kind::Equals);
                self.expect(Kind::String, "a string")?
            }
            Form::Param(_) => {
                self.body()?;
                while self.take(Kind::Code) {}
            }
            Form::InitialAction => self.body()?,
            Form::Printer | Form::Destructor => {
                self.body()?;
                if !self.take(Kind::Tag) {
                    self.expect_symbol("a symbol or a `<tag>`")?;
                }
                while self.take(Kind::Tag) || self.take_symbol() {}
            }
            Form::Other(_) => {
                self.take(Kind::Equals);
                self.take(Kind::String);
            }
        }
        Ok(())
    }

    fn body(&mut self) -> Parsed {
        self.expect(Kind::Code, "code in braces")
    }

    fn entries(&mut self, role: Role) -> Parsed {
        let mut is_empty = true;
        loop {
            if self.at(Kind::Tag) {
                let inside = self.sources.trim(self.span().inside(1));
                if let text @ ("" | "*") = &self.sources[inside] {
                    let message = format!("`<{text}>` is only for `%printer` and `%destructor`");
                    return self.fail(Diagnostic::error(message).at(inside));
                }
                self.skip();
            }
            if self.at(Kind::Invalid) {
                self.advance()?;
            } else if self.at_symbol() {
                self.node(Kind::Entry, |parser| {
                    let takes_alias = role == Role::Token && !parser.at(Kind::String);
                    parser.skip();
                    parser.take(Kind::Number);
                    _ = takes_alias && parser.take(Kind::String);
                });
            } else {
                return if is_empty { self.expected("a symbol") } else { Ok(()) };
            }
            is_empty = false;
        }
    }
}
