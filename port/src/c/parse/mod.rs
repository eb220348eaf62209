//! Parses C, resolving names and types as it goes.
//!
//! The top level of every file is read first and all bodies after that, so a call sees the
//! function's definition whether or not it was declared. Prototypes are not needed, and are
//! dropped.

mod declaration;
mod expr;
mod initializer;
mod names;
mod primary;
mod stmt;
mod tagged;
mod top_level;

use shared::Span;

use super::hints::Hints;
use super::preprocess::{Piece, Preprocessed};
use super::token::{Token, TokenKind};
use super::unit::{Action, Project, SectionKind};
use crate::hir::{ConstId, FuncId, Item, ItemKind, Program, Trivia, VarId};
use crate::problem::{Outcome, unsupported};
use names::Scopes;

/// The name of the action that `YY_USER_ACTION` becomes.
pub const USER_ACTION: &str = "YY_USER_ACTION";

/// How deep expressions, statements and declarators may nest. It bounds the recursion of every
/// pass.
const MAX_DEPTH: usize = 600;

/// Something whose tokens are read once all names are known.
#[derive(Clone, Copy)]
enum Deferred<'a> {
    Initializer(VarId),
    Function(FuncId),
    Action(FuncId, &'a Action),
}

struct Parser<'a> {
    project: &'a Project,
    hints: &'a Hints,
    scanner_name: Option<&'a str>,
    program: Program,
    scopes: Scopes,
    /// What each of the preprocessor's constants became.
    constants: Vec<Option<ConstId>>,
    deferred: Vec<(usize, &'a [Token], Deferred<'a>)>,
    /// What is left to read. It ends with an `End`.
    tokens: &'a [Token],
    previous: Span,
    /// Comments that have been passed and not yet placed.
    trivia: Vec<(Trivia, Span)>,
    /// Whether the next token's comments are in `trivia` or placed already.
    trivia_taken: bool,
    depth: usize,
    func: Option<FuncId>,
    action: Option<&'a Action>,
}

pub fn parse(project: &Project, input: &Preprocessed, hints: &Hints) -> Program {
    let Some(first) = input
        .pieces
        .first()
        .map(|piece| piece.section.span)
        .or(project.grammar)
        .or(project.scanner)
    else {
        return Program::default();
    };
    let mut parser = Parser {
        project,
        hints,
        scanner_name: input.scanner_name.as_deref(),
        program: Program::default(),
        scopes: Scopes::default(),
        constants: Vec::new(),
        deferred: Vec::new(),
        tokens: &[],
        previous: first,
        trivia: Vec::new(),
        trivia_taken: false,
        depth: 0,
        func: None,
        action: None,
    };
    for failure in &input.failures {
        parser.item(ItemKind::Unsupported(failure.clone()), failure.span);
    }
    parser.declare_builtins();
    input.constants.iter().for_each(|constant| parser.macro_constant(constant));
    input.pieces.iter().for_each(|piece| parser.piece(piece));
    parser.settle_value_type(input.value_type.as_deref());
    if let Some((span, tokens)) = &input.user_action {
        let func =
            parser.declare_action(tokens, &Action::Scanner { ascii: false, is_eof: false }, *span);
        parser.program.funcs[func].name = USER_ACTION.into();
    }
    parser.read_deferred();
    parser.program
}

impl<'a> Parser<'a> {
    fn piece(&mut self, piece: &'a Piece) {
        if piece.tokens.is_empty() {
            return;
        }
        self.scopes.unit = piece.unit;
        self.start(&piece.tokens);
        let outcome = match &piece.section.kind {
            SectionKind::Code | SectionKind::Header => return self.top_level(),
            SectionKind::Action(action) => {
                self.declare_action(&piece.tokens, action, piece.section.span);
                return;
            }
            SectionKind::Union => self.value_union(),
            SectionKind::ValueType => self.value_type(),
            SectionKind::ParseParam => self.parse_param(),
        };
        if let Err(failure) = outcome {
            self.item(ItemKind::Unsupported(failure), piece.section.span);
        }
    }

    fn item(&mut self, kind: ItemKind, span: Span) {
        self.program.items.push(Item { kind, span });
    }

    fn start(&mut self, tokens: &'a [Token]) {
        (self.tokens, self.trivia_taken, self.depth) = (tokens, false, 0);
        self.trivia.clear();
    }

    fn peek(&self) -> &'a Token {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[distance.min(self.tokens.len() - 1)]
    }

    fn at_end(&self) -> bool {
        self.tokens.len() == 1
    }

    /// The comments passed so far, up to the next token.
    fn take_trivia(&mut self) -> Vec<(Trivia, Span)> {
        if !std::mem::replace(&mut self.trivia_taken, true) {
            self.trivia.extend(self.peek().trivia.iter().cloned());
        }
        std::mem::take(&mut self.trivia)
    }

    fn bump(&mut self) -> &'a Token {
        let token = self.peek();
        if !self.at_end() {
            if !std::mem::take(&mut self.trivia_taken) {
                self.trivia.extend(
                    token.trivia.iter().filter(|(trivia, _)| *trivia != Trivia::BlankLine).cloned(),
                );
            }
            (self.tokens, self.previous) = (&self.tokens[1..], token.span);
        }
        token
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, text: &str) -> Outcome<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    fn expected<T>(&self, what: &str) -> Outcome<T> {
        let message = match self.peek().kind {
            TokenKind::Invalid(why) => why.to_string(),
            _ => format!("this is not C that can be read: expected {what}"),
        };
        unsupported(
            self.peek().span,
            message,
            "check that gcc accepts it; C++ and most extensions are not translated",
        )
    }

    fn name(&mut self) -> Outcome<&'a str> {
        let Some(name) = self.peek().name() else { return self.expected("a name") };
        self.bump();
        Ok(name)
    }

    /// From `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        Span::new(start.start, self.previous.end.max(start.end))
    }

    fn deepen(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return unsupported(self.peek().span, "this is nested too deeply", "split it up");
        }
        Ok(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let depth = self.depth;
        let outcome = self.deepen().and_then(|()| read(self));
        self.depth = depth;
        outcome
    }

    /// Skips to the first of `stops` that is outside all brackets, or to a bracket that closes an
    /// earlier one.
    fn skip_to(&mut self, stops: &[&str]) {
        let mut depth = 0;
        while !self.at_end() {
            let is_any = |texts: &[&str]| texts.iter().any(|text| self.peek().is(text));
            let closes = is_any(&[")", "]", "}"]);
            if depth == 0 && (closes || is_any(stops)) {
                return;
            }
            depth += i32::from(is_any(&["(", "[", "{"])) - i32::from(closes);
            self.bump();
        }
    }

    /// Skips one statement or declaration without understanding it.
    fn skip_statement(&mut self) {
        loop {
            let is_do = self.peek().is("do");
            self.skip_to(&[";", "{"]);
            let is_data = self.peek().is("{")
                && !self.tokens[1..].iter().take_while(|t| !t.is("}")).any(|t| t.is(";"));
            if self.eat("{") {
                self.skip_to(&[]);
                self.bump();
                if is_data && self.eat(";") {
                    return;
                }
            } else if !self.peek().is("}") {
                self.bump();
            }
            if !(self.peek().is("else") || is_do && self.peek().is("while")) {
                return;
            }
        }
    }
}
