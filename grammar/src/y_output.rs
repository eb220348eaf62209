//! `y.output`: the grammar and its states as text, laid out as yacc users know it.

use shared::{Id, IdVec};
use syntax::yacc::Associativity;

use crate::analysis::Analysis;
use crate::automaton::lr0::Closure;
use crate::automaton::{Item, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::read::Yacc;
use crate::tables::{Action, Conflict, Outcome, Resolution};

/// What a state shows beyond its kernel items.
#[derive(Clone, Copy, Default)]
pub struct Details {
    pub closures: bool,
    /// Of the complete items.
    pub lookaheads: bool,
}

pub fn report(yacc: &Yacc, analysis: &Analysis, details: Details) -> String {
    let Analysis { grammar, lr, .. } = analysis;
    let mut sections =
        vec![useless_rules(&yacc.grammar, grammar), conflict_counts(&lr.table.conflicts)];
    sections.push(crate::conflicts::listing(grammar, lr));
    sections.push(format!(
        "Grammar\n\n{}",
        grammar
            .rules
            .ids()
            .map(|rule| format!("{rule:5} {}\n", grammar.show_rule(rule, None)))
            .collect::<String>()
    ));
    sections.extend(symbol_uses(yacc, grammar));
    sections.push(states_with(analysis, details));
    sections.retain(|section| !section.is_empty());
    sections.join("\n\n")
}

/// The last and longest part of the report.
pub fn states(analysis: &Analysis) -> String {
    states_with(analysis, Details::default())
}

fn states_with(analysis: &Analysis, details: Details) -> String {
    let mut closure = Closure::new(&analysis.grammar);
    let each = analysis
        .lr
        .automaton
        .states
        .ids()
        .map(|id| state(analysis, id, items(analysis, id, details, &mut closure)));
    each.collect::<Vec<_>>().join("\n\n")
}

fn useless_rules(whole: &Grammar, reduced: &Grammar) -> String {
    let mut kept = IdVec::filled(false, whole.rules.len());
    reduced.rules.iter().for_each(|rule| kept[rule.origin] = true);
    let lines: String = whole
        .rules
        .ids()
        .filter(|&rule| !kept[rule])
        .map(|rule| format!("    {}\n", whole.show_rule(rule, None)))
        .collect();
    if lines.is_empty() { lines } else { format!("Rules useless in grammar\n\n{lines}") }
}

/// A line for each state that has conflicts.
pub fn conflict_counts(conflicts: &[Conflict]) -> String {
    let line = |cells: &[Conflict]| {
        let counts = [
            (cells.iter().filter(|cell| cell.shift.is_some()).count(), "shift/reduce"),
            (cells.iter().map(|cell| cell.reductions.len() - 1).sum(), "reduce/reduce"),
        ];
        let parts: Vec<String> = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, kind)| format!("{count} {kind}"))
            .collect();
        format!("State {} conflicts: {}\n", cells[0].state, parts.join(", "))
    };
    conflicts.chunk_by(|a, b| a.state == b.state).map(line).collect()
}

fn symbol_uses(yacc: &Yacc, grammar: &Grammar) -> [String; 2] {
    let mut uses: IdVec<SymbolId, Vec<RuleId>> = IdVec::filled(Vec::new(), grammar.symbols.len());
    for (id, rule) in grammar.rules.enumerate() {
        rule.body.iter().for_each(|&symbol| uses[symbol].push(id));
    }
    uses.iter_mut().for_each(Vec::dedup);
    let numbers =
        |rules: &[RuleId]| rules.iter().map(|rule| format!(" {rule}")).collect::<String>();
    let terminal = |token: SymbolId| {
        // The marker of a start symbol has none.
        let declared = yacc.symbols.tokens.get(token.index());
        let number = declared.map_or(String::new(), |&id| {
            format!(" ({})", yacc.symbols.all[id].number.unwrap_or_default())
        });
        let alias = grammar.symbols[token]
            .alias
            .as_ref()
            .map_or(String::new(), |alias| format!(" {alias:?}"));
        format!("    {}{alias}{number}{}\n", grammar.name(token), numbers(&uses[token]))
    };
    let nonterminal = |symbol: SymbolId| {
        let (left, right) = (numbers(grammar.rules_of(symbol)), numbers(&uses[symbol]));
        format!("    {}\n        on left:{left}\n        on right:{right}\n", grammar.name(symbol))
    };
    let terminals: String =
        grammar.terminals().filter(|&token| token != SymbolId::UNDEFINED).map(terminal).collect();
    let nonterminals: String = grammar.nonterminals().map(nonterminal).collect();
    [
        format!("Terminals, with rules where they appear\n\n{terminals}"),
        format!("Nonterminals, with rules where they appear\n\n{nonterminals}"),
    ]
}

fn items(
    Analysis { grammar, lr, .. }: &Analysis,
    id: StateId,
    details: Details,
    closure: &mut Closure,
) -> String {
    let state = &lr.automaton.states[id];
    let mut items = state.kernel.clone();
    if details.closures {
        items = closure.of(&state.kernel).to_vec();
        items[state.kernel.len()..].sort();
    } else {
        let empty = state.reductions.iter().filter(|&&rule| grammar.rules[rule].body.is_empty());
        items.extend(empty.map(|&rule| Item { rule, dot: 0 }));
    }
    let line = |item: &Item| {
        let is_shown = details.lookaheads && item.rest(grammar).is_empty();
        let reduction = state.reductions.iter().position(|&rule| rule == item.rule);
        let tokens = reduction.filter(|_| is_shown && !grammar.accepts_by(item.rule)).map(|at| {
            let names: Vec<_> = lr.lookaheads[id][at].iter().map(|it| grammar.name(it)).collect();
            format!("  [{}]", names.join(", "))
        });
        format!("{:5} {}{}\n", item.rule, item.show(grammar), tokens.unwrap_or_default())
    };
    items.iter().map(line).collect()
}

fn state(Analysis { grammar, lr, .. }: &Analysis, id: StateId, items: String) -> String {
    let (state, row) = (&lr.automaton.states[id], &lr.table.rows[id]);
    let conflicts = of_state(&lr.table.conflicts, id, |conflict| conflict.state);
    let resolutions = of_state(&lr.table.resolutions, id, |resolution| resolution.state);
    let mut actions = Vec::new();
    let mut entries = row.actions();
    entries.sort_by_key(|(_, action)| match action {
        Action::Shift(_) => 0,
        Action::Error => 1,
        Action::Reduce(_) => 2,
    });
    for (token, action) in entries {
        let conflict = conflicts.iter().find(|conflict| conflict.token == token);
        if row.default.is_none_or(|rule| action != Action::Reduce(rule)) || conflict.is_some() {
            actions.push((grammar.name(token), show_action(grammar, action)));
        }
        // What the conflict, or the `%nonassoc` of another rule, has overridden.
        let is_settled = |rule: RuleId| {
            let drops = |by: &Resolution| by.outcome != Outcome::Reduce;
            resolutions.iter().any(|by| (by.token, by.rule) == (token, rule) && drops(by))
        };
        let rivals = (state.reductions.iter().zip(&lr.lookaheads[id]))
            .filter(|_| conflict.is_some() || action == Action::Error)
            .filter(|&(&rule, lookahead)| lookahead.contains(token) && !is_settled(rule))
            .map(|(&rule, _)| Action::Reduce(rule));
        actions.extend(
            rivals
                .filter(|&rival| rival != action)
                .map(|rival| (grammar.name(token), format!("[{}]", show_action(grammar, rival)))),
        );
    }
    actions
        .extend(row.default.map(|rule| ("$default", show_action(grammar, Action::Reduce(rule)))));
    let gotos = row
        .gotos
        .iter()
        .map(|&(symbol, target)| (grammar.name(symbol), format!("go to state {target}")));

    let mut parts = vec![
        format!("State {id}\n"),
        items,
        columns(&actions),
        columns(&gotos.collect::<Vec<_>>()),
        resolutions
            .iter()
            .map(|resolution| format!("    {}\n", show_resolution(grammar, resolution)))
            .collect(),
    ];
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

fn of_state<T>(all: &[T], id: StateId, state: fn(&T) -> StateId) -> &[T] {
    &all[all.partition_point(|entry| state(entry) < id)
        ..all.partition_point(|entry| state(entry) <= id)]
}

fn columns(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(40);
    rows.iter().map(|(name, text)| format!("    {name:width$}  {text}\n")).collect()
}

fn show_action(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(target) => format!("shift, and go to state {target}"),
        Action::Reduce(RuleId::ACCEPT) => "accept".to_owned(),
        Action::Reduce(rule) => {
            format!("reduce using rule {rule} ({})", grammar.name(grammar.rules[rule].head))
        }
        Action::Error => "error (nonassociative)".to_owned(),
    }
}

fn show_resolution(
    grammar: &Grammar,
    &Resolution { token, rule, outcome, .. }: &Resolution,
) -> String {
    let name = grammar.name(token);
    let rule_name = grammar.rules[rule].precedence.map_or("", |token| grammar.name(token));
    let levels = grammar.symbols[token].precedence.zip(grammar.rule_precedence(rule));
    let tie = levels
        .filter(|(token, rule)| token.level == rule.level)
        .map(|(token, _)| token.associativity);
    let reason = match (tie, outcome) {
        (Some(Associativity::Left), _) => format!("%left {name}"),
        (Some(Associativity::Right), _) => format!("%right {name}"),
        (Some(_), _) => format!("%nonassoc {name}"),
        (None, Outcome::Shift) => format!("{rule_name} < {name}"),
        (None, _) => format!("{name} < {rule_name}"),
    };
    let outcome = match outcome {
        Outcome::Shift => "shift",
        Outcome::Reduce => "reduce",
        Outcome::Error => "an error",
    };
    format!("Conflict between rule {rule} and token {name} resolved as {outcome} ({reason}).")
}
