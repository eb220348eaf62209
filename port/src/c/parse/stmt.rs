//! Statements. One that cannot be read is skipped, and its neighbours are not affected.

use std::collections::HashMap;

use super::Parser;
use super::declaration::{Declarator, Specifiers};
use super::names::Entity;
use crate::c::typing::{condition, convert, promote};
use crate::c::unit::Action;
use crate::hir::{Case, Expr, Kind, Loop, Stmt, StmtKind, Storage, Type, Var};
use crate::problem::Outcome;

impl Parser<'_> {
    fn comments(&mut self, out: &mut Vec<Stmt>) {
        out.extend(
            self.take_trivia()
                .into_iter()
                .map(|(trivia, span)| Stmt { kind: StmtKind::Trivia(trivia), span }),
        );
    }

    fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.blocks.push(HashMap::new());
        let result = read(self);
        self.scopes.blocks.pop();
        result
    }

    /// All that is left. One pair of braces around it is not a block of its own.
    pub(super) fn action_body(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        while !self.at_end() {
            self.statement(&mut body);
        }
        self.comments(&mut body);
        let mut code = body.iter().enumerate().filter(|(_, stmt)| !stmt.is_trivia());
        if let (Some((index, Stmt { kind: StmtKind::Block(inner), .. })), None) =
            (code.next(), code.next())
        {
            body.splice(index..=index, inner.clone());
        }
        body
    }

    /// The body of a function, loop or `if`, with or without braces.
    pub(super) fn branch(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        self.scoped(|parser| parser.statement(&mut body));
        if let Some(Stmt { kind: StmtKind::Block(inner), .. }) =
            body.pop_if(|stmt| matches!(stmt.kind, StmtKind::Block(_)))
        {
            body.retain(|stmt| {
                !matches!(stmt.kind, StmtKind::Trivia(crate::hir::Trivia::BlankLine))
            });
            body.extend(inner);
        }
        body
    }

    fn statement(&mut self, out: &mut Vec<Stmt>) {
        self.comments(out);
        let (start, count, known) = (self.tokens, out.len(), self.program.vars.len());
        if let Err(failure) = self.nested(|parser| parser.try_statement(out)) {
            out.truncate(count);
            self.tokens = start;
            self.skip_statement();
            if self.tokens.len() == start.len() {
                self.bump();
            }
            self.trivia.clear();
            // What it has declared stays declared, for the statements that follow.
            for (id, var) in
                self.program.vars.ids().skip(known).map(|id| (id, &self.program.vars[id]))
            {
                let is_seen =
                    matches!(self.scopes.near(&var.name), Some(Entity::Var(it)) if *it == id);
                if is_seen
                    && matches!(var.storage, Storage::Local(_))
                    && !matches!(var.ty, Type::Opaque | Type::Array(_, None))
                {
                    out.push(Stmt { kind: StmtKind::Declare(id, None), span: var.span });
                }
            }
            out.push(Stmt {
                kind: StmtKind::Unsupported(failure),
                span: self.since(start[0].span),
            });
        }
    }

    fn try_statement(&mut self, out: &mut Vec<Stmt>) -> Outcome<()> {
        let first = self.peek();
        if first.name().is_some() && self.ahead(1).is(":") && !first.is("default") {
            out.push(Stmt { kind: StmtKind::Label(self.name()?.into()), span: first.span });
            return self.expect(":");
        }
        if self.starts_type(first) {
            return self.local_declaration(out);
        }
        let kind = match first.name().unwrap_or_default() {
            _ if self.eat(";") => return Ok(()),
            _ if self.eat("{") => StmtKind::Block(self.scoped(Self::block)?),
            "for" => return self.scoped(|parser| parser.for_loop(out)),
            "if" | "while" | "do" | "switch" | "break" | "continue" | "goto" | "return" => {
                self.keyword_statement()?
            }
            _ => {
                let expr = self.expression()?;
                self.end_statement()?;
                StmtKind::Expr(expr)
            }
        };
        out.push(Stmt { kind, span: self.since(first.span) });
        Ok(())
    }

    /// lex and yacc put something after an action that lets its last `;` be left out.
    fn end_statement(&mut self) -> Outcome<()> {
        let is_last = self.action.is_some()
            && (self.at_end() || self.tokens.len() == 2 && self.peek().is("}"));
        if is_last { Ok(()) } else { self.expect(";") }
    }

    fn block(&mut self) -> Outcome<Vec<Stmt>> {
        let mut body = Vec::new();
        while !self.peek().is("}") && !self.at_end() {
            self.statement(&mut body);
        }
        self.comments(&mut body);
        self.expect("}").map(|()| body)
    }

    fn parenthesised(&mut self) -> Outcome<Expr> {
        self.expect("(")?;
        let expr = self.expression()?;
        self.expect(")").map(|()| expr)
    }

    fn keyword_statement(&mut self) -> Outcome<StmtKind> {
        let new_loop = |test, body, tests_first| {
            StmtKind::Loop(Box::new(Loop {
                condition: Some(condition(test)),
                step: None,
                body,
                tests_first,
            }))
        };
        let kind = match self.name()? {
            "if" => {
                let (test, mut then) = (condition(self.parenthesised()?), self.branch());
                if !self.peek().is("else") {
                    return Ok(StmtKind::If(test, then, Vec::new()));
                }
                self.comments(&mut then);
                self.bump();
                return Ok(StmtKind::If(test, then, self.branch()));
            }
            "while" => return Ok(new_loop(self.parenthesised()?, self.branch(), true)),
            "switch" => return self.scoped(Self::switch),
            "do" => {
                let body = self.branch();
                self.expect("while")?;
                new_loop(self.parenthesised()?, body, false)
            }
            "break" => StmtKind::Break,
            "continue" => StmtKind::Continue,
            "goto" => StmtKind::Goto(self.name()?.into()),
            _ if self.peek().is(";") => StmtKind::Return(None),
            _ => {
                let value = self.expression()?;
                let result = self.func.map_or(&Type::INT, |func| {
                    &self.program.vars[self.program.funcs[func].result].ty
                });
                StmtKind::Return(Some(convert(&self.program, value, result)))
            }
        };
        self.end_statement().map(|()| kind)
    }

    fn optional_expression(&mut self, end: &str) -> Outcome<Option<Expr>> {
        let expr = if self.peek().is(end) { None } else { Some(self.expression()?) };
        self.expect(end).map(|()| expr)
    }

    fn for_loop(&mut self, out: &mut Vec<Stmt>) -> Outcome<()> {
        let start = self.bump().span;
        self.expect("(")?;
        let (mut whole, declares) = (Vec::new(), self.starts_type(self.peek()));
        if declares {
            self.local_declaration(&mut whole)?;
        } else {
            whole.extend(self.optional_expression(";")?.map(Stmt::expr));
        }
        let test = self.optional_expression(";")?.map(condition);
        let step = self.optional_expression(")")?;
        let it = Loop { condition: test, step, body: self.branch(), tests_first: true };
        let span = self.since(start);
        whole.push(Stmt { kind: StmtKind::Loop(Box::new(it)), span });
        out.extend(if declares {
            vec![Stmt { kind: StmtKind::Block(whole), span }]
        } else {
            whole
        });
        Ok(())
    }

    /// What stands before the first label is a case with no values.
    fn switch(&mut self) -> Outcome<StmtKind> {
        let value = promote(self.parenthesised()?)?;
        self.expect("{")?;
        let mut cases = Vec::new();
        let mut case = Case { values: Vec::new(), is_default: false, body: Vec::new() };
        while !self.peek().is("}") && !self.at_end() {
            if !self.peek().is("case") && !self.peek().is("default") {
                self.statement(&mut case.body);
                continue;
            }
            // A comment on a line of its own is about the next case.
            self.comments(&mut case.body);
            let is_own_line = |stmt: &&Stmt| {
                stmt.is_trivia()
                    && !matches!(
                        stmt.kind,
                        StmtKind::Trivia(crate::hir::Trivia::Comment { trailing: true, .. })
                    )
            };
            if !case.body.iter().all(Stmt::is_trivia) {
                let leading = case.body.iter().rev().take_while(is_own_line).count();
                let body = case.body.split_off(case.body.len() - leading);
                cases.push(std::mem::replace(
                    &mut case,
                    Case { values: Vec::new(), is_default: false, body },
                ));
            }
            if self.bump().is("default") {
                case.is_default = true;
            } else {
                case.values.push(self.conditional()?);
            }
            self.expect(":")?;
        }
        self.comments(&mut case.body);
        cases.push(case);
        self.expect("}").map(|()| StmtKind::Switch(value, cases))
    }

    fn local_declaration(&mut self, out: &mut Vec<Stmt>) -> Outcome<()> {
        let start = self.peek().span;
        let Specifiers { ty: base, storage } = self.specifiers()?;
        while !self.eat(";") {
            let declarator = self.declarator(base.clone())?;
            if declarator.name.is_empty() {
                return self.expected("a name");
            }
            if storage == "typedef" {
                self.typedef(declarator);
            } else if storage != "extern" && !matches!(declarator.ty, Type::Function(_)) {
                let kind = self.local(declarator, storage == "static")?;
                out.extend(kind.map(|kind| Stmt { kind, span: self.since(start) }));
            }
            if !self.peek().is(";") {
                self.expect(",")?;
            }
        }
        Ok(())
    }

    /// A static local becomes a global. So does a local of `yylex`, which all its actions see.
    fn local(&mut self, declarator: Declarator, is_static: bool) -> Outcome<Option<StmtKind>> {
        let Declarator { name, span, ty, length, .. } = declarator;
        let ty = self.hints.settle(ty, span);
        self.name_record_after(&ty, &name);
        let is_shared =
            matches!(self.action, Some(Action::Prelude)) && self.scopes.blocks.len() == 1;
        let storage =
            self.func.filter(|_| !is_static && !is_shared).map_or(Storage::Global, Storage::Local);
        let var = self.program.vars.push(Var::new(&name, ty.clone(), storage, span));
        let blocks = if is_shared { std::mem::take(&mut self.scopes.blocks) } else { Vec::new() };
        self.scopes.declare(&name, Entity::Var(var), true);
        self.scopes.blocks.extend(blocks);
        let value = match length {
            Some(length) => {
                Some(Expr::new(Kind::Alloc, vec![length.converted(Type::SIZE)], ty, span))
            }
            None if self.eat("=") => Some(self.initializer_of(var)?),
            None => None,
        };
        Ok(if is_static {
            self.program.vars[var].init = value;
            None
        } else if is_shared {
            value.map(|value| StmtKind::Expr(Expr::assign(self.program.var(var, span), value)))
        } else {
            Some(StmtKind::Declare(var, value))
        })
    }
}
