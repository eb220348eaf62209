//! Structs, unions and enums.

use super::Parser;
use super::declaration::Declarator;
use super::names::Entity;
use crate::c::token::Token;
use crate::hir::{Const, Expr, ItemKind, Record, RecordId, Storage, Trivia, Type, Var, VarId};
use crate::problem::{Outcome, unsupported};

impl Parser<'_> {
    pub(super) fn tagged_type(&mut self) -> Outcome<Type> {
        let keyword = self.bump();
        let tag = if self.peek().is("{") { "" } else { self.name()? };
        if keyword.is("enum") {
            return if self.eat("{") { self.enumerators() } else { Ok(Type::INT) };
        }
        let key = format!("struct {tag}");
        let known = match self.scopes.find(&key) {
            Some(Entity::Record(record)) if !tag.is_empty() => Some(*record),
            _ if tag == "YYSTYPE" => self.program.value_union(),
            _ => None,
        };
        let defines = self.peek().is("{");
        let record = match known {
            Some(record) if !defines || self.program.records[record].members.is_empty() => record,
            // The same struct, written out again in another file.
            Some(record) if self.repeats(record) => {
                self.skip_statement_body();
                return Ok(Type::Record(record));
            }
            _ => {
                let record =
                    Record { name: tag.into(), is_union: keyword.is("union"), ..Record::default() };
                let record = self.program.records.push(record);
                self.scopes.declare(&key, Entity::Record(record), false);
                record
            }
        };
        if defines {
            self.members(record)?;
            self.item(ItemKind::Record(record), keyword.span);
        }
        Ok(Type::Record(record))
    }

    /// Whether the braces that come next declare the members of `record`.
    fn repeats(&self, record: RecordId) -> bool {
        let body: Vec<&Token> = self.tokens.iter().take_while(|token| !token.is("}")).collect();
        let members = &self.program.records[record].members;
        body.iter().filter(|token| token.is(";") || token.is(",")).count() == members.len()
            && members
                .iter()
                .all(|member| body.iter().any(|token| token.is(&self.program.vars[*member].name)))
    }

    /// Skips a pair of braces.
    pub(super) fn skip_statement_body(&mut self) {
        let trivia = std::mem::take(&mut self.trivia);
        self.bump();
        self.skip_to(&[]);
        self.bump();
        self.trivia = trivia;
    }

    pub(super) fn members(&mut self, record: RecordId) -> Outcome<()> {
        self.expect("{")?;
        let mut members: Vec<VarId> = Vec::new();
        loop {
            let comments = self.comments_after(members.last().copied());
            if self.eat("}") {
                break;
            }
            if self.eat(";") {
                continue;
            }
            if !self.starts_type(self.peek()) {
                return self.expected("the type of a member");
            }
            let (base, first) = (self.specifiers()?.ty, members.len());
            loop {
                members.push(self.member(record, base.clone())?);
                if !self.eat(",") {
                    break;
                }
            }
            self.program.vars[members[first]].comments = comments;
            if !self.peek().is("}") {
                self.expect(";")?;
            }
        }
        self.program.records[record].members = members;
        Ok(())
    }

    fn member(&mut self, record: RecordId, base: Type) -> Outcome<VarId> {
        let Declarator { name, span, ty, .. } = self.declarator(base)?;
        if self.peek().is(":") {
            return unsupported(
                span,
                "a bit-field has no translation",
                "use an integer or a `bool`",
            );
        }
        let mut element = &ty;
        while let Type::Array(inner, _) = element {
            element = inner;
        }
        if let Type::Record(inner) = *element {
            let inner = &mut self.program.records[inner];
            if inner.members.is_empty() {
                return unsupported(
                    span,
                    "the type of this member is not defined yet",
                    "define it first",
                );
            }
            if inner.name.is_empty() {
                inner.name.clone_from(&name);
            }
        }
        let ty = self.hints.settle(ty, span);
        Ok(self.program.vars.push(Var::new(name, ty, Storage::Member(record), span)))
    }

    /// Gives `var` the comment that trails it, and returns those that lead up to what comes next.
    fn comments_after(&mut self, var: Option<VarId>) -> Vec<Trivia> {
        let mut comments: Vec<Trivia> =
            self.take_trivia().into_iter().map(|(trivia, _)| trivia).collect();
        comments.retain(|trivia| *trivia != Trivia::BlankLine);
        if let (Some(var), Some(Trivia::Comment { trailing: true, .. })) = (var, comments.first()) {
            self.program.vars[var].comments.push(comments.remove(0));
        }
        comments
    }

    fn enumerators(&mut self) -> Outcome<Type> {
        let mut next = 0;
        loop {
            self.place_trivia();
            if self.eat("}") {
                return Ok(Type::INT);
            }
            let (name, span) = (self.name()?, self.previous);
            if self.eat("=") {
                let value = self.conditional()?;
                let Some(value) = self.program.constant(&value) else {
                    return self.expected("a constant");
                };
                next = value;
            }
            if !self.project.tokens.contains_key(name) || self.scopes.unit > 0 {
                let id = self
                    .program
                    .consts
                    .push(Const { name: name.into(), value: Expr::int(next, span) });
                self.scopes.declare(name, Entity::Const(id), false);
                self.item(ItemKind::Const(id), span);
            }
            next += 1;
            if !self.peek().is("}") {
                self.expect(",")?;
            }
        }
    }
}
