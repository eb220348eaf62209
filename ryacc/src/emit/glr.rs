//! Writes what `%glr-parser` adds to an LR parser: the hand-over at a conflict, the replay that leads
//! back, and the table with every move.
//!
//! A replay feeds rule numbers to the parser's own `match`, so each action is compiled once.

use std::collections::{BTreeMap, BTreeSet};

use shared::output::{Template, Writer, pattern};
use shared::{Id, emit, paste};
use syntax::yacc::vocabulary::ErrorHook;

use super::values::{holder, stack};
use super::{Context, actions, recover, tables};
use crate::semantics::{Action, Place, TypeId};
use grammar::model::RuleId;
use grammar::runtime::files::{self, Features};
use grammar::runtime::glr::forks::Forks;
use grammar::runtime::step::Move;
use grammar::tables::compact::Compact;
use grammar::tables::forks::Forked;

const STATE: Template<Features> = Template::new(include_str!("templates/glr_state.rs.in"));
const REPLAY: Template<Features> = Template::new(include_str!("templates/glr_replay.rs.in"));
const SPLIT: Template<Features> = Template::new(include_str!("templates/glr_split.rs.in"));

fn predicates<'a>(cx: &Context<'a>) -> impl Iterator<Item = (RuleId, &'a Action)> {
    let actions = cx.semantics.actions.enumerate();
    actions.filter_map(|(rule, it)| Some((rule, it.as_ref().filter(|it| it.is_predicate)?)))
}

/// The types whose values can come to be in a slot. Any can lie above one that is shared.
fn slots(cx: &Context) -> impl Iterator<Item = (TypeId, String)> {
    cx.values.stacks().into_iter().map(|ty| (ty, format!("yy_slots_{ty}")))
}

/// For the start of `yyparse`.
pub fn declare(out: &mut Writer, cx: &Context) {
    if cx.has.glr {
        paste!(out, STATE, &cx.has, limit = cx.options.max_forest, value = cx.lasting("YYSTYPE");
            slots => for (_, name) in slots(cx) {
                emit!(out, "let mut {name} = yy::Slots(::std::vec::Vec::new());");
            },
            predicates => predicates(cx).for_each(|(rule, it)| define_predicate(out, cx, rule, it)),
        );
    }
}

/// A macro that is given the tokens that have been shifted since the split. A `$n` is one of those,
/// or else is still on its stack; only tokens come after it.
fn define_predicate(out: &mut Writer, cx: &Context, rule: RuleId, action: &Action) {
    emit!(out, "macro_rules! yy_holds_{rule} {{ ($shifted:expr) => {{{{");
    out.line("let _yy_shifted: &[yy::Waiting<_>] = $shifted;");
    let used = action.uses.iter().filter_map(|used| match used.place {
        Place::Body(at) => Some((at, cx.values.stored[action.frame[at]]?)),
        _ => None,
    });
    for (at, ty) in BTreeSet::from_iter(used) {
        let later = &action.frame[at + 1..];
        let above = (0..=later.len()).rev().map(|count| {
            later[..count].iter().filter(|&&token| cx.values.stored[token] == Some(ty)).count()
        });
        let field = cx.semantics.types.fields[action.frame[at]].as_ref();
        let (field, values) =
            (field.map_or(String::new(), |it| format!(".{}", it.name)), stack(ty));
        emit!(
            out,
            "let _yy{} = match _yy_shifted.len().checked_sub({}) {{",
            at + 1,
            later.len() + 1
        );
        let (mut value, slot) =
            (format!("&_yy_shifted[yy_at].value{field}"), cx.values.slot(action.frame[at]));
        if let Some(ty) = slot {
            value = format!("{}::get({value})", holder(&cx.semantics.types, ty));
        }
        emit!(out, "::std::option::Option::Some(yy_at) => {value},");
        let above = Vec::from_iter(above);
        emit!(out, "_ => &{values}[{values}.len() - 1 - {above:?}[_yy_shifted.len()]],");
        out.line("};");
    }
    actions::condition(out, cx, action);
    out.line("}} }");
}

/// For the start of the loop that moves.
pub fn replay(out: &mut Writer, cx: &Context) {
    if cx.has.glr {
        let by_stack = |out: &mut Writer, arm: &dyn Fn(String, TypeId) -> String| {
            recover::by_stack(out, cx, "yy.top", |ty| arm(stack(ty), ty))
        };
        paste!(out, REPLAY, &cx.has;
            values => cx.values.shifts(out, &cx.names, "_yy_token.symbol", "_yy_token.value"),
            keep => by_stack(out, &|values, ty| format!("yy_slots_{ty}.keep(_yy_slot, {values}.pop())")),
            take => by_stack(out, &|values, ty| format!("{values}.push(yy_slots_{ty}.take(_yy_slot))")),
            share => shares(out, cx),
            mergers => mergers(out, cx),
        );
    }
}

/// rustc's complaint that a type lacks `Clone` is shown at a `%merge` that needs it.
fn shares(out: &mut Writer, cx: &Context) {
    let shared = cx.semantics.shared.enumerate();
    let types = shared.filter_map(|(symbol, &span)| Some((cx.values.stored[symbol]?, span?)));
    let types = BTreeMap::from_iter(types);
    if !types.is_empty() {
        out.line("match yy::STACK_OF[yy.top as usize] {");
        for (ty, span) in types {
            let push = format!("{}.push(yy::share(&yy_slots_{ty}, _yy_slot))", stack(ty));
            out.line_for(span, &format!("{} => {push},", ty.0 + 1));
        }
        out.line("_ => {}\n}");
    }
}

fn mergers(out: &mut Writer, cx: &Context) {
    let mut arms: BTreeMap<_, (_, Vec<RuleId>)> = BTreeMap::new();
    for (id, rule) in cx.grammar.rules.enumerate() {
        if let Some(function) = &rule.settling.merge {
            let arm = arms.entry((&function.text, cx.values.stored[rule.head]));
            arm.or_insert((function.span, Vec::new())).1.push(id);
        }
    }
    for ((function, ty), (span, rules)) in arms {
        emit!(out, "{} => {{", pattern(&rules));
        let lines = ty.map_or(format!("let () = {function}((), ());"), |ty| {
            format!(
                "let yy_other = yy::pop(&mut {0});\n{0}.push({function}(yy_slots_{ty}.take(_yy_slot), yy_other));",
                stack(ty)
            )
        });
        out.line_for(span, &lines);
        out.line("}");
    }
}

/// Comes before recovery, and takes the errors that stand for conflicts.
pub fn split(out: &mut Writer, cx: &Context) {
    if cx.has.glr {
        let is_brief = !cx.has.detailed && !cx.has.prints_errors;
        paste!(out, SPLIT, &cx.has,
            hook = ErrorHook::call(cx.semantics.error_hook.as_ref(), "yy_error"),
            message = if is_brief { "\"syntax is ambiguous\"" } else { "&yy_ambiguity" },
            locations = if cx.has.locations { "&yy_locations" } else { "&[]" };
            predicates => for (rule, _) in predicates(cx) {
                emit!(out, "if _yy_rule == {rule} {{ return yy_holds_{rule}!(_yy_shifted) }}");
            },
        );
    }
}

/// For the private module.
pub fn items(out: &mut Writer, cx: &Context) {
    if !cx.has.glr {
        return;
    }
    macro_rules! files {
        ($($file:path),*) => {{ $(out.blank(); paste!(out, $file, &cx.has);)* }};
    }
    files!(files::AMBIGUITY, files::FORKS, files::GRAPH, files::REPLAY, files::SPLIT);
    files!(files::BLOCK, files::DRAWING, files::PLAIN);
    if cx.has.merges {
        files!(files::SLOTS);
    }
    if cx.has.recalls {
        files!(files::AHEAD, files::RECALL);
    }
    let (grammar, forked) = (cx.grammar, Forked::of(cx.grammar, &cx.analysis.lr));
    let compact = Compact::of(grammar, &forked.table);
    out.blank();
    tables::packed(out, "CELL", &compact.actions, &compact.default_actions);
    tables::packed(out, "NEXT", &compact.gotos, &compact.default_gotos);
    let reads = forked.table.rows.ids().map(|state| u32::from(forked.reads(state.0)));
    out.numbers("CELL_READS", &Vec::from_iter(reads));
    emit!(out, "static FORKS: [(Move, &[u32]); {}] = [", forked.forks.len());
    out.list(forked.forks.iter().map(|(winner, rivals)| match Move::from(*winner) {
        Move::Shift(state) => format!("(Move::Shift({state}), &{rivals:?})"),
        Move::Reduce(rule) => format!("(Move::Reduce({rule}), &{rivals:?})"),
        Move::Error => format!("(Move::Error, &{rivals:?})"),
    }));
    out.line("];");
    let rules = || grammar.rules.ids();
    out.numbers("DPREC", &Vec::from_iter(rules().map(|rule| forked.dprec(rule.index()))));
    out.numbers("MERGER", &forked.mergers);
    let is_idle = |rule| !cx.has.trace && cx.values.is_idle(rule);
    out.numbers("IDLE", &Vec::from_iter(rules().map(|rule| u32::from(is_idle(rule)))));
    out.numbers("ACCESSING", &Vec::from_iter(forked.accessing.iter().map(|symbol| symbol.0)));
    emit!(out, "static SYMBOL_NAME: [&str; {}] = [", grammar.symbols.len());
    out.list(grammar.symbols.iter().map(|symbol| format!("{:?}", symbol.name)));
    out.line("];");
}
