//! Chooses a form for each pointer to data.
//!
//! Every slot starts with the simplest form that it could have, and falls back to an `Id` at the
//! first use that the form cannot serve. A variable that an `Id` may point to moves into the arena
//! of its type.

use std::collections::{BTreeMap, BTreeSet};

use super::{Accesses, Flow, Written};
use crate::hir::{Expr, FuncId, Kind, Op, Program, Storage, Type, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointer {
    /// A parameter that is only looked through: `&T` or `&mut T`.
    Reference,
    /// The same, indexed: `&[T]` or `&mut [T]`.
    Slice,
    /// The only pointer to a block from `malloc`: `Vec<T>`.
    Vector,
    /// An index into an arena.
    Id,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pointers {
    /// The slots that are not `Id`s.
    forms: BTreeMap<VarId, Pointer>,
    /// Variables that live in an arena; for an array, its elements do.
    pub in_arena: BTreeSet<VarId>,
    /// `main`'s second parameter, unless another pointer to it is kept.
    pub argv: Option<VarId>,
}

impl Pointers {
    pub fn of(
        program: &Program,
        flows: &[Flow<'_>],
        accesses: &Accesses,
        written: &Written,
    ) -> Pointers {
        let argv =
            program.function("main").and_then(|main| program.funcs[main].params.get(1).copied());
        let mut pointers = Pointers { argv, ..Pointers::default() };
        let copied: Vec<&Type> =
            flows.iter().filter(|flow| flow.value.is_place()).map(|flow| &flow.value.ty).collect();
        for (id, var) in program
            .vars
            .enumerate()
            .filter(|(_, var)| var.ty.is_pointer() && var.ty.points_to_data())
        {
            let form = match var.storage {
                _ if Some(id) == argv => Pointer::Vector,
                Storage::Param(_) => Pointer::Reference,
                Storage::Member(record) if Some(record) == program.value_union() => continue,
                Storage::Member(record)
                    if copied.iter().any(|ty| contains(program, ty, &Type::Record(record))) =>
                {
                    continue;
                }
                Storage::Result(_) | Storage::Yylval => continue,
                _ if flows.iter().any(|flow| {
                    flow.to == id && matches!(flow.value.kind, Kind::Alloc | Kind::Realloc)
                }) =>
                {
                    Pointer::Vector
                }
                _ => continue,
            };
            pointers.forms.insert(id, form);
        }
        let tested: Vec<VarId> = program
            .expressions()
            .iter()
            .filter(|it| it.ty == Type::BOOL)
            .filter_map(|it| it.args.first()?.slot())
            .collect();
        let is_to_member = |flow: &&Flow<'_>| {
            flow.value.kind == Kind::Address && matches!(flow.value.args[0].kind, Kind::Member(_))
        };
        let must_borrow = flows
            .iter()
            .filter(is_to_member)
            .map(|flow| flow.to)
            .filter(|it| !tested.contains(it))
            .collect();
        let mut solver = Solver { program, accesses, written, pointers, must_borrow };
        loop {
            let before = solver.pointers.clone();
            solver.round(flows);
            let Pointers { argv, forms, .. } = &mut solver.pointers;
            argv.take_if(|argv| !forms.contains_key(argv));
            if solver.pointers == before {
                return before;
            }
        }
    }

    pub fn slot(&self, slot: VarId) -> Pointer {
        self.forms.get(&slot).copied().unwrap_or(Pointer::Id)
    }

    /// The form of a pointer or array. An array that is in no arena counts as a `Vector`.
    pub fn form(&self, expr: &Expr) -> Pointer {
        match (&expr.kind, expr.slot()) {
            (Kind::Offset, _) => self.form(&expr.args[0]),
            (Kind::Assign | Kind::Update { .. }, _) => self.form(&expr.args[0]),
            (Kind::Var(var), _) if self.in_arena.contains(var) => Pointer::Id,
            _ if expr.ty.is_array() => Pointer::Vector,
            (_, Some(slot)) => self.slot(slot),
            _ => Pointer::Id,
        }
    }
}

fn contains(program: &Program, outer: &Type, inner: &Type) -> bool {
    match outer {
        _ if outer == inner => true,
        Type::Record(record) => program.records[*record]
            .members
            .iter()
            .any(|it| contains(program, &program.vars[*it].ty, inner)),
        Type::Array(element, _) => {
            matches!(**element, Type::Record(_)) && contains(program, element, inner)
        }
        _ => false,
    }
}

struct Solver<'a> {
    program: &'a Program,
    accesses: &'a Accesses,
    written: &'a Written,
    pointers: Pointers,
    /// Parameters that are given the address of a member, and are never null.
    must_borrow: BTreeSet<VarId>,
}

impl Solver<'_> {
    fn round(&mut self, flows: &[Flow<'_>]) {
        let program = self.program;
        for flow in flows.iter().filter(|flow| flow.value.ty.points_to_data() && !flow.is_argument)
        {
            let is_whole = flow.place.map_or(!flow.is_element, |place| place.slot().is_some());
            let is_block = match flow.value.kind {
                Kind::Null | Kind::Zero => true,
                Kind::Alloc => program.constant(&flow.value.args[0]) != Some(1),
                Kind::Realloc => Some(&flow.value.args[0]) == flow.place,
                _ => false,
            };
            if flow.value.ty.is_array() && !flow.value.is_place() {
                continue;
            }
            if is_whole && !(is_block && self.pointers.slot(flow.to) == Pointer::Vector) {
                self.pointers.forms.remove(&flow.to);
            }
            if !is_whole || self.pointers.slot(flow.to) == Pointer::Id {
                self.needs_id(flow.value);
            }
        }
        for expr in program.expressions() {
            self.uses(expr);
        }
    }

    fn needs_id(&mut self, expr: &Expr) {
        for source in expr.sources() {
            match source.kind {
                Kind::Offset | Kind::Realloc => self.needs_id(&source.args[0]),
                Kind::Address => self.move_to_arena(&source.args[0]),
                _ if source.ty.is_array() => self.move_to_arena(source),

                _ => self.pointers.forms.retain(|slot, _| Some(*slot) != source.slot()),
            }
        }
    }

    fn move_to_arena(&mut self, place: &Expr) {
        if let Kind::Var(var) = place.kind
            && matches!(self.program.vars[var].storage, Storage::Global | Storage::Local(_))
        {
            self.pointers.in_arena.insert(var);
        }
    }

    fn needs_slice(&mut self, expr: &Expr) {
        if let Some(form @ Pointer::Reference) =
            expr.without_offset().slot().and_then(|it| self.pointers.forms.get_mut(&it))
        {
            *form = Pointer::Slice;
        }
    }

    fn uses(&mut self, expr: &Expr) {
        let pointers = || expr.args.iter().filter(|arg| arg.ty.points_to_data());
        let is_argv = expr
            .args
            .first()
            .is_some_and(|it| it.slot().is_some() && it.slot() == self.pointers.argv);
        match expr.kind {
            Kind::Deref | Kind::Update { op: Op::Add, .. } if is_argv => {}
            Kind::Call(func) => {
                let params = &self.program.funcs[func].params;
                for (param, arg) in
                    params.iter().zip(&expr.args).filter(|(_, arg)| arg.ty.points_to_data())
                {
                    self.argument(func, *param, arg);
                    // Two borrows of one array would be two copies of it.
                    let is_written = |it: &VarId| self.written.through.contains(it);
                    let overlaps = |(other, given): (&VarId, &Expr)| {
                        other != param
                            && given.ty.points_to_data()
                            && given.root() == arg.root()
                            && self.program.home(given) == self.program.home(arg)
                            && (is_written(other) || is_written(param))
                            && (given == arg || self.pointers.slot(*other) != Pointer::Reference)
                    };
                    if params.iter().zip(&expr.args).any(overlaps)
                        && matches!(arg.without_offset().kind, Kind::Var(_) | Kind::Address)
                    {
                        self.pointers.forms.remove(param);
                    }
                }
            }
            Kind::Function(func) => self
                .pointers
                .forms
                .retain(|slot, _| !self.program.funcs[func].params.contains(slot)),
            Kind::Index | Kind::Offset => self.needs_slice(&expr.args[0]),
            Kind::Deref if self.pointers.form(&expr.args[0]) == Pointer::Vector => {
                self.needs_id(&expr.args[0])
            }
            Kind::Address if expr.args[0].ty.points_to_data() => self.needs_id(&expr.args[0]),
            Kind::Update { .. }
            | Kind::Distance
            | Kind::Binary(_)
            | Kind::Choice
            | Kind::CallPointer => {
                pointers().for_each(|arg| self.needs_id(arg));
            }
            _ => {}
        }
    }

    fn argument(&mut self, func: FuncId, param: VarId, arg: &Expr) {
        let (wanted, given) = (self.pointers.slot(param), self.pointers.form(arg));
        let can_borrow = if arg.kind == Kind::Address {
            wanted == Pointer::Reference
        } else {
            given != Pointer::Id
                || wanted == Pointer::Reference && self.must_borrow.contains(&param)
        };
        // A borrow of a global is really a copy, which the function must not be able to tell from
        // the original.
        let access = self.accesses.func(func);
        let is_seen = |global| {
            access.writes.contains(&global)
                || access.reads.contains(&global) && self.written.through.contains(&param)
        };
        let clashes = self.program.is_global(arg.root())
            && arg.root().slot().is_some_and(is_seen)
            && self.is_into_global(arg);
        if !can_borrow || clashes {
            self.pointers.forms.remove(&param);
        }
        match self.pointers.slot(param) {
            Pointer::Id => self.needs_id(arg),
            Pointer::Slice => self.needs_slice(arg),
            _ => {}
        }
    }

    /// Whether the pointer is into a global itself, and not into something that the global points
    /// to.
    fn is_into_global(&self, pointer: &Expr) -> bool {
        let target =
            if pointer.kind == Kind::Address { &pointer.args[0] } else { pointer.without_offset() };
        matches!(target.kind, Kind::Var(_)) || self.program.is_global(target.whole())
    }
}
