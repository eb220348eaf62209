//! Scopes, and the names that lex, yacc and libc put in them.

use std::collections::HashMap;

use shared::Span;

use super::Parser;
use crate::hir::library;
use crate::hir::{
    Builtin, ConstId, Expr, FuncId, Kind, RecordId, Signature, Storage, Type, Var, VarId,
};
use crate::problem::{Outcome, unsupported};

#[derive(Clone, Debug)]
pub enum Entity {
    Var(VarId),
    Function(FuncId),
    Const(ConstId),
    Typedef(Type),
    /// Under the name `struct TAG`.
    Record(RecordId),
}

#[derive(Debug)]
struct Entry {
    entity: Entity,
    unit: usize,
    is_static: bool,
}

#[derive(Debug, Default)]
pub struct Scopes {
    pub unit: usize,
    pub blocks: Vec<HashMap<String, Entity>>,
    files: HashMap<String, Vec<Entry>>,
}

impl Scopes {
    pub fn declare(&mut self, name: &str, entity: Entity, is_static: bool) {
        match self.blocks.last_mut() {
            Some(block) => drop(block.insert(name.into(), entity)),
            None => self.files.entry(name.into()).or_default().push(Entry {
                entity,
                unit: self.unit,
                is_static,
            }),
        }
    }

    /// What `name` is in the open blocks or this unit.
    pub fn near(&self, name: &str) -> Option<&Entity> {
        let in_unit = || {
            self.files.get(name)?.iter().rfind(|entry| entry.unit == self.unit).map(|it| &it.entity)
        };
        self.blocks.iter().rev().find_map(|block| block.get(name)).or_else(in_unit)
    }

    /// What `name` is for the linker.
    pub fn linked(&self, name: &str) -> Option<&Entity> {
        self.files.get(name)?.iter().find(|entry| !entry.is_static).map(|entry| &entry.entity)
    }

    /// What `name` is anywhere. A header is read once, so its names may be in another unit.
    pub fn find(&self, name: &str) -> Option<&Entity> {
        self.near(name)
            .or_else(|| self.linked(name))
            .or_else(|| Some(&self.files.get(name)?.first()?.entity))
    }
}

impl Parser<'_> {
    pub(super) fn global(&mut self, name: &str, ty: Type, init: Option<Expr>, span: Span) -> VarId {
        self.program.vars.push(Var { init, ..Var::new(name, ty, Storage::Global, span) })
    }

    /// Makes ordinary globals of the variables that behave as such.
    pub(super) fn declare_builtins(&mut self) {
        if let Some(span) = self.project.grammar {
            self.program.yylval =
                Some(self.program.vars.push(Var::new("yylval", Type::INT, Storage::Yylval, span)));
        }
        let Some(span) = self.project.scanner.or(self.project.grammar) else { return };
        let project = self.project;
        let mut declare = |name: &str, ty: Type, init: Option<Expr>| {
            let var = self.global(name, ty, init, span);
            self.scopes.declare(name, Entity::Var(var), false);
            var
        };
        declare("yydebug", Type::INT, None);
        declare("yy_flex_debug", Type::INT, None);
        if project.scanner.is_some() {
            if !project.counts_lines {
                declare("yylineno", Type::INT, Some(Expr::int(1, span)));
            }
            let stream = Type::File.pointer();
            let yyin = declare("yyin", stream.clone(), None);
            let yyout = declare(
                "yyout",
                stream.clone(),
                Some(Expr::leaf(Kind::Stream("stdout"), stream, span)),
            );
            (self.program.yyin, self.program.yyout) = (Some(yyin), Some(yyout));
        }
    }

    /// The variables of lex and yacc that are not ordinary globals.
    pub(super) fn builtin(&self, name: &str, span: Span) -> Option<Expr> {
        let (scanner, grammar) = (self.project.scanner.is_some(), self.project.grammar.is_some());
        let word = |word, ty| Expr::leaf(Kind::Builtin(word), ty, span);
        Some(match name {
            "yytext" if scanner => word(Builtin::Text, Type::text()),
            "yyleng" if scanner => word(Builtin::Length, Type::SIZE).converted(Type::INT),
            "yylineno" if self.project.counts_lines => {
                word(Builtin::Line, Type::SIZE).converted(Type::INT)
            }
            "YY_START" if scanner => word(Builtin::Start, Type::INT),
            "yynerrs" if grammar => word(Builtin::Errors, Type::SIZE).converted(Type::INT),
            "yychar" if grammar => word(Builtin::Lookahead, Type::INT),
            "yylval" => self.program.var(self.program.yylval?, span),
            _ => return None,
        })
    }

    fn spec_name(&self, name: &str, span: Span) -> Option<Expr> {
        let is_standard_token =
            self.project.grammar.is_some() && matches!(name, "YYEOF" | "YYUNDEF");
        if self.project.tokens.contains_key(name) || is_standard_token {
            return Some(Expr::leaf(Kind::Token(name.into()), Type::INT, span));
        }
        let is_condition = self.project.start_conditions.iter().any(|condition| condition == name);
        is_condition.then(|| Expr::leaf(Kind::StartCondition(name.into()), Type::INT, span))
    }

    fn entity(&self, entity: &Entity, span: Span) -> Option<Expr> {
        let program = &self.program;
        match entity {
            Entity::Var(var) => Some(program.var(*var, span)),
            Entity::Const(id) => {
                Some(Expr::leaf(Kind::Const(*id), program.consts[*id].value.ty.clone(), span))
            }
            Entity::Function(id) => {
                let func = &program.funcs[*id];
                let params =
                    Some(func.params.iter().map(|param| program.vars[*param].ty.clone()).collect());
                let signature = Signature { result: program.vars[func.result].ty.clone(), params };
                Some(Expr::leaf(Kind::Function(*id), Type::Function(Box::new(signature)), span))
            }
            Entity::Typedef(_) | Entity::Record(_) => None,
        }
    }

    /// The value that `name` stands for.
    pub(super) fn resolve(&self, name: &str, span: Span) -> Outcome<Expr> {
        let declared = |entity: Option<&Entity>| self.entity(entity?, span);
        let is_scanner = self.scanner_name == Some(name);
        let found = declared(self.scopes.near(name))
            .or_else(|| self.builtin(name, span))
            .or_else(|| self.spec_name(name, span))
            .or_else(|| declared(self.scopes.linked(name)))
            .or_else(|| {
                library_name(
                    self.hints.allocator(name).or(is_scanner.then_some("yylex")).unwrap_or(name),
                    span,
                )
            })
            .or_else(|| declared(self.scopes.find(name)));
        let hint = "if it is your own, name its .c file on the command line; otherwise use Rust's counterpart";
        found.map_or_else(
            || unsupported(span, format!("`{name}` is not defined, or has no translation"), hint),
            Ok,
        )
    }
}

fn library_name(name: &str, span: Span) -> Option<Expr> {
    let float = |text: &str| Expr::leaf(Kind::Float(text.into()), Type::DOUBLE, span);
    if let Some(stream) = ["stdin", "stdout", "stderr"].into_iter().find(|stream| *stream == name) {
        return Some(Expr::leaf(Kind::Stream(stream), Type::File.pointer(), span));
    }
    if let Some(word) = library::word(name) {
        return Some(Expr::leaf(Kind::Library(word), Type::Void, span));
    }
    Some(match name {
        "NULL" => Expr::leaf(Kind::Null, Type::Void.pointer(), span),
        "true" | "false" => Expr::int((name == "true").into(), span).converted(Type::BOOL),
        "errno" => Expr::leaf(Kind::Library("<errno>"), Type::INT, span),
        "M_PI" => float("std::f64::consts::PI"),
        "M_E" => float("std::f64::consts::E"),
        "INFINITY" | "HUGE_VAL" => float("f64::INFINITY"),
        "NAN" => float("f64::NAN"),
        _ => {
            let function = library::function(name)?;
            let signature = Signature {
                result: function.result,
                params: function.params.into_iter().collect(),
            };
            Expr::leaf(
                Kind::LibraryFunction(function.name),
                Type::Function(Box::new(signature)),
                span,
            )
        }
    })
}
