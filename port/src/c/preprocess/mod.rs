//! The preprocessor. After it there are no directives, and the only macros left are those that
//! become a `const`.

mod condition;
mod expand;
mod prelude;

use shared::Span;

use super::lex::lex;
use super::token::{Reference, Token, TokenKind};
use super::unit::{Action, Project, Section, SectionKind};
use crate::files::Files;
use crate::hir::Trivia;
use crate::problem::{Outcome, Unsupported, unsupported};
use expand::{Macro, Macros};
use prelude::PRELUDE;

const MAX_INCLUDE_DEPTH: usize = 40;

/// Macros with which a spec changes how the generated C works.
const HOOKS: [&str; 5] = ["YY_INPUT", "YY_USER_INIT", "YY_BREAK", "YYLLOC_DEFAULT", "YYLEX_PARAM"];

/// A macro whose body is a number or a string.
#[derive(Debug)]
pub struct Constant {
    pub name: String,
    pub span: Span,
    pub body: Vec<Token>,
}

#[derive(Debug)]
pub struct Piece {
    pub unit: usize,
    pub section: Section,
    pub tokens: Vec<Token>,
}

#[derive(Debug, Default)]
pub struct Preprocessed {
    pub pieces: Vec<Piece>,
    pub constants: Vec<Constant>,
    /// The expansion of `YYSTYPE`, in the first unit that defines it.
    pub value_type: Option<Vec<Token>>,
    /// The definition of `YY_USER_ACTION`, and its expansion.
    pub user_action: Option<(Span, Vec<Token>)>,
    /// The functions that the grammar's macros have the parser call, each with the hook that it stands for.
    pub hooks: Vec<(String, &'static str)>,
    /// What the scanner's macros call its function.
    pub scanner_name: Option<String>,
    pub failures: Vec<Unsupported>,
}

pub fn preprocess(project: &Project, files: &mut Files<'_>) -> Preprocessed {
    let mut it = Preprocessor {
        files,
        result: Preprocessed::default(),
        macros: Macros::default(),
        branches: Vec::new(),
        seen: Vec::new(),
        depth: 0,
    };
    for (unit, sections) in project.units.iter().map(|unit| &unit.sections).enumerate() {
        let Some(first) = sections.first() else { continue };
        it.start_unit(first.span, &project.defines);
        for section in sections {
            let tokens = match section.kind {
                SectionKind::Header => it.header(section.span),
                SectionKind::Action(Action::Parser { .. }) => {
                    it.run(lex(it.files.text(section.span), section.span))
                }
                _ => it.run(it.plain_tokens(section.span)),
            };
            it.result.pieces.push(Piece { unit, section: section.clone(), tokens });
        }
        let is_in = |file: Option<Span>| {
            file.is_some_and(|file| {
                sections.iter().any(|it| {
                    !matches!(it.kind, SectionKind::Header) && file.contains(it.span.start)
                })
            })
        };
        if is_in(project.grammar) {
            let renamed = ["yylex", "yyerror"].map(|hook| Some((it.new_name(hook)?, hook)));
            it.result.hooks.extend(renamed.into_iter().flatten());
        }
        if is_in(project.scanner) {
            let declared = it.macros.get("YY_DECL").and_then(|it| declared_name(&it.body));
            it.result.scanner_name = declared.map(String::from).or(it.new_name("yylex"));
        }
        it.end_unit();
    }
    it.result
}

/// An `#if` that is open.
struct Branch {
    span: Span,
    active: bool,
    /// Whether an arm has been taken, or none may be.
    settled: bool,
}

struct Preprocessor<'a, 'b> {
    files: &'a mut Files<'b>,
    result: Preprocessed,
    macros: Macros,
    branches: Vec<Branch>,
    /// The headers whose tokens have been passed on.
    seen: Vec<Span>,
    depth: usize,
}

impl Preprocessor<'_, '_> {
    fn start_unit(&mut self, span: Span, defines: &[String]) {
        self.macros = Macros::default();
        let given = String::from_iter(defines.iter().map(|it| format!("#define {it}\n")));
        let mut tokens = lex(format!("{PRELUDE}{given}").as_bytes(), span);
        tokens.iter_mut().for_each(|token| token.span = span);
        for line in tokens.chunk_by(|_, next| !next.starts_line).filter(|line| line.len() > 2) {
            if let Ok((name, definition)) = Macro::parse(&line[2..], span) {
                self.macros.define(name, definition);
            }
        }
    }

    /// The other name that a macro gives `name`.
    fn new_name(&self, name: &str) -> Option<String> {
        let (_, tokens) = self.expansion(name)?;
        let [only, _] = &tokens[..] else { return None };
        only.name().filter(|new| *new != name).map(String::from)
    }

    /// Outside a grammar's actions, gcc takes `$` for a letter.
    fn plain_tokens(&self, span: Span) -> Vec<Token> {
        let mut tokens = lex(self.files.text(span), span);
        for token in &mut tokens {
            if let TokenKind::Value(Reference { tag: None, name }) = &token.kind
                && name.starts_with(char::is_alphabetic)
            {
                token.kind = TokenKind::Name(format!("dollar_{name}"));
            }
        }
        tokens
    }

    fn end_unit(&mut self) {
        for branch in std::mem::take(&mut self.branches) {
            self.fail(branch.span, "this `#if` has no `#endif`", "close it in the C");
        }
        if self.result.value_type.is_none() {
            self.result.value_type = self.expansion("YYSTYPE").map(|(_, tokens)| tokens);
        }
        self.result.user_action =
            self.result.user_action.take().or(self.expansion("YY_USER_ACTION"));
    }

    fn expansion(&self, name: &str) -> Option<(Span, Vec<Token>)> {
        let span = self.macros.get(name)?.span;
        let mut tokens =
            self.macros.expand(vec![Token::new(TokenKind::Name(name.into()), span)], self.files);
        tokens.push(Token::new(TokenKind::End, span));
        Some((span, tokens))
    }

    fn fail(&mut self, span: Span, message: &str, hint: &'static str) {
        self.result.failures.push(Unsupported { span, message: message.into(), hint });
    }

    fn active(&self) -> bool {
        self.branches.iter().all(|branch| branch.active)
    }

    /// A header defines its macros in every unit, but its declarations are passed on once.
    fn header(&mut self, span: Span) -> Vec<Token> {
        let is_new = !self.seen.contains(&span);
        self.seen.push(span);
        let tokens = self.run(self.plain_tokens(span));
        let is_passed_on = |token: &Token| is_new || !span.contains(token.span.start);
        tokens.into_iter().filter(is_passed_on).collect()
    }

    fn run(&mut self, tokens: Vec<Token>) -> Vec<Token> {
        let (mut output, mut plain) = (Vec::new(), Vec::new());
        for line in tokens.chunk_by(|_, next| !next.starts_line) {
            if !line[0].is("#") {
                if self.active() || line[0].kind == TokenKind::End {
                    plain.extend_from_slice(line);
                }
                continue;
            }
            output.extend(self.macros.expand(std::mem::take(&mut plain), self.files));
            let span = Span { end: line[line.len() - 1].span.end, ..line[0].span };
            // Comments travel on an `End`, which `join_trivia` takes out.
            if self.active() {
                output.push(Token {
                    trivia: line[0].trivia.clone(),
                    ..Token::new(TokenKind::End, span)
                });
            }
            match self.directive(&line[1..], span) {
                Ok(included) => output.extend(included),
                Err(failure) => self.result.failures.push(failure),
            }
        }
        output.extend(self.macros.expand(plain, self.files));
        for token in output.iter_mut().filter(|it| it.is("__FILE__") || it.is("__LINE__")) {
            let (file, line) = self.files.place(token.span);
            token.kind = if token.is("__FILE__") {
                TokenKind::Str(file.into())
            } else {
                TokenKind::Number(line.to_string())
            };
        }
        join_trivia(output)
    }

    fn directive(&mut self, line: &[Token], span: Span) -> Outcome<Vec<Token>> {
        let Some((first, rest)) = line.split_first() else { return Ok(Vec::new()) };
        match first.name().unwrap_or_default() {
            word @ ("if" | "ifdef" | "ifndef" | "elif" | "else" | "endif") => {
                self.branch(word, rest, span)?
            }
            _ if !self.active() => {}
            "define" => return self.define(rest, span),
            "undef" => self.macros.undefine(rest.first().and_then(Token::name).unwrap_or_default()),
            "include" => return self.include(rest, span),
            "pragma" | "line" | "warning" => {}
            _ => {
                return unsupported(
                    span,
                    "this directive has no translation",
                    "remove it from the C",
                );
            }
        }
        Ok(Vec::new())
    }

    fn branch(&mut self, word: &str, rest: &[Token], span: Span) -> Outcome<()> {
        if word.starts_with("if") {
            self.branches.push(Branch { span, active: false, settled: !self.active() });
        }
        let Some(mut branch) = self.branches.pop() else {
            return unsupported(
                span,
                format!("this `#{word}` has no `#if`"),
                "remove it from the C",
            );
        };
        let defined =
            rest.first().and_then(Token::name).is_some_and(|name| self.macros.get(name).is_some());
        let holds = match word {
            "endif" => return Ok(()),
            _ if branch.settled => Some(false),
            "ifdef" => Some(defined),
            "ifndef" => Some(!defined),
            "else" => Some(true),
            _ => condition::evaluate(rest, &self.macros, &self.result.constants, self.files),
        };
        branch.active = holds == Some(true);
        branch.settled |= branch.active;
        self.branches.push(branch);
        holds.map_or_else(
            || unsupported(span, "this condition cannot be worked out", "keep one arm"),
            |_| Ok(()),
        )
    }

    fn define(&mut self, line: &[Token], span: Span) -> Outcome<Vec<Token>> {
        let (name, mut definition) = Macro::parse(line, span)?;
        let is_call = definition.params.is_some() && name == "yylex";
        if HOOKS.contains(&name.as_str())
            || is_call
            || name == "YY_DECL" && declared_name(&definition.body).is_none()
        {
            return unsupported(
                span,
                format!("`{name}` has no translation"),
                "see the manual for what replaces it",
            );
        }
        let is_setting =
            name.starts_with("YY") || matches!(name.as_str(), "true" | "false" | "NULL");
        let body = self.macros.expand(definition.body.clone(), self.files);
        let mut note = Vec::new();
        if !is_setting && definition.params.is_none() && is_constant(&body) {
            let index = self.constant(&name, body, span);
            definition.body = vec![Token::new(TokenKind::Constant(index), span)];
        } else if !is_setting && !definition.body.is_empty() {
            let source = String::from_utf8_lossy(self.files.text(span)).replace('\n', "\n// ");
            let comment = Trivia::Comment {
                text: format!("// Expanded where used: {source}"),
                trailing: false,
            };
            note.push(Token { trivia: vec![(comment, span)], ..Token::new(TokenKind::End, span) });
        }
        self.macros.define(name, definition);
        Ok(note)
    }

    /// Equal definitions in several files are one constant.
    fn constant(&mut self, name: &str, body: Vec<Token>, span: Span) -> usize {
        let constants = &mut self.result.constants;
        let same_body = |other: &[Token]| {
            other.iter().map(|token| &token.kind).eq(body.iter().map(|t| &t.kind))
        };
        constants
            .iter()
            .position(|known| known.name == name && same_body(&known.body))
            .unwrap_or_else(|| {
                constants.push(Constant { name: name.into(), span, body });
                constants.len() - 1
            })
    }

    fn include(&mut self, line: &[Token], span: Span) -> Outcome<Vec<Token>> {
        let (name, is_quoted) = match line {
            [Token { kind: TokenKind::Str(name), .. }, ..] => (&name[..], true),
            [open, .., close] if open.is("<") && close.is(">") => {
                (self.files.text(Span::new(open.span.end, close.span.start)), false)
            }
            _ => return Ok(Vec::new()),
        };
        let name = String::from_utf8_lossy(name).into_owned();
        if self.depth == MAX_INCLUDE_DEPTH {
            return unsupported(span, "this header includes itself", "give it an include guard");
        }
        let Some(header) = self.files.include(&name, is_quoted, span)? else {
            return Ok(Vec::new());
        };
        if self.seen.iter().filter(|seen| **seen == header).count() > 1000 {
            return Ok(Vec::new());
        }
        self.depth += 1;
        let tokens = self.header(header);
        self.depth -= 1;
        Ok(tokens)
    }
}

/// The name in `int NAME(void)`.
fn declared_name(declaration: &[Token]) -> Option<&str> {
    let is_usual = |token: &&Token| {
        ["extern", "static", "int", "(", "void", ")"].iter().any(|it| token.is(it))
    };
    let [name] = Vec::from_iter(declaration.iter().filter(|it| !is_usual(it)))[..] else {
        return None;
    };
    name.name()
}

/// Whether `body` is a constant that means the same wherever it is pasted.
fn is_constant(body: &[Token]) -> bool {
    let is_atom = |token: &Token| {
        matches!(
            token.kind,
            TokenKind::Number(_) | TokenKind::Char(_) | TokenKind::Str(_) | TokenKind::Constant(_)
        )
    };
    let is_operator =
        |token: &Token| ["+", "-", "*", "/", "<<", "|", "(", ")"].iter().any(|op| token.is(op));
    match body {
        [] => false,
        [only] => is_atom(only),
        [sign, number] if sign.is("-") => matches!(number.kind, TokenKind::Number(_)),
        [open, inner @ .., close] if open.is("(") && close.is(")") => {
            let mut depth = 0;
            inner.iter().all(|token| {
                depth += i32::from(token.is("(")) - i32::from(token.is(")"));
                depth >= 0 && (is_atom(token) || is_operator(token))
            }) && inner.iter().any(is_atom)
        }
        _ => body.iter().all(|token| matches!(token.kind, TokenKind::Str(_))),
    }
}

/// Removes every `End` but the last, handing its comments to the next token.
fn join_trivia(tokens: Vec<Token>) -> Vec<Token> {
    let count = tokens.len();
    let (mut joined, mut waiting) = (Vec::new(), Vec::new());
    for (index, mut token) in tokens.into_iter().enumerate() {
        waiting.append(&mut token.trivia);
        if token.kind != TokenKind::End || index + 1 == count {
            token.trivia = std::mem::take(&mut waiting);
            joined.push(token);
        }
    }
    joined
}
