//! Arithmetic, with C's conversions made explicit where they change a Rust type.

use super::no_translation;
use crate::analysis::Charset;
use crate::hir::{Expr, Kind, Number, Op, Type};
use crate::lower::body::Body;
use crate::lower::types;
use crate::problem::{Outcome, unsupported};
use crate::rust::{self, Code, Prec};

/// `code` as an integer. A power is soon too large for one, and gcc then gives another result than
/// `as` does.
pub fn cast(code: Code, value: &Expr, to: Number) -> Code {
    let name = types::number(to);
    let is_power = value.any(&|it| it.is_library(&["pow", "exp"]));
    if is_power && value.ty == Type::DOUBLE && matches!(to, Number::Int | Number::Long) {
        return Code::call(&format!("to_{name}"), &[code]);
    }
    code.cast(name)
}

fn integer(value: i128, to: Number, hex: bool) -> Code {
    let value = if to.is_char() { Number::UChar } else { to }.wrap(value);
    let suffix = if i32::try_from(value).is_ok() { "" } else { types::number(to) };
    let digits = match value.unsigned_abs() {
        size if to == Number::Bool => (size != 0).to_string(),
        size if to.is_float() => format!("{size}.0"),
        size if hex => format!("{size:#x}{suffix}"),
        size => format!("{size}{suffix}"),
    };
    if value < 0 { Code::atom(digits).prefix("-") } else { Code::atom(digits) }
}

/// The method that does `op` as C does on an unsigned type, where the operator might overflow.
pub fn wrapping(op: Op) -> Option<&'static str> {
    match op {
        Op::Add => Some("wrapping_add"),
        Op::Sub => Some("wrapping_sub"),
        Op::Mul => Some("wrapping_mul"),
        _ => None,
    }
}

impl Body<'_> {
    pub fn is_ascii(&self, expr: &Expr) -> bool {
        self.charset(expr) == Charset::Ascii
    }

    pub fn charset(&self, expr: &Expr) -> Charset {
        self.cx.analysis.charsets.expr(self.cx.program, expr, self.func)
    }

    /// Whether Rust could not tell the type of `expr` from its own text.
    pub fn is_untyped(&self, expr: &Expr) -> bool {
        match expr.kind {
            Kind::Int { .. } | Kind::Float(_) | Kind::SizeOf(_) => true,
            Kind::Convert => {
                matches!(expr.unconverted().kind, Kind::Int { .. } | Kind::Float(_) | Kind::Negate)
                    && self.is_untyped(&expr.args[0])
            }
            Kind::Negate | Kind::Complement | Kind::Binary(_) => {
                expr.args.iter().all(|arg| self.is_untyped(arg))
            }
            Kind::Choice => expr.args[1..].iter().all(|arg| self.is_untyped(arg)),
            _ => false,
        }
    }

    /// `receiver.name(args)`, or the same as a function where Rust would not know the receiver's
    /// type.
    pub fn method(&mut self, receiver: &Expr, name: &str, args: &[Code]) -> Outcome<Code> {
        let code = self.number(receiver)?;
        // The variable of a `for` may have no more of a type than its literals.
        if self.is_untyped(receiver) || receiver.ty == Type::INT {
            return Ok(Code::call(
                &format!("{}::{name}", self.cx.ty(&receiver.ty, None)),
                &[&[code], args].concat(),
            ));
        }
        Ok(code.method(name, args))
    }

    pub fn number(&mut self, expr: &Expr) -> Outcome<Code> {
        let Some(ty) = expr.ty.number() else {
            return unsupported(expr.span, "this is used as a number but is none", "correct the C");
        };
        if let Some(code) = self.hoisted_value(expr) {
            return Ok(code);
        }
        Ok(match (&expr.kind, &expr.args[..]) {
            (Kind::Int { value, hex }, _) => integer(*value, ty, *hex),
            (Kind::Float(text), _) => {
                Code::atom(if ty == Number::Float { format!("{text}f32") } else { text.clone() })
            }
            (Kind::Char(code), _) => Code::atom(rust::byte(*code)),
            (Kind::Zero, _) => self.cx.zero(&expr.ty, None),
            (Kind::SizeOf(_), _) => self
                .cx
                .program
                .constant(expr)
                .map_or_else(|| no_translation(expr), |size| Ok(integer(size, ty, false)))?,
            (Kind::Const(id), _) => Code::atom(&self.cx.names.consts[*id]),
            (Kind::Token(_), _) => self.token(expr)?.cast("i32"),
            (Kind::StartCondition(name), _) => Code::atom(shared::names::identifier(name)),
            (Kind::Not | Kind::And | Kind::Or | Kind::Convert, _) if ty == Number::Bool => {
                self.truth(expr, true)?
            }
            (Kind::Binary(op), _) if op.compares() => self.truth(expr, true)?,
            (Kind::Convert, [operand]) => self.number_as(operand, &expr.ty)?,
            (Kind::Negate, [operand]) if ty.is_unsigned() => {
                self.method(operand, "wrapping_neg", &[])?
            }
            (Kind::Negate, [operand]) => self.number(operand)?.prefix("-"),
            (Kind::Complement, [operand]) => self.number(operand)?.prefix("!"),
            (Kind::Binary(op), [left, right]) => self.arithmetic(*op, left, right, ty)?,
            (Kind::Distance, [left, right]) => self.distance(left, right)?,
            (Kind::Index, [text, index]) if text.ty.is_text() => self.character(text, index)?,
            (Kind::Library(name), _) => match self.library(expr, name, true)? {
                Some(code) => code,
                None => {
                    return unsupported(
                        expr.span,
                        format!("the result of `{name}` has no translation"),
                        "work it out by hand",
                    );
                }
            },
            _ => self.any_value(expr, None)?,
        })
    }

    fn arithmetic(&mut self, op: Op, left: &Expr, right: &Expr, ty: Number) -> Outcome<Code> {
        let is_safe =
            op == Op::Add && (ty == Number::Size || self.cx.program.constant(right).is_some());
        let is_constant =
            self.cx.program.constant(left).and(self.cx.program.constant(right)).is_some();
        // A function called on the right has run by the time gcc reads a variable on the left.
        let accesses = &self.cx.analysis.accesses;
        if self.cx.program.is_global(left)
            && matches!(op, Op::Add | Op::Mul)
            && left
                .slot()
                .is_some_and(|it| accesses.expr(self.cx.program, right).writes.contains(&it))
        {
            self.hoist(right)?;
        }
        match wrapping(op)
            .filter(|_| ty.is_unsigned() && !is_safe && !(is_constant && op == Op::Mul))
        {
            Some(name) => {
                let right = self.number(right)?;
                self.method(left, name, &[right])
            }
            None => Ok(self.number(left)?.binary(op.symbol(), &self.number(right)?)),
        }
    }

    fn distance(&mut self, left: &Expr, right: &Expr) -> Outcome<Code> {
        match (&left.kind, left.ty.is_text()) {
            (_, false) => Ok(self.id(left, None)?.binary("-", &self.id(right, None)?)),
            _ => unsupported(
                left.span,
                "these may point into different strings",
                "keep indexes into one string",
            ),
        }
    }

    /// `expr` converted to `ty` as C would.
    pub fn number_as(&mut self, expr: &Expr, ty: &Type) -> Outcome<Code> {
        let expr = expr.unwidened();
        let (Some(from), Some(to)) = (expr.ty.number(), ty.number()) else {
            return unsupported(
                expr.span,
                "this converts between a pointer and a number",
                "keep them in separate variables",
            );
        };
        let name = types::number(to);
        let is_literal = |expr: &Expr| matches!(expr.kind, Kind::Int { .. } | Kind::SizeOf(_));
        let literal =
            self.cx.program.constant(expr).filter(|_| {
                is_literal(expr) || expr.kind == Kind::Negate && is_literal(&expr.args[0])
            });
        Ok(match (&expr.kind, literal) {
            _ if to == Number::Bool => self.truth(expr, true)?,
            (kind, Some(value)) => integer(value, to, matches!(kind, Kind::Int { hex: true, .. })),
            _ if types::number(from) == name => self.number(expr)?,
            (Kind::Char(0), _) => integer(0, to, false),
            (Kind::Char(code @ ..128), _) if !to.is_float() => {
                Code::atom(rust::character(*code)).cast(name)
            }
            (Kind::Float(text), _) if to == Number::Float && !text.contains(':') => {
                Code::atom(format!("{text}f32"))
            }
            _ if from == Number::Bool => {
                Code::call(&format!("{name}::from"), &[self.number(expr)?])
            }
            _ if from == Number::Char && !self.is_ascii(expr) => {
                let code = Code::call("signed", &[self.number(expr)?]);
                if to == Number::Int { code } else { code.cast(name) }
            }
            _ if from.is_float() && to.bytes() < 4 => self.number(expr)?.cast("i32").cast(name),
            (Kind::Library("toupper" | "tolower"), _) if to.is_char() => self.changed_case(expr)?,
            _ if self.is_untyped(expr)
                && !from.is_float()
                && (to.is_unsigned() || to.is_char()) =>
            {
                Code::call(&format!("{}::from", types::number(from)), &[self.number(expr)?])
                    .cast(name)
            }
            _ => cast(self.number(expr)?, expr, to),
        })
    }

    /// An index or a length.
    pub fn size(&mut self, expr: &Expr) -> Outcome<Code> {
        let inner =
            if expr.ty == Type::SIZE && expr.kind == Kind::Convert { &expr.args[0] } else { expr };
        match (&inner.kind, &inner.args[..]) {
            // `yyleng - 1` needs no trip through `i32`.
            (Kind::Binary(op @ (Op::Add | Op::Sub)), [left, right])
                if left.unwidened().ty == Type::SIZE && self.is_untyped(right) =>
            {
                Ok(self
                    .number(left.unwidened())?
                    .binary(op.symbol(), &self.number_as(right, &Type::SIZE)?))
            }
            _ => self.number_as(inner, &Type::SIZE),
        }
    }

    /// The same as [`Body::size`], fit to stand before `..`.
    pub fn range_start(&mut self, expr: &Expr) -> Outcome<Code> {
        self.size(expr).map(|code| {
            if code.prec == Prec::Block { Code::atom(format!("({code})")) } else { code }
        })
    }
}

const SAME_NAME: &str = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp exp2 log2 log10 sqrt cbrt \
    floor ceil round trunc atan2 hypot";

/// The method of `f64` that does what the C function does.
pub fn math_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "log" => "ln",
        "fabs" => "abs",
        "pow" => "powf",
        "fmin" => "min",
        "fmax" => "max",
        "isnan" => "is_nan",
        "isinf" => "is_infinite",
        _ => SAME_NAME.split_whitespace().find(|known| *known == name)?,
    })
}
