//! `explain`: what a student works out on paper before parsing anything.

mod classes;
pub(super) mod conflicts;
mod json;
pub(super) mod lr;
pub(super) mod relations;
pub(super) mod top_down;

use shared::Diagnostic;

use super::document::{Block, Document, Line, Section, Table, phrase};
use super::operator::Relations;
use super::textbook::Textbook;
use super::{Format, Method, Subject, dot, html, render};
use classes::Verdict;
use grammar::topdown::Ll1;

/// Without a method, tells which classes the grammar is in. `method` must be one that has a table.
pub fn explain(
    subject: &Subject,
    method: Option<Method>,
    format: Format,
) -> Result<String, Diagnostic> {
    Ok(match format {
        Format::Json => format!("{:#}\n", json::explain(subject, method)?),
        Format::Text => render::text(&document(subject, method, false)?),
        Format::Markdown => render::markdown(&document(subject, method, false)?),
        Format::Html => html::page(&document(subject, method, true)?),
        Format::Dot => match method.unwrap_or(subject.own_method()) {
            Method::Lr(method) => {
                dot::automaton(subject, &Textbook::build(&subject.grammar, method)?)
            }
            Method::Operator => dot::relations(subject, &relations::required(subject)?),
            _ => dot::diagrams(subject),
        },
    })
}

/// A `page` has figures, and without a method it has both the LR and the LL(1) table.
fn document(subject: &Subject, method: Option<Method>, page: bool) -> Result<Document, Diagnostic> {
    let mut sections = vec![rules(subject, method)];
    if method.is_none() {
        sections.push(classes(subject, &classes::classify(subject)?)?);
    }
    sections.push(top_down::sets(subject));
    let table = Ll1::of(&subject.grammar, &subject.sets);
    if matches!(method, None | Some(Method::Ll1)) {
        sections.extend([top_down::predict(subject, &table), top_down::obstacles(subject)]);
    }
    let methods = match method {
        None if page => vec![Method::Lr(subject.written.options.method), Method::Ll1],
        _ => method.into_iter().collect(),
    };
    for method in methods {
        match method {
            Method::Lr(method) => sections.extend(lr::sections(
                subject,
                &Textbook::build(&subject.grammar, method)?,
                page,
            )),
            Method::Operator => {
                sections.extend(relations::sections(subject, Relations::of(subject)))
            }
            _ => {
                sections.extend([top_down::table(subject, &table), conflicts::ll1(subject, &table)])
            }
        }
    }
    sections.extend(page.then(|| html::diagrams(subject)));
    let title = method
        .map_or(subject.name.clone(), |method| format!("{}: {}", subject.name, method.title()));
    Ok(Document { title, sections })
}

/// Rule 0, which augments the grammar, is shown only where an LR automaton may be.
pub(super) fn rules(subject: &Subject, method: Option<Method>) -> Section {
    let grammar = &subject.grammar;
    let row = |rule| {
        (
            Some(subject.anchor(rule)),
            vec![subject.number(rule).to_string().into(), linked(subject, rule)],
        )
    };
    let table = Table {
        header: Vec::new(),
        rows: grammar
            .rules
            .ids()
            .skip(usize::from(!matches!(method, None | Some(Method::Lr(_)))))
            .map(row)
            .collect(),
        right: Some(0),
    };
    let terminals = phrase![
        "Terminals: ",
        Line::join(subject.terminals.iter().map(|&token| subject.symbol(token)), " ")
    ];
    Section::new("Rules", vec![Block::Table(table), Block::Paragraph(terminals)])
}

/// A rule whose nonterminals are links.
fn linked(subject: &Subject, rule: grammar::model::RuleId) -> Line {
    let mut line = phrase![
        subject.symbol(subject.grammar.rules[rule].head),
        Line::code(format!(" {}", subject.arrow))
    ];
    for &symbol in subject.body(rule) {
        line.0.extend(phrase![Line::code(" "), subject.symbol(symbol)].0);
    }
    if subject.body(rule).is_empty() { phrase![line, Line::code(" ε")] } else { line }
}

fn classes(subject: &Subject, verdicts: &[Verdict]) -> Result<Section, Diagnostic> {
    let mut section =
        Section::new("Classes", vec![Block::List(verdicts.iter().map(Verdict::line).collect())]);
    let method = subject.written.options.method;
    let table = Textbook::build(&subject.grammar, method)?.lr.table;
    if !table.resolutions.is_empty() {
        let left = shared::names::counted(table.conflicts.len(), "conflict");
        let title = Method::Lr(method).title();
        section.say(format!("That is for the rules alone. With the declared precedence, the {title} table has {left}."));
    }
    Ok(section)
}
