//! Macro definitions and their expansion.

use std::collections::HashMap;

use shared::Span;

use crate::c::token::{Token, TokenKind};
use crate::files::Files;
use crate::problem::{Outcome, unsupported};

/// How many tokens the macros of one stretch of code may produce.
const BUDGET: usize = 50_000;
const MAX_NESTING: usize = 100;

#[derive(Clone, Debug)]
pub struct Macro {
    /// The last is `__VA_ARGS__` if the macro is variadic.
    pub params: Option<Vec<String>>,
    pub body: Vec<Token>,
    pub span: Span,
}

impl Macro {
    /// Reads what follows `#define`.
    pub fn parse(line: &[Token], span: Span) -> Outcome<(String, Macro)> {
        let malformed = || unsupported(span, "this `#define` is malformed", "correct it in the C");
        let Some(name) = line.first().and_then(Token::name) else { return malformed() };
        let (mut params, mut body) = (None, &line[1..]);
        if body.first().is_some_and(|open| open.is("(") && !open.follows_space) {
            let Some(close) = body.iter().position(|token| token.is(")")) else {
                return malformed();
            };
            let names = body[1..close].iter().filter(|token| !token.is(","));
            params = Some(
                names.map(|token| token.name().unwrap_or("__VA_ARGS__").to_string()).collect(),
            );
            body = &body[close + 1..];
        }
        let body = body.iter().map(|token| Token { trivia: Vec::new(), ..token.clone() }).collect();
        Ok((name.to_string(), Macro { params, body, span }))
    }

    fn param(&self, token: &Token) -> Option<usize> {
        self.params.as_ref()?.iter().position(|param| token.is(param))
    }
}

#[derive(Debug, Default)]
pub struct Macros(HashMap<String, Macro>);

impl Macros {
    pub fn get(&self, name: &str) -> Option<&Macro> {
        self.0.get(name)
    }

    pub fn define(&mut self, name: String, definition: Macro) {
        self.0.insert(name, definition);
    }

    pub fn undefine(&mut self, name: &str) {
        self.0.remove(name);
    }

    pub fn expand(&self, tokens: Vec<Token>, files: &Files<'_>) -> Vec<Token> {
        Expander { macros: self, files, open: Vec::new(), budget: BUDGET, nesting: 0 }
            .expand(tokens)
    }
}

struct Expander<'a, 'b> {
    macros: &'a Macros,
    files: &'a Files<'b>,
    /// The macros being expanded, which do not expand again.
    open: Vec<String>,
    budget: usize,
    nesting: usize,
}

impl Expander<'_, '_> {
    fn expand(&mut self, tokens: Vec<Token>) -> Vec<Token> {
        let mut output = Vec::new();
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            at += 1;
            let name = token.name().filter(|name| !self.open.iter().any(|open| open == name));
            let call =
                name.and_then(|name| self.macros.get(name)).and_then(
                    |definition| match &definition.params {
                        Some(params) => arguments(&tokens[at..], params)
                            .map(|(args, used)| (definition, args, used)),
                        None => Some((definition, Vec::new(), 0)),
                    },
                );
            let (Some(name), Some((definition, args, used))) = (name, call) else {
                output.push(token.clone());
                continue;
            };
            at += used;
            let span = token.span.to(tokens[at - 1].span);
            let mut expansion = self.apply(name, definition, &args, span);
            expansion.iter_mut().for_each(|token| token.span = span);
            match expansion.first_mut() {
                Some(first) => first.trivia.clone_from(&token.trivia),
                None if token.trivia.is_empty() => {}
                None if self.nesting == 0 => {
                    expansion.push(Token { kind: TokenKind::End, ..token.clone() })
                }
                None => {}
            }
            output.extend(expansion);
        }
        output
    }

    fn apply(
        &mut self,
        name: &str,
        definition: &Macro,
        args: &[Vec<Token>],
        span: Span,
    ) -> Vec<Token> {
        if self.budget == 0 || self.nesting == MAX_NESTING {
            return vec![Token::new(
                TokenKind::Invalid("this macro expands to too much code"),
                span,
            )];
        }
        self.nesting += 1;
        let replaced = self.substitute(definition, args);
        self.budget = self.budget.saturating_sub(replaced.len() + 1);
        self.open.push(name.to_string());
        let expansion = self.expand(replaced);
        self.open.pop();
        self.nesting -= 1;
        expansion
    }

    fn substitute(&mut self, definition: &Macro, args: &[Vec<Token>]) -> Vec<Token> {
        let mut output: Vec<Token> = Vec::new();
        let body = &definition.body;
        for (index, token) in
            body.iter().enumerate().filter(|(_, token)| !token.is("#") && !token.is("##"))
        {
            let after = |punct| index > 0 && body[index - 1].is(punct);
            let is_pasted = after("##") || body.get(index + 1).is_some_and(|next| next.is("##"));
            let mut piece = match definition
                .param(token)
                .map(|param| args.get(param).cloned().unwrap_or_default())
            {
                Some(arg) if after("#") => {
                    vec![Token::new(TokenKind::Str(self.spelling(&arg)), token.span)]
                }
                Some(arg) if is_pasted => arg,
                Some(arg) => self.expand(arg),
                None => vec![token.clone()],
            };
            if after("##") {
                paste(&mut output, &mut piece);
            }
            output.extend(piece);
        }
        output
    }

    fn spelling(&self, tokens: &[Token]) -> Vec<u8> {
        let mut text = Vec::new();
        for token in tokens {
            if token.follows_space && !text.is_empty() {
                text.push(b' ');
            }
            match &token.kind {
                TokenKind::Name(word) | TokenKind::Number(word) => text.extend(word.bytes()),
                TokenKind::Punct(punct) => text.extend(punct.bytes()),
                _ => text.extend(self.files.text(token.span)),
            }
        }
        text
    }
}

/// Joins the last of `left` with the first of `right`.
fn paste(left: &mut Vec<Token>, right: &mut Vec<Token>) {
    let Some(last) = left.last_mut() else { return };
    match (&mut last.kind, right.first().map(|token| &token.kind)) {
        (
            TokenKind::Name(word) | TokenKind::Number(word),
            Some(TokenKind::Name(more) | TokenKind::Number(more)),
        ) => {
            word.push_str(more);
            right.remove(0);
        }
        (TokenKind::Punct(","), None) => drop(left.pop()),
        (TokenKind::Punct(","), _) | (_, None) => {}
        _ => last.kind = TokenKind::Invalid("`##` joins only names and numbers here"),
    }
}

/// The arguments in the parentheses that start `tokens`, and how many tokens that took.
fn arguments(tokens: &[Token], params: &[String]) -> Option<(Vec<Vec<Token>>, usize)> {
    tokens.first().filter(|open| open.is("("))?;
    let (mut args, mut depth) = (vec![Vec::new()], 0);
    for (index, token) in tokens.iter().enumerate().skip(1) {
        let is_rest = params.get(args.len() - 1).is_some_and(|param| param == "__VA_ARGS__");
        if depth == 0 && token.is(")") {
            return Some((args, index + 1));
        } else if depth == 0 && token.is(",") && !is_rest {
            args.push(Vec::new());
        } else {
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            args.last_mut()?.push(Token { trivia: Vec::new(), ..token.clone() });
        }
    }
    None
}
