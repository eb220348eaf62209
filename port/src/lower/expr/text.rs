//! Expressions that are strings, or characters of one.

use crate::analysis::{Charset, Passing};
use crate::hir::{Builtin, Expr, Kind};
use crate::lower::body::{Body, Hoisted};
use crate::lower::held::{Holder, Text};
use crate::lower::types::TextForm;
use crate::problem::{Outcome, unsupported};
use crate::rust::Code;

impl Body<'_> {
    /// A string that C would crash on if it were null. A null one reads as empty.
    pub fn text(&mut self, expr: &Expr) -> Outcome<Text> {
        if expr.kind == Kind::Null {
            return Ok(Text::literal(b""));
        }
        self.nullable_text(expr).map(|text| text.or(""))
    }

    pub fn nullable_text(&mut self, expr: &Expr) -> Outcome<Text> {
        if let Some(Hoisted::Text(text)) = self.hoisted(expr) {
            return Ok(text);
        }
        let program = self.cx.program;
        let form = self.cx.text_form(program.home(expr));
        let form = TextForm { is_optional: form.is_optional && expr.ty.is_pointer(), ..form };
        Ok(match (&expr.kind, &expr.args[..]) {
            _ if !expr.ty.is_text() => {
                return unsupported(
                    expr.span,
                    "this is used as a string but is none",
                    "correct the C",
                );
            }
            (Kind::Str(bytes), _) => {
                Text::literal(bytes.split(|byte| *byte == 0).next().unwrap_or_default())
            }
            (Kind::Const(id), _) => Text::new(
                Code::atom(&self.cx.names.consts[*id]),
                Holder::Literal,
                self.charset(expr) == Charset::Bytes,
            ),
            (Kind::Null, _) => Text {
                is_optional: true,
                ..Text::new(Code::atom("None::<&str>"), Holder::Reference, false)
            },
            (Kind::Zero | Kind::Alloc, _) => Text::literal(b""),
            (Kind::Realloc | Kind::Convert, [text, ..]) => self.nullable_text(text)?,
            (Kind::Builtin(Builtin::Text), _) => self.yytext(expr.span)?,
            (Kind::Offset, _) => {
                let (text, start) =
                    (self.text(expr.without_offset())?, self.total_offset(expr, None)?);
                start
                    .filter(|start| start.text != "0")
                    .map_or(text.clone(), |start| text.after(&start, self.is_ascii(expr)))
            }
            (Kind::Comma, [first, second]) => {
                self.effect(first).and_then(|()| self.nullable_text(second))?
            }
            (Kind::Choice, _) => self.chosen_text(expr)?,
            (Kind::Call(func), _) => {
                Text::held(self.call_for_value(*func, expr)?, Holder::Temporary, form)
            }
            (Kind::Assign | Kind::Update { .. }, _) => {
                Text::held(self.assigned_value(expr)?, Holder::Place, form)
            }
            (Kind::Library(name), _) => self.library_text(expr, name)?,
            (Kind::Address, [character]) => {
                self.remark(expr.span, "one character is used as a string, with no 0 after it; the Rust takes that one character");
                self.one_character(character)?
            }
            (Kind::Var(var), _)
                if self.cx.passing(*var) == Some(Passing::Shared)
                    && !self.cx.is_borrowed_buffer(*var) =>
            {
                Text::held(self.local(*var).code(), Holder::Reference, form)
            }
            _ => match if form.is_chars { None } else { self.argument_index(expr)? } {
                Some((argv, index)) => Text::new(
                    Code::call("arg_at", &[argv.borrowed(false), index]),
                    Holder::Reference,
                    false,
                ),
                None => Text::held(self.place(expr, false)?, Holder::Place, form),
            },
        })
    }

    pub fn one_character(&mut self, character: &Expr) -> Outcome<Text> {
        let bytes = Code::atom(format!("[{}]", self.number(character)?));
        Ok(Text::new(bytes.prefix("&"), Holder::Reference, true))
    }

    fn chosen_text(&mut self, choice: &Expr) -> Outcome<Text> {
        let (program, sources) = (self.cx.program, choice.sources());
        let (tested, is_raw) =
            (choice.args[0].unconverted(), self.charset(choice) == Charset::Bytes);
        if let Some(fallback) =
            program.literal(&choice.args[2]).and_then(|it| str::from_utf8(it).ok())
            && *tested == choice.args[1]
            && tested.is_pure()
            && tested.is_place()
            && program.home(tested) != self.cx.analysis.pointers.argv
        {
            return Ok(self.nullable_text(tested)?.or(fallback));
        }
        let is_lasting = |it: &&Expr| {
            program.literal(it).is_some()
                || it.is_place()
                    && it.is_pure()
                    && !self.cx.text_form(program.home(it)).is_optional
                    && it.slot().is_some()
        };
        if sources.iter().all(is_lasting) && choice.args[1..].iter().all(Expr::is_pure) && !is_raw {
            return Ok(Text::new(
                self.choice(choice, |it, branch| {
                    let text = it.text(branch)?;
                    Ok(if text.holder == Holder::Place && !text.is_raw {
                        text.code.method("as_str", &[])
                    } else {
                        text.as_str()
                    })
                })?,
                Holder::Reference,
                false,
            ));
        }
        let is_optional = sources.iter().any(|it| it.kind == Kind::Null);
        let form = TextForm { is_chars: is_raw, is_optional };
        Ok(Text::held(self.owned_text(choice, form)?, Holder::Temporary, form))
    }

    pub fn owned_text(&mut self, expr: &Expr, form: TextForm) -> Outcome<Code> {
        let is_nul =
            |code: &Expr| self.cx.program.constant(code) == Some(0) || code.kind == Kind::Zero;
        match &expr.kind {
            _ if self.hoisted(expr).is_some() => {}
            Kind::Choice => return self.choice(expr, |it, branch| it.owned_text(branch, form)),
            Kind::Null | Kind::Zero if form.is_optional => return Ok(Code::atom("None")),
            Kind::Null => return Ok(Text::literal(b"").owned(form)),
            Kind::Str(bytes) if form.is_chars && bytes.contains(&0) => {
                return Ok(Text::literal(bytes).owned(form));
            }
            Kind::Elements if expr.args.iter().all(is_nul) => {
                return Ok(Text::literal(b"").owned(form));
            }
            Kind::Elements => {
                let codes =
                    expr.args.iter().map(|code| self.number(code)).collect::<Outcome<Vec<_>>>()?;
                return Ok(Code::atom(format!("Chars(vec![{}])", Code::list(&codes))));
            }
            Kind::Alloc => self.effect(&expr.args[0])?,
            _ => {}
        }
        Ok(self.nullable_text(expr)?.owned(form))
    }

    /// The string in a variable of its own.
    pub fn kept(&mut self, text: Text) -> Text {
        let copy = text.copied();
        if copy.holder == Holder::Literal {
            copy
        } else {
            Text { code: self.temporary("text", &copy.code).code(), holder: Holder::Place, ..copy }
        }
    }

    /// `text[index]`, for reading.
    pub fn character(&mut self, text: &Expr, index: &Expr) -> Outcome<Code> {
        let whole = self.text(text.without_offset())?;
        let position = self.total_offset(text, Some(index))?.unwrap_or(Code::atom("0"));
        let is_first_of_token =
            whole.holder == Holder::View && position.text == "0" && self.has_token();
        Ok(match whole.holder {
            Holder::Place if whole.is_raw => self.indexed(
                &whole.code,
                position,
                !index.any(&|it| matches!(it.kind, Kind::Call(_))),
                false,
            ),
            _ if is_first_of_token => whole.code.then("[0]"),
            _ => Code::call("char_at", &[whole.as_any(), position]),
        })
    }

    /// A whole string, for writing.
    pub fn text_place(&mut self, expr: &Expr) -> Outcome<Text> {
        let Some(slot) =
            self.cx.program.home(expr).filter(|_| expr.is_place() || expr.kind == Kind::Assign)
        else {
            return unsupported(
                expr.span,
                "this string cannot be changed in place",
                "copy it to a variable first",
            );
        };
        let (form, place) = (self.cx.text_form(Some(slot)), self.place(expr, true)?);
        let place = if form.is_optional && expr.ty.is_pointer() {
            place.method("get_or_insert_default", &[]).prefix("*")
        } else {
            place
        };
        Ok(Text::new(place, Holder::Place, form.is_chars))
    }

    /// `text[index]`, for writing.
    pub fn character_place(&mut self, text: &Expr, index: &Expr) -> Outcome<Code> {
        let whole = self.text_place(text.without_offset())?;
        if !whole.is_raw {
            return unsupported(
                text.span,
                "a character of this string cannot be changed",
                "collect the characters in a `Vec<u8>`",
            );
        }
        let position = self.total_offset(text, Some(index))?.unwrap_or(Code::atom("0"));
        Ok(self.indexed(
            &whole.code,
            position,
            !index.any(&|it| matches!(it.kind, Kind::Call(_))),
            true,
        ))
    }

    /// `text[index] = 0` on a `String`.
    pub fn end_string(&mut self, place: &Expr, value: &Expr) -> Outcome<Option<Code>> {
        let is_string =
            self.cx.program.home(place).is_some_and(|slot| !self.cx.analysis.texts.is_buffer(slot));
        if !(place.kind == Kind::Index
            && place.ty.is_char()
            && is_string
            && self.cx.program.constant(value) == Some(0))
        {
            return Ok(None);
        }
        if self.cx.program.constant(&place.args[1]) == Some(0) {
            self.replace_text(&place.args[0], Text::literal(b""), true)?;
        } else {
            let (text, length) = (self.text_place(&place.args[0])?, self.size(&place.args[1])?);
            self.emit(
                if text.is_raw { text.code.then(".0") } else { text.code }
                    .method("truncate", &[length]),
            );
        }
        Ok(Some(Code::atom("0")))
    }
}
