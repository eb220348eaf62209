//! The state of lowering one function or action.

use std::collections::BTreeMap;

use shared::Span;

use super::held::Text;
use super::{Context, Lowered};
use crate::hir::{self, Expr, FuncId, Role, Storage, VarId};
use crate::problem::{Outcome, Remark, unsupported};
use crate::rust::{Code, Local, LocalId, Locals, Printer, Stmt, Value};

/// Where code runs, which decides how it reaches the scanner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    ScannerAction,
    ParserAction,
    Yyerror,
    Function,
}

/// The names through which code reaches what lies outside it.
#[derive(Clone, Copy, Debug)]
pub struct Outside {
    pub state: LocalId,
    pub scanner: LocalId,
    pub text: LocalId,
    pub line: LocalId,
    pub yylval: LocalId,
    /// The parameter of `yyerror`.
    pub error: LocalId,
}

/// An operand that has been evaluated ahead of its turn.
#[derive(Clone, Debug)]
pub enum Hoisted {
    Value(Code),
    Text(Text),
}

/// Something around the code that it can jump out of.
#[derive(Clone, Debug)]
pub enum Target {
    /// The loop is there for what `continue` must do first.
    Loop(String, Box<hir::Loop>),
    Switch(String),
    Forward(String),
    Backward(String),
    /// Variables that are declared further out in Rust than in C.
    Declared(Vec<VarId>),
}

impl Target {
    pub fn declares(&self, var: VarId) -> bool {
        matches!(self, Target::Declared(vars) if vars.contains(&var))
    }
}

pub struct Body<'a> {
    pub cx: &'a Context<'a>,
    pub func: Option<FuncId>,
    pub site: Site,
    pub outside: Outside,
    pub locals: Locals,
    pub vars: BTreeMap<VarId, LocalId>,
    /// `$$`, `$1` and so on.
    pub values: BTreeMap<String, LocalId>,
    /// The block being built. What an expression does besides giving a value goes here first.
    pub out: Vec<Stmt>,
    /// The expression statement being lowered, and the `x++` that can wait until after it.
    pub statement: Option<(Expr, Vec<Stmt>)>,
    /// The operands that have been evaluated ahead of their turn, by address.
    pub hoisted: Vec<(*const Expr, Hoisted)>,
    /// Whether an index must be evaluated now, since a call is about to change the state.
    pub pins_indexes: bool,
    pub targets: Vec<Target>,
    /// How many statements have been lowered again for arms that fall through.
    pub repeated: usize,
    pub result: Lowered,
}

impl<'a> Body<'a> {
    pub fn new(cx: &'a Context<'a>, func: Option<FuncId>) -> Self {
        let site = match func.map(|func| (&cx.program.funcs[func].role, cx.hook(func))) {
            Some((Role::ScannerAction { .. }, _)) => Site::ScannerAction,
            Some((Role::ParserAction { .. }, _)) => Site::ParserAction,
            Some((_, Some("yyerror"))) => Site::Yyerror,
            _ => Site::Function,
        };
        let mut locals = Locals::new();
        let [state, scanner, text, line, yylval, error] =
            ["state", "yyscanner", "yytext", "yylineno", "yylval", "error"]
                .map(|name| locals.push(Local { name: name.into(), is_mutated: false }));
        Body {
            cx,
            func,
            site,
            outside: Outside { state, scanner, text, line, yylval, error },
            locals,
            vars: BTreeMap::new(),
            values: BTreeMap::new(),
            out: Vec::new(),
            statement: None,
            hoisted: Vec::new(),
            pins_indexes: false,
            targets: Vec::new(),
            repeated: 0,
            result: Lowered::default(),
        }
    }

    pub fn hook(&self) -> Option<&'a str> {
        self.cx.hook(self.func?)
    }

    pub fn remark(&mut self, span: Span, message: impl Into<String>) {
        self.result.remarks.push(Remark::new(span, message));
    }

    pub fn local(&mut self, var: VarId) -> LocalId {
        let new =
            || self.locals.push(Local { name: self.cx.names.vars[var].clone(), is_mutated: false });
        *self.vars.entry(var).or_insert_with(new)
    }

    pub fn semantic_value(&mut self, name: &str) -> LocalId {
        let new = || self.locals.push(Local { name: name.into(), is_mutated: false });
        *self.values.entry(name.into()).or_insert_with(new)
    }

    pub fn state(&self, field: &str) -> Code {
        self.outside.state.code().then(format_args!(".{field}"))
    }

    pub fn arena(&mut self, element: String) -> Code {
        let arena = self.state(&crate::names::arena(&element));
        self.result.arenas.insert(element);
        arena
    }

    pub fn scanner(&self, span: Span) -> Outcome<Code> {
        let hint =
            "have the action set a flag in the state, and let the scanner or `main` act on it";
        match self.site {
            _ if self.cx.project.scanner.is_none() => {
                unsupported(span, "this needs a scanner", "name the .l file too")
            }
            Site::ParserAction | Site::Yyerror => {
                unsupported(span, "the parser cannot steer the scanner from here", hint)
            }
            Site::ScannerAction | Site::Function => Ok(self.outside.scanner.code()),
        }
    }

    pub fn emit(&mut self, code: impl ToString) {
        self.out.push(Stmt::Expr(code.to_string()));
    }

    pub fn leave(&mut self, code: impl ToString) {
        self.out.push(Stmt::Leave(code.to_string()));
    }

    /// Evaluates `code` now, into a variable whose name nothing else has.
    pub fn temporary(&mut self, name: &str, code: &Code) -> LocalId {
        let names = self.cx.names;
        let is_own = |var: &VarId| matches!(self.cx.program.vars[*var].storage, Storage::Local(it) | Storage::Param(it) if Some(it) == self.func);
        let is_free = |name: &String| {
            let own = names.vars.ids().filter(is_own).map(|var| &names.vars[var]);
            !own.chain(names.funcs.iter())
                .chain(names.consts.iter())
                .chain(self.locals.iter().map(|it| &it.name))
                .any(|it| it == name)
        };
        let name = [name.to_string()]
            .into_iter()
            .chain((2..).map(|number| format!("{name}{number}")))
            .find(is_free);
        let local = self.locals.push(Local { name: name.unwrap_or_default(), is_mutated: false });
        let value = Some(Value { text: code.text.clone(), is_pure: false });
        self.out.push(Stmt::Let { local, ty: None, value, is_mutable: false });
        local
    }

    /// Frees the names of the temporaries after the first `kept` locals, whose code has been thrown
    /// away.
    pub fn forget_temporaries(&mut self, kept: usize) {
        for local in self.locals.ids().skip(kept) {
            if !self.vars.values().chain(self.values.values()).any(|named| *named == local) {
                self.locals[local].name.clear();
            }
        }
    }

    pub fn mutable_temporary(&mut self, name: &str, code: &Code) -> Code {
        let local = self.temporary(name, code);
        self.locals[local].is_mutated = true;
        local.code()
    }

    /// Runs `lower` with a block of its own.
    pub fn capture<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let (out, statement) = (std::mem::take(&mut self.out), self.statement.take());
        let result = lower(self);
        self.statement = statement;
        (std::mem::replace(&mut self.out, out), result)
    }

    /// The inside of a block that gives the value of `lower`, for an operand that is not always
    /// evaluated. Also tells whether that is only an expression.
    pub fn lazily(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Outcome<Code>,
    ) -> Outcome<(Code, bool)> {
        let (mut before, value) = self.capture(lower);
        if before.is_empty() {
            return Ok((value?, true));
        }
        for local in self.locals.ids() {
            self.locals[local].is_mutated |=
                before.iter().any(|stmt| stmt.any(&|it| it.assigns(local)));
        }
        for stmt in &mut before {
            if let Stmt::Let { local, is_mutable, .. } = stmt {
                *is_mutable = self.locals[*local].is_mutated;
            }
        }
        before.push(Stmt::Tail(value?.text));
        Ok((Code::atom(Printer::inline(&self.locals, &before)), false))
    }

    /// Whether evaluating `code` borrows anything that a `&mut` to `place` would also.
    pub fn overlaps(&self, place: &Code, code: &Code) -> bool {
        let container = place.text.trim_start_matches('*').split('[').next().unwrap_or_default();
        let root = LocalId::leading(container).map(|(root, _)| root.code().text);
        let is_whole = |root: String| {
            code.text
                .match_indices(&root)
                .any(|(at, _)| !code.text[at + root.len()..].starts_with('.'))
        };
        let is_named = |(at, _): (usize, &str)| {
            !code.text[at + container.len()..]
                .starts_with(|c: char| c.is_alphanumeric() || c == '_')
        };
        code.text.match_indices(container).any(is_named) || root.is_some_and(is_whole)
    }
}
