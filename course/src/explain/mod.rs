//! `explain`: what a student works out on paper before parsing anything.

mod classes;
pub(super) mod conflicts;
mod json;
pub(super) mod lr;
pub(super) mod relations;
mod steps;
pub(super) mod top_down;

use shared::{Diagnostic, Id};

use super::document::{Block, Document, Line, Section, Table, phrase};
use super::operator::Relations;
use super::textbook::Textbook;
use super::{Format, Method, Subject, dot, html};
use classes::Verdict;
use grammar::automaton::StateId;
use grammar::topdown::Ll1;

/// A page has the worked steps of a grammar of up to so many rules without being asked.
const MAX_RULES_WORKED: usize = 30;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// One that has a table. Without it, `explain` tells which classes the grammar is in.
    pub method: Option<Method>,
    pub format: Format,
    /// Whether to show how the sets and the states come about.
    pub steps: bool,
    /// For an LR automaton in `dot`: whether to leave closures out.
    pub kernels: bool,
    /// Likewise: the state to show alone with its neighbours.
    pub around: Option<usize>,
}

impl Settings {
    pub fn new(method: Option<Method>, format: Format) -> Settings {
        Settings { method, format, steps: false, kernels: false, around: None }
    }
}

pub fn explain(subject: &Subject, settings: Settings) -> Result<String, Diagnostic> {
    let Settings { method, format, kernels, around, .. } = settings;
    Ok(match (format, method.unwrap_or(subject.own_method())) {
        (Format::Dot, Method::Lr(method)) => {
            let book = Textbook::build(&subject.grammar, method)?;
            if let Some(state) = around.filter(|&state| state >= book.items.len()) {
                let last = book.items.len() - 1;
                return Err(Diagnostic::error(format!(
                    "there is no state {state}; the last is {last}"
                )));
            }
            dot::automaton(subject, &book, kernels, around.map(StateId::new))
        }
        _ if kernels || around.is_some() => {
            return Err(Diagnostic::error(
                "`--kernels` and `--around` are for an LR method with `--format dot`",
            ));
        }
        (Format::Dot | Format::Svg, _) if settings.steps => {
            return Err(Diagnostic::error("`--steps` needs text, markdown, html or json"));
        }
        (Format::Dot, Method::Operator) => dot::relations(subject, &relations::required(subject)?),
        (Format::Dot, _) => dot::diagrams(subject),
        (Format::Svg, _) => html::railroad::drawing(subject),
        (Format::Json, _) => {
            let mut all = json::explain(subject, method)?;
            if settings.steps {
                all["steps"] = json::steps(&steps::all(subject, method)?);
            }
            format!("{all:#}\n")
        }
        _ => format.render(&document(subject, settings)?)?,
    })
}

/// A page has figures, and without a method it has both the LR and the LL(1) table.
fn document(subject: &Subject, settings: Settings) -> Result<Document, Diagnostic> {
    let (method, page) = (settings.method, settings.format == Format::Html);
    let mut sections = vec![rules(subject, method)];
    // In a terminal, the warnings themselves stand just above.
    sections.extend(reading(subject).filter(|_| settings.format != Format::Text));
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
    if settings.steps {
        sections.extend(steps::all(subject, method)?);
    } else if page && subject.grammar.rules.len() <= MAX_RULES_WORKED {
        let method = method.unwrap_or(Method::Lr(subject.written.options.method));
        sections.extend(steps::all(subject, Some(method))?.into_iter().map(Section::folded));
    }
    if page {
        sections.extend([html::railroad::section(subject), html::diagrams(subject).folded()]);
    }
    let title = method
        .map_or(subject.name.clone(), |method| format!("{}: {}", subject.name, method.title()));
    Ok(Document { title, sections })
}

/// The guesses that the rules rest on, if there are any.
pub(super) fn reading(subject: &Subject) -> Option<Section> {
    let remarks = Vec::from_iter(subject.written.remarks.iter().map(|it| Line::marked(it)));
    (!remarks.is_empty())
        .then(|| Section::new("How the grammar was read", vec![Block::List(remarks)]))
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
