//! Literals, names and `$` references.

use shared::Span;

use super::Parser;
use crate::c::token::{Reference, TokenKind, integer};
use crate::c::typing;
use crate::c::unit::Action;
use crate::hir::{Builtin, Expr, Kind, Length, Number, Type};
use crate::problem::{Outcome, unsupported};

fn number(text: &str, span: Span) -> Option<Expr> {
    if let Some((value, number)) = integer(text) {
        return Some(Expr::leaf(
            Kind::Int { value, hex: text.contains(['x', 'X']) },
            Type::Number(number),
            span,
        ));
    }
    let value: f64 = text
        .trim_end_matches(['f', 'F', 'l', 'L'])
        .parse()
        .ok()
        .filter(|it: &f64| it.is_finite())?;
    let number = if text.ends_with(['f', 'F']) { Number::Float } else { Number::Double };
    Some(Expr::leaf(Kind::Float(format!("{value:?}")), Type::Number(number), span))
}

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Outcome<Expr> {
        let token = self.peek();
        let span = token.span;
        let expr = match &token.kind {
            TokenKind::Number(text) => number(text, span),
            TokenKind::Char(bytes) => Some(match bytes[..] {
                [byte] => Expr::leaf(Kind::Char(byte), Type::CHAR, span),
                _ => Expr::int(
                    bytes.iter().fold(0i32, |all, byte| all << 8 | i32::from(*byte)).into(),
                    span,
                ),
            }),
            TokenKind::Str(_) => return Ok(self.string()),
            TokenKind::Constant(_)
                if self.string_at(0).is_some() && self.string_at(1).is_some() =>
            {
                return Ok(self.string());
            }
            TokenKind::Constant(index) => self.constants[*index].map(|id| {
                Expr::leaf(Kind::Const(id), self.program.consts[id].value.ty.clone(), span)
            }),
            TokenKind::Value(Reference { tag, name }) => {
                Some(self.value(name, tag.as_deref(), span)?)
            }
            TokenKind::Location(reference) => {
                return self.location(&format!("@{}", reference.name));
            }
            TokenKind::Name(name) => return self.named(name),
            TokenKind::Punct("(") => {
                self.bump();
                let inner = self.expression()?;
                return self.expect(")").map(|()| inner);
            }
            _ => None,
        };
        let Some(expr) = expr else { return self.expected("an expression") };
        self.bump();
        Ok(expr)
    }

    fn string_at(&self, distance: usize) -> Option<&[u8]> {
        match &self.ahead(distance).kind {
            TokenKind::Str(bytes) => Some(bytes),
            TokenKind::Constant(index) => {
                self.program.literal(&self.program.consts[self.constants[*index]?].value)
            }
            _ => None,
        }
    }

    fn string(&mut self) -> Expr {
        let start = self.peek().span;
        let mut bytes = Vec::new();
        while let Some(more) = self.string_at(0) {
            bytes.extend(more);
            self.bump();
        }
        let length = Length { value: bytes.len() as u64 + 1, name: None };
        Expr::leaf(
            Kind::Str(bytes),
            Type::Array(Box::new(Type::CHAR), Some(length)),
            self.since(start),
        )
    }

    fn named(&mut self, name: &str) -> Outcome<Expr> {
        let start = self.peek().span;
        let is_declared = self.scopes.find(name).is_some();
        if name == "yylloc" && !is_declared {
            return self.location(name);
        }
        self.bump();
        match name {
            "BEGIN" if !is_declared && !self.project.tokens.contains_key(name) => {
                let condition = self.nested(Self::conditional)?.converted(Type::INT);
                Ok(Expr::new(
                    Kind::Library("BEGIN"),
                    vec![condition],
                    Type::Void,
                    self.since(start),
                ))
            }
            "va_arg" => {
                self.expect("(")?;
                let list = self.assignment()?;
                self.expect(",")?;
                let ty = self.type_name()?;
                self.expect(")")?;
                Ok(Expr::new(Kind::Library("va_arg"), vec![list], ty, self.since(start)))
            }
            "__func__" | "__FUNCTION__" => {
                let name = self.func.map_or("", |func| &self.program.funcs[func].name);
                Ok(Expr::leaf(Kind::Str(name.into()), Type::text(), start))
            }
            _ => self.resolve(name, start),
        }
    }

    fn location(&mut self, whole: &str) -> Outcome<Expr> {
        let start = self.bump().span;
        if !self.eat(".") {
            return unsupported(
                start,
                "only the members of a location are translated",
                "pass a `YYLTYPE` by hand",
            );
        }
        let name = self.name()?;
        if !matches!(name, "first_line" | "first_column" | "last_line" | "last_column") {
            return unsupported(
                self.previous,
                "a location in Rust has no such member",
                "keep it in the semantic value",
            );
        }
        let member = Builtin::Location(format!("{whole}.{name}"));
        Ok(typing::convert(
            &self.program,
            Expr::leaf(Kind::Builtin(member), Type::SIZE, self.since(start)),
            &Type::INT,
        ))
    }

    /// `$<tag>name`. Whatever the source calls it, it is named `$$` or by number from here on.
    pub(super) fn value(&self, name: &str, tag: Option<&str>, span: Span) -> Outcome<Expr> {
        let (Some(Action::Parser { result, values, .. }), Some(yylval)) =
            (self.action, self.program.yylval)
        else {
            return unsupported(
                span,
                "`$` means something only in a grammar's actions",
                "correct the C",
            );
        };
        let by_name =
            values.iter().position(|symbol| symbol.name == name).map(|index| index as i64 + 1);
        let (name, symbol) = match name.parse::<i64>().ok().or(by_name) {
            Some(number) if number <= 0 => (format!("${number}"), None),
            Some(number) if number as usize <= values.len() => {
                (format!("${number}"), values.get(number as usize - 1))
            }
            None if name == "$" || name == result.name => ("$$".to_string(), Some(result)),
            _ => return unsupported(span, format!("this rule has no `${name}`"), "correct the C"),
        };
        let tag = tag.or(symbol.and_then(|symbol| symbol.tag.as_deref()));
        if let Some((outer, inner)) = tag.and_then(|tag| tag.rsplit_once('.')) {
            return self.member_of(self.value(&name[1..], Some(outer), span)?, inner, span);
        }
        let whole = Expr::leaf(
            Kind::Value { name: name.clone(), slot: yylval },
            self.program.vars[yylval].ty.clone(),
            span,
        );
        let Type::Record(record) = whole.ty else { return Ok(whole) };
        let is_union = self.program.value_union().is_some();
        match tag.and_then(|tag| self.member_path(record, tag)).as_deref() {
            Some(&[slot]) if is_union => {
                Ok(Expr::leaf(Kind::Value { name, slot }, self.program.vars[slot].ty.clone(), span))
            }
            Some(&[slot]) => Ok(Expr::new(
                Kind::Member(slot),
                vec![whole],
                self.program.vars[slot].ty.clone(),
                span,
            )),
            None if !is_union && tag.is_none() => Ok(whole),
            _ => unsupported(
                span,
                format!("`{name}` has no type"),
                "give its symbol a member of the `%union` as its tag",
            ),
        }
    }
}
