//! Writes the automaton as code: a `match` on the state, and in it a `match` on the token.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use shared::output::{Writer, pattern};
use shared::{IdVec, emit, escape};

use super::Parser;
use grammar::automaton::StateId;
use grammar::model::{RuleId, SymbolId};
use grammar::tables::{Action, Table};

/// Past this many arms, rustc takes many seconds over direct code. C11 has about 300.
const MAX_ARMS: usize = 600;

/// A goto that depends on this many states is looked up instead of compared.
const MAX_COMPARED: usize = 9;

/// What a state does with a token, as far as that takes code of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Step {
    /// Shifts to a state that reads. Which one can be looked up while the next token is scanned,
    /// and that is cheaper than a branch that is hard to predict.
    ShiftAndRead,
    Other(Action),
}

type Entries = (Vec<(SymbolId, Step)>, Action);

pub fn is_small(table: &Table) -> bool {
    let arms = |((entries, _), _): &(Entries, _)| {
        entries.iter().map(|&(_, step)| step).collect::<BTreeSet<_>>().len()
    };
    table.rows.len() <= 4 * MAX_ARMS && alike(table).iter().map(arms).sum::<usize>() <= MAX_ARMS
}

/// The states that a parser can be in, grouped by what they do.
fn alike(table: &Table) -> Vec<(Entries, Vec<StateId>)> {
    let mut entered: IdVec<StateId, bool> =
        table.rows.ids().map(|state| state == StateId::START).collect();
    for row in table.rows.iter() {
        row.gotos.iter().for_each(|&(_, target)| entered[target] = true);
        for &(token, action) in &row.actions {
            if let Action::Shift(target) = action {
                entered[target] |= token == SymbolId::ERROR || fused(table, target).is_none();
            }
        }
    }
    let reads: IdVec<StateId, bool> =
        table.rows.iter().map(|row| row.immediate().is_none()).collect();
    let step = |action: Action| match action {
        Action::Shift(target) if reads[target] => Step::ShiftAndRead,
        _ => Step::Other(action),
    };
    let mut groups: FxHashMap<Entries, Vec<StateId>> = FxHashMap::default();
    for (state, row) in table.rows.enumerate().filter(|&(state, _)| entered[state]) {
        let steps = row.exceptions().map(|(token, action)| (token, step(action)));
        groups.entry((steps.collect(), row.default_action())).or_default().push(state);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, states)| states[0]);
    groups
}

/// The rule that a shift to `target` can go straight on to reduce by.
fn fused(table: &Table, target: StateId) -> Option<RuleId> {
    match table.rows[target].immediate() {
        Some(Action::Reduce(rule)) => Some(rule),
        _ => None,
    }
}

/// Writes an expression that shifts until there is a rule to reduce by, and gives that.
pub fn decide(out: &mut Writer, parser: &Parser) {
    out.line("let yy_rule: usize = match yy_top {");
    for ((entries, default), states) in alike(&parser.table) {
        let item = parser.analysis.lr.automaton.states[states[0]].kernel[0];
        emit!(out, "// {}", escape::comment(&item.show(parser.grammar)));
        if entries.is_empty() {
            emit!(out, "{} => {},", pattern(&states), step(parser, SymbolId::END, default));
            continue;
        }
        emit!(out, "{} => match yy_symbol {{", pattern(&states));
        let mut arms: BTreeMap<(Step, Option<String>), Vec<SymbolId>> = BTreeMap::new();
        for (token, step) in entries.into_iter().filter(|&(token, _)| token != SymbolId::ERROR) {
            let shifts = matches!(step, Step::ShiftAndRead | Step::Other(Action::Shift(_)));
            let value = parser.values.shift(token).filter(|_| shifts);
            arms.entry((step, value)).or_default().push(token);
        }
        let mut arms: Vec<_> = arms.into_iter().collect();
        arms.sort_by_key(|(_, tokens)| tokens[0]);
        for ((kind, _), tokens) in arms {
            let code = match kind {
                Step::ShiftAndRead => shift_and_read(parser, &states, &tokens),
                Step::Other(action) => tried(parser, tokens[0], action),
            };
            let names: Vec<&str> = tokens.iter().map(|&token| parser.grammar.name(token)).collect();
            emit!(out, "{} => {code}, // {} ", pattern(&tokens), escape::comment(&names.join(" ")));
        }
        emit!(
            out,
            "yy_parser::NONE => continue 'yy_read,\n_ => {},\n}},",
            tried(parser, SymbolId::END, default)
        );
    }
    out.line("_ => yy_parser::out_of_step(),\n};");
}

/// One arm for `tokens`, whose values are all stacked alike, in each of `states`.
fn shift_and_read(parser: &Parser, states: &[StateId], tokens: &[SymbolId]) -> String {
    let actions =
        |state: StateId| tokens.iter().map(move |&token| parser.table.rows[state].action(token));
    let first = parser.table.rows[states[0]].action(tokens[0]);
    let from = match states.iter().all(|&state| actions(state).eq(actions(states[0]))) {
        true if actions(states[0]).all(|action| action == first) => {
            return step(parser, tokens[0], first);
        }
        true => states[0].to_string(),
        false => "yy_top".to_owned(),
    };
    format!(
        "{{ let yy_target = yy_parser::Lr.target({from}, yy_symbol); {} yy_top = yy_target; continue 'yy_read }}",
        shift(parser, tokens[0])
    )
}

fn shift(parser: &Parser, token: SymbolId) -> String {
    let value = parser.values.shift(token).map_or(String::new(), |push| format!(" {push}"));
    format!("yy_shift!('yy_step);{value}")
}

/// As [`step`], in a state that looks at the token.
fn tried(parser: &Parser, token: SymbolId, action: Action) -> String {
    match action {
        Action::Reduce(rule) if parser.has_lac() => format!(
            "if ::std::mem::take(&mut yy_untried) && !yy.as_seen().feed(&yy_parser::Lr, yy_symbol) {{ break 'yy_step yy_parser::Trouble::Syntax }} else {{ {rule} }}"
        ),
        _ => step(parser, token, action),
    }
}

fn step(parser: &Parser, token: SymbolId, action: Action) -> String {
    let target = match action {
        Action::Error => return "break 'yy_step yy_parser::Trouble::Syntax".to_owned(),
        Action::Reduce(rule) => return rule.to_string(),
        Action::Shift(target) => target,
    };
    // After a fused shift, the state is needed only as the base of an empty rule.
    let then = match (fused(&parser.table, target), parser.table.rows[target].immediate()) {
        (Some(rule), _) if !parser.grammar.rules[rule].body.is_empty() => rule.to_string(),
        (Some(rule), _) => format!("yy_top = {target}; {rule}"),
        (None, Some(_)) => format!("yy_top = {target}; continue 'yy_step"),
        (None, None) => format!("yy_top = {target}; continue 'yy_read"),
    };
    format!("{{ {} {then} }}", shift(parser, token))
}

/// For each rule, where its reduction can lead, and from which uncovered states.
pub struct Gotos(IdVec<RuleId, BTreeMap<StateId, Vec<StateId>>>);

impl Gotos {
    pub fn of(parser: &Parser) -> Gotos {
        let mut gotos =
            IdVec::filled(BTreeMap::<StateId, Vec<StateId>>::new(), parser.extended.rules.len());
        for (state, row) in parser.table.rows.enumerate() {
            for &(head, target) in &row.gotos {
                parser
                    .extended
                    .rules_of(head)
                    .iter()
                    .for_each(|&rule| gotos[rule].entry(target).or_default().push(state));
            }
        }
        Gotos(gotos)
    }

    /// Writes the change of state after a reduction, once its states are off the stack.
    pub fn emit(&self, out: &mut Writer, parser: &Parser, rule: RuleId) {
        let targets = &self.0[rule];
        let Some((&usual, _)) = targets.iter().max_by_key(|(_, from)| from.len()) else { return };
        let arms: String = targets
            .iter()
            .filter(|&(&target, _)| target != usual)
            .map(|(target, from)| format!("{} => {target}, ", pattern(from)))
            .collect();
        let head = parser.extended.rules[rule].head;
        match targets.values().map(Vec::len).sum::<usize>() - targets[&usual].len() {
            0 => emit!(out, "yy_top = {usual};"),
            MAX_COMPARED.. => {
                emit!(out, "yy_top = yy_parser::Lr.goto(yy.stack[yy_depth - 1], {head});")
            }
            _ => emit!(out, "yy_top = match yy.stack[yy_depth - 1] {{ {arms}_ => {usual} }};"),
        }
        if targets.keys().all(|&target| parser.table.rows[target].immediate().is_none()) {
            out.line("if yy_symbol == yy_parser::NONE { continue 'yy_read; }");
        }
    }
}
