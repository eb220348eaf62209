//! Which bytes a string or character may hold. A C string is bytes, and a Rust `String` can stand
//! for it only if they are always UTF-8.

use shared::IdVec;

use super::{Flow, Written};
use crate::c::format;
use crate::hir::{
    Builtin, Expr, Func, FuncId, Kind, Program, Role, StmtKind, Type, VarId, expressions,
    statements,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Charset {
    /// For a number: from 0 to 127.
    Ascii,
    Utf8,
    Bytes,
}

impl Charset {
    fn of(bytes: &[u8]) -> Charset {
        match std::str::from_utf8(bytes) {
            Ok(text) if text.is_ascii() => Charset::Ascii,
            Ok(_) => Charset::Utf8,
            Err(_) => Charset::Bytes,
        }
    }

    /// The charset of a piece cut from such a string.
    pub fn cut(self) -> Charset {
        if self == Charset::Ascii { self } else { Charset::Bytes }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Charsets {
    pub slots: IdVec<VarId, Charset>,
    /// That of `yytext`, in each function.
    pub yytext: IdVec<FuncId, Charset>,
}

impl Charsets {
    pub fn of(program: &Program, flows: &[Flow<'_>], written: &Written) -> Charsets {
        let mut charsets = Charsets {
            slots: IdVec::filled(Charset::Ascii, program.vars.len()),
            yytext: tokens(program),
        };
        if let Some(argv) =
            program.function("main").and_then(|main| program.funcs[main].params.get(1))
        {
            charsets.slots[*argv] = Charset::Utf8;
        }
        loop {
            let before = charsets.clone();
            for flow in flows {
                charsets.raise(Some(flow.to), charsets.expr(program, flow.value, flow.func));
                // What is put through a pointer reaches what it points to.
                if flow.value.ty.points_to_data()
                    || flow.is_argument && written.through.contains(&flow.to)
                {
                    flow.value
                        .sources()
                        .into_iter()
                        .for_each(|it| charsets.raise(program.home(it), charsets.slots[flow.to]));
                }
            }
            for (id, func) in program.funcs.enumerate() {
                expressions(&func.body)
                    .into_iter()
                    .for_each(|expr| charsets.effects(program, expr, id));
            }
            if charsets == before {
                return charsets;
            }
        }
    }

    fn raise(&mut self, slot: Option<VarId>, charset: Charset) {
        if let Some(slot) = slot {
            self.slots[slot] = self.slots[slot].max(charset);
        }
    }

    fn effects(&mut self, program: &Program, expr: &Expr, func: FuncId) {
        let filling = match expr.kind {
            Kind::Call(callee) => {
                return self.yytext[callee] = self.yytext[callee].max(self.yytext[func]);
            }
            Kind::Update { .. } if expr.ty.number().is_some() => Charset::Bytes,
            Kind::Assign if expr.args[0].kind == Kind::Index && expr.ty.is_char() => {
                self.expr(program, &expr.args[0], Some(func))
            }
            Kind::Library(_) => self.produced(program, expr, Some(func)),
            _ => return,
        };
        for place in expr.written() {
            let is_number = expr.is_library(&["sscanf"])
                && place.kind == Kind::Address
                && !place.args[0].ty.is_char();
            self.raise(program.home(place), if is_number { Charset::Bytes } else { filling });
        }
    }

    /// The charset of what a library function writes or returns.
    fn produced(&self, program: &Program, call: &Expr, func: Option<FuncId>) -> Charset {
        let arg = |index: usize| self.expr(program, &call.args[index], func);
        if let Some(at) = format::position(call) {
            let values = format::values(
                program.literal(&call.args[at]).unwrap_or_default(),
                &call.args[at + 1..],
            );
            let printed = values.into_iter().filter(|(it, _)| "cs".contains(it.letter)).map(
                |(conversion, value)| {
                    let charset = self.expr(program, value, func);
                    if conversion.precision.is_some() { charset.cut() } else { charset }
                },
            );
            let whole = printed.fold(arg(at), Charset::max);
            return if call.is_library(&["snprintf"]) { whole.cut() } else { whole };
        }
        let Kind::Library(name) = call.kind else { return Charset::Bytes };
        match name {
            "strdup" | "toupper" | "tolower" => arg(0),
            "strcpy" | "strcat" => arg(0).max(arg(1)),
            "strncpy" | "strncat" | "memcpy" | "memmove" | "memset" => arg(0).max(arg(1)).cut(),
            "strndup" | "strchr" | "strrchr" | "strstr" | "sscanf" => arg(0).cut(),
            "bzero" | "strerror" => Charset::Ascii,
            "getenv" => Charset::Utf8,
            _ => Charset::Bytes,
        }
    }

    pub fn expr(&self, program: &Program, expr: &Expr, func: Option<FuncId>) -> Charset {
        let arg = |index: usize| self.expr(program, &expr.args[index], func);
        if let Some(value) = program.constant(expr) {
            return if (0..128).contains(&value) { Charset::Ascii } else { Charset::Bytes };
        }
        match &expr.kind {
            _ if expr.ty == Type::BOOL => Charset::Ascii,
            Kind::Str(bytes) => Charset::of(bytes),
            Kind::Const(id) => self.expr(program, &program.consts[*id].value, func),
            Kind::Null | Kind::Zero | Kind::Alloc | Kind::Members(_) => Charset::Ascii,
            Kind::Builtin(Builtin::Text) => func.map_or(Charset::Bytes, |func| self.yytext[func]),
            Kind::Call(callee) => self.slots[program.funcs[*callee].result],
            Kind::Index | Kind::Offset if expr.args[0].ty.is_text() => arg(0).cut(),
            Kind::Index
            | Kind::Offset
            | Kind::Deref
            | Kind::Address
            | Kind::Convert
            | Kind::Realloc => arg(0),
            Kind::Assign | Kind::Update { .. } => arg(0),
            Kind::Comma => arg(1),
            Kind::Choice => arg(1).max(arg(2)),
            Kind::Elements => (0..expr.args.len()).map(arg).fold(Charset::Ascii, Charset::max),
            Kind::Library(_) => self.produced(program, expr, func),
            _ => expr.slot().map_or(Charset::Bytes, |slot| self.slots[slot]),
        }
    }
}

/// An action sees what its rule matches; the parser and `main` see what any rule that returns does.
fn tokens(program: &Program) -> IdVec<FuncId, Charset> {
    let own = |role: &Role| match role {
        Role::ScannerAction { ascii, is_eof, .. } if *ascii || *is_eof => Charset::Ascii,
        _ => Charset::Bytes,
    };
    // What `yymore` keeps may come before any token.
    let keeps = |func: &&Func| expressions(&func.body).iter().any(|it| it.is_library(&["yymore"]));
    let kept = program
        .funcs
        .iter()
        .filter(keeps)
        .map(|func| own(&func.role))
        .fold(Charset::Ascii, Charset::max);
    let matched = |role: &Role| own(role).max(kept);
    let returns =
        |body| statements(body).iter().any(|stmt| matches!(stmt.kind, StmtKind::Return(_)));
    let returning =
        program.funcs.iter().filter(|func| func.is_scanner_action() && returns(&func.body));
    let returned = returning.map(|func| matched(&func.role)).fold(Charset::Ascii, Charset::max);
    let of = |func: &Func| {
        let scans = expressions(&func.body).iter().any(|it| it.is_library(&["yylex", "yyparse"]));
        let own = if func.is_scanner_action() { matched(&func.role) } else { Charset::Ascii };
        if scans || func.is_parser_action() || matches!(func.name.as_str(), "main" | "yyerror") {
            own.max(returned)
        } else {
            own
        }
    };
    program.funcs.iter().map(of).collect()
}
