//! The sections on FIRST, FOLLOW and predictive parsing.

use rustc_hash::FxHashSet;

use crate::Subject;
use crate::document::{Anchor, Block, Grid, GridRow, Line, Section, Table, phrase};
use grammar::model::{RuleId, SymbolId};
use grammar::sets::Sets;
use grammar::topdown::Ll1;
use grammar::topdown::obstacles::{self, CommonPrefix, LeftRecursion};

/// The nonterminals that take part in no sentence, with their sets in the grammar as written.
pub fn useless(subject: &Subject) -> (Vec<SymbolId>, Sets) {
    let whole = &subject.written.grammar;
    let kept: FxHashSet<&str> = subject.grammar.nonterminals().map(|id| subject.name(id)).collect();
    (whole.nonterminals().filter(|&id| !kept.contains(whole.name(id))).collect(), Sets::of(whole))
}

pub fn sets(subject: &Subject) -> Section {
    let row = |sets: &Sets, symbol: SymbolId, name: Line| {
        let nullable = sets.nullable[symbol];
        let (first, follow) =
            (subject.set(&sets.first[symbol], nullable), subject.set(&sets.follow[symbol], false));
        vec![name, if nullable { "yes" } else { "no" }.into(), first, follow]
    };
    let mut table = Table::new(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"], []);
    for symbol in subject.grammar.nonterminals() {
        table.rows.push((
            Some(Anchor::Nonterminal(symbol)),
            row(&subject.sets, symbol, subject.symbol(symbol)),
        ));
    }
    let (useless, sets) = useless(subject);
    for symbol in useless {
        let name = phrase![Line::code(subject.written.grammar.name(symbol)), " (useless)"];
        table.rows.push((None, row(&sets, symbol, name)));
    }
    Section::new("FIRST and FOLLOW", vec![Block::Table(table)])
}

pub fn predict(subject: &Subject, table: &Ll1) -> Section {
    let row = |rule: RuleId| {
        vec![
            subject.number(rule).to_string().into(),
            subject.rule(rule),
            subject.set(&table.predict[rule], false),
        ]
    };
    let rows = subject.grammar.rules.ids().skip(1).map(row);
    let table = Table { right: Some(0), ..Table::new(&["", "Rule", "Chosen on"], rows) };
    Section::new("Predict sets", vec![Block::Table(table)])
}

pub fn left_recursion(subject: &Subject, found: &LeftRecursion) -> Line {
    let rules = Line::join(found.rules.iter().map(|&rule| subject.rule(rule)), ", then ");
    let group = Line::join(found.group.iter().map(|&symbol| subject.symbol(symbol)), ", ");
    let why = if found.hidden { ", past symbols that derive ε" } else { "" };
    phrase![found.kind(), " left recursion in ", group, ": ", rules, why]
}

pub fn obstacles(subject: &Subject) -> Section {
    let prefix = |common: &CommonPrefix| {
        let number = |&rule| Line::from(subject.number(rule).to_string()).to(subject.anchor(rule));
        let rules = Line::join(common.rules.iter().map(number), ", ");
        let shared = Line::code(subject.string(&common.prefix));
        phrase![
            "common prefix in ",
            subject.symbol(common.head),
            ": rules ",
            rules,
            " start with ",
            shared
        ]
    };
    let recursions = obstacles::left_recursion(&subject.grammar, &subject.sets.nullable);
    let prefixes = obstacles::common_prefixes(&subject.grammar);
    let found = recursions
        .iter()
        .map(|found| left_recursion(subject, found))
        .chain(prefixes.iter().map(prefix));
    let mut section =
        Section::new("Left recursion and common prefixes", vec![Block::List(found.collect())]);
    let flag = match (recursions.is_empty(), prefixes.is_empty()) {
        (true, true) => None,
        (false, true) => Some(" --left-recursion"),
        (true, false) => Some(" --left-factor"),
        (false, false) => Some(""),
    };
    section.say(flag.map_or("There are none.".into(), |flag| {
        phrase![
            Line::code(format!("ryacc transform {}{flag}", subject.name)),
            " rewrites these rules."
        ]
    }));
    section
}

pub fn grid(subject: &Subject, table: &Ll1) -> Grid {
    // A small table holds the rules themselves, as a textbook's does.
    const MAX_WIDTH: usize = 110;
    let grammar = &subject.grammar;
    let build = |entry: &dyn Fn(RuleId) -> String| {
        let row = |head: SymbolId| {
            let cell = |&token: &SymbolId| {
                let rules = table.cell(head, token).iter();
                let mut entries: Vec<Line> =
                    rules.map(|&rule| Line::code(entry(rule)).to(subject.anchor(rule))).collect();
                entries.extend(table.is_synch(&subject.sets, head, token).then(|| "synch".into()));
                (!entries.is_empty()).then_some((token, entries))
            };
            GridRow {
                key: head.0,
                label: subject.symbol(head),
                cells: subject.terminals.iter().filter_map(cell).collect(),
            }
        };
        let columns =
            subject.terminals.iter().map(|&token| (token, subject.symbol(token))).collect();
        Grid { corner: "", columns, divide: None, rows: grammar.nonterminals().map(row).collect() }
    };
    let fits = |grid: &Grid| {
        let width = |token| {
            let cells = grid.rows.iter().filter_map(|row| row.cells.get(token));
            cells
                .map(|cell| cell.iter().map(|entry| entry.plain().len() + 2).sum())
                .max()
                .unwrap_or(3)
        };
        subject.terminals.iter().map(width).sum::<usize>() <= MAX_WIDTH
    };
    let spelt = Some(build(&|rule| subject.rule_text(rule))).filter(fits);
    spelt.unwrap_or_else(|| build(&|rule| subject.number(rule).to_string()))
}

pub fn table(subject: &Subject, table: &Ll1) -> Section {
    let mut section = Section::new("LL(1) table", vec![Block::Grid(grid(subject, table))]);
    section
        .say("At synch, an empty cell whose token is in FOLLOW, panic mode pops the nonterminal.");
    section
}
