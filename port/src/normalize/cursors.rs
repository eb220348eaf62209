//! A `char *` that walks along a string becomes an index into that string, and -1 where it is null.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::{Accesses, Flow, flows, written_slots};
use crate::c::typing;
use crate::hir::library::SEARCHES;
use crate::hir::{
    Builtin, Expr, FuncId, Kind, Op, Program, Stmt, StmtKind, Storage, Type, Var, VarId,
    expressions, rewrite_blocks, statements,
};

#[derive(Clone, Debug)]
struct Cursor {
    /// The string. If that is the pointer's own variable, the pointer holds a copy of whatever it
    /// is set to.
    base: Expr,
    index: VarId,
    may_be_null: bool,
}

/// Needs every move of a pointer to be an assignment or a step, since it leaves alone a pointer
/// whose address is taken.
///
/// Afterwards each other `char *` variable that moved holds a whole string or is gone, and an `int`
/// says where in the string it pointed. One that is only compared or subtracted is an index too, if
/// all its values lie in one string that stays put.
pub fn make_indexes(program: &mut Program) {
    let plans = plan(program);
    let mut cursors = BTreeMap::new();
    for (pointer, (base, may_be_null)) in plans {
        let Var { name, storage, span, .. } = program.vars[pointer].clone();
        let storage =
            if let Storage::Param(func) = storage { Storage::Local(func) } else { storage };
        let name = if base.kind == Kind::Var(pointer) { format!("{name}_at") } else { name };
        let index = program.vars.push(Var::new(name, Type::INT, storage, span));
        cursors.insert(pointer, Cursor { base, index, may_be_null });
    }
    let rewriter = Rewriter { cursors };
    for (pointer, cursor) in &rewriter.cursors {
        let span = program.vars[*pointer].span;
        match program.vars[*pointer].storage {
            Storage::Param(func) => {
                let start = StmtKind::Declare(cursor.index, Some(Expr::int(0, span)));
                program.funcs[func].body.insert(0, Stmt { kind: start, span });
            }
            Storage::Global if cursor.base.kind != Kind::Var(*pointer) => {
                let start = program.vars[*pointer]
                    .init
                    .take()
                    .and_then(|it| rewriter.position(&it, &cursor.base));
                program.vars[cursor.index].init =
                    start.or(cursor.may_be_null.then(|| Expr::int(-1, span)));
            }
            _ => {}
        }
    }
    for func in program.funcs.iter_mut() {
        rewrite_blocks(&mut func.body, &mut |block| {
            *block = std::mem::take(block)
                .into_iter()
                .flat_map(|stmt| rewriter.statement(stmt))
                .collect();
        });
    }
}

/// The pointer that `expr` points into.
fn origin(expr: &Expr) -> &Expr {
    let derives = matches!(expr.kind, Kind::Offset | Kind::Assign | Kind::Update { .. })
        || expr.is_library(&SEARCHES);
    if derives { origin(&expr.args[0]) } else { expr }
}

fn variable(expr: &Expr) -> Option<VarId> {
    match origin(expr).kind {
        Kind::Var(var) if expr.ty.is_text() && origin(expr).ty.is_pointer() => Some(var),
        _ => None,
    }
}

/// The base of each pointer that becomes a cursor, and whether it may be null.
fn plan(program: &Program) -> BTreeMap<VarId, (Expr, bool)> {
    let (flows, written) = (flows(program), written_slots(program));
    let accesses = Accesses::of(program, &written);
    let into = |var: VarId| {
        flows
            .iter()
            .filter(move |flow| flow.to == var && !flow.is_argument && flow.value.ty.is_text())
    };
    let (mut moved, mut wanted, mut escaped) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for expr in program.expressions() {
        match expr.kind {
            Kind::Update { .. } => moved.extend(variable(&expr.args[0])),
            Kind::Distance | Kind::Binary(_) => {
                wanted.extend(expr.args.iter().filter_map(variable))
            }
            Kind::Index if expr.args[1].kind == Kind::Negate => {
                wanted.extend(variable(&expr.args[0]))
            }
            Kind::Address => escaped.extend(variable(&expr.args[0])),
            _ => {}
        }
    }
    for flow in flows.iter().filter(|flow| {
        program.vars[flow.to].ty == Type::text() && flow.value.ty.is_text() && !flow.is_argument
    }) {
        let source = origin(flow.value);
        let is_variable =
            matches!(program.vars[flow.to].storage, Storage::Local(_) | Storage::Global);
        let shares_writes = written.text.contains(&flow.to)
            || program.home(source).is_some_and(|it| written.text.contains(&it));
        if source.kind == Kind::Var(flow.to) && flow.value.kind == Kind::Offset {
            moved.insert(flow.to);
        } else if is_variable && source.is_place() && shares_writes {
            wanted.insert(flow.to);
        }
    }
    let mut pending: BTreeSet<VarId> =
        wanted.union(&moved).copied().filter(|var| !escaped.contains(var)).collect();
    pending.retain(|var| program.vars[*var].storage != Storage::Yylval);
    let mut plans: BTreeMap<VarId, (Expr, bool)> = BTreeMap::new();
    while let Some(&first) = pending.first() {
        let waits = |var: &VarId| {
            into(*var)
                .filter_map(|flow| variable(flow.value))
                .any(|it| it != *var && pending.contains(&it))
        };
        let var = pending.iter().copied().find(|var| !waits(var)).unwrap_or(first);
        let sources = into(var).map(|flow| origin(flow.value));
        let foreign = sources.filter(|it| {
            it.kind != Kind::Null && !variable(it).is_some_and(|it| pending.contains(&it))
        });
        let bases: Vec<&Expr> = foreign
            .map(|it| variable(it).and_then(|it| plans.get(&it)).map_or(it, |plan| &plan.0))
            .collect();
        let is_param = matches!(program.vars[var].storage, Storage::Param(_));
        let shared = bases.first().filter(|base| {
            !is_param
                && bases.iter().all(|other| other == *base)
                && is_stable(program, &flows, &accesses, base, var)
        });
        let own = moved.contains(&var).then(|| program.var(var, program.vars[var].span));
        if let Some(base) = shared.map(|base| (*base).clone()).or(own) {
            let is_null = |value: &Expr| {
                value.any(&|it| it.kind == Kind::Null || it.is_library(&SEARCHES))
                    || variable(value).and_then(|it| plans.get(&it)).is_some_and(|plan| plan.1)
            };
            let starts_null =
                program.vars[var].storage == Storage::Global && program.vars[var].init.is_none();
            let is_own = base.kind == Kind::Var(var);
            let may_be_null = into(var)
                .any(|flow| is_null(flow.value) && (!is_own || variable(flow.value) == Some(var)));
            plans.insert(var, (base, may_be_null || starts_null && !is_own));
        }
        pending.remove(&var);
    }
    plans
}

/// Whether `base` names the same string for as long as `cursor` points into it.
fn is_stable(
    program: &Program,
    flows: &[Flow<'_>],
    accesses: &Accesses,
    base: &Expr,
    cursor: VarId,
) -> bool {
    let Storage::Local(func) = program.vars[cursor].storage else {
        return base.ty.is_array() && program.is_global(base);
    };
    let sets = flows.iter().filter(|flow| flow.to == cursor && flow.value.ty.is_text());
    let first_set = sets.map(|flow| flow.value.span.start).min().unwrap_or(0);
    let body = &program.funcs[func].body;
    let holds_use = |stmt: &&Stmt| match stmt.kind {
        StmtKind::Loop(_) if stmt.span.start > first_set => {
            expressions(std::slice::from_ref(stmt)).iter().any(|it| it.mentions(cursor))
        }
        _ => false,
    };
    let loops = statements(body).into_iter().filter(holds_use).map(|stmt| stmt.span.end);
    let all = expressions(body);
    let last_use = all
        .iter()
        .filter(|it| it.kind == Kind::Var(cursor))
        .map(|it| it.span.end)
        .chain(loops)
        .max()
        .unwrap_or(0);
    let meanwhile = || all.iter().filter(|it| (first_set + 1..last_use).contains(&it.span.start));
    let changes = |part: &Expr| match part.kind {
        Kind::Builtin(Builtin::Text) => meanwhile().any(|it| it.is_library(&["yylex", "yyparse"])),
        // A variable declared after the cursor may go out of scope before it.
        Kind::Var(var)
            if matches!(program.vars[var].storage, Storage::Local(_))
                && !in_scope(program, func, var, cursor) =>
        {
            true
        }
        _ => meanwhile().any(|it| match it.kind {
            Kind::Assign => it.args[0] == *part && origin(&it.args[1]) != part,
            Kind::Update { .. } => it.args[0] == *part && !part.ty.is_text(),
            Kind::Call(callee) => {
                part.ty.number().is_some()
                    && part.slot().is_some_and(|slot| accesses.func(callee).writes.contains(&slot))
            }
            _ => false,
        }),
    };
    base.is_place() && base.is_pure() && !base.any(&changes)
}

/// Whether `var` is visible wherever `cursor` is used.
pub fn in_scope(program: &Program, func: FuncId, var: VarId, cursor: VarId) -> bool {
    let body = &program.funcs[func].body;
    let uses = |block: &[Stmt]| {
        expressions(block).iter().filter(|it| it.kind == Kind::Var(cursor)).count()
    };
    let declares = |block: &&Vec<Stmt>| {
        block.iter().any(|stmt| matches!(stmt.kind, StmtKind::Declare(it, _) if it == var))
    };
    let inner = statements(body).into_iter().flat_map(|stmt| stmt.parts().1).find(declares);
    inner.is_none_or(|block| uses(block) == uses(body))
}

fn arithmetic(op: Op, left: Expr, right: Expr) -> Expr {
    let span = left.span;
    match (op, &left.kind, &right.kind) {
        (Op::Add | Op::Sub, _, Kind::Int { value: 0, .. }) => left,
        (Op::Add, Kind::Int { value: 0, .. }, _) => right.converted(Type::INT),
        (Op::Add, _, Kind::Negate) => {
            arithmetic(Op::Sub, left, right.args[0].unconverted().clone())
        }
        _ => {
            let ty = if op.compares() { Type::BOOL } else { Type::INT };
            Expr::new(Kind::Binary(op), vec![left, right.converted(Type::INT)], ty, span)
        }
    }
}

struct Rewriter {
    cursors: BTreeMap<VarId, Cursor>,
}

impl Rewriter {
    fn statement(&self, mut stmt: Stmt) -> Vec<Stmt> {
        let span = stmt.span;
        if let StmtKind::Declare(pointer, value) = &stmt.kind
            && let Some(cursor) = self.cursors.get(pointer)
        {
            let declare = |var, value| Stmt { kind: StmtKind::Declare(var, value), span };
            if cursor.base.kind != Kind::Var(*pointer) {
                return vec![declare(
                    cursor.index,
                    value.as_ref().and_then(|it| self.position(it, &cursor.base)),
                )];
            }
            let value = value.as_ref().map(|it| self.value(it));
            return vec![declare(*pointer, value), declare(cursor.index, Some(Expr::int(0, span)))];
        }
        stmt.parts_mut().0.into_iter().for_each(|expr| *expr = self.value(expr));
        vec![stmt]
    }

    fn base<'a>(&'a self, expr: &'a Expr) -> &'a Expr {
        self.cursor(expr).map_or(origin(expr), |cursor| &cursor.base)
    }

    fn cursor(&self, expr: &Expr) -> Option<&Cursor> {
        self.cursors.get(&variable(expr)?)
    }

    /// Where in `base` the pointer `expr` points.
    fn position(&self, expr: &Expr, base: &Expr) -> Option<Expr> {
        let span = expr.span;
        let index = |cursor: &Cursor| Expr::leaf(Kind::Var(cursor.index), Type::INT, span);
        let cursor = self.cursor(expr).filter(|cursor| cursor.base == *base);
        Some(match (&expr.kind, cursor) {
            (Kind::Null, _) => Expr::int(-1, span),
            (Kind::Var(_), Some(cursor)) => index(cursor),
            (Kind::Offset, _) => {
                arithmetic(Op::Add, self.position(&expr.args[0], base)?, self.value(&expr.args[1]))
            }
            (Kind::Update { .. }, Some(cursor)) => {
                let step = self.value(&expr.args[1]).converted(Type::INT);
                Expr::new(expr.kind.clone(), vec![index(cursor), step], Type::INT, span)
            }
            (Kind::Assign, Some(cursor)) => {
                let is_own = expr.args[0] == *base;
                match self
                    .position(&expr.args[1], base)
                    .filter(|_| !is_own || self.base(&expr.args[1]) == base)
                {
                    Some(position) => Expr::assign(index(cursor), position),
                    None => {
                        let copy =
                            Expr::assign(is_own.then(|| base.clone())?, self.value(&expr.args[1]));
                        Expr::new(
                            Kind::Comma,
                            vec![copy, Expr::assign(index(cursor), Expr::int(0, span))],
                            Type::INT,
                            span,
                        )
                    }
                }
            }
            _ if expr.is_library(&SEARCHES) && expr.is_pure() => {
                let args = vec![self.children(expr), self.position(&expr.args[0], base)?];
                Expr::new(Kind::Library("<position>"), args, Type::INT, span)
            }
            _ => (expr == base).then(|| Expr::int(0, span))?,
        })
    }

    fn children(&self, expr: &Expr) -> Expr {
        // Only a value that is stored or passed on can stay null.
        let reads = matches!(expr.kind, Kind::Library(_));
        let child =
            |arg: &Expr| self.pointer(arg).filter(|_| reads).unwrap_or_else(|| self.value(arg));
        Expr::new(
            expr.kind.clone(),
            expr.args.iter().map(child).collect(),
            expr.ty.clone(),
            expr.span,
        )
    }

    fn pointer(&self, expr: &Expr) -> Option<Expr> {
        let base = &self.cursor(expr).filter(|_| !expr.is_library(&SEARCHES))?.base;
        Some(typing::offset(base.clone(), self.position(expr, base)?, expr.span))
    }

    fn value(&self, expr: &Expr) -> Expr {
        self.special(expr).unwrap_or_else(|| self.children(expr))
    }

    fn special(&self, expr: &Expr) -> Option<Expr> {
        let span = expr.span;
        let is_set = |position| arithmetic(Op::Ge, position, Expr::int(0, span));
        match (&expr.kind, &expr.args[..]) {
            (Kind::Distance | Kind::Binary(_), [left, right]) if left.ty.is_text() => {
                let op = if let Kind::Binary(op) = expr.kind { op } else { Op::Sub };
                let base = self.base(left);
                Some(
                    arithmetic(op, self.position(left, base)?, self.position(right, base)?)
                        .converted(expr.ty.clone()),
                )
            }
            (Kind::Index, [pointer, index]) => {
                let [base, position] = <[Expr; 2]>::try_from(self.pointer(pointer)?.args).ok()?;
                Some(Expr::new(
                    Kind::Index,
                    vec![base, arithmetic(Op::Add, position, self.value(index))],
                    expr.ty.clone(),
                    span,
                ))
            }
            (Kind::Convert, [pointer]) if expr.ty == Type::BOOL => {
                let cursor = self
                    .cursor(pointer)
                    .filter(|it| it.may_be_null && !pointer.is_library(&SEARCHES))?;
                Some(is_set(self.position(pointer, &cursor.base)?))
            }
            (Kind::Var(_), _) if self.cursor(expr)?.may_be_null => {
                let pointer = self.pointer(expr)?;
                let args = vec![
                    is_set(pointer.args[1].clone()),
                    pointer,
                    Expr::leaf(Kind::Null, Type::text(), span),
                ];
                Some(Expr::new(Kind::Choice, args, Type::text(), span))
            }
            _ => self.pointer(expr),
        }
    }
}
