//! Decides what is inlined in a `.y` file, and refuses what cannot be.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Diagnostics, Sources, Span};
use syntax::code::Snippet;
use syntax::code::references::{self, Reference, Referent};

use super::Yacc;
use crate::expand::inline::{self, Inlining};
use crate::model::{Grammar, RuleId, SymbolId};

/// Takes a `yacc` whose grammar is still as written. None if that is the parser's too.
pub fn of(sources: &Sources, yacc: &Yacc) -> Result<Option<(Grammar, Inlining)>, Diagnostic> {
    let Yacc { grammar, sites, .. } = yacc;
    let is_inline = |symbol: SymbolId| grammar.instance(symbol).is_some_and(|it| it.is_inline);
    // Top-down, inlining settles nothing, and would give alternatives the same start.
    if yacc.options.descent || !grammar.nonterminals().any(is_inline) {
        return Ok(None);
    }
    let mut held = FxHashSet::default();
    for id in grammar.own_rules() {
        let (site, host) = (&sites[id], &grammar.rules[sites[id].host]);
        let is_inside = is_inline(host.head);
        if !is_inside && !host.body.iter().copied().any(is_inline) {
            continue;
        }
        let code = site.action.map(|code| Snippet::new(sources, code, yacc.spec.language));
        let found = code.map(|code| references::find(&code, &mut Diagnostics::new()));
        let found = found.unwrap_or_default();
        check(sources, yacc, id, is_inside, &found)?;
        let labels = &sites[site.host].labels[1..];
        let is_read = |&at: &usize| {
            found.iter().filter(|it| !it.location).any(|it| match &it.referent {
                Referent::Position(number) => *number as usize == at + 1,
                Referent::Name(name) => labels[at].as_ref().is_some_and(|it| it.text == *name),
                Referent::Result => false,
            })
        };
        // A predicate can fail, and so must come after every action before it.
        let early =
            (0..site.position).filter(|at| site.is_predicate || (site.host != id && is_read(at)));
        held.extend(early.map(|at| (site.host, at)));
    }
    inline::inline(grammar, &is_inline, &|rule, at| held.contains(&(rule, at))).map(Some)
}

/// For a rule that is inlined if `is_inside`, and else has others inlined into it.
fn check(
    sources: &Sources,
    yacc: &Yacc,
    id: RuleId,
    is_inside: bool,
    references: &[Reference],
) -> Result<(), Diagnostic> {
    let (rule, site) = (&yacc.grammar.rules[id], &yacc.sites[id]);
    let refuse = |span: Span, what: &str, help: &str| {
        let place =
            if is_inside { "an `%inline` rule" } else { "a rule that uses an `%inline` one" };
        Err(Diagnostic::error(format!("{what} is not supported in {place}")).at(span).help(help))
    };
    let below = references.iter().find(|it| matches!(it.referent, Referent::Position(..=0)));
    let settles =
        rule.settling.dprec.map(|it| it.1).or(rule.settling.merge.as_ref().map(|it| it.span));
    let decides = site.action.filter(|_| site.is_predicate && site.host == id);
    let elsewhere = "put it in the rule that uses this one";
    match (rule.expectations.first(), below, settles, decides) {
        (Some(expectation), ..) => {
            let help = "it becomes several rules; count their conflicts before the first `%%`";
            refuse(expectation.span, "`%expect`", help)
        }
        _ if !is_inside => Ok(()),
        (_, Some(below), ..) => {
            let help = "use the value in the rule that has it, or remove the `%inline`";
            refuse(below.span, &format!("`{}`", &sources[below.span]), help)
        }
        (_, _, Some(span), _) => refuse(span, "`%dprec` or `%merge`", elsewhere),
        (.., Some(span)) => refuse(span, "a predicate at the end", elsewhere),
        _ => Ok(()),
    }
}
