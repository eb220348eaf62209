//! The work behind the answers, in the order in which it is done on paper. The generator takes
//! shorter ways to the same sets, and tests hold the two against each other.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, IdVec};

use super::lr::canonical;
use crate::document::{Block, Line, Section, Table, phrase};
use crate::textbook::{ItemLookaheads, Textbook};
use crate::{Method, Subject};
use grammar::automaton::{self, Item, StateId};
use grammar::model::SymbolId;
use grammar::sets::{Sets, TokenSet};

const MAX_ROWS: usize = 20_000;

pub fn all(subject: &Subject, method: Option<Method>) -> Result<Vec<Section>, Diagnostic> {
    let mut sections = vec![first(subject), follow(subject)];
    if let Some(Method::Lr(method)) = method {
        let book = Textbook::build(&subject.grammar, method)?;
        sections.push(closures(subject, &book));
        match book.lookaheads() {
            Some(all) => sections.push(lookaheads(subject, &book, &all)),
            None if method == automaton::Method::Slr => sections.push(by_follow(subject, &book)),
            None => {}
        }
        sections.extend(merges(subject, &book));
    }
    Ok(sections)
}

fn section(
    title: &str,
    lead: &str,
    header: &[&str],
    rows: impl IntoIterator<Item = Vec<Line>>,
) -> Section {
    let mut rows = rows.into_iter();
    let table = Table::new(header, rows.by_ref().take(MAX_ROWS));
    let mut section =
        Section::new(title, vec![Block::Paragraph(Line::marked(lead)), Block::Table(table)]);
    if rows.next().is_some() {
        section.say(format!("Only the first {MAX_ROWS} steps are shown."));
    }
    section
}

/// Calls `pass` until it adds no row, and numbers the rows by their pass.
fn passes(mut pass: impl FnMut(&mut Vec<Vec<Line>>)) -> Vec<Vec<Line>> {
    let mut rows = Vec::new();
    for number in 1.. {
        let first = rows.len();
        pass(&mut rows);
        if rows.len() == first {
            rows.push(vec![number.to_string().into(), "adds nothing".into()]);
            break;
        }
        rows[first..].iter_mut().for_each(|row| row.insert(0, number.to_string().into()));
        if rows.len() > MAX_ROWS {
            break;
        }
    }
    rows
}

/// Adds `tokens` to `set`, and gives those that are new.
fn gain(set: &mut TokenSet, mut tokens: TokenSet) -> TokenSet {
    tokens.difference_with(set);
    set.union_with(&tokens);
    tokens
}

fn set_of(subject: &Subject, kind: &str, symbols: &[SymbolId]) -> Line {
    Line::code(format!("{kind}({})", subject.string(symbols)))
}

fn first(subject: &Subject) -> Section {
    let grammar = &subject.grammar;
    let own = |symbol| TokenSet::of(grammar, grammar.is_terminal(symbol).then_some(symbol));
    let (nullable, first) =
        (IdVec::filled(false, grammar.symbols.len()), grammar.symbols.ids().map(own).collect());
    let mut sets = Sets { nullable, first, follow: IdVec::new() };
    let rows = passes(|rows| {
        for (id, rule) in grammar.rules.enumerate().skip(1) {
            let (tokens, is_nullable) = sets.first_of(grammar, &rule.body);
            let new = gain(&mut sets.first[rule.head], tokens);
            let is_newly_nullable =
                is_nullable && !std::mem::replace(&mut sets.nullable[rule.head], true);
            if is_newly_nullable || !new.is_empty() {
                let set = set_of(subject, "FIRST", &[rule.head]);
                rows.push(vec![subject.rule(id), set, subject.set(&new, is_newly_nullable)]);
            }
        }
    });
    let lead = "Each rule gives its head what its body can start with, as far as that is known. \
        The passes go on until one adds nothing.";
    section("FIRST, pass by pass", lead, &["Pass", "Rule", "Set", "Gains"], rows)
}

fn follow(subject: &Subject) -> Section {
    let grammar = &subject.grammar;
    let mut follow = IdVec::filled(TokenSet::empty(grammar), grammar.symbols.len());
    follow[grammar.start()].insert(SymbolId::END);
    let set = set_of(subject, "FOLLOW", &[grammar.start()]);
    let start = vec!["0".into(), Line::default(), set, Line::code("$"), "the start symbol".into()];
    let rows = passes(|rows| {
        for (id, rule) in grammar.rules.enumerate().skip(1) {
            for (at, &symbol) in
                rule.body.iter().enumerate().filter(|&(_, &it)| !grammar.is_terminal(it))
            {
                let rest = &rule.body[at + 1..];
                let (next, may_end) = subject.sets.first_of(grammar, rest);
                let inherited =
                    may_end.then(|| (follow[rule.head].clone(), "FOLLOW", vec![rule.head]));
                for (tokens, kind, of) in
                    [(next, "FIRST", rest.to_vec())].into_iter().chain(inherited)
                {
                    let new = gain(&mut follow[symbol], tokens);
                    if !new.is_empty() {
                        let set = set_of(subject, "FOLLOW", &[symbol]);
                        rows.push(vec![
                            subject.rule(id),
                            set,
                            subject.set(&new, false),
                            set_of(subject, kind, &of),
                        ]);
                    }
                }
            }
        }
    });
    let lead = "In `A -> α B β`, `B` gains FIRST(`β`), and FOLLOW(`A`) too if `β` can be empty.";
    let header = ["Pass", "Rule", "Set", "Gains", "From"];
    section("FOLLOW, pass by pass", lead, &header, [start].into_iter().chain(rows))
}

fn items(subject: &Subject, items: impl IntoIterator<Item = Item>) -> Line {
    Line::join(items.into_iter().map(|item| subject.item(item)), ";  ")
}

fn closures(subject: &Subject, book: &Textbook) -> Section {
    let grammar = &subject.grammar;
    let rows = |state: StateId| {
        let own = &book.items[state];
        let kernel = items(subject, book.kernel(state).iter().copied());
        let mut rows = vec![vec![subject.state(state), "its kernel".into(), kernel]];
        let mut closed = FxHashSet::default();
        let nonterminals = own.iter().filter_map(|item| item.next_symbol(grammar));
        for symbol in nonterminals.filter(|&it| !grammar.is_terminal(it) && closed.insert(it)) {
            let added = grammar.rules_of(symbol).iter().map(|&rule| Item { rule, dot: 0 });
            let step = phrase!["closure, for • ", subject.symbol(symbol)];
            rows.push(vec![Line::default(), step, items(subject, added)]);
        }
        for (symbol, to) in book.transitions(state) {
            let age = if book.parents[to] == Some(state) { ", new" } else { "" };
            let step = phrase!["goto on ", subject.symbol(symbol), ": ", subject.state(to), age];
            let moved = own.iter().filter(|item| item.next_symbol(grammar) == Some(symbol));
            rows.push(vec![
                Line::default(),
                step,
                items(subject, moved.map(|item| item.advanced())),
            ]);
        }
        rows
    };
    let lead = "Closure adds the rules of each nonterminal that follows a dot. Goto moves the dot over one \
        symbol, which gives the kernel of a state.";
    section("Closure and goto", lead, &["State", "Step", "Items"], book.states().flat_map(rows))
}

fn by_follow(subject: &Subject, book: &Textbook) -> Section {
    let rows = book.states().flat_map(|state| {
        let rules = &book.lr.automaton.states[state].reductions;
        rules.iter().zip(&book.lr.lookaheads[state]).map(move |(&rule, tokens)| {
            let from = set_of(subject, "FOLLOW", &[subject.grammar.rules[rule].head]);
            vec![subject.state(state), subject.rule(rule), subject.set(tokens, false), from]
        })
    });
    let lead = "SLR reduces by a complete item on every token that can follow its head.";
    section("How lookaheads arise", lead, &["State", "Reduces by", "On", "From"], rows)
}

fn lookaheads(subject: &Subject, book: &Textbook, all: &ItemLookaheads) -> Section {
    let grammar = &subject.grammar;
    let row = |(state, item): (StateId, Item)| {
        let (&symbol, rest) =
            item.rest(grammar).split_first().filter(|it| !grammar.is_terminal(*it.0))?;
        let (first, may_end) = subject.sets.first_of(grammar, rest);
        let passed =
            if may_end { subject.set(all.get(state, item), false) } else { Line::default() };
        Some(vec![
            subject.state(state),
            subject.item(item),
            subject.symbol(symbol),
            subject.set(&first, false),
            passed,
        ])
    };
    let items =
        book.states().flat_map(|state| book.items[state].iter().map(move |&it| (state, it)));
    let lead = "`A -> α • B β` gives the items of `B` the tokens of FIRST(`β`), and passes its own lookaheads on if \
        `β` can be empty. Goto carries an item's lookaheads along.";
    let header = ["State", "Item", "Gives to", "FIRST of the rest", "Passed on"];
    section("How lookaheads arise", lead, &header, items.filter_map(row))
}

fn merges(subject: &Subject, book: &Textbook) -> Option<Section> {
    let finer = canonical(subject, book)?;
    let (merged, whole, parts) = (book.merged(&finer), book.lookaheads()?, finer.lookaheads()?);
    let (whole, parts) = (&whole, &parts);
    let rows =
        merged.enumerate().filter(|(_, states)| states.len() > 1).flat_map(|(state, states)| {
            book.kernel(state).iter().map(move |&item| {
                let part = |&it: &StateId| {
                    phrase![format!("{it}: "), subject.set(parts.get(it, item), false)]
                };
                let each = Line::join(states.iter().map(part), ";  ");
                vec![
                    subject.state(state),
                    subject.item(item),
                    each,
                    subject.set(whole.get(state, item), false),
                ]
            })
        });
    let lead = "LR(1) states with the same items become one, in which each item has all of its lookaheads.";
    let header = ["LALR(1)", "Kernel item", "In each LR(1) state", "Together"];
    Some(section("How states merge", lead, &header, rows))
        .filter(|_| finer.items.len() > book.items.len())
}
