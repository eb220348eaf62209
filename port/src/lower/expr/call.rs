//! Calls of the program's own functions.

use shared::Span;

use crate::analysis::{Charset, Passing, Pointer};
use crate::hir::{Expr, FuncId, Kind, VarId};
use crate::lower::Needs;
use crate::lower::body::Body;
use crate::lower::held::{Holder, Text};
use crate::lower::types::TextForm;
use crate::problem::{Outcome, unsupported};
use crate::rust::{Code, LocalId};

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Code),
    /// A reference, and one to a copy for when the first cannot be had.
    Shared {
        direct: Code,
        copied: Code,
    },
    /// A `&mut` to the place, followed by `part`.
    Mutable {
        place: Code,
        part: String,
        is_copy: bool,
    },
}

impl Argument {
    fn code(&self) -> &Code {
        match self {
            Argument::Value(code)
            | Argument::Shared { direct: code, .. }
            | Argument::Mutable { place: code, .. } => code,
        }
    }
}

impl Body<'_> {
    pub fn call_for_value(&mut self, func: FuncId, expr: &Expr) -> Outcome<Code> {
        let has_value =
            self.cx.returns_value(func) && !matches!(self.cx.hook(func), Some("yyerror" | "main"));
        match self.call(func, expr, has_value)? {
            Some(call) if self.cx.hook(func) == Some("yylex") => Ok(call.cast("i32")),
            Some(call) if has_value => Ok(call),
            call => {
                call.iter().for_each(|call| self.emit(call));
                self.remark(expr.span, "this function returns no value, so in C the result is undefined; the Rust uses zero");
                Ok(self.cx.slot_zero(self.cx.program.funcs[func].result))
            }
        }
    }

    /// The call, or its result; nothing if it has been made and its result is not `used`.
    pub fn call(&mut self, func: FuncId, expr: &Expr, used: bool) -> Outcome<Option<Code>> {
        let callee = &self.cx.program.funcs[func];
        match self.cx.hook(func) {
            Some("yyerror") => {
                return Ok(Some(Code::call("yyerror", &[self.text(&expr.args[0])?.as_str()])));
            }
            Some("main") => {
                return unsupported(expr.span, "`main` is called again", "put its body in a loop");
            }
            _ if callee.is_variadic || callee.params.len() != expr.args.len() => {
                return unsupported(
                    expr.span,
                    "this function's `...` has no translation",
                    "pass a slice of an enum",
                );
            }
            _ => {}
        }
        let needs = self.cx.needs_of(func);
        self.order(&expr.args, false)?;
        let mut args = Vec::new();
        for (param, arg) in callee.params.iter().zip(&expr.args) {
            self.check_alias(func, *param, arg)?;
            args.push(self.argument(*param, arg, needs.state)?);
        }
        args.extend(self.context_arguments(func, needs, expr.span)?);
        Ok(self.finish_call(args, used, |args| Code::call(&self.cx.names.funcs[func], args)))
    }

    /// What is in the state is passed as a copy where the function takes the state too, so the
    /// function must not reach it another way.
    fn check_alias(&mut self, func: FuncId, param: VarId, arg: &Expr) -> Outcome<()> {
        let (program, analysis) = (self.cx.program, self.cx.analysis);
        let access = analysis.accesses.func(func);
        let place = if arg.kind == Kind::Address { &arg.args[0] } else { arg.without_offset() };
        let is_shared = |slot: &VarId| {
            place.is_place()
                && (program.is_global(place.whole()) || !place.whole().args.is_empty())
                && access.reads.contains(slot)
        };
        if !program.home(place).is_some_and(|slot| is_shared(&slot)) {
            return Ok(());
        }
        let is_same = match place.kind {
            Kind::Var(_) => self.cx.passing(param) == Some(Passing::Mutable),
            // A function that is given a link of a list or tree goes on to the links of other
            // nodes.
            Kind::Member(_) => arg.kind == Kind::Address && place.ty.number().is_some(),
            _ => false,
        };
        if is_same {
            return unsupported(
                arg.span,
                "the function is given a pointer to this and may also use it by name",
                "use one name only",
            );
        }

        Ok(())
    }

    /// Makes the call. A place that cannot be borrowed beside the other arguments is copied in and
    /// out.
    pub fn finish_call(
        &mut self,
        args: Vec<Argument>,
        used: bool,
        call: impl FnOnce(&[Code]) -> Code,
    ) -> Option<Code> {
        let (mut codes, mut copies) = (Vec::new(), Vec::new());
        for (index, arg) in args.iter().enumerate() {
            let others =
                || args.iter().enumerate().filter(|(other, _)| *other != index).map(|(_, it)| it);
            let is_lent = |root: LocalId| {
                root.is_in(&arg.code().text) && others().any(|it| *it.code() == root.code())
            };
            let is_from_scanner = self.outside.text.is_in(&arg.code().text)
                && others().any(|it| *it.code() == self.outside.scanner.code());
            codes.push(match arg {
                Argument::Value(code) => code.clone(),
                Argument::Shared { copied, .. }
                    if is_lent(self.outside.state)
                        || is_lent(self.outside.scanner)
                        || is_from_scanner =>
                {
                    copied.clone()
                }
                Argument::Shared { direct, .. } => direct.clone(),
                Argument::Mutable { place, part, is_copy } => {
                    let mut target = place.clone();
                    if others().any(|other| self.overlaps(place, other.code())) {
                        target = self.mutable_temporary(
                            "copy",
                            &if *is_copy { place.clone() } else { place.method("clone", &[]) },
                        );
                        copies.push(format!("{place} = {target}"));
                    }
                    if part.is_empty() { target } else { target.then(part) }.borrowed(true)
                }
            });
        }
        let call = call(&codes);
        if copies.is_empty() {
            return Some(call);
        }
        let result = used.then(|| self.temporary("result", &call).code());
        if !used {
            self.emit(call);
        }
        copies.into_iter().for_each(|copy| self.emit(copy));
        result
    }

    fn argument(&mut self, param: VarId, arg: &Expr, changes_state: bool) -> Outcome<Argument> {
        let is_written = self.cx.analysis.written.through.contains(&param);
        self.pins_indexes = changes_state && is_written;
        let argument = match (self.cx.passing(param), self.cx.analysis.pointers.slot(param)) {
            (Some(Passing::Mutable), _) => self.mutable_text(arg, self.cx.text_form(Some(param))),
            (Some(Passing::Shared), _) => self.shared_text(param, arg),
            (_, Pointer::Reference | Pointer::Slice) => self.reference(param, arg, is_written),
            _ => self.slot_value(arg, param).map(Argument::Value),
        };
        self.pins_indexes = false;
        argument
    }

    fn shared_text(&mut self, param: VarId, arg: &Expr) -> Outcome<Argument> {
        let form = self.cx.text_form(Some(param));
        let text = if form.is_optional { self.nullable_text(arg)? } else { self.text(arg)? };
        if self.cx.is_borrowed_buffer(param) {
            let copied =
                text.clone().owned(TextForm { is_optional: false, ..form }).borrowed(false);
            let direct = if text.holder == Holder::Place && text.is_raw {
                text.code.borrowed(false)
            } else {
                copied.clone()
            };
            return Ok(Argument::Shared { direct, copied });
        }
        Ok(Argument::Shared { direct: text.lent(form), copied: text.copied().lent(form) })
    }

    pub fn mutable_text(&mut self, arg: &Expr, form: TextForm) -> Outcome<Argument> {
        let arg = if arg.kind == Kind::Address { &arg.args[0] } else { arg };
        if arg.kind == Kind::Offset || arg.kind == Kind::Null {
            return unsupported(
                arg.span,
                "only a whole string can be passed to be changed",
                "pass the string and an index",
            );
        }
        let place = match self.cx.program.home(arg) {
            Some(_) if arg.is_place() => self.text_place(arg)?.code,
            _ if arg.kind == Kind::Builtin(crate::hir::Builtin::Text) => {
                return self.text_place(arg).map(|it| Argument::Value(it.code));
            }
            _ => self.owned_text(arg, TextForm { is_optional: false, ..form })?,
        };
        Ok(Argument::Mutable { place, part: String::new(), is_copy: false })
    }

    fn reference(&mut self, param: VarId, arg: &Expr, is_written: bool) -> Outcome<Argument> {
        let pointers = &self.cx.analysis.pointers;
        let wants_slice = pointers.slot(param) == Pointer::Slice;
        let (place, part, is_copy) = match arg.kind {
            Kind::Elements => {
                let element = arg.ty.target().unwrap_or(&arg.ty);
                let values = arg
                    .args
                    .iter()
                    .map(|value| self.part_value(value, element, param))
                    .collect::<Outcome<Vec<_>>>()?;
                return Ok(Argument::Value(
                    Code::atom(format!("[{}]", Code::list(&values))).borrowed(is_written),
                ));
            }
            Kind::Address => (
                self.place(&arg.args[0], is_written)?,
                String::new(),
                self.cx.is_copy(&arg.args[0].ty),
            ),
            _ if pointers.form(arg) == Pointer::Reference => {
                (self.place(arg, false)?.prefix("*"), String::new(), false)
            }
            _ if !wants_slice => {
                let element = Expr::new(
                    Kind::Deref,
                    vec![arg.clone()],
                    arg.ty.target().unwrap_or(&arg.ty).clone(),
                    arg.span,
                );
                (self.place(&element, is_written)?, String::new(), self.cx.is_copy(&element.ty))
            }
            _ => {
                let base = arg.without_offset();
                let place = self.place(base, is_written)?;
                let part = self
                    .total_offset(arg, None)?
                    .map_or(String::new(), |start| format!("[{start}..]"));
                let is_slice = pointers.form(base) == Pointer::Slice;
                (
                    if is_slice { place.prefix("*") } else { place },
                    part,
                    base.ty.is_array() && self.cx.is_copy(&base.ty),
                )
            }
        };
        if is_written {
            return Ok(Argument::Mutable { place, part, is_copy });
        }
        let direct = if part.is_empty() { place } else { place.then(part) };
        Ok(Argument::Shared {
            copied: direct.method("to_owned", &[]).borrowed(false),
            direct: direct.borrowed(false),
        })
    }

    fn context_arguments(
        &mut self,
        func: FuncId,
        needs: Needs,
        span: Span,
    ) -> Outcome<Vec<Argument>> {
        let mut args = Vec::new();
        if needs.text {
            let form = TextForm {
                is_chars: self.cx.analysis.charsets.yytext[func] != Charset::Ascii,
                is_optional: false,
            };
            let text: Text = self.yytext(span)?;
            args.push(Argument::Shared {
                direct: text.lent(form),
                copied: text.copied().lent(form),
            });
        }
        if needs.line {
            args.push(Argument::Value(self.builtin(&crate::hir::Builtin::Line, span)?));
        }
        if needs.yylval {
            args.push(Argument::Value(self.yylval(span)?.borrowed(true)));
        }
        if needs.scanner {
            args.push(Argument::Value(self.scanner(span)?));
        }
        args.extend(needs.state.then(|| Argument::Value(self.outside.state.code())));
        Ok(args)
    }

    pub fn call_pointer(&mut self, expr: &Expr) -> Outcome<Code> {
        let function = self.value(&expr.args[0], None)?.method("unwrap", &[]);
        self.order(&expr.args[1..], false)?;
        let args =
            expr.args[1..].iter().map(|arg| self.value(arg, None)).collect::<Outcome<Vec<_>>>()?;
        Ok(function.then(format_args!("({})", Code::list(&args))))
    }
}
