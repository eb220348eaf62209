//! Values that are stored, passed or returned, of any type.

use super::no_translation;
use crate::analysis::Pointer;
use crate::hir::{Expr, Kind, Type, VarId};
use crate::lower::body::Body;
use crate::lower::types::TextForm;
use crate::problem::{Outcome, unsupported};
use crate::rust::{Code, LocalId, Prec};

/// The length above which the elements of an array go on lines of their own.
const LONG_LIST: usize = 70;

impl Body<'_> {
    /// An owned value whose strings are held as in `slot`.
    pub fn value(&mut self, expr: &Expr, slot: Option<VarId>) -> Outcome<Code> {
        match &expr.ty {
            Type::Number(_) => self.number(expr),
            ty if ty.is_text() => self.owned_text(expr, self.cx.text_form(slot)),
            ty if ty.is_stream() => self.owned_stream(expr),
            ty if ty.signature().is_some() => self.function_pointer(expr),
            Type::Pointer(_) => self.id(expr, slot),
            Type::Array(..) if expr.is_place() => self.id(expr, slot),
            _ => self.any_value(expr, slot),
        }
    }

    /// The value for the whole of `slot`.
    pub fn slot_value(&mut self, expr: &Expr, slot: VarId) -> Outcome<Code> {
        let ty = &self.cx.program.vars[slot].ty;
        let is_vector = self.cx.analysis.pointers.slot(slot) == Pointer::Vector
            || ty.is_array() && !ty.is_text();
        match (&expr.kind, expr.ty.target()) {
            (Kind::Null | Kind::Zero, _) if is_vector => Ok(self.cx.slot_zero(slot)),
            (Kind::Alloc, Some(element)) if is_vector => Ok(Code::atom(format!(
                "vec![{}; {}]",
                self.cx.zero(element, Some(slot)),
                self.size(&expr.args[0])?
            ))),
            _ => self.part_value(expr, ty, slot),
        }
    }

    /// The value for something of type `ty` that is in `slot`.
    pub fn part_value(&mut self, expr: &Expr, ty: &Type, slot: VarId) -> Outcome<Code> {
        if ty.is_text() {
            let form = self.cx.text_form(Some(slot));
            return self.owned_text(
                expr,
                TextForm { is_optional: form.is_optional && ty.is_pointer(), ..form },
            );
        }
        self.value(expr, Some(slot))
    }

    /// What a variable is declared with.
    pub fn initial_value(&mut self, var: VarId, value: Option<&Expr>) -> Outcome<Code> {
        let ty = &self.cx.program.vars[var].ty;
        if !self.cx.analysis.pointers.in_arena.contains(&var) {
            return value.map_or(Ok(self.cx.slot_zero(var)), |value| self.slot_value(value, var));
        }
        let arena = self.arena(self.cx.arena_element(var));
        let value = value.map(|value| self.slot_value(value, var)).transpose()?;
        let value = value.map(|code| self.outside_state(code));
        Ok(match (ty, value) {
            (Type::Array(..), Some(values)) => arena.method("add_array", &[values.borrowed(false)]),
            (Type::Array(_, length), None) => arena.method(
                "alloc_array",
                &[Code::atom(length.map_or("1".into(), |it| self.cx.length(it)))],
            ),
            (_, Some(value)) => arena.method("add", &[value]),
            (_, None) => arena.method("alloc", &[]),
        })
    }

    /// `code`, evaluated now if it borrows the state.
    pub fn outside_state(&mut self, code: Code) -> Code {
        if self.outside.state.is_in(&code.text) {
            self.temporary("value", &code).code()
        } else {
            code
        }
    }

    /// The forms of expression that are the same for every type.
    pub fn any_value(&mut self, expr: &Expr, slot: Option<VarId>) -> Outcome<Code> {
        let copy = |it: &Self, place: Code| {
            if it.cx.is_copy(&expr.ty) { place } else { place.method("clone", &[]) }
        };
        match (&expr.kind, &expr.args[..]) {
            _ if self.hoisted_value(expr).is_some() => self.place(expr, false),
            (Kind::Zero, _) => Ok(self.cx.zero(&expr.ty, slot)),
            (Kind::Call(func), _) => self.call_for_value(*func, expr),
            (Kind::CallPointer, _) => self.call_pointer(expr),
            (Kind::Comma, [first, second]) => {
                self.effect(first).and_then(|()| self.value(second, slot))
            }
            (Kind::Choice, _) => self.choice(expr, |it, branch| it.value(branch, slot)),
            (Kind::Assign | Kind::Update { .. }, _) => {
                self.assigned_value(expr).map(|place| copy(self, place))
            }
            (Kind::Elements, _) => self.elements(expr, slot),
            (Kind::Members(members), values) => self.members(expr, members, values),
            _ if expr.is_place() => self.place(expr, false).map(|place| copy(self, place)),
            _ => no_translation(expr),
        }
    }

    pub fn choice(
        &mut self,
        expr: &Expr,
        mut lower: impl FnMut(&mut Self, &Expr) -> Outcome<Code>,
    ) -> Outcome<Code> {
        let statement = self.statement.take();
        let test = self.truth(&expr.args[0], true);
        self.statement = statement;
        let test = test?;
        if let Some(taken) = ["true", "false"].iter().position(|constant| test.text == *constant) {
            return lower(self, &expr.args[1 + taken]);
        }
        let (then, _) = self.lazily(|it| lower(it, &expr.args[1]))?;
        let (otherwise, is_plain) = self.lazily(|it| lower(it, &expr.args[2]))?;
        let is_chain = is_plain && otherwise.prec == Prec::Block;
        Ok(Code::choice(&test, &then.text, &otherwise.text, is_chain))
    }

    fn elements(&mut self, array: &Expr, slot: Option<VarId>) -> Outcome<Code> {
        let (Type::Array(element, length), Some(slot)) = (&array.ty, slot) else {
            return no_translation(array);
        };
        let is_zero = |value: &Expr| {
            matches!(value.kind, Kind::Zero | Kind::Null)
                || self.cx.program.constant(value) == Some(0)
        };
        if array.args.iter().all(is_zero) && length.is_some() {
            return Ok(self.cx.zero(&array.ty, Some(slot)));
        }
        let values: Vec<Code> = array
            .args
            .iter()
            .map(|value| self.part_value(value, element, slot))
            .collect::<Outcome<_>>()?;
        let missing = length.map_or(0, |length| length.value.saturating_sub(values.len() as u64));
        let (zero, vector) = (
            self.cx.zero(element, Some(slot)),
            if self.cx.is_copy(&array.ty) { "" } else { "vec!" },
        );
        Ok(Code::atom(match missing {
            0..=8 => format!("{vector}{}", list(&[values, vec![zero; missing as usize]].concat())),
            _ if vector.is_empty() => format!(
                "std::array::from_fn(|at| {}.get(at).copied().unwrap_or({zero}))",
                list(&values)
            ),
            _ => format!("[vec!{}, vec![{zero}; {missing}]].concat()", list(&values)),
        }))
    }

    fn members(&mut self, record: &Expr, members: &[VarId], values: &[Expr]) -> Outcome<Code> {
        let Type::Record(id) = record.ty else { return no_translation(record) };
        let mut fields = Vec::new();
        for (member, value) in members.iter().zip(values) {
            let (name, value) = (&self.cx.names.vars[*member], self.slot_value(value, *member)?);
            let is_named_so = LocalId::leading(&value.text)
                .is_some_and(|(local, rest)| rest.is_empty() && self.locals[local].name == *name);
            fields.push(if is_named_so { value } else { Code::atom(format!("{name}: {value}")) });
        }
        if members.len() < self.cx.program.records[id].members.len() {
            fields.push(Code::atom("..Default::default()"));
        }
        Ok(Code::atom(format!("{} {{ {} }}", self.cx.names.records[id], Code::list(&fields))))
    }

    fn function_pointer(&mut self, expr: &Expr) -> Outcome<Code> {
        let is_plain = |ty: &Type| {
            ty.number().is_some() || *ty == Type::Void || ty.points_to_data() && !ty.holds_text()
        };
        let signature = expr
            .ty
            .signature()
            .filter(|it| it.params.iter().flatten().chain([&it.result]).all(is_plain));
        let name = match expr.kind {
            Kind::Null => return Ok(Code::atom("None")),
            Kind::Function(func) if self.cx.needs_of(func) == Default::default() => {
                Some(self.cx.names.funcs[func].clone())
            }
            Kind::LibraryFunction(name) => {
                super::math_function(name).map(|it| format!("f64::{it}"))
            }
            Kind::Function(_) | Kind::Convert => None,
            _ => return self.any_value(expr, None),
        };
        match name.filter(|_| signature.is_some()) {
            Some(name) => Ok(Code::call("Some", &[Code::atom(name)])),
            None => unsupported(
                expr.span,
                "only a function of numbers that uses no globals can be pointed to",
                "use a `match`",
            ),
        }
    }
}

fn list(values: &[Code]) -> String {
    match Code::list(values) {
        line if line.len() <= LONG_LIST || values.iter().all(|value| value.text.len() < 8) => {
            format!("[{line}]")
        }
        _ => format!(
            "[\n{}]",
            values
                .iter()
                .map(|value| format!("    {},\n", value.text.replace('\n', "\n    ")))
                .collect::<String>()
        ),
    }
}
