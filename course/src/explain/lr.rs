//! The sections on an LR method: item sets, ACTION and GOTO, merges, precedence and compaction.

use shared::IdVec;
use shared::names::counted;
use syntax::yacc::Associativity;

use super::classes::MAX_STATES_TO_SPLIT;
use super::conflicts;
use crate::document::{Anchor, Block, Card, Grid, GridRow, Line, Section, Table, phrase};
use crate::textbook::{ItemLookaheads, Textbook};
use crate::{Method, Subject, html};
use grammar::automaton::{self, Item, StateId};
use grammar::tables::compact::Compact;
use grammar::tables::{self, Action, DefaultReductions, Lr, Outcome, Resolution};

/// With more items than this in all, the rules that a closure adds for a nonterminal share a line.
const MAX_ITEMS_SPELT: usize = 3000;

pub fn sections(subject: &Subject, book: &Textbook, page: bool) -> Vec<Section> {
    let title = Method::Lr(book.lr.method).title();
    let mut sections: Vec<Section> =
        page.then(|| html::automaton(subject, book)).into_iter().collect();
    sections.push(item_sets(subject, book));
    let table = Block::Grid(grid(subject, book));
    sections.push(Section::new(format!("{title} table: ACTION and GOTO"), vec![table]));
    sections.push(conflicts::lr(subject, book));
    sections.extend(precedence(subject, book));
    sections.extend(merges(subject, book));
    sections.extend(compacted(subject, book));
    sections
}

pub fn item_sets(subject: &Subject, book: &Textbook) -> Section {
    let lookaheads = book.lookaheads();
    let spelt = book.items.iter().map(Vec::len).sum::<usize>() <= MAX_ITEMS_SPELT;
    let cards = book.states().map(|state| card(subject, book, lookaheads.as_ref(), state, spelt));
    let mut section =
        Section::new(format!("{} item sets", Method::Lr(book.lr.method).title()), Vec::new());
    let beside = if lookaheads.is_some() { " Lookaheads stand in braces." } else { "" };
    section.say(format!("{}.{beside}", counted(book.items.len(), "state")));
    section.blocks.push(Block::Cards(cards.collect()));
    section
}

fn card(
    subject: &Subject,
    book: &Textbook,
    lookaheads: Option<&ItemLookaheads>,
    state: StateId,
    spelt: bool,
) -> Card {
    let kernel = book.kernel(state).len();
    let head = |item: &Item| subject.grammar.rules[item.rule].head;
    let together = |a: &Item, b: &Item| !spelt && a.dot == 0 && b.dot == 0 && head(a) == head(b);
    let row = |items: &[Item]| {
        let text = match items {
            [item] => subject.item(*item),
            _ => {
                let all = format!(
                    "{} {} • ... ({} rules)",
                    subject.name(head(&items[0])),
                    subject.arrow,
                    items.len()
                );
                Line::code(all).to(subject.anchor(items[0].rule))
            }
        };
        let tokens =
            lookaheads.map(|all| subject.sorted(all.get(state, items[0]), false).join(" "));
        [text]
            .into_iter()
            .chain(tokens.map(|tokens| Line::code(format!("{{ {tokens} }}"))))
            .collect()
    };
    let edge = |(symbol, to): (_, StateId)| {
        phrase![
            "on ",
            Line::code(subject.name(symbol)),
            " to ",
            Line::from(to.to_string()).to(Anchor::State(to))
        ]
    };
    Card {
        anchor: Anchor::State(state),
        title: format!("State {state}").into(),
        table: Table::new(&[], book.items[state].chunk_by(together).map(row)),
        kernel,
        footer: Line::join(book.transitions(state).into_iter().map(edge), ", "),
    }
}

fn number(state: StateId) -> Line {
    Line::from(state.to_string()).to(Anchor::State(state))
}

pub fn grid(subject: &Subject, book: &Textbook) -> Grid {
    let row = |state: StateId| {
        let actions = book.cells(state).map(|(token, entries)| {
            (token, entries.into_iter().map(|entry| entry.line(subject)).collect())
        });
        let gotos =
            book.lr.table.rows[state].gotos.iter().map(|&(symbol, to)| (symbol, vec![number(to)]));
        GridRow { key: state.0, label: number(state), cells: actions.chain(gotos).collect() }
    };
    let symbols = subject.terminals.iter().copied().chain(subject.grammar.nonterminals());
    Grid {
        corner: "State",
        columns: symbols.map(|symbol| (symbol, subject.symbol(symbol))).collect(),
        divide: Some(subject.terminals.len()),
        rows: book.states().map(row).collect(),
    }
}

pub fn outcome_name(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Shift => "shift",
        Outcome::Reduce => "reduce",
        Outcome::Error => "error",
    }
}

fn precedence(subject: &Subject, book: &Textbook) -> Option<Section> {
    let grammar = &subject.grammar;
    let row = |&Resolution { state, token, rule, outcome }: &Resolution| {
        let ranked = grammar.rules[rule].precedence?;
        let (own, other) =
            (grammar.symbols[token].precedence?, grammar.symbols[ranked].precedence?);
        let (token, ranked) = (subject.symbol(token), subject.symbol(ranked));
        let why = match own.associativity {
            _ if own.level > other.level => phrase![token.clone(), " binds tighter than ", ranked],
            _ if own.level < other.level => phrase![ranked, " binds tighter than ", token.clone()],
            Associativity::Left => phrase![token.clone(), " is %left"],
            Associativity::Right => phrase![token.clone(), " is %right"],
            _ => phrase![token.clone(), " is %nonassoc"],
        };
        Some(vec![number(state), subject.rule(rule), token, outcome_name(outcome).into(), why])
    };
    let rows = book.lr.table.resolutions.iter().filter_map(row);
    let table = Table::new(&["State", "Rule", "Token", "Choice", "Because"], rows);
    (!table.rows.is_empty())
        .then(|| Section::new("What precedence decided", vec![Block::Table(table)]))
}

/// The canonical LR(1) automaton, for a method that merges its states, unless it is too large.
pub fn canonical<'g>(subject: &'g Subject, book: &Textbook) -> Option<Textbook<'g>> {
    let wanted =
        book.lr.method == automaton::Method::Lalr && book.items.len() <= MAX_STATES_TO_SPLIT;
    wanted.then(|| Textbook::build(&subject.grammar, automaton::Method::Lr1).ok()).flatten()
}

fn merges(subject: &Subject, book: &Textbook) -> Option<Section> {
    let rows = |merged: IdVec<StateId, Vec<StateId>>,
                own: fn(StateId) -> Line,
                other: fn(StateId) -> Line| {
        let several = merged.enumerate().filter(|(_, states)| states.len() > 1);
        several
            .map(|(state, states)| {
                vec![own(state), Line::join(states.iter().copied().map(other), " ")]
            })
            .collect::<Vec<_>>()
    };
    let unlinked = |state: StateId| Line::from(state.to_string());
    let (lalr, rows, other) = match book.lr.method {
        automaton::Method::Lr0 | automaton::Method::Slr => return None,
        automaton::Method::Lalr => {
            let Some(finer) = canonical(subject, book) else {
                let why = "The canonical LR(1) automaton is too large to compare with.";
                return Some(Section::new(
                    "States that LALR merges",
                    vec![Block::Paragraph(why.into())],
                ));
            };
            (
                book.items.len(),
                rows(book.merged(&finer), number, unlinked),
                (automaton::Method::Lr1, finer.items.len()),
            )
        }
        method => {
            let coarser = Textbook::build(&subject.grammar, automaton::Method::Lalr).ok()?;
            (
                coarser.items.len(),
                rows(coarser.merged(book), unlinked, number),
                (method, book.items.len()),
            )
        }
    };
    let (title, states) = (Method::Lr(other.0).title(), other.1);
    let mut section = Section::new("States that LALR merges", Vec::new());
    if rows.is_empty() {
        section.say(format!("None: {title} and LALR(1) both have {}.", counted(states, "state")));
    } else {
        section.say(format!("The {states} states of {title} become {lalr}, by merging those that differ only in lookaheads."));
        section.blocks.push(Block::Table(Table::new(&["LALR(1)", title], rows)));
    }
    Some(section)
}

/// The table with default reductions, and how many numbers it takes in each form.
pub struct Compaction<'g> {
    pub book: Textbook<'g>,
    pub cells: usize,
    pub filled: usize,
    /// The arrays of a table-driven parser.
    pub packed: usize,
}

impl<'g> Compaction<'g> {
    pub fn of(subject: &'g Subject, full: &Textbook) -> Option<Compaction<'g>> {
        let grammar = &subject.grammar;
        let lr = Lr::build(grammar, full.lr.method, DefaultReductions::Most).ok()?;
        let packed = Compact::of(grammar, &lr.clone().pruned().table).entries();
        let filled = |state| {
            full.lr.table.rows[state].actions().len() + full.lr.table.rows[state].gotos.len()
        };
        Some(Compaction {
            book: Textbook::of(grammar, lr),
            cells: full.items.len() * (subject.terminals.len() + grammar.nonterminals().count()),
            filled: full.states().map(filled).sum(),
            packed,
        })
    }
}

fn compacted(subject: &Subject, full: &Textbook) -> Option<Section> {
    let Compaction { book, cells, filled, packed } = Compaction::of(subject, full)?;
    let mut rows: Vec<(Vec<StateId>, &tables::Row)> = Vec::new();
    let mut places = rustc_hash::FxHashMap::default();
    for state in book.states() {
        let row = &book.lr.table.rows[state];
        let place = *places
            .entry((row.exceptions().collect::<Vec<_>>(), row.default))
            .or_insert(rows.len());
        rows.extend((place == rows.len()).then(|| (Vec::new(), row)));
        rows[place].0.push(state);
    }
    let entry = |action: Action| book.entry(action).line(subject);
    let line = |(states, row): &(Vec<StateId>, &tables::Row)| {
        let exception = |(token, action)| phrase![subject.symbol(token), " ", entry(action)];
        let states = Line::join(states.iter().copied().map(number), " ");
        vec![states, entry(row.default_action()), Line::join(row.exceptions().map(exception), ", ")]
    };
    let listed: usize = rows.iter().map(|(_, row)| row.exceptions().count() + 1).sum();
    let table = Table::new(&["States", "Default", "Exceptions"], rows.iter().map(line));
    let mut section = Section::new("The compacted table", vec![Block::Table(table)]);
    let shared = book.items.len() - rows.len();
    section.say(format!(
        "The full table has {cells} cells, {filled} of them filled. With a default in each row, and {} shared, \
         ACTION has {listed} entries. Overlaid by row displacement, ACTION and GOTO take {packed} numbers, \
         counting their indexes and checks.",
        counted(shared, "row"),
    ));
    Some(section)
}
