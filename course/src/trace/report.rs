//! A trace as a document.

use shared::names::counted;

use super::run::{Count, Move, Outcome, SyntaxError, Token};
use super::{Order, Settings, derivation};
use crate::EMPTY;
use crate::document::{Block, Document, Line, Section, Table, phrase};
use crate::tree::Tree;
use crate::{Format, Method, Subject};

pub fn document(subject: &Subject, outcome: &Outcome, settings: Settings) -> Document {
    let mut sections: Vec<Section> = tokens(outcome).into_iter().collect();
    sections.extend((!outcome.moves.is_empty()).then(|| moves(subject, outcome, settings.method)));
    if outcome.is_derived() {
        let order = settings.order.unwrap_or(Order::of(settings.method));
        sections.push(derivations(subject, &outcome.trees, order));
    }
    if outcome.finished {
        let many = outcome.trees.len() > 1;
        let caption = |index: usize| {
            if many { format!("Tree {}", index + 1).into() } else { Line::default() }
        };
        let trees =
            outcome.trees.iter().enumerate().map(|(index, tree)| (caption(index), tree.clone()));
        sections.push(Section::new(
            if many { "Parse trees" } else { "Parse tree" },
            vec![Block::Trees(trees.collect())],
        ));
    }
    sections.push(result(outcome));
    // The general parser is asked how many trees there are, so a page starts with the answer.
    if settings.method == Method::General && settings.format == Format::Html {
        sections.reverse();
    }
    Document { title: format!("{}: {} trace", subject.name, settings.method.title()), sections }
}

/// Only for tokens that a scanner found.
fn tokens(outcome: &Outcome) -> Option<Section> {
    let row = |token: &Token| {
        Some(vec![
            format!("{}:{}", token.line, token.column).into(),
            Line::code(&token.name),
            Line::code(token.text.as_ref()?),
        ])
    };
    let table = Table::new(&["At", "Token", "Text"], outcome.tokens.iter().filter_map(row));
    (!table.rows.is_empty()).then(|| Section::new("Tokens", vec![Block::Table(table)]))
}

fn moves(subject: &Subject, outcome: &Outcome, method: Method) -> Section {
    let is_lr = matches!(method, Method::Lr(_));
    let row = |(index, step): (usize, &Move)| {
        let hidden = (step.height > step.stack.len()).then(|| "...".to_owned());
        let states = step.stack.iter().filter_map(|slot| slot.state).map(|state| state.to_string());
        let states: Vec<String> = hidden.clone().into_iter().chain(states).collect();
        let mut symbols: Vec<String> =
            step.stack.iter().map(|slot| subject.name(slot.symbol).to_owned()).collect();
        if let Some(length) = step.act.handle {
            let handle = symbols.split_off(symbols.len() - length);
            symbols.push(format!(
                "«{}»",
                if length == 0 { EMPTY.to_owned() } else { handle.join(" ") }
            ));
        }
        symbols.splice(0..0, hidden);
        if Order::of(method) == Order::Leftmost {
            symbols.reverse();
        }
        let mut input: Vec<&str> =
            step.input.iter().map(|&token| outcome.tokens[token].name.as_str()).collect();
        input.extend((step.remaining > input.len()).then_some("..."));

        let mut cells = vec![Line::from((index + 1).to_string())];
        cells.extend(is_lr.then(|| states.join(" ").into()));
        cells.extend([Line::code(symbols.join(" ")), Line::code(input.join(" "))]);
        cells.extend(
            (method != Method::Backtrack)
                .then(|| Line::code(step.act.entry.clone().unwrap_or_default())),
        );
        cells.push(step.act.text.clone());
        cells
    };
    let header: &[&str] = match method {
        Method::Lr(_) => &["", "States", "Stack", "Input", "Entry", "Action"],
        Method::Backtrack => &["", "Stack", "Input", "Action"],
        _ => &["", "Stack", "Input", "Entry", "Action"],
    };
    let right = header.iter().position(|&title| title == "Input");
    Section::new(
        "Moves",
        vec![Block::Table(Table {
            right,
            ..Table::new(header, outcome.moves.iter().enumerate().map(row))
        })],
    )
}

fn derivations(subject: &Subject, trees: &[Tree], order: Order) -> Section {
    let title =
        if order == Order::Leftmost { "Leftmost derivation" } else { "Rightmost derivation" };
    let mut section =
        Section::new(format!("{title}{}", if trees.len() > 1 { "s" } else { "" }), Vec::new());
    for (index, tree) in trees.iter().enumerate() {
        if trees.len() > 1 {
            section.say(format!("Of tree {}:", index + 1));
        }
        let row = |(rule, form): (Option<_>, Vec<&str>)| {
            let form = Line::code(if form.is_empty() { EMPTY.to_owned() } else { form.join(" ") });
            let by = rule
                .map(|rule| phrase![format!("({}) ", subject.number(rule)), subject.rule(rule)]);
            vec![if rule.is_some() { "=>" } else { "" }.into(), form, by.unwrap_or_default()]
        };
        section.blocks.push(Block::Table(Table::new(
            &[],
            derivation::derive(tree, order).into_iter().map(row),
        )));
    }
    section
}

fn result(outcome: &Outcome) -> Section {
    let errors = counted(outcome.errors.len(), "error");
    let shown = match outcome.trees.len() {
        1 => "1 is shown".to_owned(),
        count => format!("{count} are shown"),
    };
    let verdict = match outcome.count {
        Some(Count::Exactly(1)) => "Accepted, with 1 parse tree.".to_owned(),
        Some(Count::Exactly(count)) if count == outcome.trees.len() as u64 => {
            format!("Accepted, with {count} parse trees: the input is ambiguous.")
        }
        Some(Count::Exactly(count)) => {
            format!("Accepted, with {count} parse trees, of which {shown}: the input is ambiguous.")
        }
        Some(Count::Vast) => format!(
            "Accepted, with over {} parse trees, of which {shown}: the input is ambiguous.",
            u64::MAX
        ),
        Some(Count::Endless) => format!(
            "Accepted, with infinitely many parse trees, of which {shown}: a nonterminal derives itself."
        ),
        None if outcome.accepted() => "Accepted.".to_owned(),
        None if outcome.finished => format!("Reached the end, with {errors}."),
        None => format!("Rejected: stopped with {errors}."),
    };
    let item = |error: &SyntaxError| {
        let token = &outcome.tokens[error.token];
        let remedy = error.remedy().map(|remedy| phrase!["; ", remedy]).unwrap_or_default();
        phrase![format!("{}:{}: ", token.line, token.column), error.message.clone(), remedy]
    };
    Section::new(
        "Result",
        vec![
            Block::Paragraph(verdict.into()),
            Block::List(outcome.errors.iter().map(item).collect()),
        ],
    )
}
