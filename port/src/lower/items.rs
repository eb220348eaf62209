//! Constants, structs, and the struct that the globals become.

use std::collections::BTreeSet;

use super::body::Body;
use super::{Context, Lowered};
use crate::hir::{ConstId, RecordId, Trivia, Type, VarId};
use crate::names::{arena, is_snake_case};
use crate::problem::Outcome;
use crate::rust::{Code, Printer, comment, indent};

pub fn constant(cx: &Context<'_>, id: ConstId) -> Outcome<Vec<String>> {
    let (name, value) = (&cx.names.consts[id], &cx.program.consts[id].value);
    let mut body = Body::new(cx, None);
    let (ty, value) = if value.ty.is_text() {
        let text = body.text(value)?;
        (if text.is_raw { "&[u8]" } else { "&str" }.to_string(), text.code)
    } else {
        (cx.ty(&value.ty, None), body.value(value, None)?)
    };
    let allowance =
        name.contains(char::is_lowercase).then(|| "#[allow(non_upper_case_globals)]".to_string());
    Ok(allowance.into_iter().chain([format!("pub const {name}: {ty} = {value};")]).collect())
}

/// `declaration`, with the comments that the slot had.
fn commented(cx: &Context<'_>, slot: VarId, mut declaration: String) -> Vec<String> {
    let mut lines = Vec::new();
    for trivia in &cx.program.vars[slot].comments {
        match trivia {
            Trivia::Comment { text, trailing: true } if !declaration.contains("//") => {
                declaration += &format!(" {}", comment(text))
            }
            _ => Printer::trivia(trivia, &mut lines),
        }
    }
    lines.push(declaration);
    lines
}

pub fn union_member(cx: &Context<'_>, member: VarId) -> Vec<String> {
    commented(cx, member, format!("{}: {},", cx.names.vars[member], cx.slot_type(member)))
}

/// A struct, with `Default` derived or written out.
struct Struct<'a> {
    name: &'a str,
    derives: Vec<&'static str>,
    slots: Vec<VarId>,
    /// Further fields, with their types.
    extra: Vec<(String, String)>,
}

impl Struct<'_> {
    /// `default` is the value of each slot, and the statements that finish the job.
    fn lines(mut self, cx: &Context<'_>, default: Option<(Vec<Code>, Vec<String>)>) -> Vec<String> {
        let names: Vec<&String> = self.slots.iter().map(|slot| &cx.names.vars[*slot]).collect();
        let mut lines = Vec::new();
        self.derives.extend(default.is_none().then_some("Default"));
        lines.extend(
            (!self.derives.is_empty()).then(|| format!("#[derive({})]", self.derives.join(", "))),
        );
        lines.extend(
            (!names.iter().all(|name| is_snake_case(name)))
                .then(|| "#[allow(non_snake_case)]".into()),
        );
        let own = self.slots.iter().flat_map(|slot| {
            commented(cx, *slot, format!("pub {}: {},", cx.names.vars[*slot], cx.slot_type(*slot)))
        });
        let fields: Vec<String> =
            own.chain(self.extra.iter().map(|(name, ty)| format!("pub {name}: {ty},"))).collect();
        lines.extend(braced(&format!("pub struct {}", self.name), &fields, ""));
        let Some((values, rest)) = default else { return lines };
        let own = names.iter().zip(values).map(|(name, value)| format!("{name}: {value},"));
        let extra = self.extra.iter().map(|(name, ty)| {
            format!("{name}: {}::default(),", ty.split('<').next().unwrap_or(ty))
        });
        let fields: Vec<String> = own
            .chain(extra)
            .flat_map(|field| field.split('\n').map(String::from).collect::<Vec<_>>())
            .collect();
        let body = match rest.is_empty() {
            true => braced(self.name, &fields, ""),
            false => [
                braced(&format!("let mut state = {}", self.name), &fields, ";"),
                rest,
                vec!["state".into()],
            ]
            .concat(),
        };
        lines.push(String::new());
        lines.extend(braced(
            &format!("impl Default for {}", self.name),
            &braced("fn default() -> Self", &body, ""),
            "",
        ));
        lines
    }
}

fn braced(head: &str, inside: &[String], end: &str) -> Vec<String> {
    [vec![format!("{head} {{")], indent(inside, "    "), vec![format!("}}{end}")]].concat()
}

pub fn record(cx: &Context<'_>, id: RecordId) -> Vec<String> {
    let slots = cx.program.records[id].members.clone();
    let derives = if cx.is_copy(&Type::Record(id)) { vec!["Clone", "Copy"] } else { vec!["Clone"] };
    let zeros = (!slots.iter().all(|slot| cx.has_default(*slot)))
        .then(|| (slots.iter().map(|it| cx.slot_zero(*it)).collect(), Vec::new()));
    Struct { name: &cx.names.records[id], derives, slots, extra: Vec::new() }.lines(cx, zeros)
}

/// The struct of the `globals` and `arenas` that the code uses.
pub fn state(cx: &Context<'_>, mut globals: BTreeSet<VarId>, arenas: BTreeSet<String>) -> Lowered {
    // One global's first value may point to another.
    let (mut body, values) = loop {
        let mut body = Body::new(cx, None);
        let in_arena: Vec<VarId> =
            globals.intersection(&cx.analysis.pointers.in_arena).copied().collect();
        let others = globals.iter().filter(|global| !in_arena.contains(global));
        let mut values: Vec<(VarId, Code)> =
            in_arena.iter().chain(others).map(|it| (*it, body.first_value(*it))).collect();
        if body.result.globals.is_subset(&globals) {
            values.sort_by_key(|(global, _)| *global);
            break (body, values);
        }
        globals.extend(body.result.globals);
    };
    let arenas = arenas
        .union(&body.result.arenas)
        .map(|element| (arena(element), format!("Arena<{element}>")));
    let switch = cx.habits.switches_input.then(|| ("input_switch".into(), "SwitchedInput".into()));
    let buffer_calls =
        ["yy_current_buffer", "yy_switch_to_buffer", "yypush_buffer_state", "yypop_buffer_state"];
    let stack =
        cx.program.uses_library(&buffer_calls).then(|| ("input_stack".into(), "InputStack".into()));
    let rest = Printer::new(&body.locals, false).lines(&body.out);
    let is_derived = rest.is_empty()
        && values
            .iter()
            .all(|(global, value)| cx.has_default(*global) && *value == cx.slot_zero(*global));
    let (slots, values) = values.into_iter().unzip();
    let state = Struct {
        name: "State",
        derives: Vec::new(),
        slots,
        extra: arenas.chain(switch).chain(stack).collect(),
    };
    body.result.lines = vec!["/// What the C kept in global variables.".into()];
    body.result.lines.extend(state.lines(cx, (!is_derived).then_some((values, rest))));
    body.result
}

impl Body<'_> {
    /// The value for the struct literal. One that needs the state itself is assigned afterwards.
    fn first_value(&mut self, global: VarId) -> Code {
        let zero = self.cx.slot_zero(global);
        let init = self.cx.program.vars[global].init.as_ref();
        match init
            .map_or(Ok(()), |it| self.check(it))
            .and_then(|()| self.initial_value(global, init))
        {
            Ok(value) if !self.outside.state.is_in(&value.text) => return value,
            Ok(value) => {
                self.emit(format!("{} = {value}", self.state(&self.cx.names.vars[global])))
            }
            Err(failure) => return Code::atom(self.todo(failure)),
        }
        zero
    }
}
