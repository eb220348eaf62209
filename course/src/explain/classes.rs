//! Which classes a grammar is in, and for each that it misses, one reason.
//!
//! A class is a matter of the rules alone, so precedence is left out of account.

use shared::Diagnostic;
use shared::names::counted;

use super::conflicts;
use crate::document::{Line, phrase};
use crate::operator::{self, Relations};
use crate::textbook::Textbook;
use crate::{Method, Subject};
use grammar::automaton::Method::{Ielr, Lalr, Lr0, Lr1, Slr};
use grammar::model::Grammar;
use grammar::topdown::Ll1;

/// A canonical LR(1) automaton is not built for show if the LALR one has more states than this.
pub const MAX_STATES_TO_SPLIT: usize = 1000;

#[derive(Clone, Debug)]
pub struct Verdict {
    /// None for the class of unambiguous grammars.
    pub method: Option<Method>,
    /// None if it is not known.
    pub member: Option<bool>,
    pub states: Option<usize>,
    pub conflicts: Option<usize>,
    pub reason: Option<Line>,
}

impl Verdict {
    /// Yes, unless there is an `objection`.
    fn new(method: Option<Method>, objection: Option<Line>) -> Verdict {
        Verdict {
            method,
            member: Some(objection.is_none()),
            states: None,
            conflicts: None,
            reason: objection,
        }
    }

    fn unknown(method: Option<Method>, why: impl Into<Line>) -> Verdict {
        Verdict { member: None, ..Verdict::new(method, Some(why.into())) }
    }

    pub fn key(&self) -> &'static str {
        self.method.map_or("unambiguous", Method::flag)
    }

    /// "SLR(1)? no (10 states, 1 conflict): after ..."
    pub fn line(&self) -> Line {
        let answer = self.member.map_or("unknown", |member| if member { "yes" } else { "no" });
        let states = self.states.map(|count| counted(count, "state"));
        let conflicts =
            self.conflicts.filter(|&count| count > 0).map(|count| counted(count, "conflict"));
        let counts: Vec<String> = states.into_iter().chain(conflicts).collect();
        let counts =
            if counts.is_empty() { String::new() } else { format!(" ({})", counts.join(", ")) };
        let reason = self.reason.clone().map(|reason| phrase![": ", reason]).unwrap_or_default();
        phrase![
            format!("{}? {answer}{counts}", self.method.map_or(self.key(), Method::title)),
            reason
        ]
    }
}

pub fn classify(subject: &Subject) -> Result<Vec<Verdict>, Diagnostic> {
    let mut bare = subject.grammar.clone();
    bare.symbols.iter_mut().for_each(|symbol| symbol.precedence = None);
    let judge = |method| Textbook::build(&bare, method).map(|book| bottom_up(subject, &book));
    let book = Textbook::build(&bare, Lalr)?;
    let mut lalr = bottom_up(subject, &book);
    let ambiguity = ambiguity(subject, &bare, &book);

    let class = Some(Method::Lr(Lr1));
    let canonical = (book.items.len() <= MAX_STATES_TO_SPLIT).then(|| judge(Lr1).ok()).flatten();
    let lr1 = canonical.unwrap_or_else(|| match &ambiguity {
        _ if lalr.member == Some(true) => Verdict::new(class, None),
        Some(_) => Verdict::new(class, Some("it is ambiguous".into())),
        // IELR(1) has a conflict exactly if canonical LR(1) has one.
        None => judge(Ielr).map_or_else(
            |limit| Verdict::unknown(class, limit.message),
            |ielr| Verdict::new(class, ielr.reason),
        ),
    });
    let unambiguous = match (lr1.member, ambiguity) {
        (Some(true), _) => {
            lalr.reason =
                lalr.reason.map(|reason| phrase![reason, ", as two LR(1) states were merged"]);
            Verdict::new(None, None)
        }
        (_, Some(proof)) => Verdict::new(None, Some(proof)),
        (_, None) => Verdict::unknown(
            None,
            "no input with two trees was found, and no test can rule one out",
        ),
    };
    Ok(vec![
        top_down(subject),
        judge(Lr0)?,
        judge(Slr)?,
        lalr,
        lr1,
        by_operators(subject),
        unambiguous,
    ])
}

fn top_down(subject: &Subject) -> Verdict {
    let table = Ll1::of(&subject.grammar, &subject.sets);
    let reason = table.conflicts().next().map(|conflict| conflicts::ll1_reason(subject, conflict));
    Verdict {
        conflicts: Some(table.conflicts().count()),
        ..Verdict::new(Some(Method::Ll1), reason)
    }
}

fn bottom_up(subject: &Subject, book: &Textbook) -> Verdict {
    let cells = &book.lr.table.conflicts;
    let reason = cells.first().map(|conflict| conflicts::lr_reason(subject, book, conflict));
    let verdict = Verdict::new(Some(Method::Lr(book.lr.method)), reason);
    Verdict { states: Some(book.items.len()), conflicts: Some(cells.len()), ..verdict }
}

fn by_operators(subject: &Subject) -> Verdict {
    let class = Some(Method::Operator);
    match Relations::of_rules(subject) {
        Err(reason) => Verdict::new(class, Some(reason)),
        Ok(relations) => {
            let first = relations.conflicts().next();
            let reason = first.map(|(a, b, cell)| operator::conflict_reason(subject, a, b, cell));
            Verdict {
                conflicts: Some(relations.conflicts().count()),
                ..Verdict::new(class, reason)
            }
        }
    }
}

/// The shortest input with two trees that the search for examples finds.
fn ambiguity(subject: &Subject, bare: &Grammar, book: &Textbook) -> Option<Line> {
    let causes = grammar::conflicts::explain(bare, &book.lr);
    let examples =
        causes.iter().flat_map(|cause| &cause.choices).filter_map(|choice| choice.example.as_ref());
    let proofs = examples.filter_map(|example| Some(&example.ambiguity()?.readings[0].tokens));
    let shortest = proofs.min_by_key(|tokens| tokens.len())?;
    Some(phrase![Line::code(subject.string(shortest)), " has two parse trees"])
}
