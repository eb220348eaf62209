//! Types: specifiers and declarators.

use shared::Span;

use super::Parser;
use super::names::Entity;
use crate::c::token::Token;
use crate::hir::{Expr, Kind, Length, Number, Signature, Type};
use crate::problem::{Outcome, Remark, unsupported};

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
        // A scanner's buffer is known by the stream that it reads.
        "YY_BUFFER_STATE" => return Some(Type::File.pointer()),
        "bool" => Number::Bool,
        "int8_t" => Number::Char,
        "uint8_t" => Number::UChar,
        "int16_t" => Number::Short,
        "uint16_t" | "ushort" => Number::UShort,
        "int32_t" | "pid_t" => Number::Int,
        "uint32_t" | "uint" | "u_int" => Number::UInt,
        "int64_t" | "ssize_t" | "time_t" | "ptrdiff_t" | "clock_t" | "intptr_t" | "intmax_t"
        | "off_t" => Number::Long,
        "uint64_t" | "uintptr_t" | "uintmax_t" | "ulong" => Number::ULong,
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
        let is_followed = self.ahead(1).name().is_some() || self.ahead(1).is("*");
        if let Some(name) =
            self.peek().name().filter(|_| named.is_none() && words.is_empty() && is_followed)
        {
            let message = format!("the type `{name}` is not defined, or has no translation");
            return unsupported(
                self.peek().span,
                message,
                "if it is your own, give its header's folder with -I",
            );
        }
        if words.contains(&"long") && words.contains(&"double") {
            let message = "`long double` becomes `f64`, which has fewer digits";
            self.program.remarks.push(Remark::new(self.previous, message));
        }
        Ok(Specifiers { ty: named.unwrap_or_else(|| basic_type(&words)), storage })
    }

    pub(super) fn type_name(&mut self) -> Outcome<Type> {
        let base = self.specifiers()?.ty;
        Ok(self.declarator(base)?.ty)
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
        if self.program.is_vast_type(&it.ty) {
            return unsupported(span, "this type has too many parts", "use arrays or pointers");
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
        let is_name = self.ahead(1).name().is_some()
            && !self.starts_type(self.ahead(1))
            && self.ahead(2).is(")");
        if self.peek().is("(") && (self.ahead(1).is("*") || is_name) {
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
