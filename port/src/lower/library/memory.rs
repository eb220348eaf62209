//! `memset` and `memcpy`, where they clear or copy whole values.

use super::no_function;
use crate::analysis::{Passing, Pointer};
use crate::c::typing::{deref, elements};
use crate::hir::{Expr, FuncId, Kind, Type, VarId};
use crate::lower::Needs;
use crate::lower::body::Body;
use crate::lower::held::{Holder, Text};
use crate::problem::Outcome;
use crate::rust::Code;

impl Body<'_> {
    pub(super) fn fill_memory(&mut self, call: &Expr, name: &str) -> Outcome<()> {
        let program = self.cx.program;
        let (target, bytes) = (call.args[0].unconverted(), &call.args[call.args.len() - 1]);
        let source = call
            .args
            .get(1)
            .filter(|_| name.starts_with("mem") && name != "memset")
            .map(Expr::unconverted);
        let filler = if name == "memset" { program.constant(&call.args[1]) } else { Some(0) };
        if target.ty.is_text() {
            return self.fill_text(call, target, source, filler);
        }
        let Some(element) = target.ty.target().filter(|it| **it != Type::Void) else {
            return no_function(call, name);
        };
        let count = elements(program, bytes.clone(), element);
        if program.constant(&count) == Some(1)
            && (source.is_some_and(|it| it.ty.decayed() == target.ty.decayed())
                || source.is_none() && filler == Some(0))
        {
            let value = source
                .map_or(Ok(Expr::leaf(Kind::Zero, element.clone(), call.span)), |it| {
                    deref(it.clone(), call.span)
                })?;
            return self.effect(&Expr::assign(deref(target.clone(), call.span)?, value));
        }
        if source.is_some_and(|it| it.ty.decayed() != target.ty.decayed()) {
            return no_function(call, name);
        }
        let mut count = self.size(&count)?;
        if [target]
            .into_iter()
            .chain(source)
            .any(|it| self.cx.analysis.pointers.form(it) == Pointer::Id)
        {
            count = self.outside_state(count);
        }
        let mut part = |it: &Expr, writes| -> Outcome<Code> {
            if self.cx.analysis.pointers.form(it) == Pointer::Id {
                let first = self.id(it, None)?;
                let first = self.outside_state(first);
                return Ok(self.arena_of(it, None)?.method("array", &[first, count.clone()]));
            }
            let whole = self.place(it.without_offset(), writes)?;
            let start =
                self.total_offset(it, None)?.map_or(String::new(), |start| format!("[{start}..]"));
            Ok(whole.then(format_args!("{start}[..{count}]")))
        };
        let (place, source) = (part(target, true)?, source.map(|it| part(it, false)).transpose()?);
        let statement = match (source, filler) {
            (Some(source), _) => place.method(
                "clone_from_slice",
                &[self.temporary("values", &source.method("to_vec", &[])).code().borrowed(false)],
            ),
            (None, Some(0)) => place.method("fill", &[self.cx.zero(element, program.home(target))]),
            (None, Some(-1)) if *element == Type::INT => place.method("fill", &[Code::atom("-1")]),
            _ => return no_function(call, name),
        };
        self.emit(statement);
        Ok(())
    }

    /// `order` is the call that [`normalize`](crate::normalize) made of the comparison function.
    pub(super) fn sort(&mut self, array: &Expr, count: &Expr, order: &Expr) -> Outcome<()> {
        let pointers = &self.cx.analysis.pointers;
        let Kind::Call(func) = order.kind else { return no_function(order, "qsort") };
        if pointers.form(array) == Pointer::Id {
            return self.sort_in_arena(array, count, order, func);
        }
        let borrows = self.cx.program.funcs[func].params.iter().all(|param| {
            pointers.slot(*param) == Pointer::Reference
                || self.cx.passing(*param) == Some(Passing::Shared)
        });
        if !borrows || self.cx.needs_of(func) != Default::default() || array.kind == Kind::Offset {
            return no_function(order, "qsort");
        }
        let (count, array) = (self.size(count)?, self.place(array, true)?);
        let count = if self.overlaps(&array, &count) {
            self.temporary("count", &count).code()
        } else {
            count
        };
        self.emit(array.then(format_args!(
            "[..{count}].sort_by(|one, other| {}(one, other).cmp(&0))",
            self.cx.names.funcs[func]
        )));
        Ok(())
    }

    /// The comparison needs the arena, so the order is found before anything moves.
    fn sort_in_arena(
        &mut self,
        array: &Expr,
        count: &Expr,
        order: &Expr,
        func: FuncId,
    ) -> Outcome<()> {
        let takes_id = |param: &VarId| self.cx.analysis.pointers.slot(*param) == Pointer::Id;
        let needs = self.cx.needs_of(func);
        if !self.cx.program.funcs[func].params.iter().all(takes_id)
            || (Needs { state: false, ..needs }) != Needs::default()
        {
            return no_function(order, "qsort");
        }
        let (first, count) = (self.id(array, None)?, self.size(count)?);
        let (first, count) = (self.outside_state(first), self.outside_state(count));
        let mut args = vec![Code::atom("one"), Code::atom("other")];
        args.extend(needs.state.then(|| self.outside.state.code()));
        let compare = Code::call(&self.cx.names.funcs[func], &args);
        let ranked =
            first.method("ranked", &[count, Code::atom(format!("|one, other| {compare}"))]);
        let ranked = self.temporary("order", &ranked).code().borrowed(false);
        let arena = self.arena_of(array, None)?;
        self.emit(arena.method("rearrange", &[first, ranked]));
        Ok(())
    }

    fn fill_text(
        &mut self,
        call: &Expr,
        target: &Expr,
        source: Option<&Expr>,
        filler: Option<i128>,
    ) -> Outcome<()> {
        let is_buffer =
            self.cx.program.home(target).is_some_and(|slot| self.cx.analysis.texts.is_buffer(slot));
        if !is_buffer {
            return self.replace_text(target, Text::literal(b""), true).map(drop);
        }
        let count = self.size(&call.args[call.args.len() - 1])?;
        let bytes = match source {
            Some(source) => match self.text(source.without_offset())? {
                text if text.is_raw && text.holder == Holder::Place => {
                    let start = self.total_offset(source, None)?.unwrap_or(Code::atom("0"));
                    text.code.method("bytes_at", &[start, count.clone()])
                }
                text => {
                    let start = self.total_offset(source, None)?;
                    start
                        .map_or(text.clone(), |start| text.after(&start, self.is_ascii(source)))
                        .as_any()
                }
            },
            None if filler == Some(0) => Code::atom("\"\""),
            None => Code::atom(format!("vec![{}; {count}]", self.byte(&call.args[1])?)),
        };
        self.write_buffer(target, "put_exactly", vec![bytes, count]).map(drop)
    }
}
