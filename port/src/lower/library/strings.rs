//! string.h, and the conversions of stdlib.h.

use super::no_function;
use crate::analysis::Charset;
use crate::hir::{Expr, Kind, Type};
use crate::lower::body::{Body, Hoisted};
use crate::lower::held::{Holder, Text};
use crate::lower::types::TextForm;
use crate::problem::{Outcome, unsupported};
use crate::rust::{Code, LocalId};

impl Text {
    /// At most the first `count` bytes.
    pub fn first(&self, count: Code) -> Text {
        Text::new(Code::call("first_bytes", &[self.as_bytes(), count]), Holder::Reference, true)
    }
}

impl Body<'_> {
    /// The functions that give a number for a string.
    pub(super) fn measure_string(&mut self, call: &Expr, name: &str) -> Outcome<Code> {
        if name == "<position>" {
            return self.position(&call.args[0], &call.args[1]);
        }
        let first = &call.args[0];
        let text = if first.kind == Kind::Convert
            && first.args[0].ty.is_char()
            && name.starts_with("ato")
        {
            self.remark(first.span, "this is one character and not a string, so the C crashes; the Rust reads that character");
            self.one_character(&first.args[0])?
        } else {
            self.text(first)?
        };
        Ok(match (name, &call.args[1..]) {
            ("strlen", _) => text.code.method("len", &[]),
            ("atoi", _) => Code::call("parse_int", &[text.as_any()]),
            ("atof", _) => Code::call("parse_float", &[text.as_any()]),
            ("atol" | "atoll", _) => {
                Code::call("strtol", &[text.as_any(), Code::atom("10")]).then(".0")
            }
            ("strcmp" | "strcasecmp" | "strspn" | "strcspn", [other]) => {
                Code::call(name, &[text.as_any(), self.text(other)?.as_any()])
            }
            ("strncmp" | "strncasecmp" | "memcmp", [other, count]) => {
                let count = self.size(count)?;
                Code::call(
                    if name == "strncasecmp" { "strcasecmp" } else { "strcmp" },
                    &[text.first(count.clone()).code, self.text(other)?.first(count).code],
                )
            }
            (_, [end, base @ ..]) if name.starts_with("strto") || name == "<length>" => {
                self.parse_number(call, text, end, base.first())?
            }
            _ => return no_function(call, name),
        })
    }

    fn parse_number(
        &mut self,
        call: &Expr,
        text: Text,
        end: &Expr,
        base: Option<&Expr>,
    ) -> Outcome<Code> {
        if !matches!(end.unconverted().kind, Kind::Null | Kind::Int { value: 0, .. }) {
            return unsupported(
                end.span,
                "this must be `NULL` or the address of a pointer",
                "use the length that `strtol` gives",
            );
        }
        let (parsed, own) = match base {
            Some(base) => (Code::call("strtol", &[text.as_any(), self.number(base)?]), Type::LONG),
            None => (Code::call("strtod", &[text.as_any()]), Type::DOUBLE),
        };
        Ok(match &call.ty {
            _ if call.is_library(&["<length>"]) => parsed.then(".1"),
            ty if *ty == own => parsed.then(".0"),
            ty => parsed.then(".0").cast(&self.cx.ty(ty, None)),
        })
    }

    pub fn same_text(&mut self, left: &Expr, right: &Expr, wanted: bool) -> Outcome<Code> {
        if !left.is_pure() || !right.is_pure() {
            [right, left]
                .into_iter()
                .filter(|it| !it.is_pure())
                .try_for_each(|it| self.hoist(it))?;
        }
        let (mut left, mut right) = (self.text(left)?, self.text(right)?);
        let is_chars =
            |text: &Text| text.is_raw && matches!(text.holder, Holder::Place | Holder::Temporary);
        if is_chars(&right) && !is_chars(&left) {
            std::mem::swap(&mut left, &mut right);
        }
        let is_plain = |text: &Text| !text.is_raw || text.holder == Holder::View;
        let bytes = |text: &Text| {
            if text.holder == Holder::View {
                text.code.method("as_bytes", &[])
            } else {
                text.as_bytes()
            }
        };
        let (left, right) = if is_chars(&left) || is_plain(&left) && is_plain(&right) {
            (left.code, right.code)
        } else {
            (bytes(&left), bytes(&right))
        };
        Ok(left.binary(if wanted { "==" } else { "!=" }, &right))
    }

    /// The string that is searched, and the `Option<usize>` that is found.
    pub(super) fn search(&mut self, call: &Expr, name: &str) -> Outcome<(Text, Code)> {
        if !call.args[0].is_pure() {
            self.hoist(&call.args[0])?;
        }
        let text = self.text(&call.args[0])?;
        let wanted = if name == "strstr" {
            self.text(&call.args[1])?.as_any()
        } else {
            self.byte(&call.args[1])?
        };
        let found = Code::call(name, &[text.as_any(), wanted]);
        Ok((text, found))
    }

    fn position(&mut self, search: &Expr, start: &Expr) -> Outcome<Code> {
        let Kind::Library(name) = search.kind else { return no_function(search, "<position>") };
        let mut position = Code::atom("found_at").cast("i32");
        if self.cx.program.constant(start) != Some(0) {
            position = self.number(start)?.binary("+", &position);
        }
        Ok(self.search(search, name)?.1.then(format_args!(".map_or(-1, |found_at| {position})")))
    }

    /// The functions that give a string.
    pub fn library_text(&mut self, call: &Expr, name: &str) -> Outcome<Text> {
        let optional = |code, holder, is_raw| Text { code, holder, is_raw, is_optional: true };
        Ok(match (name, &call.args[..]) {
            ("strdup", [text]) => self.text(text)?,
            ("<written>", [stream]) => {
                Text::new(self.stream(stream)?.method("written", &[]), Holder::Temporary, true)
            }
            ("strerror", [code]) => {
                Text::new(Code::call(name, &[self.number(code)?]), Holder::Temporary, false)
            }
            ("strndup", [text, count]) => self.text(text)?.first(self.size(count)?),
            ("<format>", args) => {
                self.order(args, true).and_then(|()| self.format(args))?.into_text()
            }
            ("strcpy" | "strcat" | "strncpy" | "strncat", _) => self.copy_string(call, name)?,
            ("strchr" | "strrchr" | "strstr", [whole, _]) => {
                let (text, found) = self.search(call, name)?;
                let rest = text.after(&Code::atom("found_at"), self.is_ascii(whole));
                optional(
                    found.then(format_args!(".map(|found_at| {})", rest.code)),
                    Holder::Reference,
                    rest.is_raw,
                )
            }
            ("strtok", [text, separators]) => {
                let separators = self.text(separators)?.as_any();
                let text = match text.kind {
                    Kind::Null => Code::atom("None"),
                    _ if text.is_place() => {
                        Code::call("Some", &[self.text_place(text)?.code.borrowed(true)])
                    }
                    _ => Code::call(
                        "Some",
                        &[self
                            .owned_text(text, TextForm { is_chars: true, is_optional: false })?
                            .borrowed(true)],
                    ),
                };
                optional(Code::call(name, &[text, separators]), Holder::Temporary, true)
            }
            ("getenv", [variable]) => optional(
                Code::call("std::env::var", &[self.text(variable)?.as_str()]).then(".ok()"),
                Holder::Temporary,
                false,
            ),
            _ => return no_function(call, name),
        })
    }

    /// `strcpy` and its kin. Gives the string that was written.
    pub(super) fn copy_string(&mut self, call: &Expr, name: &str) -> Outcome<Text> {
        let target = &call.args[0];
        if !target.is_place() && target.kind != Kind::Offset && self.hoisted(target).is_none() {
            let text = match target.kind {
                Kind::Library(inner @ ("strcpy" | "strcat" | "strncpy" | "strncat")) => {
                    self.copy_string(target, inner)?
                }
                Kind::Assign => self.text_place(target)?,
                _ => {
                    let first =
                        self.owned_text(target, TextForm { is_chars: true, is_optional: false })?;
                    Text::new(self.mutable_temporary("text", &first), Holder::Place, true)
                }
            };
            self.hoisted.push((target, Hoisted::Text(text)));
        }
        let is_pure = call.args[1..].iter().all(Expr::is_pure);
        let (mut source, count) = (
            self.text(&call.args[1])?,
            call.args.get(2).map(|count| self.size(count)).transpose()?,
        );
        if let (Some(count), "strncpy", true) = (&count, name, self.is_buffer(target)) {
            return self.write_buffer(target, "put_exactly", vec![source.as_any(), count.clone()]);
        }
        if let Some(count) = count {
            source = source.first(count);
        }
        if name.ends_with("cpy") {
            return self.replace_text(target, source, is_pure);
        }
        let place = self.written_text(target.without_offset())?;
        if self.overlaps(&place.code, &source.code) {
            source = self.kept(source);
        }
        self.emit(if place.is_raw {
            place.code.method("push_text", &[source.as_any()])
        } else {
            place.code.method("push_str", &[source.as_str()])
        });
        Ok(place)
    }

    fn is_buffer(&self, target: &Expr) -> bool {
        self.cx.program.home(target).is_none_or(|slot| self.cx.analysis.texts.is_buffer(slot))
    }

    fn written_text(&mut self, target: &Expr) -> Outcome<Text> {
        match self.hoisted(target) {
            Some(Hoisted::Text(text)) => {
                if let Some((local, _)) = LocalId::leading(&text.code.text) {
                    self.locals[local].is_mutated = true;
                }
                Ok(text)
            }
            _ => self.text_place(target),
        }
    }

    /// Makes `source` the text of `target`.
    pub fn replace_text(&mut self, target: &Expr, source: Text, is_pure: bool) -> Outcome<Text> {
        if self.is_buffer(target) {
            return self.write_buffer(target, "put", vec![source.as_any()]);
        }
        let form = self.cx.text_form(self.cx.program.home(target));
        if !target.is_place() {
            let place = self.written_text(target)?;
            self.emit(format!(
                "{} = {}",
                place.code,
                source.owned(TextForm { is_optional: false, ..form })
            ));
            return Ok(place);
        }
        let form = TextForm { is_optional: form.is_optional && target.ty.is_pointer(), ..form };
        let place = self.store(target, "=", source.owned(form), is_pure)?;
        Ok(Text::new(
            if form.is_optional {
                place.method("get_or_insert_default", &[]).prefix("*")
            } else {
                place
            },
            Holder::Place,
            form.is_chars,
        ))
    }

    /// Calls a method of `Chars` that takes where to start, and then `args`.
    pub(super) fn write_buffer(
        &mut self,
        target: &Expr,
        method: &str,
        mut args: Vec<Code>,
    ) -> Outcome<Text> {
        let place = self.written_text(target.without_offset())?;
        let start = self.total_offset(target, None)?;
        args.insert(0, start.clone().unwrap_or(Code::atom("0")));
        for (index, arg) in args.iter_mut().enumerate() {
            if self.overlaps(&place.code, arg) {
                let value = if index == 1 {
                    Code::call("Chars::of", std::slice::from_ref(arg))
                } else {
                    arg.clone()
                };
                let keeps_zeros = index == 1 && arg.text.contains(".bytes_at(");
                *arg = self
                    .temporary(
                        ["start", "text", "count"][index],
                        if keeps_zeros { arg } else { &value },
                    )
                    .code();
            }
        }
        self.emit(place.code.method(method, &args));
        Ok(start.map_or(place.clone(), |start| {
            place.after(&start, self.charset(target) == Charset::Ascii)
        }))
    }
}
