//! Structs and unions whose members C lays over one another.

use crate::hir::{Expr, Kind, Program, RecordId, Storage, Type, VarId};
use crate::problem::Unsupported;

fn pointed_record(ty: &Type) -> Option<RecordId> {
    if let Some(Type::Record(record)) = ty.target() { Some(*record) } else { None }
}

fn replace_record(ty: &mut Type, old: RecordId, new: RecordId) {
    match ty {
        Type::Record(record) if *record == old => *record = new,
        Type::Pointer(inner) | Type::Array(inner, _) => replace_record(inner, old, new),
        _ => {}
    }
}

/// Makes every use of the slot `old` one of `new`.
pub fn replace_member(program: &mut Program, old: VarId, new: VarId) {
    for record in program.records.iter_mut() {
        record.members.retain(|member| *member != old);
    }
    program.rewrite(&mut |expr| match &mut expr.kind {
        Kind::Member(slot) | Kind::Value { slot, .. } if *slot == old => *slot = new,
        Kind::Members(slots) => {
            slots.iter_mut().filter(|slot| **slot == old).for_each(|slot| *slot = new)
        }
        _ => {}
    });
}

/// Syntax trees often have a struct per kind of node, each starting with the kind, and cast between
/// them. Such structs become one, in which members of the same type at the same offset are the same
/// member.
///
/// Needs the members and their lengths as C declared them, to work out offsets. Afterwards pointers
/// are cast only between structs whose first members differ in type.
pub fn merge_cast_structs(program: &mut Program) {
    let mut offsets = Vec::new();
    for (id, record) in program.records.enumerate() {
        offsets.extend(record.members.iter().copied().zip(program.offsets(id).unwrap_or_default()));
    }
    let offset = |member: VarId| {
        offsets.iter().find(|(known, _)| *known == member).map(|(_, offset)| *offset)
    };
    while let Some((old, new)) = cast_pair(program) {
        for var in program.vars.iter_mut() {
            replace_record(&mut var.ty, old, new);
        }
        program.rewrite(&mut |expr| {
            replace_record(&mut expr.ty, old, new);
            if expr.kind == Kind::Convert && expr.args[0].ty == expr.ty {
                *expr = expr.args.remove(0);
            }
        });
        for member in std::mem::take(&mut program.records[old].members) {
            let overlaid = |other: &VarId| {
                offset(*other) == offset(member)
                    && program.vars[*other].ty == program.vars[member].ty
            };
            match program.records[new].members.iter().copied().find(overlaid) {
                Some(same) => replace_member(program, member, same),
                None => {
                    program.vars[member].storage = Storage::Member(new);
                    program.records[new].members.push(member);
                }
            }
        }
        program.records[old].merged_into = Some(new);
    }
}

/// Two structs that pointers are cast between, the one that is to go first.
fn cast_pair(program: &Program) -> Option<(RecordId, RecordId)> {
    let first_type = |record: RecordId| {
        program.records[record].members.first().map(|member| &program.vars[*member].ty)
    };
    program.expressions().into_iter().filter(|expr| expr.kind == Kind::Convert).find_map(|cast| {
        let (to, from) = (pointed_record(&cast.ty)?, pointed_record(&cast.args[0].ty)?);
        match (first_type(to), first_type(from)) {
            // `typedef struct { struct node *next; } node;` names a struct that is never defined.
            (None, Some(_)) => Some((to, from)),
            (Some(_), None) => Some((from, to)),
            (one, other) => (to != from && one == other).then_some((to.max(from), to.min(from))),
        }
    })
}

/// A union becomes a struct. Members of one type stay one member, and a member that is only ever
/// read must be getting its value from another, which a struct cannot give.
///
/// Needs cast structs to be merged, since that makes more types equal. Afterwards the members of
/// each union but the `%union` differ in type, and one that is only read has been reported.
pub fn merge_union_members(program: &mut Program) {
    let value_union = program.value_union();
    for id in program.records.ids().filter(|id| Some(*id) != value_union) {
        let members = program.records[id].members.clone();
        if !program.records[id].is_union {
            continue;
        }
        for (index, member) in members.iter().enumerate() {
            let same = members[..index]
                .iter()
                .find(|other| program.vars[**other].ty == program.vars[*member].ty);
            if let Some(same) = same {
                replace_member(program, *member, *same);
            }
        }
        for member in program.records[id].members.clone() {
            report_if_only_read(program, member);
        }
    }
}

fn report_if_only_read(program: &mut Program, member: VarId) {
    let all = program.expressions();
    let names = |expr: &Expr| expr.kind == Kind::Member(member);
    let is_set = all.iter().any(|expr| match &expr.kind {
        Kind::Members(members) => members.contains(&member),
        Kind::Address | Kind::Call(_) if !program.vars[member].ty.is_pointer() => expr.any(&names),
        _ => expr.written().iter().any(|place| place.any(&names)),
    });
    if let Some(read) = all.iter().find(|expr| names(expr)).filter(|_| !is_set) {
        let message =
            "this member of a union is never set, so it reads the bytes of another".into();
        program.failures.push(Unsupported {
            span: read.span,
            message,
            hint: "convert the other member's value",
        });
    }
}

/// A last member such as `op[1]` is given more room by `malloc`, so it has no length. Afterwards no
/// record ends in an array of length 0 or 1, and sizes are no longer C's.
pub fn open_last_arrays(program: &mut Program) {
    for id in program.records.ids() {
        let Some(last) = program.records[id].members.last().copied() else { continue };
        let Type::Array(_, length) = &mut program.vars[last].ty else { continue };
        if length.take_if(|length| length.value <= 1).is_some() {
            let ty = program.vars[last].ty.clone();
            program.rewrite(&mut |expr| {
                if expr.kind == Kind::Member(last) {
                    expr.ty = ty.clone();
                }
            });
        }
    }
}
