//! `return`, which means something else in each kind of action and in each function that lex or
//! yacc calls.

use shared::Span;
use shared::names::identifier;

use crate::hir::{Expr, Kind, Type};
use crate::lower::body::{Body, Site};
use crate::problem::{Outcome, unsupported};
use crate::rust::{self, Code, Stmt};

impl Body<'_> {
    pub(super) fn give_back(&mut self, value: Option<&Expr>, span: Span) -> Outcome<()> {
        let Some(func) = self.func else { return Ok(()) };
        let code = match (self.site, self.hook(), value) {
            (Site::ParserAction, _, _) => return self.end_parse(value, span),
            (Site::ScannerAction, _, Some(value)) => Some(self.scanned_token(value)?),
            (Site::ScannerAction, _, None) => {
                self.remark(span, "in C the token that this returns is undefined; the Rust returns the end of input");
                Some(Code::atom("0"))
            }
            (_, Some("main"), Some(status)) if self.cx.program.constant(status) != Some(0) => {
                return self.exit(status);
            }
            (_, Some("yywrap"), Some(value)) => Some(self.truth(value, true)?),
            (_, Some("yylex"), Some(value)) => Some(self.token(value)?),
            (_, Some("yywrap" | "yylex"), None) => Some(self.missing_result()),
            (_, None, Some(value)) if self.cx.returns_value(func) => {
                Some(self.slot_value(value, self.cx.program.funcs[func].result)?)
            }
            (_, None, None) if self.cx.returns_value(func) => Some(self.missing_result()),
            _ => value.map_or(Ok(()), |value| self.effect(value)).map(|()| None)?,
        };
        self.leave(code.map_or("return".into(), |code| format!("return {code}")));
        Ok(())
    }

    pub fn exit(&mut self, status: &Expr) -> Outcome<()> {
        let status = self.number(status)?;
        self.leave(Code::call("std::process::exit", &[status]));
        Ok(())
    }

    /// An `int` as a `Token`.
    pub fn token(&mut self, value: &Expr) -> Outcome<Code> {
        let inner = value.unwidened();
        Ok(match &inner.kind {
            Kind::Token(name) => Code::atom(format!("Token::{}", identifier(name))),
            _ if self.cx.program.constant(inner).is_some_and(|number| number <= 0) => {
                Code::atom("Token::YYEOF")
            }
            Kind::Char(code) => Code::call("Token::from", &[Code::atom(rust::character(*code))]),
            _ => Code::call("Token::from", &[self.number_as(value, &Type::INT)?]),
        })
    }

    fn scanned_token(&mut self, value: &Expr) -> Outcome<Code> {
        let inner = value.unwidened();
        match &inner.kind {
            Kind::Token(name) if name.starts_with(char::is_uppercase) => {
                Ok(Code::atom(identifier(name)))
            }
            Kind::Token(_) => self.token(value),
            Kind::Char(code @ 1..128) => Ok(Code::atom(rust::character(*code))),
            Kind::Char(0) => Ok(Code::atom("0")),
            _ if inner.ty.is_char() && self.is_ascii(inner) => self.number(inner),
            _ => self.number(value),
        }
    }

    /// `return` in a grammar's action returns from `yyparse`.
    fn end_parse(&mut self, value: Option<&Expr>, span: Span) -> Outcome<()> {
        let status = value.map_or(Some(0), |value| self.cx.program.constant(value));
        if !matches!(status, Some(0 | 1)) && self.cx.habits.uses_parse_result {
            return unsupported(
                span,
                "`yyparse` can only succeed or fail",
                "keep this number in the state, then `YYACCEPT`",
            );
        }
        let leave = |word: &str| vec![Stmt::Leave(word.into())];
        match (status, value) {
            (None, Some(value)) => {
                let condition = self.truth(value, true)?.text;
                self.out.push(Stmt::If {
                    condition,
                    then: leave("YYABORT"),
                    otherwise: leave("YYACCEPT"),
                });
            }
            _ => self.leave(if status == Some(0) { "YYACCEPT" } else { "YYABORT" }),
        }
        Ok(())
    }
}
