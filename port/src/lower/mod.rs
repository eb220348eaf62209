//! Turns the program into Rust: one piece of text for each function, action and type.
//!
//! What a function must be passed (the state, the scanner, `yytext`) depends on what it calls, so
//! all are lowered again until no function needs more than it did.

mod body;
mod expr;
mod function;
mod held;
mod items;
mod library;
mod stmt;
mod types;

use std::collections::BTreeSet;

use shared::{IdVec, Sources};

use crate::analysis::Analysis;
use crate::c::unit::Project;
use crate::hir::{
    Expr, Func, FuncId, Kind, Program, Role, Stmt, StmtKind, Type, VarId, expressions, statements,
};
use crate::names::Names;
use crate::problem::{Remark, Unsupported};

pub use items::{constant, record, state, union_member};

/// What a function is passed besides its own parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    pub state: bool,
    /// With the scanner, a function asks it for `text` and `line`.
    pub scanner: bool,
    pub text: bool,
    pub line: bool,
    pub yylval: bool,
}

impl Needs {
    fn with(self, other: Needs) -> Needs {
        Needs {
            state: self.state || other.state,
            scanner: self.scanner || other.scanner,
            text: self.text || other.text,
            line: self.line || other.line,
            yylval: self.yylval || other.yylval,
        }
    }
}

/// A function with its signature, or the statements of an action.
#[derive(Clone, Debug, Default)]
pub struct Lowered {
    pub lines: Vec<String>,
    pub needs: Needs,
    /// The element types of the arenas that it uses.
    pub arenas: BTreeSet<String>,
    pub globals: BTreeSet<VarId>,
    pub failures: Vec<Unsupported>,
    pub remarks: Vec<Remark>,
}

/// How the program as a whole uses input and output.
#[derive(Clone, Copy, Debug)]
struct Habits {
    reads_yyin: bool,
    /// Whether `yyin` is set while the scanner may hold input that it has not scanned.
    switches_input: bool,
    sets_yyout: bool,
    /// Whether the C library reads standard input too.
    shares_stdin: bool,
    /// Whether `freopen` may send standard output or error elsewhere.
    reopens_output: bool,
    makes_nan: bool,
    /// Whether the result of `yyparse` is used as more than a truth value.
    uses_parse_result: bool,
}

/// All that is known of the program.
pub struct Context<'a> {
    pub program: &'a Program,
    pub project: &'a Project,
    pub analysis: &'a Analysis,
    pub names: &'a Names,
    pub sources: &'a Sources,
    habits: Habits,
    needs: IdVec<FuncId, Needs>,
}

impl<'a> Context<'a> {
    pub fn new(
        program: &'a Program,
        project: &'a Project,
        analysis: &'a Analysis,
        names: &'a Names,
        sources: &'a Sources,
    ) -> Self {
        let needs = IdVec::filled(Needs::default(), program.funcs.len());
        Context {
            program,
            project,
            analysis,
            names,
            sources,
            habits: Habits::of(program, analysis),
            needs,
        }
    }

    /// Needs a normalised program and its analysis. Afterwards each function is Rust, with a `todo!`
    /// for each statement that has no translation.
    ///
    /// A function takes the state or the scanner only if it, or one that it calls, uses them, which
    /// shows only in lowering. So all are lowered until no need is added.
    pub fn lower(&mut self) -> IdVec<FuncId, Lowered> {
        loop {
            let lowered: IdVec<FuncId, Lowered> =
                self.program.funcs.ids().map(|func| function::lower(self, func)).collect();
            let needs = lowered
                .iter()
                .zip(self.needs.iter())
                .map(|(new, old)| new.needs.with(*old))
                .collect();
            if needs == self.needs {
                return lowered;
            }
            self.needs = needs;
        }
    }

    /// Whether the scanner and parser take the state as their `%param`.
    pub fn has_param(&self) -> bool {
        let is_called_back = |func: FuncId| {
            self.hook(func).is_some_and(|hook| hook != "main")
                || self.program.funcs[func].role != Role::Function
        };
        self.needs.enumerate().any(|(func, needs)| needs.state && is_called_back(func))
    }

    /// The name of a function whose signature lex, yacc or Rust fixes.
    pub fn hook(&self, func: FuncId) -> Option<&'a str> {
        let (grammar, scanner) = (self.project.grammar.is_some(), self.project.scanner.is_some());
        let name = self.program.funcs[func].name.as_str();
        let is_hook = match name {
            "yyerror" | "yylex" => grammar,
            "yywrap" => scanner,
            _ => name == "main",
        };
        is_hook.then_some(name)
    }

    /// A function declared `int` that never returns a value returns none in Rust.
    fn returns_value(&self, func: FuncId) -> bool {
        let func = &self.program.funcs[func];
        let gives_value = |stmt: &&Stmt| {
            matches!(stmt.kind, StmtKind::Return(Some(_)) | StmtKind::Unsupported(_))
        };
        self.program.vars[func.result].ty != Type::Void
            && statements(&func.body).iter().any(gives_value)
    }
}

impl Habits {
    fn of(program: &Program, analysis: &Analysis) -> Habits {
        let all = program.expressions();
        let count = |test: &dyn Fn(&Expr) -> bool| all.iter().filter(|expr| test(expr)).count();
        let is =
            |expr: &Expr, var: Option<VarId>| var.is_some_and(|var| expr.kind == Kind::Var(var));
        let sets = |expr: &Expr, var| expr.kind == Kind::Assign && is(&expr.args[0], var);
        let all_statements = || program.funcs.iter().flat_map(|func| statements(&func.body));
        let alone = |test: &dyn Fn(&Expr) -> bool| {
            all_statements()
                .filter(|stmt| matches!(&stmt.kind, StmtKind::Expr(expr) if test(expr)))
                .count()
        };
        let closes_yyin =
            |expr: &Expr| expr.is_library(&["fclose"]) && is(&expr.args[0], program.yyin);
        let returns_to_stdin = |func: &Func| {
            let returns =
                |it: &Expr| sets(it, program.yyin) && it.args[1].kind == Kind::Stream("stdin");
            func.name != "main" && expressions(&func.body).into_iter().any(returns)
        };
        let is_parse = |expr: &Expr| expr.is_library(&["yyparse"]);
        let tests_parse = |expr: &Expr| match (&expr.kind, &expr.args[..]) {
            (Kind::Convert, [operand]) => expr.ty == Type::BOOL && is_parse(operand),
            (Kind::Binary(_), [left, right]) => {
                is_parse(left) && program.constant(right) == Some(0)
            }
            _ => false,
        };
        let is_mid_input = |func: &Func| {
            func.role != Role::Function
                && !matches!(func.role, Role::ScannerAction { is_eof: true, .. })
        };
        let switches = |(id, func): (FuncId, &Func)| {
            let access = analysis.accesses.func(id);
            let bodies = || {
                access
                    .calls
                    .iter()
                    .chain([&id])
                    .flat_map(|it| expressions(&program.funcs[*it].body))
            };
            is_mid_input(func)
                && bodies().any(|it| sets(it, program.yyin))
                && !bodies().any(|it| it.is_library(&["yyrestart", "yy_create_buffer"]))
        };
        Habits {
            reads_yyin: count(&|it| is(it, program.yyin))
                > alone(&|it| sets(it, program.yyin)) + count(&closes_yyin)
                || count(&closes_yyin) > 0 && program.funcs.iter().any(returns_to_stdin),
            switches_input: program.funcs.enumerate().any(switches),
            sets_yyout: count(&|it| sets(it, program.yyout)) > 0,
            shares_stdin: program.uses_library(&["scanf", "fscanf", "ungetc", "freopen", "feof"]),
            reopens_output: count(&|it| {
                it.is_library(&["freopen"]) && it.args[2].kind != Kind::Stream("stdin")
            }) > 0,
            makes_nan: crate::analysis::may_make_nan(program),
            uses_parse_result: count(&is_parse) > alone(&is_parse) + count(&tests_parse),
        }
    }
}
