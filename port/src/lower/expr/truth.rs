//! Conditions.

use super::no_translation;
use crate::analysis::{Pointer, Sameness};
use crate::hir::{Expr, Kind, Number, Op, Storage, Type};
use crate::lower::body::Body;
use crate::problem::{Outcome, unsupported};
use crate::rust::{Code, Prec};

fn literal(value: bool) -> Code {
    Code::atom(value.to_string())
}

pub fn negated_unless(wanted: bool, code: Code) -> Code {
    if wanted { code } else { code.prefix("!") }
}

impl Body<'_> {
    /// A `bool` that is `wanted` when C takes `expr` for true.
    pub fn truth(&mut self, expr: &Expr, wanted: bool) -> Outcome<Code> {
        let is_hoisted = self.hoisted(expr).is_some();
        if let Some(value) = self
            .cx
            .program
            .constant(expr)
            .filter(|_| !expr.any(&|it| matches!(it.kind, Kind::Const(_))))
        {
            return Ok(literal((value != 0) == wanted));
        }
        match (&expr.kind, &expr.args[..]) {
            _ if is_hoisted => self.is_not_zero(expr, wanted),
            (Kind::Convert, [operand]) if expr.ty == Type::BOOL || expr.ty.is_pointer() => {
                self.truth(operand, wanted)
            }
            (Kind::Convert, _) if !std::ptr::eq(expr.unwidened(), expr) => {
                self.truth(expr.unwidened(), wanted)
            }
            (Kind::Not, [operand]) => self.truth(operand, !wanted),
            (Kind::And | Kind::Or, [left, right]) => {
                self.logical(expr.kind == Kind::And, left, right, wanted)
            }
            (Kind::Binary(op), [left, right]) if op.compares() => {
                self.comparison(*op, left, right, wanted)
            }
            (Kind::Comma, [first, second]) => {
                self.effect(first).and_then(|()| self.truth(second, wanted))
            }
            (Kind::Assign, [place, _]) if place.is_pure() => {
                self.effect(expr).and_then(|()| self.truth(place, wanted))
            }
            (Kind::Library(name), _) => match self.library_test(expr, name, wanted)? {
                Some(code) => Ok(code),
                None => self.is_not_zero(expr, wanted),
            },
            _ => self.is_not_zero(expr, wanted),
        }
    }

    /// Negated by De Morgan's laws.
    fn logical(&mut self, is_and: bool, left: &Expr, right: &Expr, wanted: bool) -> Outcome<Code> {
        let is_and = is_and == wanted;
        // What the left side steps must be stepped before the right side looks.
        let statement = self.statement.take();
        let left = self.truth(left, wanted);
        self.statement = statement;
        let left = left?;
        if left == literal(!is_and) {
            return Ok(left);
        }
        let right = match self.lazily(|it| it.truth(right, wanted))? {
            (code, true) => code,
            (inside, false) => Code::new(format!("{{ {inside} }}"), Prec::Unary),
        };
        Ok(match () {
            () if right == literal(is_and) => left,
            () if left == literal(is_and) && !right.text.starts_with('{') => right,
            () => left.binary(if is_and { "&&" } else { "||" }, &right),
        })
    }

    fn is_not_zero(&mut self, expr: &Expr, wanted: bool) -> Outcome<Code> {
        let option = |code: Code| code.method(if wanted { "is_some" } else { "is_none" }, &[]);
        let pointers = &self.cx.analysis.pointers;
        Ok(match &expr.ty {
            Type::Number(Number::Bool) => negated_unless(wanted, self.number(expr)?),
            Type::Number(_) => self
                .number(expr)?
                .binary(if wanted { "!=" } else { "==" }, &self.cx.zero(&expr.ty, None)),
            _ if expr.kind == Kind::Null => literal(!wanted),
            ty if ty.is_text() => match self.argument_index(expr)? {
                Some((argv, index)) => {
                    index.binary(if wanted { "<" } else { ">=" }, &argv.method("len", &[]))
                }
                None => match self.nullable_text(expr)? {
                    text if text.is_optional => option(text.code),
                    text => {
                        self.discard(expr, &text.code);
                        literal(wanted)
                    }
                },
            },
            ty if ty.is_stream() => {
                negated_unless(!wanted, self.stream(expr)?.method("is_null", &[]))
            }
            ty if ty.signature().is_some() => option(self.value(expr, None)?),
            Type::Array(..) => literal(wanted),
            Type::Pointer(_) => match pointers.form(expr) {
                Pointer::Id => negated_unless(!wanted, self.id(expr, None)?.method("is_null", &[])),
                Pointer::Vector if !self.is_always_allocated(expr) => {
                    negated_unless(!wanted, self.place(expr, false)?.method("is_empty", &[]))
                }
                _ => literal(wanted),
            },
            _ => return no_translation(expr),
        })
    }

    /// Whether `expr` is a local that is never null.
    fn is_always_allocated(&self, expr: &Expr) -> bool {
        let (program, Kind::Var(var)) = (self.cx.program, &expr.kind) else { return false };
        matches!(program.vars[*var].storage, Storage::Local(_))
            && !crate::analysis::flows(program)
                .iter()
                .any(|flow| flow.to == *var && flow.value.kind == Kind::Null)
    }

    fn comparison(&mut self, op: Op, left: &Expr, right: &Expr, wanted: bool) -> Outcome<Code> {
        let is_equality = matches!(op, Op::Eq | Op::Ne);
        if !wanted && !is_equality && left.ty.number().is_some_and(Number::is_float) {
            return Ok(self.comparison(op, left, right, true)?.prefix("!"));
        }
        let op = if wanted { op } else { op.negated() };
        for (tested, zero) in [(left.unwidened(), right), (right.unwidened(), left)] {
            let is_test = tested.ty == Type::BOOL
                || matches!(tested.kind, Kind::Library(_)) && tested.ty == Type::INT;
            if is_equality && is_test && self.cx.program.constant(zero) == Some(0) {
                return self.truth(tested, op == Op::Ne);
            }
            if is_equality && tested.ty == Type::BOOL && self.cx.program.constant(zero) == Some(1) {
                if matches!(tested.kind, Kind::Library(_)) {
                    self.remark(tested.span, "in C this is not zero when true, but need not be 1; the Rust tests whether it is true");
                }
                return self.truth(tested, op == Op::Eq);
            }
        }
        let (left, right) = match &left.ty {
            Type::Number(_) => self.compared_numbers(is_equality, left, right)?,
            ty if ty.is_text() => return self.same_address(op, left, right),
            ty if ty.is_stream() => (self.stream(left)?, self.stream(right)?),
            ty if ty.points_to_data() => {
                let mut first = self.id(left, None)?;
                // `==` borrows its left side while the right is evaluated.
                if left.unconverted().is_place()
                    && !right.is_pure()
                    && self.outside.state.is_in(&first.text)
                {
                    first = self.temporary("value", &first).code();
                }
                (first, self.id(right, None)?)
            }
            _ => return no_translation(left),
        };
        Ok(left.binary(op.symbol(), &right))
    }

    /// The operands in their own type, where promoting them would change nothing.
    fn compared_numbers(
        &mut self,
        is_equality: bool,
        left: &Expr,
        right: &Expr,
    ) -> Outcome<(Code, Code)> {
        let (one, other) = (left.unwidened(), right.unwidened());
        let keeps_order = |expr: &Expr| is_equality || expr.ty != Type::CHAR || self.is_ascii(expr);
        let is_small =
            |expr: &Expr| matches!(expr.kind, Kind::Int { value: 0..128, .. } | Kind::Char(..128));
        let is_narrow = |expr: &Expr| {
            expr.ty.is_char() && keeps_order(expr) || is_equality && expr.ty == Type::SIZE
        };
        let ty = match () {
            () if one.ty == other.ty && keeps_order(one) && keeps_order(other) => &one.ty,
            () if is_narrow(one) && is_small(other) && !is_small(one) => &one.ty,
            () if is_narrow(other) && is_small(one) && !is_small(other) => &other.ty,
            () if one.ty == Type::SIZE && matches!(other.kind, Kind::Int { value: 1.., .. }) => {
                &one.ty
            }
            () => &left.ty,
        };
        Ok((self.number_as(one, ty)?, self.number_as(other, ty)?))
    }

    fn same_address(&mut self, op: Op, left: &Expr, right: &Expr) -> Outcome<Code> {
        let (span, is_equality) = (left.span.to(right.span), matches!(op, Op::Eq | Op::Ne));
        match self.cx.analysis.texts.sameness(self.cx.program, left, right) {
            Sameness::ByText if is_equality => self.same_text(left, right, op == Op::Eq),
            Sameness::ByOwner => {
                self.remark(span, "this compares the addresses of two strings, not their text, and so does the Rust");
                self.comparison(op, &left.args[0].args[0], &right.args[0].args[0], true)
            }
            Sameness::Never if is_equality => {
                self.remark(span, "this compares an address, not text, so the two are never equal; the Rust keeps that answer");
                Ok(literal(op == Op::Ne))
            }
            _ => unsupported(
                span,
                "this compares the addresses of two strings",
                "if their text is meant, write `==` in Rust",
            ),
        }
    }
}
