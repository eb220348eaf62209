//! Expressions that are evaluated for their effects: assignments, `++`, and whatever has its value
//! thrown away.

use super::number::{cast, wrapping};
use crate::analysis::Pointer;
use crate::hir::{Builtin, Expr, Kind, Number, Op, Storage, Type};
use crate::lower::body::{Body, Hoisted, Site};
use crate::problem::{Outcome, unsupported};
use crate::rust::{Code, Stmt, Value};

impl Body<'_> {
    pub fn effect(&mut self, expr: &Expr) -> Outcome<()> {
        match (&expr.kind, &expr.args[..]) {
            _ if expr.is_pure() || self.hoisted(expr).is_some() => {}
            (Kind::Assign, [place, value])
                if place == value
                    && place.is_pure()
                    && !matches!(place.kind, Kind::Value { .. }) => {}
            (Kind::Assign, [place, value]) => drop(self.assign(place, value)?),
            (Kind::Update { op, .. }, [place, value]) => drop(self.update(*op, place, value)?),
            (Kind::Call(func), _) => self
                .call(*func, expr, false)
                .map(|call| call.iter().for_each(|call| self.emit(call)))?,
            (Kind::CallPointer, _) => self.call_pointer(expr).map(|call| self.emit(call))?,
            (Kind::Library(name), _) if expr.acts() => self
                .library(expr, name, false)
                .map(|call| call.iter().for_each(|call| self.emit(call)))?,
            (Kind::Choice, [test, then, otherwise]) => {
                self.guarded(test, Some(then), Some(otherwise))?
            }
            (Kind::And, [test, then]) => self.guarded(test, Some(then), None)?,
            (Kind::Or, [test, otherwise]) => self.guarded(test, None, Some(otherwise))?,
            (_, operands) => operands.iter().try_for_each(|operand| self.effect(operand))?,
        }
        Ok(())
    }

    /// Evaluates `code`, which `expr` gave, if it does anything.
    pub fn discard(&mut self, expr: &Expr, code: &Code) {
        if expr.any(&|it| matches!(it.kind, Kind::Call(_))) {
            self.emit(format!("let _ = &{code}"));
        }
    }

    fn guarded(
        &mut self,
        test: &Expr,
        then: Option<&Expr>,
        otherwise: Option<&Expr>,
    ) -> Outcome<()> {
        let statement = self.statement.take();
        let condition = self.truth(test, then.is_some());
        self.statement = statement;
        let mut branch = |expr: Option<&Expr>| {
            let (body, outcome) =
                self.capture(|it| expr.map_or(Ok(()), |expr| it.expression_statement(expr)));
            outcome.map(|()| body)
        };
        let (then, otherwise) =
            (branch(then.or(otherwise))?, branch(otherwise.filter(|_| then.is_some()))?);
        self.out.push(Stmt::If { condition: condition?.text, then, otherwise });
        Ok(())
    }

    /// Emits `place = value`, or the same with another operator, and returns the place.
    pub fn store(
        &mut self,
        place: &Expr,
        operator: &str,
        value: Code,
        is_pure: bool,
    ) -> Outcome<Code> {
        if let Some(local) = self.whole_local(place) {
            self.out.push(Stmt::Assign {
                local,
                operator: operator.into(),
                value: Value { text: value.text, is_pure },
            });
            return Ok(local.code());
        }
        if place.kind == Kind::Builtin(Builtin::Line) && self.site != Site::ScannerAction {
            let scanner = self.scanner(place.span)?;
            let line = scanner.method("yylineno", &[]);
            let value = if operator == "=" {
                value
            } else {
                line.binary(operator.trim_end_matches('='), &value)
            };
            self.emit(scanner.method("yyset_lineno", &[value]));
            return Ok(line);
        }
        if matches!(
            place.kind,
            Kind::Builtin(Builtin::Text | Builtin::Length | Builtin::Start | Builtin::Lookahead)
        ) {
            return unsupported(
                place.span,
                "this cannot be assigned in Rust",
                "use a variable of your own, or `yyless`",
            );
        }
        let code = self.place(place, true)?;
        self.emit(format!("{code} {operator} {value}"));
        Ok(code)
    }

    fn assign(&mut self, place: &Expr, value: &Expr) -> Outcome<Code> {
        let (program, analysis) = (self.cx.program, self.cx.analysis);
        if let Some(code) = self.assign_stream(place, value)?.or(self.end_string(place, value)?) {
            return Ok(code);
        }
        if let (Kind::Realloc, Pointer::Vector, Some(element)) =
            (&value.kind, analysis.pointers.form(place), place.ty.target())
        {
            let (length, vector) = (self.size(&value.args[1])?, self.place(place, true)?);
            let length = if self.overlaps(&vector, &length) {
                self.temporary("length", &length).code()
            } else {
                length
            };
            self.emit(vector.method("resize", &[length, self.cx.zero(element, place.slot())]));
            return Ok(vector);
        }
        let code = match (place.slot(), program.home(place)) {
            (Some(slot), _) if !analysis.pointers.in_arena.contains(&slot) => {
                self.slot_value(value, slot)?
            }
            (_, Some(slot)) => self.part_value(value, &place.ty, slot)?,
            _ => self.value(value, None)?,
        };
        // gcc finds the place before it makes a call whose result goes straight there.
        let moves_place = |func| {
            place.args.iter().any(|it| {
                analysis.accesses.func(func).interferes(&analysis.accesses.expr(program, it))
            })
        };
        self.pins_indexes = matches!(value.kind, Kind::Call(func) if moves_place(func));
        let stored = self.store(place, "=", code, value.is_pure());
        self.pins_indexes = false;
        stored
    }

    fn update(&mut self, op: Op, place: &Expr, value: &Expr) -> Outcome<Code> {
        let (operator, is_pure) = (format!("{}=", op.symbol()), value.is_pure());
        let Some(own) = place.ty.number() else { return self.advance(op, place, value) };
        let wide = value.ty.number().unwrap_or(own);
        // Other operations give the same low bits whatever the width in which they are done.
        let needs_width = wide.is_float()
            || matches!(op, Op::Div | Op::Rem)
            || own == Number::Bool
            || op == Op::Shr && own == Number::Char;
        if wide != own && needs_width {
            let compute = |it: &mut Self, code: &Code| {
                it.hoisted.push((place, Hoisted::Value(code.clone())));
                let result =
                    it.number_as(place, &value.ty)?.binary(op.symbol(), &it.number(value)?);
                Ok(if own == Number::Bool {
                    result.binary("!=", &it.cx.zero(&value.ty, None))
                } else {
                    cast(result, value, own)
                })
            };
            return self.store_again(place, compute, is_pure);
        }
        let amount = if matches!(op, Op::Shl | Op::Shr) {
            self.number(value)?
        } else {
            self.number_as(value, &place.ty)?
        };
        let is_count =
            own.bytes() >= 4 && op == Op::Add && self.cx.program.constant(value).is_some()
                || matches!(place.kind, Kind::Builtin(_));
        match wrapping(op).filter(|_| (own.is_unsigned() || own.bytes() < 4) && !is_count) {
            Some(method) => {
                let amount =
                    if is_pure { amount } else { self.temporary("amount", &amount).code() };
                self.store_again(place, |_, code| Ok(code.method(method, &[amount])), true)
            }
            None => self.store(place, &operator, amount, is_pure),
        }
    }

    /// Emits `place = compute(place)`, having the effects of `place` once.
    fn store_again(
        &mut self,
        place: &Expr,
        compute: impl FnOnce(&mut Self, &Code) -> Outcome<Code>,
        is_pure: bool,
    ) -> Outcome<Code> {
        let local = self.whole_local(place);
        let code = self.place(place, local.is_none())?;
        let value = compute(self, &code)?;
        if local.is_some() {
            return self.store(place, "=", value, is_pure);
        }
        self.emit(format!("{code} = {value}"));
        Ok(code)
    }

    /// `pointer += distance`, or `-=`.
    fn advance(&mut self, op: Op, pointer: &Expr, distance: &Expr) -> Outcome<Code> {
        let is_argv = pointer.slot().is_some() && pointer.slot() == self.cx.analysis.pointers.argv;
        if pointer.ty.points_to_data() && !is_argv && matches!(op, Op::Add | Op::Sub) {
            let amount = self.number_as(distance, &Type::INT)?;
            let amount = if op == Op::Sub { amount.prefix("-") } else { amount };
            return self.store_again(
                pointer,
                |_, code| Ok(code.binary("+", &amount)),
                distance.is_pure(),
            );
        }
        let code = self.place(pointer, true)?;
        match op {
            Op::Add if is_argv => {
                let count = self.size(distance)?;
                self.emit(format!("{code} = {code}.split_off({code}.len().min({count}))"));
            }
            Op::Add if pointer.ty.is_text() => {
                let rest =
                    crate::c::typing::offset(pointer.clone(), distance.clone(), pointer.span);
                let rest =
                    self.owned_text(&rest, self.cx.text_form(self.cx.program.home(pointer)))?;
                pointer
                    .is_pure()
                    .then(|| self.emit(format!("{code} = {rest}")))
                    .map_or_else(|| super::no_translation(pointer), Ok)?;
            }
            _ => {
                return unsupported(
                    pointer.span,
                    "this pointer cannot be moved back",
                    "keep an index beside the string",
                );
            }
        }
        Ok(code)
    }

    /// Does an assignment or `++`, and returns a place that holds its value.
    pub fn assigned_value(&mut self, expr: &Expr) -> Outcome<Code> {
        let (place, value) = (&expr.args[0], &expr.args[1]);
        match expr.kind {
            Kind::Update { op, postfix: true } if self.can_wait(place) => {
                let (step, outcome) = self.capture(|it| it.update(op, place, value));
                self.statement.iter_mut().for_each(|(_, steps)| steps.extend(step.clone()));
                outcome
            }
            Kind::Update { op, postfix: true } => {
                let code = self.place(
                    place,
                    self.cx.program.home(place) != place.slot()
                        || matches!(place.kind, Kind::Member(_)),
                )?;
                if !place.is_pure() {
                    self.hoisted.push((place, Hoisted::Value(code.clone())));
                }
                let old = self.temporary(
                    "old",
                    &if self.cx.is_copy(&place.ty) { code } else { code.method("clone", &[]) },
                );
                self.update(op, place, value).map(|_| old.code())
            }
            Kind::Update { op, .. } => self.update(op, place, value),
            _ => self.assign(place, value),
        }
    }

    /// Whether nothing else in the statement can tell that `place++` is done after it.
    fn can_wait(&self, place: &Expr) -> bool {
        let (program, Some((whole, _))) = (self.cx.program, &self.statement) else { return false };
        let mut uses = 0;
        whole.walk(&mut |it| uses += usize::from(it.slot().is_some() && it.slot() == place.slot()));
        let is_private = matches!(place.kind, Kind::Var(var) if program.vars[var].storage != Storage::Global && !self.cx.analysis.pointers.in_arena.contains(&var));
        let is_seen = |it: &Expr| match it.kind {
            Kind::Call(func) => {
                !is_private
                    && place.slot().is_some_and(|slot| {
                        self.cx.analysis.accesses.func(func).reads.contains(&slot)
                    })
            }
            Kind::Assign => !place.args.is_empty() && place.any(&|part| *part == it.args[0]),
            _ => it.kind == Kind::Comma || it.is_library(&["yylex", "yyparse", "exit"]),
        };
        uses == 1 && place.is_pure() && !whole.any(&is_seen)
    }
}
