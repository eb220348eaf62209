//! A pointer to a function becomes that function's number, and a call through one becomes a call of
//! a function that switches on it. Every later pass then sees whom a call can reach.

use shared::Span;

use super::hooks::add;
use crate::analysis::{Accesses, written_slots};
use crate::hir::{
    Case, Const, ConstId, Expr, FuncId, Item, ItemKind, Kind, Program, Stmt, StmtKind, Storage,
    Type, Var, expressions, library,
};

/// A function whose address is taken.
struct Target {
    /// `Function` or `LibraryFunction`.
    kind: Kind,
    number: ConstId,
}

/// The types of a call through a pointer.
#[derive(Clone, PartialEq)]
struct Shape {
    result: Type,
    args: Vec<Type>,
}

/// Needs nothing. Afterwards only `qsort` is given a function, unless all pointers are to functions
/// of numbers alone, which Rust's `fn` can hold.
pub fn number_functions(program: &mut Program, file: Span) {
    let pointed = pointed_to(program);
    let accesses = Accesses::of(program, &written_slots(program));
    let is_plain = |it: &Expr| !matches!(it.kind, Kind::Function(func) if !is_of_numbers(program, &accesses, func));
    if pointed.iter().all(is_plain) {
        return;
    }
    let targets = Vec::from_iter(pointed.into_iter().zip(1..).map(|(function, number)| {
        let (name, span) = match function.kind {
            Kind::Function(func) => (program.funcs[func].name.as_str(), program.funcs[func].span),
            Kind::LibraryFunction(name) => (name, Span::new(file.end - 1, file.end - 1)),
            _ => ("", function.span),
        };
        let name = format!("FN_{}", name.to_uppercase());
        let number = program.consts.push(Const { name, value: Expr::int(number, span) });
        let at =
            program.items.iter().position(|item| item.span == span).unwrap_or(program.items.len());
        program.items.insert(at, Item { kind: ItemKind::Const(number), span });
        Target { kind: function.kind, number }
    }));
    program.vars.iter_mut().for_each(|var| retype(&mut var.ty));
    program.rewrite(&mut |expr| as_numbers(expr, &targets));

    let mut made: Vec<(Shape, FuncId)> = Vec::new();
    let calls = program.expressions().into_iter().filter(|it| it.kind == Kind::CallPointer);
    let shapes = Vec::from_iter(calls.map(Shape::of));
    for shape in shapes.iter().cloned() {
        if made.iter().all(|(known, _)| *known != shape) {
            let func = {
                // Old C lets a call pass more than the function takes. That is assumed only of one that no call fits.
                let is_meant = |it: &&Target| match it.kind {
                    Kind::Function(func) => {
                        let count = program.funcs[func].params.len();
                        count == shape.args.len()
                            || shapes.iter().all(|other| other.args.len() != count)
                    }
                    _ => true,
                };
                let meant = Vec::from_iter(targets.iter().filter(is_meant));
                dispatcher(program, &shape, &meant, file)
            };
            made.push((shape, func));
        }
    }
    program.rewrite(&mut |expr| {
        if expr.kind == Kind::CallPointer
            && let Some((_, func)) = made.iter().find(|(shape, _)| *shape == Shape::of(expr))
        {
            expr.kind = Kind::Call(*func);
            let bare = |arg: &Expr| without_void(arg).clone();
            expr.args = expr.args.iter().map(bare).collect();
        }
    });
}

fn pointed_to(program: &Program) -> Vec<Expr> {
    let all = program.expressions();
    let mut orders = Vec::new();
    for sort in all.iter().filter(|it| it.is_library(&["qsort"])) {
        sort.args[3].walk(&mut |it| orders.push(it));
    }
    let mut found: Vec<Expr> = Vec::new();
    for expr in
        all.into_iter().filter(|it| matches!(it.kind, Kind::Function(_) | Kind::LibraryFunction(_)))
    {
        if !orders.iter().any(|it| std::ptr::eq(*it, expr))
            && found.iter().all(|it| it.kind != expr.kind)
        {
            found.push(expr.clone());
        }
    }
    found
}

fn is_of_numbers(program: &Program, accesses: &Accesses, func: FuncId) -> bool {
    let access = accesses.func(func);
    let is_number = |ty: &Type| ty.number().is_some() || *ty == Type::Void;
    let own = &program.funcs[func];
    let mut reached =
        access.calls.iter().chain([&func]).flat_map(|it| expressions(&program.funcs[*it].body));
    own.params.iter().chain([&own.result]).all(|it| is_number(&program.vars[*it].ty))
        && access.reads.is_empty()
        && !reached.any(|it| matches!(it.kind, Kind::Alloc | Kind::New | Kind::Builtin(_)))
}

fn retype(ty: &mut Type) {
    match ty {
        _ if ty.signature().is_some() => *ty = Type::INT,
        Type::Pointer(inner) | Type::Array(inner, _) => retype(inner),
        _ => {}
    }
}

/// The operands of `expr` have been rewritten.
fn as_numbers(expr: &mut Expr, targets: &[Target]) {
    let is_function = expr.ty.signature().is_some();
    let is_kept = |it: &Expr| matches!(it.kind, Kind::Function(_) | Kind::LibraryFunction(_));
    if let Some(target) = targets.iter().find(|it| it.kind == expr.kind) {
        expr.kind = Kind::Const(target.number);
    }
    if is_kept(expr) || is_function && expr.args.first().is_some_and(is_kept) {
        return;
    }
    let is_same = is_function && expr.args.first().is_some_and(|it| it.ty == Type::INT);
    match &mut expr.kind {
        Kind::Null if is_function => *expr = Expr::int(0, expr.span),
        Kind::Address | Kind::Deref | Kind::Convert if is_same => *expr = expr.args.remove(0),
        Kind::SizeOf(ty) => retype(ty),
        Kind::Library("qsort") => {
            let order = expr.args[3].unconverted().kind.clone();
            if let Some(target) = targets.iter().find(|it| order == Kind::Const(it.number)) {
                expr.args[3] =
                    Expr::leaf(target.kind.clone(), Type::Void.pointer(), expr.args[3].span);
            }
        }
        _ => {}
    }
    retype(&mut expr.ty);
}

/// An argument that is passed as a `void *` keeps its own type.
fn without_void(arg: &Expr) -> &Expr {
    if arg.kind == Kind::Convert && arg.ty.is_void_pointer() { &arg.args[0] } else { arg }
}

impl Shape {
    fn of(call: &Expr) -> Shape {
        let args = call.args[1..].iter().map(|arg| without_void(arg).ty.decayed()).collect();
        Shape { result: call.ty.clone(), args }
    }
}

/// The call of `target` with `args`, if their types allow it.
fn call_of(
    program: &Program,
    target: &Target,
    args: &[Expr],
    result: &Type,
    span: Span,
) -> Option<Expr> {
    let (kind, own, params) = match target.kind {
        Kind::Function(id) => {
            let (func, ty) = (&program.funcs[id], |var: &_| program.vars[*var].ty.clone());
            (
                Kind::Call(id),
                ty(&func.result),
                Vec::from_iter(func.params.iter().map(|it| Some(ty(it)))),
            )
        }
        Kind::LibraryFunction(name) => {
            library::function(name).map(|it| (Kind::Library(name), it.result, it.params))?
        }
        _ => return None,
    };
    let fits = |a: &Type, b: &Type| {
        a == b
            || a.number().is_some() && b.number().is_some()
            || a.is_pointer() && b.is_pointer() && (a.is_void_pointer() || b.is_void_pointer())
    };
    let passed = |(arg, param): (&Expr, Option<Type>)| match param {
        Some(param) => fits(&arg.ty, &param).then(|| arg.clone().converted(param)),
        None => arg.ty.is_pointer().then(|| arg.clone()),
    };
    (params.len() <= args.len()
        && (*result == Type::Void || own == Type::Void || fits(result, &own)))
    .then_some(())?;
    Some(Expr::new(kind, args.iter().zip(params).map(passed).collect::<Option<_>>()?, own, span))
}

fn dispatcher(program: &mut Program, shape: &Shape, targets: &[&Target], file: Span) -> FuncId {
    let id = add(program, "call_function", shape.result.clone(), file);
    let span = program.funcs[id].span;
    let names =
        ["function".to_string()].into_iter().chain((1..).map(|number| format!("arg{number}")));
    for (name, ty) in names.zip([&Type::INT].into_iter().chain(&shape.args)) {
        let param = program.vars.push(Var::new(name, ty.clone(), Storage::Param(id), span));
        program.funcs[id].params.push(param);
    }
    let params = Vec::from_iter(program.funcs[id].params.iter().map(|it| program.var(*it, span)));
    let stmt = |kind| Stmt { kind, span };
    let case = |target: &Target| {
        let call = call_of(program, target, &params[1..], &shape.result, span)?;
        let body = match shape.result == Type::Void || call.ty == Type::Void {
            true => vec![Stmt::expr(call), stmt(StmtKind::Break)],
            false => vec![stmt(StmtKind::Return(Some(call.converted(shape.result.clone()))))],
        };
        Some(Case {
            values: vec![Expr::leaf(Kind::Const(target.number), Type::INT, span)],
            is_default: false,
            body,
        })
    };
    let crash = Stmt::expr(Expr::leaf(Kind::Library("abort"), Type::Void, span));
    let others = Case { values: Vec::new(), is_default: true, body: vec![crash] };
    let cases = targets.iter().copied().filter_map(case).chain([others]).collect();
    program.funcs[id].body.push(stmt(StmtKind::Switch(params[0].clone(), cases)));
    id
}
