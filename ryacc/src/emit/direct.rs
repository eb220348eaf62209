//! Writes the automaton as code: a `match` on the state, and in it a `match` on the token. It makes
//! the moves that `Driver::step` would, and tests hold it to that.

use std::collections::{BTreeMap, BTreeSet};

use shared::output::{Template, Writer, pattern};
use shared::{IdVec, emit, escape, features, paste};

use super::Context;
use super::states::{Entries, Step, alike, fused};
use grammar::automaton::StateId;
use grammar::model::{RuleId, SymbolId};
use grammar::tables::Action;

/// A goto that depends on this many states is looked up instead of compared.
const MAX_COMPARED: usize = 9;

/// The comment on an arm for more states than this names only the first few.
const MAX_DESCRIBED: usize = 4;

features! {
    /// The macros that the arms have used, and what those must do.
    struct Moves { shift, reduce, refuse, goto, lac, glr }
}

const MOVES: Template<Moves> = Template::new(include_str!("templates/moves.rs.in"));

pub struct Direct<'a> {
    cx: &'a Context<'a>,
    moves: Moves,
    /// The rules that some state reduces by.
    pub reduced: BTreeSet<RuleId>,
    /// For each rule, where its reduction can lead, and from which uncovered states.
    gotos: IdVec<RuleId, BTreeMap<StateId, Vec<StateId>>>,
    /// The arms of the `match` on the state.
    lines: Vec<String>,
}

impl<'a> Direct<'a> {
    pub fn of(cx: &'a Context<'a>) -> Direct<'a> {
        let mut gotos = IdVec::filled(BTreeMap::<_, Vec<_>>::new(), cx.extended.rules.len());
        for (state, row) in cx.table.rows.enumerate() {
            for &(head, target) in &row.gotos {
                for &rule in cx.extended.rules_of(head) {
                    gotos[rule].entry(target).or_default().push(state);
                }
            }
        }
        let moves = Moves { lac: cx.has.lac, glr: cx.has.glr, ..Moves::default() };
        let mut direct = Direct { cx, moves, reduced: BTreeSet::new(), gotos, lines: Vec::new() };
        alike(cx.grammar, &cx.table, cx.has.glr)
            .into_iter()
            .for_each(|(entries, states)| direct.arm(entries, &states));
        direct.moves.goto =
            direct.reduced.iter().any(|&rule| direct.reads_after(rule) && !cx.is_apart(rule));
        direct
    }

    /// Writes a statement that shifts until there is a rule to reduce by, and calls that `yy_rule`.
    pub fn decide(&self, out: &mut Writer) {
        paste!(out, MOVES, &self.moves; states => self.lines.iter().for_each(|it| out.line(it)));
    }

    fn arm(&mut self, (entries, default): Entries, states: &[StateId]) {
        let cx = self.cx;
        self.describe(states);
        if entries.is_empty() {
            let code = self.step(SymbolId::END, default, false);
            return self.lines.push(format!("{} => {code},", pattern(states)));
        }
        self.lines.push(format!("{} => match yy_symbol {{", pattern(states)));
        let mut arms: BTreeMap<(Step, Option<String>), Vec<SymbolId>> = BTreeMap::new();
        for (token, step) in entries.into_iter().filter(|&(token, _)| token != SymbolId::ERROR) {
            let shifts = matches!(step, Step::ShiftAndRead | Step::Other(Action::Shift(_)));
            let value = cx.values.shift(token).filter(|_| shifts);
            arms.entry((step, value)).or_default().push(token);
        }
        let mut arms: Vec<_> = arms.into_iter().collect();
        arms.sort_by_key(|(_, tokens)| tokens[0]);
        for ((step, _), tokens) in arms {
            let code = match step {
                Step::ShiftAndRead => self.shift_and_read(states, &tokens),
                Step::Other(action) => self.step(tokens[0], action, true),
            };
            let comma = if code.ends_with('}') { "" } else { "," };
            self.lines.push(format!("{} => {code}{comma}", cx.names.any(&tokens)));
        }
        let otherwise = self.step(SymbolId::END, default, true);
        self.lines.extend([format!("_ => {otherwise},"), "},".to_owned()]);
    }

    /// Says what each state has just read, by the item of its kernel that has got furthest.
    fn describe(&mut self, states: &[StateId]) {
        let named = if states.len() > MAX_DESCRIBED { MAX_DESCRIBED - 1 } else { states.len() };
        for &state in &states[..named] {
            let kernel = &self.cx.analysis.lr.automaton.states[state].kernel;
            let item = kernel.iter().rev().max_by_key(|item| item.dot).unwrap_or(&kernel[0]);
            let number = if states.len() > 1 { format!("{state} is ") } else { String::new() };
            self.lines.push(format!("// {number}{}", escape::comment(&item.show(self.cx.grammar))));
        }
        let others = states.len() - named;
        self.lines.extend((others > 0).then(|| format!("// {others} more states do the same.")));
    }

    /// One arm for `tokens`, whose values are all stacked alike, in each of `states`.
    fn shift_and_read(&mut self, states: &[StateId], tokens: &[SymbolId]) -> String {
        let rows = &self.cx.table.rows;
        let actions = |state: StateId| tokens.iter().map(move |&token| rows[state].action(token));
        let first = rows[states[0]].action(tokens[0]);
        let from = match states.iter().all(|&state| actions(state).eq(actions(states[0]))) {
            true if actions(states[0]).all(|action| action == first) => {
                return self.step(tokens[0], first, true);
            }
            true => states[0].to_string(),
            false => "yy.top".to_owned(),
        };
        self.moves.shift = true;
        self.with_value(tokens[0], &[&format!("yy_shift!(yy::target({from}, yy_symbol))")])
    }

    /// The expression for an action. `looks` says whether its state needs a lookahead.
    fn step(&mut self, token: SymbolId, action: Action, looks: bool) -> String {
        let table = &self.cx.table;
        match action {
            Action::Error if !looks => "break 'yy_step yy::Trouble::Syntax".to_owned(),
            Action::Error => {
                self.moves.refuse = true;
                "yy_refuse!()".to_owned()
            }
            Action::Reduce(rule) => {
                self.reduced.insert(rule);
                self.moves.reduce |= looks;
                if looks { format!("yy_reduce!({rule})") } else { rule.to_string() }
            }
            Action::Shift(target) if table.rows[target].immediate().is_none() => {
                self.moves.shift = true;
                self.with_value(token, &[&format!("yy_shift!({target})")])
            }
            Action::Shift(target) => {
                let rule = fused(table, target).inspect(|&rule| _ = self.reduced.insert(rule));
                let then = rule.map_or("continue 'yy_step".to_owned(), |rule| rule.to_string());
                self.with_value(token, &[&format!("yy_push!({target});"), &then])
            }
        }
    }

    /// `parts`, after the statement that stacks the value of `token`, as one expression.
    fn with_value(&self, token: SymbolId, parts: &[&str]) -> String {
        match (self.cx.values.shift(token), parts) {
            (None, [only]) => (*only).to_owned(),
            (None, _) => format!("{{ {} }}", parts.join(" ")),
            (Some(push), _) => format!("{{ {push} {} }}", parts.join(" ")),
        }
    }

    /// Whether a reduction leads only to states that need a lookahead, and may go straight to read it.
    fn reads_after(&self, rule: RuleId) -> bool {
        let reads = |&target: &StateId| self.cx.table.rows[target].immediate().is_none();
        let targets = &self.gotos[rule];
        !targets.is_empty() && targets.keys().all(reads) && !self.cx.is_watched(rule)
    }

    /// Writes the change of state after a reduction, once its states are off the stack.
    pub fn goto(&self, out: &mut Writer, rule: RuleId) {
        let targets = &self.gotos[rule];
        let Some((&usual, _)) = targets.iter().max_by_key(|(_, from)| from.len()) else { return };
        let others = targets.iter().filter(|&(&target, _)| target != usual);
        let target = match others.clone().map(|(_, from)| from.len()).sum() {
            0 => usual.to_string(),
            MAX_COMPARED.. => {
                format!("yy.goto({})", self.cx.names.get(self.cx.extended.rules[rule].head))
            }
            _ => {
                let arm = |(target, from): (_, &Vec<_>)| format!("{} => {target}, ", pattern(from));
                format!(
                    "match yy.uncovered() {{ {}_ => {usual} }}",
                    String::from_iter(others.map(arm))
                )
            }
        };
        match self.reads_after(rule) {
            true => emit!(out, "yy_goto!({target});"),
            false => emit!(out, "yy.top = {target};"),
        }
    }
}
