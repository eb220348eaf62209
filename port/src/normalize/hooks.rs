//! The functions that lex and yacc call: supplies the defaults of libl and liby, and an adapter
//! where the C function cannot take the signature, or stand in the file, that Rust's must.

use shared::Span;

use crate::c::unit::Project;
use crate::hir::{
    Builtin, Expr, Func, FuncId, Item, ItemKind, Kind, Loop, Op, Program, Role, Stmt, StmtKind,
    Storage, Type, Var, VarId, expressions,
};

use crate::problem::Remark;

/// Needs a `yyerror` with `...` to have lost it, or it would not be seen to take one message.
///
/// Afterwards there is a `main`. With a grammar, `yyerror` exists, lies in the grammar and takes at
/// most the message. With a scanner, a `yywrap` lies in the scanner and is called by it alone. Only
/// the grammar's actions name `yynerrs`.
pub fn complete(program: &mut Program, project: &Project) {
    if let Some(span) = project.loose_expectations {
        let message = "messages list exactly the tokens that could come next, as bison's do only with `%define parse.lac full`";
        program.remarks.push(Remark::new(span, message));
    }
    if let Some(grammar) = project.grammar {
        yyerror(program, grammar);
    }
    if let Some(scanner) = project.scanner {
        yywrap(program, scanner);
    }
    void_main(program);
    if let (None, Some(file)) = (program.function("main"), project.grammar.or(project.scanner)) {
        main(program, project, file);
    }
}

fn end_of(file: Span) -> Span {
    Span::new(file.end - 1, file.end - 1)
}

/// Adds an empty function at the end of `file`, or without a name an action.
pub fn add(program: &mut Program, name: &str, result: Type, file: Span) -> FuncId {
    let span = end_of(file);
    let result = program.vars.push(Var::new(name, result, Storage::Global, span));
    let func = Func {
        name: name.into(),
        role: Role::Function,
        params: vec![],
        is_variadic: false,
        result,
        body: vec![],
        span,
    };
    let id = program.funcs.push(func);
    program.vars[result].storage = Storage::Result(id);
    if !name.is_empty() {
        program.items.push(Item { kind: ItemKind::Function(id), span });
    }
    id
}

pub fn call(program: &Program, func: FuncId, args: Vec<Expr>, span: Span) -> Expr {
    Expr::new(Kind::Call(func), args, program.vars[program.funcs[func].result].ty.clone(), span)
}

pub fn calls(program: &Program, func: FuncId) -> usize {
    program
        .expressions()
        .iter()
        .filter(|expr| matches!(expr.kind, Kind::Call(it) | Kind::Function(it) if it == func))
        .count()
}

/// Adds `yyerror(message)`, and returns it with its parameter.
pub fn add_yyerror(program: &mut Program, grammar: Span) -> (FuncId, Expr) {
    let id = add(program, "yyerror", Type::Void, grammar);
    let message =
        program.vars.push(Var::new("message", Type::text(), Storage::Param(id), end_of(grammar)));
    program.funcs[id].params.push(message);
    (id, program.var(message, end_of(grammar)))
}

fn yyerror(program: &mut Program, grammar: Span) {
    let span = end_of(grammar);
    let own = program.function("yyerror").unwrap_or_else(|| {
        let (id, message) = add_yyerror(program, grammar);
        let stderr = Expr::leaf(Kind::Stream("stderr"), Type::File.pointer(), span);
        let args =
            vec![stderr, Expr::leaf(Kind::Str(b"%s\n".to_vec()), Type::text(), span), message];
        program.funcs[id].body.push(Stmt::expr(Expr::new(
            Kind::Library("fprintf"),
            args,
            Type::INT,
            span,
        )));
        program.rewrite(&mut |expr| {
            if expr.is_library(&["yyerror"]) {
                expr.kind = Kind::Call(id);
                expr.args.truncate(1);
            }
        });
        id
    });
    // An action's `yyerror("...")` reaches the hook by itself.
    let is_plain = |stmt: &&Stmt| {
        matches!(&stmt.kind, StmtKind::Expr(Expr { kind, args, .. })
            if *kind == Kind::Call(own) && args.first().and_then(|it| program.literal(it)).is_some_and(|it| str::from_utf8(it).is_ok()))
    };
    let actions = program.funcs.iter().filter(|func| func.role != Role::Function);
    let plain =
        actions.flat_map(|func| crate::hir::statements(&func.body)).filter(is_plain).count();
    let Func { params, span: place, body, .. } = program.funcs[own].clone();
    let takes_text = params.first().is_some_and(|it| program.vars[*it].ty.is_text());
    let changes_it = expressions(&body)
        .iter()
        .flat_map(|it| it.written())
        .any(|it| params.iter().any(|param| it.mentions(*param)));
    let counter = count_errors(program, span);
    if counter.is_none()
        && program.parse_params.is_empty()
        && plain == calls(program, own)
        && grammar.contains(place.start)
        && params.len() == usize::from(takes_text)
        && !changes_it
    {
        return;
    }
    program.funcs[own].name = "report_error".into();
    let (hook, message) = add_yyerror(program, grammar);
    let own_count = program.parse_params.len();
    let argument = |(index, param): (usize, &VarId)| match (
        &program.vars[*param].ty,
        program.parse_params.get(index),
    ) {
        (ty, Some(given)) if *ty == program.vars[*given].ty => program.var(*given, span),
        (ty, _) if ty.is_text() && index == own_count => message.clone(),
        (ty, _) => Expr::leaf(Kind::Zero, ty.clone(), span),
    };
    let report = call(program, own, params.iter().enumerate().map(argument).collect(), span);
    program.funcs[hook].body.extend(counter.into_iter().chain([report]).map(Stmt::expr));
}

/// Makes `yynerrs` a global if a function uses it, and returns the expression that counts an error.
fn count_errors(program: &mut Program, span: Span) -> Option<Expr> {
    let is_count = |expr: &Expr| expr.kind == Kind::Builtin(Builtin::Errors);
    program.funcs.iter().find(|func| {
        !func.is_parser_action() && expressions(&func.body).into_iter().any(is_count)
    })?;
    let count = program.vars.push(Var::new("syntax_errors", Type::SIZE, Storage::Global, span));
    let one = Expr::int(1, span).converted(Type::SIZE);
    let step = Expr::new(
        Kind::Update { op: Op::Add, postfix: false },
        vec![program.var(count, span), one],
        Type::SIZE,
        span,
    );
    program.rewrite(&mut |expr| {
        if is_count(expr) {
            expr.kind = Kind::Var(count);
        } else if expr.is_library(&["YYERROR"]) {
            *expr = Expr::new(Kind::Comma, vec![step.clone(), expr.clone()], Type::Void, expr.span);
        }
    });
    Some(step)
}

fn yywrap(program: &mut Program, scanner: Span) {
    let Some(own) = program.function("yywrap") else { return };
    let func = &program.funcs[own];
    let is_done = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Return(Some(value)) => program.constant(value).is_some_and(|value| value != 0),
        _ => stmt.is_trivia(),
    };
    let is_called = calls(program, own) > 0;
    // Without a `yywrap` the scanner just ends.
    if func.body.iter().all(is_done) && !is_called {
        program.items.retain(|item| !matches!(item.kind, ItemKind::Function(it) if it == own));
        program.funcs[own].name = "<removed>".into();
    } else if is_called || !scanner.contains(func.span.start) {
        program.funcs[own].name = "end_of_input".into();
        let hook = add(program, "yywrap", Type::INT, scanner);
        let done = call(program, own, Vec::new(), end_of(scanner));
        program.funcs[hook].body.push(Stmt { span: done.span, kind: StmtKind::Return(Some(done)) });
    }
}

/// The arguments of `yyparse` are assignments before it, joined by commas.
fn ends_with_parse(expr: &Expr) -> bool {
    expr.is_library(&["yyparse"]) || expr.kind == Kind::Comma && ends_with_parse(&expr.args[1])
}

/// With gcc, a `void main` that ends by calling `yyparse` exits with what that returned.
fn void_main(program: &mut Program) {
    let Some(main) = program.function("main") else { return };
    let returns_other = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::Return(Some(it)) if !matches!(program.constant(it), Some(0 | 1)));
    let actions = program.funcs.iter().filter(|func| func.is_parser_action());
    let is_flag = !actions.flat_map(|func| crate::hir::statements(&func.body)).any(returns_other);
    let main = &mut program.funcs[main];
    let result = &mut program.vars[main.result];
    if result.ty != Type::Void {
        return;
    }
    let mut status = "0";
    if let Some(last) = main.body.iter_mut().rfind(|stmt| !stmt.is_trivia())
        && let StmtKind::Expr(call) = &last.kind
        && ends_with_parse(call)
        && is_flag
    {
        last.kind = StmtKind::Return(Some(call.clone()));
        (result.ty, status) = (Type::INT, "that of `yyparse`");
    }
    let message = format!("the exit status of a `void main` is undefined; in Rust it is {status}");
    program.remarks.push(Remark::new(result.span, message));
}

fn main(program: &mut Program, project: &Project, file: Span) {
    let span = end_of(file);
    let run = |name| Expr::leaf(Kind::Library(name), Type::INT, span);
    let kind = if project.has_flex_main {
        StmtKind::Expr(run("yylex"))
    } else if project.grammar.is_some() {
        StmtKind::Return(Some(run("yyparse")))
    } else {
        let condition = Some(run("yylex").converted(Type::BOOL));
        StmtKind::Loop(Box::new(Loop {
            condition,
            step: None,
            body: Vec::new(),
            tests_first: true,
        }))
    };
    let id = add(program, "main", Type::INT, file);
    program.funcs[id].body.push(Stmt { kind, span });
}
