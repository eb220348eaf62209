//! math.h and ctype.h.

use super::no_function;
use crate::hir::{Expr, Number, Type};
use crate::lower::body::Body;
use crate::lower::expr::math_function;
use crate::problem::Outcome;
use crate::rust::Code;

fn character_class(name: &str) -> Option<&'static str> {
    Some(match name {
        "isalpha" => "alphabetic",
        "isdigit" => "digit",
        "isalnum" => "alphanumeric",
        "isupper" => "uppercase",
        "islower" => "lowercase",
        "ispunct" => "punctuation",
        "isxdigit" => "hexdigit",
        "isgraph" => "graphic",
        "iscntrl" => "control",
        _ => return None,
    })
}

impl Body<'_> {
    pub(super) fn mathematics(&mut self, call: &Expr, name: &str) -> Outcome<Code> {
        let Some((first, rest)) = call.args.split_first() else { return no_function(call, name) };
        let rest = rest.iter().map(|arg| self.number(arg)).collect::<Outcome<Vec<_>>>()?;
        let plain = name
            .strip_suffix('f')
            .filter(|_| call.ty == Type::Number(Number::Float))
            .unwrap_or(name);
        if let Some(method) = math_function(plain) {
            return self.method(first, method, &rest);
        }
        if let Some(class) = character_class(name) {
            return Ok(self.byte(first)?.method(&format!("is_ascii_{class}"), &[]));
        }
        match (plain, &rest[..]) {
            ("abs" | "labs" | "llabs", _) => self.method(first, "abs", &[]),
            ("fmod", [divisor]) => Ok(self.number(first)?.binary("%", divisor)),
            ("lround", _) => Ok(self.method(first, "round", &[])?.cast("i64")),
            ("isascii", _) => Ok(self.byte(first)?.method("is_ascii", &[])),
            ("isspace", _) => Ok(Code::call(name, &[self.byte(first)?])),
            ("isblank", _) => {
                Ok(Code::atom(format!("matches!({}, b' ' | b'\\t')", self.byte(first)?)))
            }
            ("isprint", _) => {
                Ok(Code::atom(format!("matches!({}, b' '..=b'~')", self.byte(first)?)))
            }
            ("toupper" | "tolower", _) => Ok(Code::call(name, &[self.number(first)?])),
            _ => no_function(call, name),
        }
    }

    /// The low byte of a number.
    pub fn byte(&mut self, expr: &Expr) -> Outcome<Code> {
        let code = self.number_as(expr, &Type::CHAR)?;
        Ok(if code.text.bytes().all(|digit| digit.is_ascii_digit()) {
            Code::atom(format!("{code}u8"))
        } else {
            code
        })
    }

    /// `toupper` or `tolower`, as a byte.
    pub fn changed_case(&mut self, call: &Expr) -> Outcome<Code> {
        let method =
            if call.is_library(&["toupper"]) { "to_ascii_uppercase" } else { "to_ascii_lowercase" };
        Ok(self.byte(&call.args[0])?.method(method, &[]))
    }
}
