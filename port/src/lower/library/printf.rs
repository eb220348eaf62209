//! `printf` and its kin become Rust's formatting macros, with helpers where those print
//! differently.

use crate::c::format::{self, Conversion, Piece};
use crate::hir::{Builtin, Expr, Kind};
use crate::lower::body::{Body, Site};
use crate::lower::held::{Holder, Text};
use crate::problem::{Outcome, unsupported};
use crate::rust::{self, Code, LocalId};

/// The arguments of a formatting macro.
#[derive(Debug, Default)]
pub struct Format {
    template: String,
    args: Vec<Code>,
    /// Whether the text may hold bytes that only `raw_bytes` gives back.
    pub(super) is_raw: bool,
    /// The text, if it is fixed.
    fixed: Option<Vec<u8>>,
}

impl Format {
    pub(super) fn text(&mut self, bytes: &[u8]) {
        self.fixed = self
            .fixed
            .take()
            .or(self.template.is_empty().then(Vec::new))
            .map(|fixed| [&fixed, bytes].concat());
        match str::from_utf8(bytes) {
            Ok(text) => self.template += &rust::escape(&text.replace('{', "{{").replace('}', "}}")),
            Err(_) => {
                self.template += "{}";
                self.args.push(Code::call("Raw", &[Code::atom(rust::bytes(bytes))]));
                self.is_raw = true;
            }
        }
    }

    fn arguments(&self, template: &str) -> String {
        Code::list(&[&[Code::atom(format!("\"{template}\""))], &self.args[..]].concat())
    }

    pub fn into_text(self) -> Text {
        let arguments = self.arguments(&self.template);
        match self.fixed {
            Some(bytes) => Text::literal(&bytes),
            None if self.template.is_empty() => Text::literal(b""),
            None if self.is_raw => Text::new(
                Code::atom(format!("Chars(raw_bytes(format!({arguments})))")),
                Holder::Temporary,
                true,
            ),
            None => {
                Text::new(Code::atom(format!("format!({arguments})")), Holder::Temporary, false)
            }
        }
    }

    /// A call of `print!`, `eprint!` or `write!`, or of the same for a line.
    fn call(&self, name: &str, stream: Option<Code>) -> Code {
        let is_escaped =
            |before: &&str| (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
        let line = self.template.strip_suffix("\\n").filter(|before| !is_escaped(before));
        let arguments =
            (line != Some("")).then(|| Code::atom(self.arguments(line.unwrap_or(&self.template))));
        let ending = if line.is_some() { "ln" } else { "" };
        Code::call(
            &format!("{name}{ending}!"),
            &stream.into_iter().chain(arguments).collect::<Vec<_>>(),
        )
    }
}

impl Body<'_> {
    pub(super) fn print(&mut self, call: &Expr, name: &str, used: bool) -> Outcome<Option<Code>> {
        let args = &call.args;
        let mut format = Format::default();
        let plain = |letter| Conversion {
            flags: String::new(),
            width: None,
            precision: None,
            size: String::new(),
            letter,
        };
        match name {
            "printf" => format = self.format(args)?,
            "fprintf" => format = self.format(&args[1..])?,
            "puts" | "fputs" => self.conversion(&mut format, &plain('s'), &args[..1])?,
            _ => self.conversion(&mut format, &plain('c'), &args[..1])?,
        }
        if name == "puts" {
            format.text(b"\n");
        }
        let stream = match name {
            "fprintf" => args.first(),
            _ => args.get(1).filter(|_| name != "printf"),
        };
        if format.is_raw && !used && self.is_echo(call, stream) {
            self.emit("ECHO");
            return Ok(None);
        }
        let mut length = None;
        if used && name.ends_with("printf") {
            let text = self.kept(std::mem::take(&mut format).into_text());
            length = Some(text.code.method("len", &[]).cast("i32"));
            format.is_raw = text.is_raw;
            self.show(
                &mut format,
                if text.is_raw { Code::call("Raw", &[text.as_any()]) } else { text.code },
                "",
            );
        }
        let statement =
            match (stream.map_or(Some("stdout"), |stream| self.standard_stream(stream)), stream) {
                (Some(name), _) if self.cx.habits.reopens_output => {
                    format.call("write", Some(Code::atom(format!("Stream::{name}()"))))
                }
                (Some("stdout"), _) if format.is_raw => {
                    format.call("write", Some(Code::atom("RawStdout")))
                }
                (Some("stderr"), _) if format.is_raw => {
                    format.call("write", Some(Code::atom("RawStderr")))
                }
                (Some("stderr"), _) => format.call("eprint", None),
                (None | Some("stdin"), Some(stream)) => {
                    format.call("write", Some(self.stream(stream)?))
                }
                _ => format.call("print", None),
            };
        if !format.template.is_empty() {
            self.emit(statement);
        }
        Ok(length)
    }

    /// Whether `call` is `printf("%s", yytext)` in an action, and prints where `yyout` does.
    fn is_echo(&self, call: &Expr, stream: Option<&Expr>) -> bool {
        let (program, habits) = (self.cx.program, self.cx.habits);
        let is_plain = format::position(call).is_some_and(|at| {
            matches!(&call.args[at..], [format, text]
            if program.literal(format) == Some(b"%s") && text.kind == Kind::Builtin(Builtin::Text))
        });
        let is_yyout = stream.map_or(!habits.sets_yyout, |it| it.slot() == program.yyout);
        is_plain && is_yyout && self.site == Site::ScannerAction
    }

    pub(super) fn print_to_string(
        &mut self,
        call: &Expr,
        name: &str,
        used: bool,
    ) -> Outcome<Option<Code>> {
        let mut text = self.format(&call.args[format::position(call).unwrap_or(1)..])?.into_text();
        let (target, is_pure) = (&call.args[0], call.args.iter().all(Expr::is_pure));
        if used {
            text = self.kept(text);
        }
        let length = used.then(|| text.code.method("len", &[]).cast("i32"));
        if name == "snprintf" {
            if target.kind == Kind::Null {
                return Ok(length);
            }
            let room = self
                .cx
                .program
                .constant(&call.args[1])
                .map(|size| Code::atom((size - 1).max(0).to_string()));
            text = text.first(room.map_or_else(
                || {
                    self.size(&call.args[1])
                        .map(|size| Code::call("usize::saturating_sub", &[size, Code::atom("1")]))
                },
                Ok,
            )?);
        }
        match (name, &target.kind) {
            ("asprintf", Kind::Address) => self
                .store(
                    &target.args[0],
                    "=",
                    text.owned(self.cx.text_form(self.cx.program.home(target))),
                    is_pure,
                )
                .map(drop)?,
            ("asprintf", _) => return super::no_function(call, name),
            _ => self.replace_text(target, text, is_pure).map(drop)?,
        }
        Ok(length)
    }

    /// `args` are a format and its values.
    pub(super) fn format(&mut self, args: &[Expr]) -> Outcome<Format> {
        let (pattern, mut values) = (&args[0], &args[1..]);
        let pieces = match self.cx.program.literal(pattern) {
            Some(text) => format::parse(text),
            None if values.is_empty() => {
                if pattern.kind != Kind::Choice {
                    self.remark(pattern.span, "C would take a `%` in this text for a conversion; the Rust prints it as it is");
                }
                values = args;
                format::parse(b"%s")
            }
            None => {
                return unsupported(
                    pattern.span,
                    "this format is not a literal",
                    "Rust's formats are fixed: use one `print!` for each",
                );
            }
        };
        let mut format = Format::default();
        for piece in pieces {
            match piece {
                Piece::Text(bytes) => format.text(&bytes),
                Piece::Value(conversion) => {
                    let Some(own) = values.split_off(..=conversion.stars()) else {
                        return unsupported(
                            pattern.span,
                            "this format has more conversions than arguments",
                            "supply the missing value",
                        );
                    };
                    self.conversion(&mut format, &conversion, own)?;
                }
            }
        }
        values.iter().try_for_each(|unused| self.effect(unused))?;
        Ok(format)
    }

    /// Adds a placeholder. A variable goes inside it.
    pub(super) fn show(&self, format: &mut Format, code: Code, style: &str) {
        let is_name = |(local, rest): (LocalId, &str)| {
            rest.is_empty() && !self.locals[local].name.contains(['$', '#'])
        };
        let name = if LocalId::leading(&code.text).is_some_and(is_name) {
            code.text
        } else {
            format.args.push(code);
            String::new()
        };
        format.template += &format!("{{{name}{}{style}}}", if style.is_empty() { "" } else { ":" });
        format.fixed = None;
    }
}
