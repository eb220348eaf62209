//! The variables and functions of the generated scanner and parser.

use shared::Span;

use super::no_function;
use crate::analysis::Charset;
use crate::hir::{Builtin, Expr, Kind, Role, VarId};
use crate::lower::body::{Body, Site};
use crate::lower::held::{Holder, Text};
use crate::lower::types::TextForm;
use crate::problem::{Outcome, unsupported};
use crate::rust::Code;

impl Body<'_> {
    /// Whether this is a function that has the scanner itself, and not just its `yytext` and
    /// `yylineno`.
    fn asks_scanner(&self) -> bool {
        self.site == Site::Function
            && self
                .func
                .is_some_and(|func| self.hook() == Some("main") || self.cx.needs_of(func).scanner)
    }

    /// Whether `yytext` is sure not to be empty.
    pub fn has_token(&self) -> bool {
        let func = self.func.map(|func| &self.cx.program.funcs[func]);
        func.is_some_and(|func| {
            matches!(func.role, Role::ScannerAction { is_eof: false, is_prelude: false, .. })
                && !crate::hir::expressions(&func.body).iter().any(|it| it.is_library(&["yyless"]))
        })
    }

    pub fn yytext(&mut self, span: Span) -> Outcome<Text> {
        let is_raw =
            self.func.is_some_and(|func| self.cx.analysis.charsets.yytext[func] != Charset::Ascii);
        Ok(match self.site {
            Site::Yyerror => {
                let member = if is_raw { ".bytes.as_slice()" } else { ".text.as_str()" };
                Text::new(self.outside.error.code().then(member), Holder::Reference, is_raw)
            }
            Site::Function if self.asks_scanner() => {
                Text::new(self.scanner(span)?.method("yytext", &[]), Holder::View, true)
            }
            Site::Function => Text::new(self.outside.text.code(), Holder::Reference, is_raw),
            Site::ScannerAction | Site::ParserAction => {
                Text::new(self.outside.text.code(), Holder::View, true)
            }
        })
    }

    pub fn builtin(&mut self, word: &Builtin, span: Span) -> Outcome<Code> {
        let error = self.outside.error.code();
        Ok(match (word, self.site) {
            (Builtin::Length, Site::ScannerAction) => Code::atom("yyleng"),
            (Builtin::Length, _) => self.yytext(span)?.code.method("len", &[]),
            (Builtin::Line, Site::Yyerror) => error.then(".yylineno"),
            (Builtin::Line, _) if self.asks_scanner() => {
                self.scanner(span)?.method("yylineno", &[])
            }
            (Builtin::Line, _) => self.outside.line.code(),
            (Builtin::Start, Site::ScannerAction) => Code::atom("YY_START"),
            (Builtin::Start, _) => self.scanner(span)?.method("yy_start", &[]),
            (Builtin::Errors, Site::ParserAction) => Code::atom("yynerrs"),
            (Builtin::Lookahead, Site::ParserAction) => {
                Code::atom("yychar.map_or(-2, |token| token as i32)")
            }
            (Builtin::Lookahead, Site::Yyerror) => {
                error.then(".token.map_or(-2, |token| token as i32)")
            }
            (Builtin::Location(member), Site::ParserAction) if member.starts_with('@') => {
                Code::atom(member)
            }
            (Builtin::Location(member), Site::ScannerAction) => Code::atom(member),
            _ => {
                return unsupported(
                    span,
                    "this variable of the parser cannot be reached from here",
                    "keep the value in the state",
                );
            }
        })
    }

    /// What `Scanner::new` is given.
    pub fn scanner_input(&self) -> Code {
        match self.cx.habits {
            habits if habits.switches_input => self.state("input_switch").method("clone", &[]),
            habits if habits.shares_stdin => Code::atom("Stream::stdin()"),
            _ => Code::atom("std::io::stdin()"),
        }
    }

    fn restart(&mut self, stream: Code, span: Span) -> Outcome<()> {
        let mut input = stream;
        if self.cx.habits.switches_input {
            self.emit(self.state("input_switch").method("switch_to", &[input]));
            input = self.scanner_input();
        }
        self.emit(self.scanner(span)?.method("yyrestart", &[input]));
        Ok(())
    }

    /// An assignment to `yyin` or `yyout`, which the scanner must be told of.
    pub fn assign_stream(&mut self, place: &Expr, value: &Expr) -> Outcome<Option<Code>> {
        let (program, habits) = (self.cx.program, self.cx.habits);
        let is = |var: Option<_>| var.is_some_and(|var| place.kind == Kind::Var(var));
        // Where a buffer is made, `yyin` only holds the file until then.
        let makes_buffer = self.func.is_some_and(|func| {
            crate::hir::expressions(&program.funcs[func].body)
                .iter()
                .any(|it| it.is_library(&["yy_create_buffer"]))
        });
        if (!is(program.yyin) || makes_buffer) && !is(program.yyout) {
            return Ok(None);
        }
        let (mut stream, mut kept) = (self.owned_stream(value)?, Code::atom("()"));
        if is(program.yyout) || habits.reads_yyin {
            kept = self.store(place, "=", stream, false)?;
            stream = kept.method("clone", &[]);
        }
        let is_between_inputs = matches!(self.hook(), Some("main" | "yywrap"));
        if is(program.yyout) {
            self.emit(self.scanner(place.span)?.method("yyset_out", &[stream]));
        } else if habits.switches_input && !is_between_inputs {
            self.emit(self.state("input_switch").method("switch_to", &[stream]));
        } else {
            self.restart(stream, place.span)?;
        }
        Ok(Some(kept))
    }

    fn state_argument(&self) -> Option<Code> {
        self.cx.has_param().then(|| self.outside.state.code())
    }

    /// The call of `yyparse`.
    pub(super) fn parse(&mut self, span: Span) -> Outcome<Code> {
        let lexer = match (self.cx.project.scanner, self.cx.program.function("yylex")) {
            _ if self.cx.project.grammar.is_none() => {
                return unsupported(span, "this needs a grammar", "name the .y file too");
            }
            (Some(_), None) => Code::atom(format!("&mut *{}", self.scanner(span)?)),
            (Some(_), Some(_)) => Code::call("Tokens", &[self.scanner(span)?]),
            (None, Some(_)) => Code::atom(if self.cx.has_param() { "Tokens" } else { "yylex" }),
            (None, None) => {
                return unsupported(span, "there is no `yylex`", "name the .l file too");
            }
        };
        Ok(Code::call(
            "yyparse",
            &[lexer].into_iter().chain(self.state_argument()).collect::<Vec<_>>(),
        ))
    }

    pub(super) fn scan_token(&mut self, span: Span, used: bool) -> Outcome<Code> {
        let yylval = self
            .cx
            .project
            .grammar
            .map(|_| self.yylval(span))
            .transpose()?
            .map(|it| it.borrowed(true));
        let call = self
            .scanner(span)?
            .method("yylex", &yylval.into_iter().chain(self.state_argument()).collect::<Vec<_>>());
        if !used || self.cx.project.grammar.is_none() {
            return Ok(call);
        }
        if self.site != Site::ScannerAction {
            self.remark(
                span,
                "in Rust a character that the grammar does not use has the number of `YYUNDEF`",
            );
        }
        Ok(call.cast("i32"))
    }

    /// An action uses the classic word, and a function the scanner's method.
    fn scanner_call(
        &mut self,
        word: &str,
        method: &str,
        args: &[Code],
        span: Span,
    ) -> Outcome<Code> {
        match self.site {
            Site::ScannerAction if word == "ECHO" => Ok(Code::atom(word)),
            Site::ScannerAction => Ok(Code::call(word, args)),
            _ => Ok(self.scanner(span)?.method(method, args)),
        }
    }

    pub(super) fn generated(
        &mut self,
        call: &Expr,
        name: &str,
        used: bool,
    ) -> Outcome<Option<Code>> {
        let span = call.span;
        let in_action = if name.starts_with("YY") || matches!(name, "yyerrok" | "yyclearin") {
            Site::ParserAction
        } else {
            Site::ScannerAction
        };
        Ok(Some(match (name, &call.args[..]) {
            ("yyparse", _) if used => {
                Code::call("i32::from", &[self.parse(span)?.method("is_err", &[])])
            }
            ("yyparse", _) => Code::atom(format!("let _ = {}", self.parse(span)?)),
            ("yylex", _) => self.scan_token(span, used)?,
            ("input" | "yyinput", _) if used => {
                self.scanner_call("input", "input", &[], span)?.cast("i32")
            }
            ("input" | "yyinput", _) => self.scanner_call("input", "input", &[], span)?,
            ("ECHO", _) => self.echo(span)?,
            ("yymore" | "yy_pop_state" | "yy_top_state", _) => {
                self.scanner_call(name, name, &[], span)?
            }
            ("BEGIN" | "yy_push_state" | "unput" | "yyless", [arg]) => {
                let mut arg = match name {
                    "unput" => self.byte(arg)?,
                    "yyless" => self.size(arg)?,
                    _ => self.number(arg)?,
                };
                if self.outside.scanner.is_in(&arg.text) || arg.text.contains("input(") {
                    arg = self.temporary("value", &arg).code();
                }
                self.scanner_call(name, &name.to_lowercase(), &[arg], span)?
            }
            ("yyrestart", [stream]) => {
                let stream = self.owned_stream(stream)?;
                return self.restart(stream, span).map(|()| None);
            }
            ("yy_switch_to_buffer" | "yypush_buffer_state" | "yypop_buffer_state", _) => {
                return self.change_buffer(call, name).map(|()| None);
            }
            ("yy_scan_string", [text]) if !used => {
                let bytes = self
                    .owned_text(text, TextForm { is_chars: true, is_optional: false })?
                    .method("to_vec", &[]);
                self.scanner(span)?
                    .method("yyrestart", &[Code::call("std::io::Cursor::new", &[bytes])])
            }
            ("yylex_destroy" | "yy_delete_buffer", _) if !used => return Ok(None),
            ("YYRECOVERING", _) if self.site == in_action => Code::call(name, &[]),
            ("yyerrok" | "yyclearin", _) if self.site == in_action => Code::atom(name),
            ("REJECT" | "YYACCEPT" | "YYABORT" | "YYERROR", _) if self.site == in_action => {
                return {
                    self.leave(name);
                    Ok(())
                }
                .map(|()| None);
            }
            ("yyterminate", _) if self.site == in_action => {
                return {
                    self.leave("yyterminate()");
                    Ok(())
                }
                .map(|()| None);
            }
            _ => return no_function(call, name),
        }))
    }

    /// An action that works on its own copy of `yytext` would echo the original.
    fn echo(&mut self, span: Span) -> Outcome<Code> {
        let is_copy = |var: &VarId| {
            self.func.is_some_and(|func| {
                self.cx.program.vars[*var].span == self.cx.program.funcs[func].span
            })
        };
        match self.vars.keys().copied().find(is_copy).filter(|_| self.site == Site::ScannerAction) {
            Some(copy) => Ok(Code::atom(format!(
                "let _ = yyout.write_all({}.as_ref())",
                self.local(copy).code()
            ))),
            None => self.scanner_call("ECHO", "echo", &[], span),
        }
    }
}
