//! Types: specifiers, declarators, structs, unions and enums.

use super::Parser;
use super::names::Entity;
use crate::c::token::Token;
use crate::hir::{
    Const, Expr, ItemKind, Kind, Length, Number, Record, RecordId, Signature, Storage, Trivia,
    Type, Var, VarId,
};
use crate::problem::{Outcome, unsupported};
use shared::Span;

const QUALIFIERS: [&str; 10] = [
    "const",
    "volatile",
    "restrict",
    "register",
    "auto",
    "inline",
    "__inline",
    "__inline__",
    "__restrict",
    "_Noreturn",
];
const STORAGE: [&str; 3] = ["typedef", "static", "extern"];
const BASIC: [&str; 10] =
    ["void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "_Bool"];

pub struct Specifiers {
    pub ty: Type,
    /// `typedef`, `static`, `extern`, or empty.
    pub storage: &'static str,
}

pub struct Declarator {
    /// Empty in an abstract declarator.
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub params: Vec<Declarator>,
    pub is_variadic: bool,
    /// The length of a variable-length array.
    pub length: Option<Expr>,
}

enum Derivation {
    Pointer,
    Array(Option<Expr>),
    Function(Option<Vec<Declarator>>, bool),
}

fn standard_type(name: &str) -> Option<Type> {
    Some(Type::Number(match name {
        "FILE" => return Some(Type::File),
        "va_list" | "YYLTYPE" => return Some(Type::Opaque),
        "YY_BUFFER_STATE" => return Some(Type::Void.pointer()),
        "bool" => Number::Bool,
        "int8_t" => Number::Char,
        "uint8_t" => Number::UChar,
        "int16_t" => Number::Short,
        "uint16_t" => Number::UShort,
        "int32_t" => Number::Int,
        "uint32_t" | "uint" => Number::UInt,
        "int64_t" | "ssize_t" | "time_t" | "ptrdiff_t" => Number::Long,
        "uint64_t" => Number::ULong,
        "size_t" | "yy_size_t" => Number::Size,
        _ => return None,
    }))
}

fn basic_type(words: &[&str]) -> Type {
    let has = |word| words.contains(&word);
    let (signed, unsigned) = match () {
        () if has("void") => return Type::Void,
        () if has("_Bool") => return Type::BOOL,
        () if has("double") => return Type::DOUBLE,
        () if has("float") => return Type::Number(Number::Float),
        () if has("char") => (Number::Char, Number::UChar),
        () if has("short") => (Number::Short, Number::UShort),
        () if has("long") => (Number::Long, Number::ULong),
        () => (Number::Int, Number::UInt),
    };
    Type::Number(if has("unsigned") { unsigned } else { signed })
}

impl Parser<'_> {
    pub(super) fn named_type(&self, name: &str) -> Option<Type> {
        match self.scopes.find(name) {
            Some(Entity::Typedef(ty))
                if self.scopes.near(name).is_some() || !self.project.tokens.contains_key(name) =>
            {
                Some(ty.clone())
            }
            Some(_) => None,
            None if name == "YYSTYPE" => Some(self.program.vars[self.program.yylval?].ty.clone()),
            None => standard_type(name),
        }
    }

    pub(super) fn starts_type(&self, token: &Token) -> bool {
        let keywords = [&QUALIFIERS[..], &STORAGE, &BASIC, &["struct", "union", "enum"]];
        token.name().is_some_and(|name| {
            keywords.iter().any(|set| set.contains(&name)) || self.named_type(name).is_some()
        })
    }

    /// With none at all, the type is `int`.
    pub(super) fn specifiers(&mut self) -> Outcome<Specifiers> {
        let (mut words, mut named, mut storage) = (Vec::new(), None, "");
        while let Some(word) = self.peek().name() {
            if matches!(word, "struct" | "union" | "enum") {
                named = Some(self.nested(Self::tagged_type)?);
                continue;
            }
            if let Some(class) = STORAGE.into_iter().find(|class| *class == word) {
                storage = class;
            } else if BASIC.contains(&word) {
                words.push(word);
            } else if !QUALIFIERS.contains(&word) {
                let Some(ty) =
                    self.named_type(word).filter(|_| named.is_none() && words.is_empty())
                else {
                    break;
                };
                named = Some(ty);
            }
            self.bump();
        }
        if words.contains(&"long") && words.contains(&"double") {
            let message = "`long double` becomes `f64`, which has fewer digits";
            self.program.remarks.push(crate::problem::Remark::new(self.previous, message));
        }
        Ok(Specifiers { ty: named.unwrap_or_else(|| basic_type(&words)), storage })
    }

    pub(super) fn type_name(&mut self) -> Outcome<Type> {
        let base = self.specifiers()?.ty;
        Ok(self.declarator(base)?.ty)
    }

    fn tagged_type(&mut self) -> Outcome<Type> {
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

    pub(super) fn declarator(&mut self, base: Type) -> Outcome<Declarator> {
        let span = self.peek().span;
        let mut it = Declarator {
            name: String::new(),
            span,
            ty: base,
            params: Vec::new(),
            is_variadic: false,
            length: None,
        };
        for derivation in self.nested(|parser| parser.derivations(&mut it))?.into_iter().rev() {
            it.ty = match derivation {
                Derivation::Pointer => it.ty.pointer(),
                Derivation::Array(size) => {
                    if it.length.is_some() {
                        return unsupported(
                            span,
                            "the rows of this array have no fixed length",
                            "use a `Vec` of `Vec`s",
                        );
                    }
                    let length = size.as_ref().and_then(|size| self.length(size));
                    it.length = size.filter(|_| length.is_none());
                    Type::Array(Box::new(it.ty), length)
                }
                Derivation::Function(params, is_variadic) => {
                    let types = params
                        .as_ref()
                        .map(|params| params.iter().map(|param| param.ty.clone()).collect());
                    (it.params, it.is_variadic) = (params.unwrap_or_default(), is_variadic);
                    Type::Function(Box::new(Signature { result: it.ty, params: types }))
                }
            };
        }
        Ok(it)
    }

    fn length(&self, size: &Expr) -> Option<Length> {
        let value = u64::try_from(self.program.constant(size)?).ok()?;
        Some(Length { value, name: if let Kind::Const(id) = size.kind { Some(id) } else { None } })
    }

    /// What stands around the name, from the name outwards.
    fn derivations(&mut self, it: &mut Declarator) -> Outcome<Vec<Derivation>> {
        let mut pointers = 0;
        while self.peek().is("*")
            || self.peek().name().is_some_and(|word| QUALIFIERS.contains(&word))
        {
            pointers += usize::from(self.bump().is("*"));
            self.deepen()?;
        }
        let mut found = Vec::new();
        if self.peek().is("(") && self.ahead(1).is("*") {
            self.bump();
            found = self.nested(|parser| parser.derivations(it))?;
            self.expect(")")?;
        } else if let Some(name) = self.peek().name() {
            (it.name, it.span) = (name.into(), self.bump().span);
        }
        loop {
            self.deepen()?;
            if self.eat("[") {
                found.push(Derivation::Array(if self.peek().is("]") {
                    None
                } else {
                    Some(self.assignment()?)
                }));
                self.expect("]")?;
            } else if self.eat("(") {
                found.push(self.parameters()?);
            } else {
                found.extend((0..pointers).map(|_| Derivation::Pointer));
                return Ok(found);
            }
        }
    }

    /// A parameter that is only a name is an `int` until a later declaration says otherwise.
    fn parameters(&mut self) -> Outcome<Derivation> {
        if self.eat(")") {
            return Ok(Derivation::Function(None, false));
        }
        let (mut params, mut is_variadic) = (Vec::new(), false);
        loop {
            if self.eat("...") {
                is_variadic = true;
            } else {
                let base = self.specifiers()?.ty;
                let param = self.declarator(base)?;
                if param.ty != Type::Void {
                    params.push(Declarator { ty: param.ty.decayed(), ..param });
                }
            }
            if !self.eat(",") {
                self.expect(")")?;
                return Ok(Derivation::Function(Some(params), is_variadic));
            }
        }
    }

    pub(super) fn typedef(&mut self, declarator: Declarator) {
        if let Type::Record(record) = declarator.ty {
            self.program.records[record].name.clone_from(&declarator.name);
            // Only the `%union` goes by this name, since the generated parser defines it.
            if declarator.name == "YYSTYPE" {
                self.program.records[record].name = "Value".into();
            }
        }
        self.scopes.declare(&declarator.name, Entity::Typedef(declarator.ty), false);
    }
}
