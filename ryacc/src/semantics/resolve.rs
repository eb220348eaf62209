//! Resolves each `$` and `@` of an action to a place in its rule.

use shared::names::counted;
use shared::{Diagnostic, Diagnostics, IdVec, Sources, Span};
use syntax::code::Snippet;
use syntax::code::references::{self, Reference, Referent};
use syntax::yacc::Word;

use super::{Action, TypeId};
use grammar::model::RuleId;
use grammar::read::Yacc;

/// How far below its rule an action may look.
const MAX_BELOW: usize = 1000;
const MAX_REFERENCES: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// `$$`
    Result,
    /// A position in [`Action::frame`], from 0: `$1` is `Body(0)`.
    Body(usize),
    /// `$0` is `Below(0)`, and `$-1` is `Below(1)`.
    Below(usize),
    /// What one of [`Action::inlined`] gives.
    Inlined(usize),
}

/// One `$...` or `@...`.
#[derive(Clone, Debug)]
pub struct Use {
    pub span: Span,
    pub place: Place,
    pub location: bool,
    pub tag: Option<Word>,
    /// The type of a value, once types are known.
    pub ty: Option<TypeId>,
}

/// For each rule of the grammar as written.
pub fn actions(
    sources: &Sources,
    yacc: &Yacc,
    diagnostics: &mut Diagnostics,
) -> IdVec<RuleId, Option<Action>> {
    let mut count = 0;
    let action = |rule: RuleId| {
        let site = &yacc.sites[rule];
        let frame = || yacc.written().rules[site.host].body[..site.position].to_vec();
        if let Some(built) = site.built {
            let blank = Action::blank(yacc.written().rules[rule].span, frame());
            return Some(Action { built: Some(built), ..blank });
        }
        let code = site.action?;
        let found = references::find(&Snippet::new(sources, code, yacc.spec.language), diagnostics);
        count += found.len();
        if count > MAX_REFERENCES {
            let message =
                format!("the grammar is over the limit of {MAX_REFERENCES} uses of `$` and `@`");
            let is_first = count - found.len() <= MAX_REFERENCES;
            diagnostics.extend(
                is_first
                    .then(|| Diagnostic::error(message).at(Span::new(code.start, code.start + 1))),
            );
            return None;
        }
        let resolve = |reference: Reference| {
            let place = diagnostics.take(place(sources, yacc, rule, &reference))?;
            Some(Use {
                span: reference.span,
                place,
                location: reference.location,
                tag: reference.tag.map(|span| Word { text: sources[span].to_owned(), span }),
                ty: None,
            })
        };
        Some(Action {
            code,
            end: Span::new(code.end - 1, code.end),
            uses: found.into_iter().filter_map(resolve).collect(),
            is_mid_rule: site.host != rule,
            is_predicate: site.is_predicate,
            ..Action::blank(code, frame())
        })
    };
    yacc.written().rules.ids().map(action).collect()
}

fn place(
    sources: &Sources,
    yacc: &Yacc,
    rule: RuleId,
    reference: &Reference,
) -> Result<Place, Diagnostic> {
    let (site, text) = (&yacc.sites[rule], &sources[reference.span]);
    let host = &yacc.written().rules[site.host];
    let error = |message: String| Diagnostic::error(message).at(reference.span);
    let number = match &reference.referent {
        Referent::Result => return Ok(Place::Result),
        Referent::Position(number @ ..=0) if number.unsigned_abs() as usize <= MAX_BELOW => {
            return Ok(Place::Below(number.unsigned_abs() as usize));
        }
        Referent::Position(number) => *number as usize,
        Referent::Name(name) => {
            // A label hides the name of its symbol.
            let labels = yacc.sites[site.host].labels.iter();
            let names: Vec<&str> = (labels.zip([&host.head].into_iter().chain(&host.body)))
                .map(|(label, &symbol)| {
                    label.as_ref().map_or(yacc.written().name(symbol), |label| &label.text)
                })
                .collect();
            let is_mid_rule = site.host != rule;
            let visible = if is_mid_rule { 1..site.position + 2 } else { 0..names.len() };
            match visible.filter(|&at| names[at] == name).collect::<Vec<_>>()[..] {
                [0] => return Ok(Place::Result),
                [at] if at > site.position => return Ok(Place::Result),
                [at] => at,
                [] if names.contains(&name.as_str()) => {
                    return Err(error(format!("`{text}` has no value yet"))
                        .note("a mid-rule action sees only the symbols before it"));
                }
                [] => {
                    let place = text.rfind(name).map(|at| reference.span.start + at);
                    let place = place.map(|start| Span::new(start, start + name.len()));
                    return Err(error(format!("nothing in this rule is called `{name}`"))
                        .suggest_at(place, name, names));
                }
                _ => {
                    let help = format!(
                        "tell them apart with labels, as in `{name}[left]`, or use numbers"
                    );
                    return Err(error(format!("`{text}` could mean several symbols of this rule"))
                        .help(help));
                }
            }
        }
    };
    if number <= site.position {
        return Ok(Place::Body(number - 1));
    }
    let count = counted(site.position, "symbol");
    let error = error(format!("`{text}` is out of range"));
    Err(if site.host == rule {
        error.see(host.span, format!("this rule has {count}"))
    } else {
        error.note(format!("this mid-rule action comes after {count}, and sees only those"))
    })
}

/// The references of an action as its summary wants them, with `$name` known to be `$$` or not.
pub fn references(action: &Action) -> Vec<Reference> {
    let reference = |used: &Use| Reference {
        span: used.span,
        location: used.location,
        tag: used.tag.as_ref().map(|tag| tag.span),
        referent: match used.place {
            Place::Result => Referent::Result,
            Place::Body(at) => Referent::Position(at as i32 + 1),
            Place::Inlined(_) => unreachable!("an action is summarised as it was written"),
            Place::Below(distance) => Referent::Position(-(distance as i32)),
        },
    };
    action.uses.iter().map(reference).collect()
}
