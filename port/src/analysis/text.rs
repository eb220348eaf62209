//! Chooses a form for each slot that holds strings.

use std::collections::BTreeSet;

use super::{Charset, Charsets, Flow, Written};
use crate::c::format;
use crate::hir::library::SEARCHES;
use crate::hir::{Expr, Kind, Program, Storage, Type, VarId};

/// When two strings have the same address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sameness {
    /// When their text is the same: they are literals, and gcc gives equal ones one address.
    ByText,
    /// When they are the same member of the same struct.
    ByOwner,
    Never,
    Unknown,
}

/// How a `char *` parameter is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Shared,
    Mutable,
    /// The function points the parameter elsewhere, so it has a string of its own.
    Owned,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Texts {
    /// Slots that are not always UTF-8.
    raw: BTreeSet<VarId>,
    /// Slots that are filled a character at a time, so that what follows a NUL matters.
    buffers: BTreeSet<VarId>,
    may_be_null: BTreeSet<VarId>,
    /// Slots that `NULL` is put in after their declaration.
    set_null: BTreeSet<VarId>,
    tested: BTreeSet<VarId>,
    mutable: BTreeSet<VarId>,
    reassigned: BTreeSet<VarId>,
    /// Slots that may hold something other than a literal.
    computed: BTreeSet<VarId>,
    /// Slots that may hold a literal.
    literal: BTreeSet<VarId>,
    /// `argv`, if it is a `Vec`, whose length tells whether an argument is null.
    argv: Option<VarId>,
}

impl Texts {
    pub fn of(
        program: &Program,
        flows: &[Flow<'_>],
        written: &Written,
        charsets: &Charsets,
        argv: Option<VarId>,
    ) -> Texts {
        let mut texts = Texts { argv, ..Texts::default() };
        let flows: Vec<&Flow<'_>> =
            flows.iter().filter(|flow| program.vars[flow.to].ty.holds_text()).collect();
        for (id, var) in program.vars.enumerate().filter(|(_, var)| var.ty.holds_text()) {
            texts.raw.extend((charsets.slots[id] == Charset::Bytes).then_some(id));
            let starts_zeroed =
                matches!(var.storage, Storage::Global | Storage::Member(_)) || !var.ty.is_text();
            let is_value =
                matches!(var.storage, Storage::Member(it) if Some(it) == program.value_union());
            if starts_zeroed
                && !is_value
                && var.ty.holds_text_pointers()
                && (var.init.is_none() || var.ty.is_array())
            {
                texts.may_be_null.insert(id);
            }
            if matches!(var.storage, Storage::Param(_))
                && var.ty.is_text()
                && written.text.contains(&id)
            {
                texts.mutable.insert(id);
            }
        }
        texts
            .computed
            .extend(program.function("main").and_then(|main| program.funcs[main].params.get(1)));
        let all = program.expressions();
        let is_read_by_index = |expr: &&Expr| {
            matches!(expr.kind, Kind::Index | Kind::Offset) && expr.args[0].ty.is_text()
        };
        let indexed: BTreeSet<VarId> = all
            .iter()
            .copied()
            .filter(is_read_by_index)
            .filter_map(|it| program.home(it))
            .collect();
        loop {
            let before = texts.clone();
            all.iter().for_each(|expr| texts.expr(program, expr));
            flows.iter().for_each(|flow| texts.flow(program, flow, &indexed));
            if texts == before {
                return texts;
            }
        }
    }

    /// Whether the slot is a `Chars`, and not a `String`.
    pub fn is_chars(&self, slot: VarId) -> bool {
        self.raw.contains(&slot) || self.is_buffer(slot)
    }

    pub fn is_buffer(&self, slot: VarId) -> bool {
        self.buffers.contains(&slot)
    }

    /// Whether the slot is an `Option`: it can be null, and something looks whether it is.
    pub fn is_optional(&self, slot: VarId) -> bool {
        self.may_be_null.contains(&slot)
            && self.tested.contains(&slot)
            && !self.mutable.contains(&slot)
    }

    pub fn sameness(&self, program: &Program, left: &Expr, right: &Expr) -> Sameness {
        let never_meet = |one: &Expr, other: &Expr| {
            let is_character = one.kind == Kind::Convert && one.args[0].ty.is_char();
            let is_other_array = [one, other].iter().all(|it| it.ty.is_array() && it.is_place())
                && program.home(one) != program.home(other);
            let is_literal = program.literal(one).is_some() && !self.may_be_literal(program, other);
            (is_character || is_other_array || is_literal) && one.is_pure() && other.is_pure()
        };
        let is_in_node = |it: &Expr| {
            it.ty.is_array() && matches!(it.kind, Kind::Member(_)) && it.args[0].kind == Kind::Deref
        };
        if self.is_always_literal(program, left) && self.is_always_literal(program, right) {
            Sameness::ByText
        } else if never_meet(left, right) || never_meet(right, left) {
            Sameness::Never
        } else if is_in_node(left) && is_in_node(right) && left.kind == right.kind {
            Sameness::ByOwner
        } else {
            Sameness::Unknown
        }
    }

    fn is_always_literal(&self, program: &Program, text: &Expr) -> bool {
        text.sources().into_iter().all(|source| match program.home(source) {
            _ if program.literal(source).is_some() || source.kind == Kind::Null => true,
            Some(slot) => {
                source.ty.is_pointer()
                    && source.kind != Kind::Offset
                    && !self.computed.contains(&slot)
            }
            None => false,
        })
    }

    fn may_be_literal(&self, program: &Program, text: &Expr) -> bool {
        text.sources().into_iter().any(|source| {
            program.literal(source.without_offset()).is_some()
                || source.is_library(&SEARCHES)
                || source.ty.is_pointer()
                    && program.home(source).is_some_and(|slot| self.literal.contains(&slot))
        })
    }

    pub fn passing(&self, param: VarId) -> Passing {
        match (self.mutable.contains(&param), self.reassigned.contains(&param)) {
            (_, true) => Passing::Owned,
            (true, _) => Passing::Mutable,
            _ => Passing::Shared,
        }
    }

    fn expr(&mut self, program: &Program, expr: &Expr) {
        let homes = |text: &Expr| {
            text.sources().into_iter().filter_map(|it| program.home(it)).collect::<Vec<_>>()
        };
        match &expr.kind {
            Kind::Convert if expr.ty == Type::BOOL && expr.args[0].ty.is_text() => {
                let argv = self.argv;
                self.tested.extend(homes(&expr.args[0]).into_iter().filter(|it| Some(*it) != argv))
            }
            // This may be past the end of the string, where C has what a longer one left.
            Kind::Index
                if expr.args[0].ty.is_text()
                    && expr.args[0].ty.is_array()
                    && expr.args[0].is_place()
                    && program.constant(&expr.args[1]) >= Some(2) =>
            {
                self.buffers.extend(program.home(expr))
            }
            Kind::Assign | Kind::Address if expr.args[0].ty.is_text() => {
                self.reassigned.extend(expr.args[0].slot())
            }
            _ => {}
        }
        if let Some(at) = format::position(expr) {
            let printed = expr.args[at + 1..].iter().filter(|arg| arg.ty.is_text()).flat_map(homes);
            self.tested
                .extend(printed.filter(|slot| self.set_null.contains(slot)).collect::<Vec<_>>());
        }
        for place in expr.written() {
            if let Some(text) =
                Written::string(expr, place).filter(|text| !writes_whole(program, expr, text))
            {
                self.buffers.extend(program.home(text));
            }
        }
    }

    fn flow(&mut self, program: &Program, flow: &Flow<'_>, indexed: &BTreeSet<VarId>) {
        let has_nul = program
            .literal(flow.value)
            .is_some_and(|text| text.strip_suffix(&[0]).unwrap_or(text).contains(&0));
        if has_nul
            || flow.value.ty.is_char()
                && flow.place.is_none()
                && program.constant(flow.value) != Some(0)
        {
            self.buffers.insert(flow.to);
        }
        if flow.value.ty.holds_text() && !self.is_always_literal(program, flow.value) {
            self.computed.insert(flow.to);
        }
        if self.may_be_literal(program, flow.value) {
            self.literal.insert(flow.to);
        }
        for source in flow.value.sources().into_iter().filter(|source| source.ty.holds_text()) {
            if source.kind == Kind::Null
                && source.ty.is_text()
                && (flow.place.is_some() || flow.is_argument)
            {
                self.set_null.insert(flow.to);
            }
            if source.ty.is_text()
                && (source.kind == Kind::Null
                    || source.is_library(&SEARCHES)
                    || source.is_library(&["strtok", "getenv", "fgets"]))
            {
                self.may_be_null.insert(flow.to);
            }
            let Some(from) = program.home(source) else { continue };
            let follow =
                |set: &mut BTreeSet<VarId>, from, to| set.extend(set.contains(&from).then_some(to));
            if !source.ty.is_text() || flow.is_argument && self.mutable.contains(&flow.to) {
                // Both slots name the same string, so they need the same type.
                let nulls = [&mut self.may_be_null, &mut self.set_null, &mut self.tested];
                for set in [&mut self.raw, &mut self.buffers]
                    .into_iter()
                    .chain(nulls.into_iter().filter(|_| !source.ty.is_text()))
                {
                    follow(set, from, flow.to);
                    follow(set, flow.to, from);
                }
            } else if source.ty.is_pointer() && source.kind != Kind::Offset {
                follow(&mut self.may_be_null, from, flow.to);
                follow(&mut self.set_null, from, flow.to);
                follow(&mut self.tested, flow.to, from);
            }
            if indexed.contains(&flow.to) && flow.is_argument {
                follow(&mut self.buffers, from, flow.to);
            }
        }
    }
}

/// Whether the write `expr` replaces, extends or empties `text` as a whole, which a `String` can
/// do.
fn writes_whole(program: &Program, expr: &Expr, text: &Expr) -> bool {
    let is_zero = |expr: &Expr| program.constant(expr) == Some(0);
    let reaches_end = |count: &Expr| match (&text.ty, program.constant(count)) {
        (Type::Array(_, Some(length)), Some(count)) => count + 1 >= length.value.into(),
        _ => false,
    };
    text.kind != Kind::Offset
        && match expr.kind {
            Kind::Assign => {
                is_zero(&expr.args[1])
                    && (is_zero(&expr.args[0].args[1]) || reaches_end(&expr.args[0].args[1]))
            }
            Kind::Library("strncpy") => reaches_end(&expr.args[2]),
            Kind::Library("memset") => is_zero(&expr.args[1]),
            Kind::Library("memcpy" | "memmove" | "strtok") | Kind::Update { .. } => false,
            _ => expr
                .filled()
                .iter()
                .all(|arg| arg.kind != Kind::Address || !arg.args[0].ty.is_char()),
        }
}
