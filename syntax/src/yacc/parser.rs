//! The sections and rules of a `.y` file. After a mistake it resumes at the next rule or directive.

use super::lexer::{self, Kind, Token};
use super::{Action, Alternative, Element, Expectation, Rule, Spec, SymbolKey, SymbolRef, Word};
use crate::code::Language;
use shared::{Diagnostic, Diagnostics, Sources, Span};

pub fn parse(
    sources: &Sources,
    file: Span,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Spec {
    let lexer::Tokens { list, epilogue, cut_short } =
        lexer::tokens(sources, file, language, diagnostics);
    let spec = Spec { file, language, declarations: vec![], rules: vec![], epilogue };
    let mut parser = Parser { sources, tokens: list, at: 0, spec, diagnostics };
    parser.declarations();
    parser.rules();
    if parser.spec.rules.is_empty() && !cut_short && !parser.diagnostics.has_errors() {
        let error = Diagnostic::error("the grammar has no rules").at(parser.span());
        parser
            .diagnostics
            .push(error.help("rules follow a line with `%%`, and look like `head : body ;`"));
    }
    parser.spec
}

pub(super) struct Parser<'a> {
    pub sources: &'a Sources,
    tokens: Vec<Token>,
    at: usize,
    pub spec: Spec,
    pub diagnostics: &'a mut Diagnostics,
}

/// A mistake that has been reported.
pub(super) struct Reported;

impl Parser<'_> {
    fn ahead(&self, count: usize) -> &Token {
        &self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    pub fn kind(&self) -> &Kind {
        &self.ahead(0).kind
    }

    pub fn span(&self) -> Span {
        self.ahead(0).span
    }

    /// The span of the token taken last.
    pub fn previous(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn take(&mut self, kind: &Kind) -> Option<Span> {
        (self.kind() == kind).then(|| self.advance())
    }

    /// Takes a tag, a label or a code block as the text inside its brackets.
    pub fn bracketed(&mut self, kind: &Kind) -> Option<Word> {
        let span = self.sources.trim(self.take(kind)?.inside(1));
        Some(Word { text: self.sources[span].to_owned(), span })
    }

    /// Takes a symbol, unless it is the head of the next rule.
    pub fn symbol(&mut self) -> Option<SymbolRef> {
        let Kind::Symbol(key) = self.kind() else { return None };
        let key = Some(key.clone()).filter(|_| !self.at_rule())?;
        Some(SymbolRef { key, span: self.advance() })
    }

    pub fn fail(&mut self, error: Diagnostic) -> Reported {
        self.diagnostics.push(error);
        Reported
    }

    pub fn expected(&mut self, what: &str) -> Reported {
        let found = match self.kind() {
            Kind::Invalid => return Reported,
            Kind::End => "the end of the rules".to_owned(),
            Kind::Code | Kind::Prologue => "code".to_owned(),
            _ => format!("`{}`", &self.sources[self.span()]),
        };
        self.fail(Diagnostic::error(format!("expected {what}, found {found}")).at(self.span()))
    }

    fn at_rule(&self) -> bool {
        let colon = if self.ahead(1).kind == Kind::Label { 2 } else { 1 };
        matches!(self.kind(), Kind::Symbol(SymbolKey::Name(_)))
            && self.ahead(colon).kind == Kind::Colon
    }

    fn declarations(&mut self) {
        loop {
            let result = match self.kind() {
                Kind::End => return,
                Kind::Mark => {
                    self.advance();
                    return;
                }
                Kind::Semicolon => {
                    self.advance();
                    Ok(())
                }
                Kind::Directive(_) | Kind::Prologue => self.declaration(),
                _ if self.at_rule() => {
                    let error = Diagnostic::error("a rule among the declarations").at(self.span());
                    return self
                        .diagnostics
                        .push(error.help("put a line with `%%` before the first rule"));
                }
                _ => Err(self.expected("a declaration, such as `%token`, or `%%`")),
            };
            let resumes = |kind: &Kind| {
                matches!(kind, Kind::Directive(_) | Kind::Prologue | Kind::Mark | Kind::End)
            };
            while result.is_err() && !resumes(self.kind()) && !self.at_rule() {
                self.advance();
            }
        }
    }

    fn rules(&mut self) {
        loop {
            let result = match self.kind() {
                Kind::End => return,
                Kind::Semicolon | Kind::Mark => {
                    self.advance();
                    Ok(())
                }
                Kind::Bar if !self.spec.rules.is_empty() => self.alternative(),
                Kind::Directive(_) | Kind::Prologue => self.declaration(),
                _ if self.at_rule() => self.rule(),
                Kind::Symbol(SymbolKey::Name(name)) => {
                    let what = format!("`:` after `{name}` to start a rule");
                    self.advance();
                    Err(self.expected(&what))
                }
                _ => Err(self.expected("a rule, `head : body ;`")),
            };
            let resumes = |kind: &Kind| matches!(kind, Kind::Semicolon | Kind::End);
            while result.is_err() && !resumes(self.kind()) && !self.at_rule() {
                self.advance();
            }
        }
    }

    fn rule(&mut self) -> Result<(), Reported> {
        let span = self.advance();
        let head = SymbolRef { key: SymbolKey::Name(self.sources[span].to_owned()), span };
        let label = self.bracketed(&Kind::Label);
        self.spec.rules.push(Rule { head, label, alternatives: Vec::new() });
        self.alternative()
    }

    /// Reads from a `:` or `|` to the end of an alternative, and adds it to the last rule.
    fn alternative(&mut self) -> Result<(), Reported> {
        let opener = self.advance();
        let first = self.at;
        let mut alternative = Alternative {
            span: opener,
            elements: vec![],
            prec: None,
            empty: None,
            expectations: vec![],
        };
        while !matches!(self.kind(), Kind::Bar | Kind::Semicolon | Kind::End) && !self.at_rule() {
            match self.kind().clone() {
                Kind::Directive(name) if !is_rule_directive(&name) => break,
                Kind::Directive(name) => self.rule_directive(&name, &mut alternative)?,
                // The oldest yaccs wrote `= { action }`.
                Kind::Equals if self.ahead(1).kind == Kind::Code => _ = self.advance(),
                Kind::Invalid => _ = self.advance(),
                Kind::Tag | Kind::Code => {
                    let tag = self.bracketed(&Kind::Tag);
                    let code = self
                        .take(&Kind::Code)
                        .ok_or_else(|| self.expected("an action after the tag"))?;
                    let label = self.bracketed(&Kind::Label);
                    alternative.elements.push(Element::Action(Action { code, tag, label }));
                }
                _ => {
                    let symbol = self
                        .symbol()
                        .ok_or_else(|| self.expected("a symbol, an action, `|` or `;`"))?;
                    let label = self.bracketed(&Kind::Label);
                    alternative.elements.push(Element::Symbol { symbol, label });
                }
            }
        }
        if self.at > first {
            alternative.span = self.tokens[first].span.to(self.previous());
        }
        if let Some(rule) = self.spec.rules.last_mut() {
            rule.alternatives.push(alternative);
        }
        Ok(())
    }

    fn rule_directive(
        &mut self,
        name: &str,
        alternative: &mut Alternative,
    ) -> Result<(), Reported> {
        let span = self.advance();
        match name {
            "empty" => alternative.empty = Some(span),
            "expect" | "expect-rr" => {
                let (count, end) =
                    self.number().ok_or_else(|| self.expected("the number of conflicts"))?;
                alternative.expectations.push(Expectation {
                    span: span.to(end),
                    reduce_reduce: name == "expect-rr",
                    count: count as usize,
                    position: alternative.elements.len(),
                });
            }
            "prec" | "=" => {
                let symbol = self.symbol().ok_or_else(|| self.expected("a token after `%prec`"))?;
                if let Some(first) = alternative.prec.replace(symbol) {
                    let error = Diagnostic::error("a rule has at most one `%prec`").at(span);
                    self.diagnostics.push(error.see(first.span, "the first is here"));
                }
            }
            _ => {
                let what = if name == "?" {
                    "the predicate `%?{...}`".to_owned()
                } else {
                    format!("`%{name}` in a rule")
                };
                let error = Diagnostic::error(format!("{what} is not supported")).at(span);
                let note = "it belongs to GLR parsers, which ryacc does not build";
                return Err(self.fail(error.note(note)));
            }
        }
        Ok(())
    }
}

fn is_rule_directive(name: &str) -> bool {
    matches!(name, "prec" | "=" | "empty" | "dprec" | "merge" | "?" | "expect" | "expect-rr")
}
