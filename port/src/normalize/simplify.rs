//! Says in Rust's terms what C has no way to say: that an `int` is a truth value, that a global is
//! a constant, and that allocation does not fail.

use std::collections::BTreeSet;

use shared::IdVec;

use crate::analysis::{flows, written_slots};
use crate::hir::{
    Const, Expr, FuncId, Item, ItemKind, Kind, Op, Program, Role, Stmt, StmtKind, Storage, Type,
    Var, VarId, expressions, rewrite_blocks, rewrite_expressions, statements,
};

/// The expression that `if (!p)` or `if (p == NULL)` tests.
fn tested_for_null(stmt: &Stmt) -> Option<&Expr> {
    let StmtKind::If(Expr { kind: Kind::Not, args, .. }, _, otherwise) = &stmt.kind else {
        return None;
    };
    otherwise.is_empty().then(|| args[0].unconverted())
}

fn allocates(expr: &Expr) -> bool {
    expr.kind == Kind::Assign && matches!(expr.args[1].kind, Kind::Alloc | Kind::Realloc)
}

/// Needs no other pass. Afterwards no `if` without an `else` tests a pointer for null in or just
/// after the statement that allocates it, so the test does not make it an `Option`.
pub fn drop_allocation_checks(program: &mut Program) {
    let is_checked_by = |stmt: &Stmt, pointer: &Expr| match &stmt.kind {
        StmtKind::Declare(var, Some(value)) => {
            value.kind == Kind::Alloc && pointer.kind == Kind::Var(*var)
        }
        StmtKind::Expr(expr) => allocates(expr) && expr.args[0] == *pointer && pointer.is_pure(),
        _ => false,
    };
    for func in program.funcs.iter_mut() {
        rewrite_blocks(&mut func.body, &mut |block| {
            for stmt in std::mem::take(block) {
                let previous = block.iter().rfind(|it| !it.is_trivia());
                match tested_for_null(&stmt) {
                    Some(pointer) if allocates(pointer) => block.push(Stmt::expr(pointer.clone())),
                    Some(pointer) if previous.is_some_and(|it| is_checked_by(it, pointer)) => {}
                    _ => block.push(stmt),
                }
            }
        });
    }
}

/// A global with a name in capitals that keeps its first value, a literal, becomes a constant.
///
/// Needs every write to be visible, so streams must have become assignments. Afterwards nothing
/// names such a global.
pub fn make_constants(program: &mut Program) {
    let written = written_slots(program);
    let all = program.expressions();
    let touched = all.iter().flat_map(|it| {
        it.written().into_iter().chain(it.args.first().filter(|_| it.kind == Kind::Address))
    });
    let changed: BTreeSet<VarId> =
        touched.filter_map(|place| program.home(place)).chain(written.through).collect();
    for id in program.vars.ids().filter(|id| !changed.contains(id)) {
        let var = &program.vars[id];
        let is_literal = |value: &Expr| {
            program.constant(value).is_some()
                || program.literal(value).is_some_and(|it| !it.contains(&0))
        };
        let is_named_so = var.storage == Storage::Global
            && var.name.len() > 1
            && !var.name.contains(char::is_lowercase);
        let Some(value) = var.init.clone().filter(|value| is_named_so && is_literal(value)) else {
            continue;
        };
        let constant = program.consts.push(Const { name: var.name.clone(), value });
        program.items.push(Item { kind: ItemKind::Const(constant), span: var.span });
        program.rewrite(&mut |expr| {
            if expr.kind == Kind::Var(id) {
                expr.kind = Kind::Const(constant);
            }
        });
    }
}

fn flag_of(program: &Program, expr: &Expr) -> Option<VarId> {
    match expr.kind {
        Kind::Var(var) => Some(var),
        Kind::Call(func) => Some(program.funcs[func].result),
        _ => None,
    }
}

/// An `int` variable or result that is only ever 0 or 1, and only ever tested or copied, becomes a
/// `bool`.
///
/// Needs constants to be made, or `int DEBUG = 1` would become a flag in the state. Afterwards each
/// use of a flag is converted to `int` and each value for it to `bool`, so all other types stay as
/// they were.
pub fn make_flags(program: &mut Program) {
    let flags = flags(program);
    for flag in &flags {
        program.vars[*flag].ty = Type::BOOL;
    }
    let as_truth = |value: &mut Expr| *value = value.clone().converted(Type::BOOL);
    let results: IdVec<FuncId, VarId> = program.funcs.iter().map(|func| func.result).collect();
    program.rewrite(&mut |expr| match expr.kind {
        Kind::Var(var) if flags.contains(&var) => {
            *expr = Expr { ty: Type::BOOL, ..expr.clone() }.converted(Type::INT)
        }
        Kind::Call(func) if flags.contains(&results[func]) => {
            *expr = Expr { ty: Type::BOOL, ..expr.clone() }.converted(Type::INT)
        }
        Kind::Assign if expr.args[0].kind == Kind::Convert => {
            let assignment = Expr::assign(
                expr.args[0].args[0].clone(),
                expr.args[1].clone().converted(Type::BOOL),
            );
            *expr = Expr { span: expr.span, ..assignment }.converted(Type::INT);
        }
        _ => {}
    });
    flags.iter().for_each(|flag| program.vars[*flag].init.iter_mut().for_each(as_truth));
    for func in program.funcs.iter_mut() {
        rewrite_blocks(&mut func.body, &mut |block| {
            for stmt in block {
                match &mut stmt.kind {
                    StmtKind::Declare(var, Some(value)) if flags.contains(var) => as_truth(value),
                    StmtKind::Return(Some(value)) if flags.contains(&func.result) => {
                        as_truth(value)
                    }
                    _ => {}
                }
            }
        });
    }
}

fn flags(program: &Program) -> BTreeSet<VarId> {
    let is_bit = |expr: &Expr| {
        matches!(expr.kind, Kind::Int { value: 0 | 1, .. }) || expr.unwidened().ty == Type::BOOL
    };
    let is_candidate = |var: &VarId| match program.vars[*var].storage {
        Storage::Result(func) => {
            program.funcs[func].role == Role::Function
                && !program.funcs[func].name.starts_with("yy")
        }
        storage => matches!(storage, Storage::Global | Storage::Local(_)),
    };
    let (mut tested, mut counted) = (BTreeSet::new(), BTreeSet::new());
    for expr in program.expressions() {
        let operands = expr.args.iter().filter_map(|arg| flag_of(program, arg));
        match expr.kind {
            Kind::Convert if expr.ty == Type::BOOL => tested.extend(operands),
            Kind::Binary(Op::Eq | Op::Ne) if expr.args.iter().any(is_bit) => {
                tested.extend(operands)
            }
            Kind::Function(func) => counted.extend([program.funcs[func].result]),
            Kind::Assign => {}
            _ => counted.extend(operands),
        }
    }
    let mut flags: BTreeSet<VarId> = tested
        .difference(&counted)
        .copied()
        .filter(|it| is_candidate(it) && program.vars[*it].ty == Type::INT)
        .collect();
    let flows = flows(program);
    flags.retain(|flag| flows.iter().any(|flow| flow.to == *flag));
    let is_truth = |value: &Expr, flags: &BTreeSet<VarId>| {
        is_bit(value) || flag_of(program, value).is_some_and(|it| flags.contains(&it))
    };
    while let Some(flow) =
        flows.iter().find(|flow| flags.contains(&flow.to) && !is_truth(flow.value, &flags))
    {
        flags.remove(&flow.to);
    }
    flags
}

/// An `x++` after which nothing reads the local `x` is just `x`.
///
/// Needs spans to be in the order of the code, as those of the C are. Afterwards such a step no
/// longer makes a `char *` look as if it walks.
pub fn drop_last_steps(program: &mut Program) {
    let vars = &program.vars;
    for func in program.funcs.iter_mut() {
        let (all, stmts) = (expressions(&func.body), statements(&func.body));
        let is_last = |step: &&Expr| {
            let (
                Kind::Update { postfix: true, .. },
                [place @ Expr { kind: Kind::Var(var), .. }, _],
            ) = (&step.kind, &step.args[..])
            else {
                return false;
            };
            let may_read = |it: &&Expr| {
                *it == place && !std::ptr::eq(*it, place) && it.span.start >= step.span.start
                    || it.kind == Kind::Address && it.args[0] == *place
            };
            let may_repeat = |stmt: &&Stmt| match stmt.kind {
                StmtKind::Loop(_) => stmt.span.contains(step.span.start),
                _ => matches!(stmt.kind, StmtKind::Label(_)),
            };
            vars[*var].storage != Storage::Global
                && !all.iter().any(may_read)
                && !stmts.iter().any(may_repeat)
        };
        let last: Vec<Expr> = all.iter().copied().filter(is_last).cloned().collect();
        rewrite_expressions(&mut func.body, &mut |expr| {
            if last.iter().any(|it| it == expr && it.span == expr.span) {
                *expr = expr.args.remove(0);
            }
        });
    }
}

/// A local that only ever holds a pointer parameter, as after the cast of a `void *`, is that
/// parameter.
///
/// Needs no other pass. Afterwards no such local is declared at the top level of a function, so the
/// parameter does not look as if it were kept, and can be a reference.
pub fn drop_parameter_copies(program: &mut Program) {
    let all = program.expressions();
    let is_fixed = |var: VarId| {
        !all.iter().any(|it| {
            matches!(it.kind, Kind::Assign | Kind::Update { .. } | Kind::Address)
                && it.args[0].kind == Kind::Var(var)
        })
    };
    let copy = |stmt: &Stmt| match stmt.kind {
        StmtKind::Declare(local, Some(Expr { kind: Kind::Var(param), .. })) => Some((local, param)),
        _ => None,
    };
    let is_plain = |(local, param): &(VarId, VarId)| {
        let Var { ty, storage, name, .. } = &program.vars[*param];
        let is_hidden = matches!(storage, Storage::Param(func) if program.vars.iter().any(|it| it.storage == Storage::Local(*func) && it.name == *name));
        matches!(storage, Storage::Param(_))
            && !is_hidden
            && ty.points_to_data()
            && is_fixed(*local)
            && is_fixed(*param)
    };
    let copies: Vec<(VarId, VarId)> = program
        .funcs
        .iter()
        .flat_map(|func| &func.body)
        .filter_map(copy)
        .filter(is_plain)
        .collect();
    program.funcs.iter_mut().for_each(|func| {
        func.body.retain(|stmt| !copy(stmt).is_some_and(|it| copies.contains(&it)))
    });
    program.rewrite(&mut |expr| {
        if let Some((_, param)) = copies.iter().find(|(local, _)| expr.kind == Kind::Var(*local)) {
            expr.kind = Kind::Var(*param);
        }
    });
}
