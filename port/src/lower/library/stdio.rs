//! Streams, and reading from them.

use super::no_function;
use crate::hir::{Expr, Kind, Type, expressions};
use crate::lower::body::Body;
use crate::lower::expr::Argument;
use crate::lower::types::TextForm;
use crate::problem::{Outcome, unsupported};
use crate::rust::{self, Code};

const STDIN: &str = "Stream::stdin()";

impl Body<'_> {
    /// `stdin`, `stdout` or `stderr`, if `expr` is always that.
    pub fn standard_stream(&self, expr: &Expr) -> Option<&'static str> {
        match expr.kind {
            Kind::Stream(name) => Some(name),
            Kind::Var(var) if Some(var) == self.cx.program.yyout && !self.cx.habits.sets_yyout => {
                Some("stdout")
            }
            _ => None,
        }
    }

    /// A stream to call a method on.
    pub fn stream(&mut self, expr: &Expr) -> Outcome<Code> {
        if let Some(name) = self.standard_stream(expr) {
            return Ok(Code::atom(format!("Stream::{name}()")));
        }
        match (&expr.kind, &expr.args[..]) {
            _ if self.hoisted(expr).is_some() || expr.is_place() => self.place(expr, false),
            (Kind::Library("open_memstream"), []) => Ok(Code::atom("Stream::in_memory()")),
            (Kind::Library("freopen"), [path, mode, stream]) => Ok(self
                .stream(stream)?
                .method("reopen", &[self.text(path)?.as_any(), self.text(mode)?.as_str()])),
            (Kind::Library("yy_create_buffer"), [stream, _]) => self.owned_stream(stream),
            (Kind::Library("yy_current_buffer"), _) => {
                Ok(self.state("input_stack").method("current", &[]))
            }
            (Kind::Null, _) => Ok(Code::atom("Stream::default()")),
            (Kind::Library("fopen"), [path, mode]) => Ok(Code::call(
                "Stream::open",
                &[self.text(path)?.as_any(), self.text(mode)?.as_str()],
            )),
            (Kind::Assign, _) => self.assigned_value(expr),
            _ => self.any_value(expr, None),
        }
    }

    pub fn owned_stream(&mut self, expr: &Expr) -> Outcome<Code> {
        let is_place =
            (expr.is_place() || expr.kind == Kind::Assign) && self.standard_stream(expr).is_none();
        self.stream(expr).map(|code| if is_place { code.method("clone", &[]) } else { code })
    }

    /// `fgets` or `gets`, as whether it read anything.
    pub(super) fn read_line(&mut self, call: &Expr) -> Outcome<Code> {
        let mut args = vec![
            self.mutable_text(&call.args[0], TextForm { is_chars: true, is_optional: false })?,
        ];
        let (stream, method) = match &call.args[1..] {
            [size, stream] => {
                args.push(Argument::Value(self.size(size)?));
                (self.stream(stream)?, "gets")
            }
            _ => (Code::atom(STDIN), "get_line"),
        };
        Ok(self
            .finish_call(args, true, |args| stream.method(method, args))
            .unwrap_or(Code::atom("true")))
    }

    pub(super) fn input_output(
        &mut self,
        call: &Expr,
        name: &str,
        used: bool,
    ) -> Outcome<Option<Code>> {
        let zero = used.then(|| Code::atom("0"));
        Ok(Some(match (name, &call.args[..]) {
            ("getchar", _) | ("getc" | "fgetc", [Expr { kind: Kind::Stream("stdin"), .. }])
                if !self.cx.habits.shares_stdin =>
            {
                Code::call("getchar", &[])
            }
            ("getchar", _) => Code::atom(STDIN).method("getc", &[]),
            ("getc" | "fgetc", [stream]) => self.stream(stream)?.method("getc", &[]),
            ("ungetc", [code, stream]) if !used => {
                self.stream(stream)?.method("ungetc", &[self.number(code)?])
            }
            ("feof", _) => Code::call("i32::from", &[self.truth(call, true)?]),
            ("rewind", [stream]) => self.stream(stream)?.then(".seek(0, 0)"),
            ("ftell", [stream]) => self.stream(stream)?.then(".seek(0, 1)"),
            ("fseek", [stream, offset, whence]) => {
                let position = self
                    .stream(stream)?
                    .method("seek", &[self.number(offset)?, self.number(whence)?]);
                if used { position.then(".min(0)").cast("i32") } else { position }
            }
            ("fgets" | "gets", _) if !used => self.read_line(call)?,
            ("fopen" | "freopen", _) => self.stream(call)?,
            ("getline", [line, _, stream]) if line.kind == Kind::Address => self
                .stream(stream)?
                .method("whole_line", &[self.text_place(&line.args[0])?.code.borrowed(true)]),
            ("fwrite", [text, size, count, stream]) if !used => {
                let count = self.size(size)?.binary("*", &self.size(count)?);
                let bytes = Code::call("Raw", &[self.text(text)?.first(count).code]);
                Code::call("write!", &[self.stream(stream)?, Code::atom("\"{}\""), bytes])
            }
            ("perror", [prefix]) => Code::call(name, &[self.text(prefix)?.as_any()]),
            ("remove" | "rename", paths) => {
                let paths = paths
                    .iter()
                    .map(|path| Ok(self.text(path)?.as_str()))
                    .collect::<Outcome<Vec<_>>>()?;
                let done = Code::call(
                    if name == "remove" { "std::fs::remove_file" } else { "std::fs::rename" },
                    &paths,
                );
                if used {
                    done.then(".map_or(-1, |()| 0)")
                } else {
                    Code::atom(format!("let _ = {done}"))
                }
            }
            // Files are not buffered, and close when the last handle goes.
            ("fflush", [stream]) if self.standard_stream(stream) == Some("stdout") => {
                self.emit("flush_stdout()");
                return Ok(zero);
            }
            ("fclose", [stream]) if self.returns_to_stdin(stream) => {
                self.remark(call.span, "if this closes standard input, the scanner goes on to read a closed file; the Rust then exits with 2, as flex does");
                let stream = self.stream(stream)?;
                self.emit(stream.method("close", &[]));
                return Ok(zero);
            }
            ("fclose" | "fflush" | "ferror" | "setbuf" | "setvbuf", [stream, ..]) => {
                return self.effect(stream).map(|()| zero);
            }
            ("scanf" | "fscanf" | "sscanf", _) => return self.scan(call, name, used),
            _ => return no_function(call, name),
        }))
    }

    /// Whether `closed` is `yyin`, and this is the scanner, which sets that to `stdin` next.
    fn returns_to_stdin(&self, closed: &Expr) -> bool {
        let (program, Some(func)) = (self.cx.program, self.func) else { return false };
        let returns = |it: &Expr| {
            it.kind == Kind::Assign
                && it.args[0] == *closed
                && it.args[1].kind == Kind::Stream("stdin")
                && it.span.start > closed.span.start
        };
        self.hook() != Some("main")
            && closed.slot() == program.yyin
            && expressions(&program.funcs[func].body).into_iter().any(returns)
    }

    fn scan(&mut self, call: &Expr, name: &str, used: bool) -> Outcome<Option<Code>> {
        let (source, rest) = match name {
            "scanf" => (Code::atom(STDIN).borrowed(false), &call.args[..]),
            "fscanf" => (self.stream(&call.args[0])?.borrowed(false), &call.args[1..]),
            _ => (self.text(&call.args[0])?.as_any(), &call.args[1..]),
        };
        let Some(format) =
            self.cx.program.literal(&rest[0]).and_then(|format| str::from_utf8(format).ok())
        else {
            return unsupported(
                rest[0].span,
                "this format is not a literal",
                "parse the text with `split` and `parse`",
            );
        };
        let letters = stored_conversions(format);
        if letters.len() > rest.len() - 1
            || letters.iter().any(|letter| !"diuoxXfegEGsc[".contains(*letter))
        {
            return unsupported(
                rest[0].span,
                "this format has no translation, or too few arguments",
                "parse the text by hand",
            );
        }
        let mut args = vec![Argument::Value(source)];
        for (letter, pointer) in letters.into_iter().zip(&rest[1..]) {
            args.push(self.scanned_place(letter, pointer)?);
        }
        let function = if name == "sscanf" { name } else { "fscanf" };
        Ok(self.finish_call(args, used, |args| {
            let places = Code::atom(format!("&mut [{}]", Code::list(&args[1..])));
            Code::call(function, &[args[0].clone(), Code::atom(rust::string(format)), places])
        }))
    }

    fn scanned_place(&mut self, letter: char, pointer: &Expr) -> Outcome<Argument> {
        let is_text = pointer.ty.is_text() && pointer.kind != Kind::Address;
        if matches!(letter, 's' | '[') && is_text || letter == 'c' && pointer.ty.is_array() {
            return self.mutable_text(pointer, TextForm::default());
        }
        match pointer.ty.target().and_then(Type::number) {
            Some(number) if !matches!(letter, 's' | '[') => {
                if number.is_float() != "fegEG".contains(letter) {
                    self.remark(pointer.span, "the format does not match this variable's type; the Rust converts the number");
                }
                let place = crate::c::typing::deref(pointer.clone(), pointer.span)?;
                Ok(Argument::Mutable {
                    place: self.place(&place, true)?,
                    part: String::new(),
                    is_copy: true,
                })
            }
            _ => unsupported(
                pointer.span,
                "this is not where such a value can be stored",
                "pass the address of a variable of the right type",
            ),
        }
    }
}

/// The letters of the conversions that store a value.
fn stored_conversions(format: &str) -> Vec<char> {
    let (mut letters, mut rest) = (Vec::new(), format);
    while let Some((_, after)) = rest.split_once('%') {
        let mut chars = after.trim_start_matches(|c| "*0123456789hlLz".contains(c)).chars();
        let letter = chars.next().unwrap_or('?');
        letters.extend((letter != '%' && !after.starts_with('*')).then_some(letter));
        rest = chars.as_str();
        if letter == '[' {
            let mut set = rest.strip_prefix('^').unwrap_or(rest).chars();
            set.next();
            let Some((_, after)) = set.as_str().split_once(']') else { return vec!['?'] };
            rest = after;
        }
    }
    letters
}
