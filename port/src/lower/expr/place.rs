//! Variables, members, elements, and the pointers through which they are reached.

use shared::Span;

use super::no_translation;
use crate::analysis::{Passing, Pointer};
use crate::hir::{Expr, Kind, Storage, Type, VarId};
use crate::lower::body::{Body, Site};
use crate::problem::{Outcome, unsupported};
use crate::rust::{Code, LocalId};

impl Body<'_> {
    /// A place that can be named more than once: its effects have been had. `writes` says that it
    /// will be changed.
    pub fn place(&mut self, expr: &Expr, writes: bool) -> Outcome<Code> {
        if let Some(code) = self.hoisted_value(expr) {
            return Ok(code);
        }
        match (&expr.kind, &expr.args[..]) {
            (Kind::Var(var), _)
                if self.cx.analysis.pointers.in_arena.contains(var) && !expr.ty.is_array() =>
            {
                let id = self.variable(*var, false, expr)?;
                Ok(self.arena(self.cx.arena_element(*var)).then(format_args!("[{id}]")))
            }
            (Kind::Var(var), _) => self.variable(*var, writes, expr),
            (Kind::Value { name, .. }, _) => {
                let local = self.semantic_value(name);
                self.locals[local].is_mutated |= writes;
                Ok(local.code())
            }
            (Kind::Builtin(word), _) => self.builtin(word, expr.span),
            (Kind::Member(member), [record]) => Ok(self
                .place(record, writes)?
                .then(format_args!(".{}", self.cx.names.vars[*member]))),
            (Kind::Index, [text, index]) if text.ty.is_text() => self.character_place(text, index),
            (Kind::Index, [base, index]) => self.element(base, Some(index), writes),
            (Kind::Deref, [pointer]) => self.element(pointer, None, writes),
            (Kind::Assign | Kind::Update { postfix: false, .. }, [place, _]) if place.is_pure() => {
                self.effect(expr)?;
                self.place(place, writes)
            }
            (Kind::Call(_) | Kind::Members(_) | Kind::Choice | Kind::Elements, _) => {
                let value = self.value(expr, self.cx.program.home(expr))?;
                Ok(if writes {
                    self.mutable_temporary("value", &value)
                } else {
                    self.temporary("value", &value).code()
                })
            }
            _ => no_translation(expr),
        }
    }

    fn variable(&mut self, var: VarId, writes: bool, expr: &Expr) -> Outcome<Code> {
        match self.cx.program.vars[var].storage {
            Storage::Global => {
                self.result.globals.insert(var);
                Ok(self.state(&self.cx.names.vars[var]))
            }
            Storage::Yylval => self.yylval(expr.span),
            _ if self.cx.passing(var) == Some(Passing::Mutable)
                || self.cx.is_borrowed_buffer(var) =>
            {
                Ok(self.local(var).code().prefix("*"))
            }
            _ => {
                let local = self.local(var);
                let is_borrowed = matches!(
                    self.cx.analysis.pointers.slot(var),
                    Pointer::Reference | Pointer::Slice
                );
                self.locals[local].is_mutated |= writes && !is_borrowed;
                Ok(local.code())
            }
        }
    }

    pub fn yylval(&self, span: Span) -> Outcome<Code> {
        match self.site {
            Site::ScannerAction => Ok(self.outside.yylval.code()),
            Site::Function => Ok(self.outside.yylval.code().prefix("*")),
            _ => unsupported(span, "the parser has no `yylval`", "use the token's `$` value"),
        }
    }

    /// The local that `place` is the whole of.
    pub fn whole_local(&mut self, place: &Expr) -> Option<LocalId> {
        match &place.kind {
            Kind::Value { name, .. } => Some(self.semantic_value(name)),
            Kind::Var(var) => {
                let is_local = matches!(
                    self.cx.program.vars[*var].storage,
                    Storage::Local(_) | Storage::Param(_)
                );
                let is_direct = !self.cx.analysis.pointers.in_arena.contains(var)
                    && self.cx.passing(*var).is_none_or(|it| it == Passing::Owned);
                (is_local && is_direct).then(|| self.local(*var))
            }
            _ => None,
        }
    }

    /// `container[index]`, with the index evaluated first where it could not be evaluated in place.
    pub fn indexed(
        &mut self,
        container: &Code,
        mut index: Code,
        is_pure: bool,
        writes: bool,
    ) -> Code {
        let is_pinned = self.pins_indexes && self.outside.state.is_in(&index.text);
        if !is_pure || is_pinned || writes && self.overlaps(container, &index) {
            index = self.temporary("index", &index).code();
        }
        container.then(format_args!("[{index}]"))
    }

    /// The sum of the offsets in `pointer`, and `index`.
    pub fn total_offset(&mut self, pointer: &Expr, index: Option<&Expr>) -> Outcome<Option<Code>> {
        let mut parts: Vec<&Expr> = index.into_iter().collect();
        let mut base = pointer;
        while base.kind == Kind::Offset {
            parts.insert(0, &base.args[1]);
            base = &base.args[0];
        }
        if parts.len() > 1 {
            parts.retain(|part| self.cx.program.constant(part) != Some(0));
        }
        let [first, rest @ ..] = &parts[..] else { return Ok(index.map(|_| Code::atom("0"))) };
        if rest.is_empty() {
            return self.range_start(first).map(Some);
        }
        let mut sum = self.number_as(first, &Type::INT)?;
        for part in rest {
            sum = self.plus(sum, part)?;
        }
        Ok(Some(sum.cast("usize")))
    }

    fn plus(&mut self, left: Code, distance: &Expr) -> Outcome<Code> {
        Ok(left.binary("+", &self.number_as(distance, &Type::INT)?))
    }

    fn element(&mut self, pointer: &Expr, index: Option<&Expr>, writes: bool) -> Outcome<Code> {
        let has_calls = |expr: &Expr| {
            expr.any(&|it| it.acts() && !matches!(it.kind, Kind::Assign | Kind::Update { .. }))
        };
        let form = self.cx.analysis.pointers.form(pointer);
        if form == Pointer::Id {
            let mut id = self.id(pointer, None)?;
            if let Some(index) = index.filter(|index| self.cx.program.constant(index) != Some(0)) {
                id = self.plus(id, index)?;
            }
            let arena = self.arena_of(pointer, None)?;
            let is_settled = LocalId::leading(&id.text).is_some_and(|(_, rest)| rest.is_empty());
            let is_pure = is_settled
                || !has_calls(pointer)
                    && !index.is_some_and(has_calls)
                    && pointer.kind != Kind::Alloc;
            return Ok(self.indexed(&arena, id, is_pure, writes));
        }
        let container = self.place(pointer.without_offset(), writes)?;
        if form == Pointer::Reference {
            return Ok(container.prefix("*"));
        }
        let offset = self.total_offset(pointer, index)?.unwrap_or(Code::atom("0"));
        let is_pure =
            !index.is_some_and(has_calls) && (pointer.kind != Kind::Offset || !has_calls(pointer));
        Ok(self.indexed(&container, offset, is_pure, writes))
    }

    /// The arena that `pointer` points into. A new pointer takes its form of string from the `slot`
    /// that it goes to.
    pub fn arena_of(&mut self, pointer: &Expr, slot: Option<VarId>) -> Outcome<Code> {
        match pointer.ty.target() {
            Some(Type::Void) | None => unsupported(
                pointer.span,
                "what this points to has no known type",
                "give the pointer a type, or use an enum",
            ),
            Some(target) if target.is_array() && !target.is_text() => unsupported(
                pointer.span,
                "a pointer to an array has no translation",
                "index the outer array",
            ),
            Some(target) => {
                Ok(self.arena(self.cx.ty(target, self.cx.program.home(pointer).or(slot))))
            }
        }
    }

    /// A pointer as an `Id`.
    pub fn id(&mut self, expr: &Expr, slot: Option<VarId>) -> Outcome<Code> {
        let pointers = &self.cx.analysis.pointers;
        let kept = "a pointer to a member, a row or a parameter cannot be kept";
        let hint = "keep an index, or the `Id` of the whole struct";
        match (&expr.kind, &expr.args[..]) {
            _ if self.hoisted_value(expr).is_some() => self.place(expr, false),
            (Kind::Null | Kind::Zero, _) => Ok(Code::atom("Id::NULL")),
            (Kind::Alloc | Kind::Realloc, _) => self.allocate(expr, slot),
            (Kind::New, [value]) => {
                let value = self.value(value, slot)?;
                let value = self.outside_state(value);
                Ok(self.arena_of(expr, slot)?.method("add", &[value]))
            }
            (Kind::Offset, [base, distance]) if self.cx.program.constant(distance) == Some(0) => {
                self.id(base, slot)
            }
            (Kind::Offset, [base, distance]) => {
                self.id(base, slot).and_then(|base| self.plus(base, distance))
            }
            (Kind::Address, [place @ Expr { kind: Kind::Var(var), .. }])
                if pointers.in_arena.contains(var) =>
            {
                self.variable(*var, false, place)
            }
            (Kind::Address, _) => unsupported(expr.span, kept, hint),
            (Kind::Convert, _) => unsupported(
                expr.span,
                "this treats one type as another",
                "use an enum with a variant for each type",
            ),
            _ if pointers.form(expr) != Pointer::Id => unsupported(expr.span, kept, hint),
            _ if expr.ty.is_array() => self.place(expr, false),
            _ => self.any_value(expr, slot),
        }
    }

    fn allocate(&mut self, expr: &Expr, slot: Option<VarId>) -> Outcome<Code> {
        let arena = self.arena_of(expr, slot)?;
        let (name, args) = match &expr.args[..] {
            [count] if self.cx.program.constant(count) == Some(1) => ("alloc", Vec::new()),
            [old, count] => ("realloc", vec![self.id(old, slot)?, self.size(count)?]),
            _ => ("alloc_array", vec![self.size(&expr.args[0])?]),
        };
        Ok(arena.method(name, &args))
    }

    /// `argv` and the index, if `expr` is one of the program's arguments.
    pub fn argument_index(&mut self, expr: &Expr) -> Outcome<Option<(Code, Code)>> {
        let argv = self.cx.analysis.pointers.argv;
        if !matches!(expr.kind, Kind::Index | Kind::Deref)
            || !expr.ty.is_text()
            || argv.is_none()
            || self.cx.text_form(argv).is_optional
            || self.cx.program.home(expr) != argv
        {
            return Ok(None);
        }
        let list = self.place(expr.args[0].without_offset(), false)?;
        Ok(Some((
            list,
            self.total_offset(&expr.args[0], expr.args.get(1))?.unwrap_or(Code::atom("0")),
        )))
    }
}
