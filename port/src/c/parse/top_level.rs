//! What stands outside functions, and the bodies that are read once all of it is known.

use std::collections::HashMap;

use shared::Span;

use super::declaration::{Declarator, Specifiers};
use super::names::Entity;
use super::{Deferred, Parser};
use crate::c::preprocess::Constant;
use crate::c::token::{Token, TokenKind};
use crate::c::unit::Action;
use crate::hir::{
    Const, Expr, Func, FuncId, ItemKind, Record, Role, Storage, Trivia, Type, Var, VarId,
};
use crate::problem::{Outcome, Remark, Unsupported, unsupported};

impl<'a> Parser<'a> {
    pub(super) fn top_level(&mut self) {
        let mut last_global: Option<VarId> = None;
        loop {
            let mut trivia = self.take_trivia();
            if let (Some(var), Some((Trivia::Comment { trailing: true, .. }, _))) =
                (last_global, trivia.first())
            {
                self.program.vars[var].comments.push(trivia.remove(0).0);
            }
            self.trivia = trivia;
            self.place_trivia();
            if self.at_end() {
                return;
            }
            let start = self.tokens;
            last_global = self.external_declaration().unwrap_or_else(|failure| {
                self.start(start);
                self.skip_statement();
                if self.tokens.len() == start.len() {
                    self.bump();
                }
                self.trivia.clear();
                self.item(ItemKind::Unsupported(failure), self.since(start[0].span));
                None
            });
        }
    }

    pub(super) fn place_trivia(&mut self) {
        for (trivia, span) in self.take_trivia() {
            self.item(ItemKind::Trivia(trivia), span);
        }
    }

    /// Returns the last global that the declaration defines.
    fn external_declaration(&mut self) -> Outcome<Option<VarId>> {
        let start = self.peek().span;
        let Specifiers { ty: base, storage } = self.specifiers()?;
        let mut last = None;
        while !self.eat(";") {
            let declarator = self.declarator(base.clone())?;
            if declarator.name.is_empty() {
                return self.expected("a declaration");
            }
            if storage == "typedef" {
                self.typedef(declarator);
            } else if !matches!(declarator.ty, Type::Function(_)) {
                last = self.global_variable(declarator, storage)?;
            } else if self.peek().is("{") || self.starts_type(self.peek()) {
                return self.function(declarator, storage == "static", start).map(|()| None);
            }
            if !self.peek().is(";") {
                self.expect(",")?;
            }
        }
        Ok(last)
    }

    /// All declarations of a name that is not static are one variable, as with `gcc -fcommon`.
    pub(super) fn global_variable(
        &mut self,
        declarator: Declarator,
        storage: &str,
    ) -> Outcome<Option<VarId>> {
        let Declarator { name, span, ty, .. } = declarator;
        let ty = self.hints.settle(ty, span);
        self.name_record_after(&ty, &name);
        let known = match storage {
            "static" => self.scopes.near(&name),
            _ => self.scopes.near(&name).or(self.scopes.linked(&name)),
        };
        let var = match known {
            _ if self.builtin(&name, span).is_some() || name == "yylloc" => None,
            Some(Entity::Var(var)) => {
                let (var, is_vague) = (*var, matches!(ty, Type::Array(_, None)));
                if storage != "extern" && !is_vague {
                    self.program.vars[var].ty = ty;
                }
                Some(var)
            }
            _ => Some(self.global(&name, ty, None, span)),
        };
        if let Some(var) = var {
            self.scopes.declare(&name, Entity::Var(var), storage == "static");
        }
        if self.eat("=") {
            if let Some(var) = var {
                self.deferred.push((self.scopes.unit, self.tokens, Deferred::Initializer(var)));
            }
            self.skip_to(&[",", ";"]);
        }
        Ok(var)
    }

    /// A struct with no tag is called after the first variable of its type.
    pub(super) fn name_record_after(&mut self, ty: &Type, name: &str) {
        match ty {
            Type::Record(record) if self.program.records[*record].name.is_empty() => {
                self.program.records[*record].name = name.into();
            }
            Type::Array(inner, _) | Type::Pointer(inner) => self.name_record_after(inner, name),
            _ => {}
        }
    }

    fn new_func(&mut self, name: &str, role: Role, result: Type, name_span: Span) -> FuncId {
        let result = self.hints.settle(result, name_span);
        let result = self.program.vars.push(Var::new(name, result, Storage::Global, name_span));
        let (params, body) = (Vec::new(), Vec::new());
        let func = Func {
            name: name.into(),
            role,
            params,
            is_variadic: false,
            result,
            body,
            span: name_span,
        };
        let id = self.program.funcs.push(func);
        self.program.vars[result].storage = Storage::Result(id);
        id
    }

    fn function(
        &mut self,
        mut declarator: Declarator,
        is_static: bool,
        start: Span,
    ) -> Outcome<()> {
        while !self.peek().is("{") {
            self.old_style_parameters(&mut declarator.params)?;
        }
        let Declarator { name, span, ty, params, is_variadic, .. } = declarator;
        if self.hints.allocator(&name).is_some() {
            self.skip_statement_body();
            self.trivia.clear();
            return Ok(());
        }
        if !is_static && matches!(self.scopes.linked(&name), Some(Entity::Function(_))) {
            return unsupported(
                span,
                format!("`{name}` is defined twice"),
                "remove one, or leave out its file",
            );
        }
        let result = ty.signature().map_or(Type::INT, |signature| signature.result.clone());
        let id = self.new_func(&name, Role::Function, result, span);
        for param in params {
            let ty = self.hints.settle(param.ty, param.span);
            let var =
                self.program.vars.push(Var::new(param.name, ty, Storage::Param(id), param.span));
            self.program.funcs[id].params.push(var);
        }
        self.scopes.declare(&name, Entity::Function(id), is_static);
        self.deferred.push((self.scopes.unit, self.tokens, Deferred::Function(id)));
        self.skip_statement_body();
        let span = self.since(start);
        (self.program.funcs[id].is_variadic, self.program.funcs[id].span) = (is_variadic, span);
        for (trivia, _) in std::mem::take(&mut self.trivia) {
            self.item(ItemKind::Trivia(trivia), Span { end: start.start, ..start });
        }
        self.item(ItemKind::Function(id), span);
        Ok(())
    }

    fn old_style_parameters(&mut self, params: &mut [Declarator]) -> Outcome<()> {
        let base = self.specifiers()?.ty;
        loop {
            let declared = self.declarator(base.clone())?;
            let Some(param) = params.iter_mut().find(|param| param.name == declared.name) else {
                return self.expected("`{`");
            };
            param.ty = declared.ty.decayed();
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    pub(super) fn declare_action(
        &mut self,
        tokens: &'a [Token],
        action: &'a Action,
        span: Span,
    ) -> FuncId {
        let role = match *action {
            Action::Scanner { ascii, is_eof } => {
                Role::ScannerAction { ascii, is_eof, is_prelude: false }
            }
            Action::Prelude => {
                Role::ScannerAction { ascii: false, is_eof: false, is_prelude: true }
            }
            Action::Parser { is_midrule, .. } => {
                Role::ParserAction { result: None, first: None, is_midrule }
            }
        };
        let id = self.new_func("", role, Type::INT, span);
        self.deferred.push((self.scopes.unit, tokens, Deferred::Action(id, action)));
        id
    }

    pub(super) fn macro_constant(&mut self, constant: &Constant) {
        let mut tokens = constant.body.clone();
        tokens.push(Token::new(TokenKind::End, constant.span));
        let mut reader = Parser {
            program: std::mem::take(&mut self.program),
            scopes: Default::default(),
            constants: std::mem::take(&mut self.constants),
            deferred: Vec::new(),
            tokens: &tokens,
            trivia: Vec::new(),
            ..*self
        };
        let value = reader.expression().ok().filter(|_| reader.at_end());
        (self.program, self.constants) = (reader.program, reader.constants);
        let id = value.map(|mut value| {
            if self.program.is_vast_value(&value)
                && let Some(number) = self.program.constant(&value)
            {
                value = Expr { ty: value.ty, ..Expr::int(number, value.span) };
            }
            self.program.consts.push(Const { name: constant.name.clone(), value })
        });
        self.constants.push(id);
        if let Some(id) = id {
            self.item(ItemKind::Const(id), constant.span);
        }
    }

    fn set_value_type(&mut self, ty: Type) {
        if let Some(yylval) = self.program.yylval {
            self.program.vars[yylval].ty = ty;
        }
    }

    pub(super) fn value_union(&mut self) -> Outcome<()> {
        let record = self.program.value_union().unwrap_or_else(|| {
            self.program.records.push(Record {
                name: "YYSTYPE".into(),
                is_union: true,
                ..Record::default()
            })
        });
        self.set_value_type(Type::Record(record));
        let earlier = self.program.records[record].members.clone();
        self.members(record)?;
        self.program.records[record].members.splice(0..0, earlier);
        Ok(())
    }

    pub(super) fn value_type(&mut self) -> Outcome<()> {
        self.type_name().map(|ty| self.set_value_type(ty))
    }

    /// A `%parse-param` becomes a global that only the grammar's actions can name.
    pub(super) fn parse_param(&mut self) -> Outcome<()> {
        let base = self.specifiers()?.ty;
        let Declarator { name, span, ty, .. } = self.declarator(base)?;
        let var = self.global(&name, self.hints.settle(ty.decayed(), span), None, span);
        self.program.parse_params.push(var);
        Ok(())
    }

    /// Applies `#define YYSTYPE`, or a typedef of that name.
    pub(super) fn settle_value_type(&mut self, expansion: Option<&'a [Token]>) {
        if self.program.value_union().is_some() {
            return;
        }
        if let Some(tokens) = expansion {
            self.start(tokens);
            if let Err(failure) = self.value_type() {
                self.item(ItemKind::Unsupported(failure), tokens[0].span);
            }
        } else if let Some(ty) = self.named_type("YYSTYPE") {
            self.set_value_type(ty);
        }
        if let Some((span, ty)) = self.hints.pointer_as_value.clone() {
            self.set_value_type(ty);
            self.program.remarks.push(Remark::new(span, "a pointer does not fit in `yylval`, an `int`; in Rust values have the pointer's type"));
        }
    }

    /// Initializers come first, since they may give arrays their lengths.
    pub(super) fn read_deferred(&mut self) {
        let mut deferred = std::mem::take(&mut self.deferred);
        deferred.sort_by_key(|(.., what)| !matches!(what, Deferred::Initializer(_)));
        for (unit, tokens, what) in deferred {
            self.scopes.unit = unit;
            self.start(tokens);
            match what {
                Deferred::Initializer(var) => match self.initializer_of(var) {
                    Ok(value) => self.program.vars[var].init = Some(value),
                    Err(failure) => self.failed_initializer(var, failure),
                },
                Deferred::Function(id) => self.body(id),
                Deferred::Action(id, action) => {
                    self.action = Some(action);
                    self.name_values(id);
                    self.body(id);
                    self.action = None;
                }
            }
        }
    }

    fn failed_initializer(&mut self, var: VarId, failure: Unsupported) {
        let span = self.since(self.program.vars[var].span);
        self.item(ItemKind::Unsupported(failure), span);
    }

    fn name_values(&mut self, id: FuncId) {
        let span = self.program.funcs[id].span;
        let has_values =
            matches!(self.action, Some(Action::Parser { values, .. }) if !values.is_empty());
        let values = (
            self.value("$", None, span).ok(),
            self.value("1", None, span).ok().filter(|_| has_values),
        );
        if let Role::ParserAction { result, first, .. } = &mut self.program.funcs[id].role {
            (*result, *first) = values;
        }
    }

    fn body(&mut self, id: FuncId) {
        let func = &self.program.funcs[id];
        let params =
            if func.is_parser_action() { &self.program.parse_params } else { &func.params }.iter();
        let scope: HashMap<_, _> =
            params.map(|var| (self.program.vars[*var].name.clone(), Entity::Var(*var))).collect();
        self.scopes.blocks = vec![scope];
        self.func = Some(id);
        self.program.funcs[id].body =
            if self.action.is_some() { self.action_body() } else { self.branch() };
        self.scopes.blocks.clear();
        self.func = None;
    }
}
