//! The functions of libc, lex and yacc, by family.

mod buffers;
mod conversion;
mod math;
mod memory;
mod printf;
mod scanner;
mod stdio;
mod strings;

use super::body::Body;
use crate::hir::{Expr, Kind};
use crate::problem::{Outcome, unsupported};
use crate::rust::Code;

fn no_function<T>(call: &Expr, name: &str) -> Outcome<T> {
    unsupported(
        call.span,
        format!("this use of `{name}` has no translation"),
        "use Rust's counterpart by hand",
    )
}

impl Body<'_> {
    /// A call whose result is a number or is not `used`. It gives what is left to evaluate, if
    /// anything is.
    pub fn library(&mut self, call: &Expr, name: &str, used: bool) -> Outcome<Option<Code>> {
        let done = |outcome: Outcome<()>| outcome.map(|()| None);
        if name != "qsort" {
            self.order(&call.args, crate::c::format::position(call).is_some())?;
        }
        match (name, &call.args[..]) {
            ("printf" | "fprintf" | "puts" | "fputs" | "putchar" | "fputc" | "putc", _) => {
                self.print(call, name, used)
            }
            ("sprintf" | "snprintf" | "asprintf", _) => self.print_to_string(call, name, used),
            ("strcpy" | "strcat" | "strncpy" | "strncat", _) => {
                done(self.copy_string(call, name).map(drop))
            }
            ("strtok", _) => self.library_text(call, name).map(|text| Some(text.code)),
            ("memset" | "bzero" | "memcpy" | "memmove", _) if !used => {
                done(self.fill_memory(call, name))
            }
            ("qsort", [array, count, _, order]) => done(self.sort(array, count, order)),
            ("free", [pointer]) => done(self.effect(pointer)),
            ("exit" | "_exit", [status]) => done(self.exit(status)),
            ("abort", _) => done({
                self.leave("std::process::abort()");
                Ok(())
            }),
            ("assert", [condition]) => {
                Ok(Some(Code::call("assert!", &[self.truth(condition, true)?])))
            }
            ("<errno>", _) => Ok(Some(Code::call("last_error", &[]))),
            ("rand", _) => Ok(Some(Code::call("rand", &[]))),
            ("srand", [seed]) => Ok(Some(Code::call("srand", &[self.number(seed)?]))),
            ("clock", _) => {
                self.remark(
                    call.span,
                    "in Rust this counts the time since its first call, and not the processor's",
                );
                Ok(Some(Code::call("clock_ticks", &[])))
            }
            ("time", [place]) if matches!(place.kind, Kind::Null | Kind::Int { value: 0, .. }) => {
                Ok(Some(Code::call("unix_time", &[])))
            }
            _ if name.starts_with("yy")
                || name.starts_with(char::is_uppercase)
                || matches!(name, "input" | "unput") =>
            {
                self.generated(call, name, used)
            }
            _ if call.acts() => self.input_output(call, name, used),
            _ if call.args.first().is_some_and(|arg| arg.ty.is_text()) => {
                self.measure_string(call, name).map(Some)
            }
            _ => self.mathematics(call, name).map(Some),
        }
    }

    /// A call as a condition that is `wanted` when its result is not zero, where Rust has a better
    /// way to ask.
    pub fn library_test(&mut self, call: &Expr, name: &str, wanted: bool) -> Outcome<Option<Code>> {
        let method =
            |code: Code, yes: &str, no: &str| code.method(if wanted { yes } else { no }, &[]);
        let negated = |code: Code, holds: bool| if holds { code } else { code.prefix("!") };
        Ok(Some(match (name, &call.args[..]) {
            ("strcmp", [left, right]) => self.same_text(left, right, !wanted)?,
            ("strlen", [text]) => negated(self.text(text)?.code.method("is_empty", &[]), !wanted),
            ("strchr" | "strrchr" | "strstr", _) => {
                method(self.search(call, name)?.1, "is_some", "is_none")
            }
            ("yylex", _) if self.cx.project.grammar.is_some() => self
                .scan_token(call.span, false)?
                .binary(if wanted { "!=" } else { "==" }, &Code::atom("Token::YYEOF")),
            ("yyparse", _) => method(self.parse(call.span)?, "is_err", "is_ok"),
            ("feof", [stream]) => negated(self.stream(stream)?.method("eof", &[]), wanted),
            ("fgets" | "gets", _) => negated(self.read_line(call)?, wanted),
            _ => return Ok(None),
        }))
    }
}
