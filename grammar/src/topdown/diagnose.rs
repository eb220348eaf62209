//! Why a grammar cannot become a recursive-descent parser, and the rewrite that would help.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use shared::Diagnostic;
use shared::names::counted;

use super::rewrite::{self, Notation, Rewrites};
use super::{Conflict, Ll1, obstacles, starts_with};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::read::Options;
use crate::read::options::Recover;
use crate::sets::Sets;

const MAX_NAMED: usize = 8;
/// Nonterminals that get an error of their own.
const MAX_REPORTED: usize = 100;

/// With no errors from here, a descent parser ends on every input, and has one rule for each cell.
pub fn diagnose(grammar: &Grammar, options: &Options) -> Vec<Diagnostic> {
    let mut found = unsupported(grammar, options);
    let sets = Sets::of(grammar);
    let table = Ll1::of(grammar, &sets);
    let conflicts: Vec<Conflict> = table.conflicts().collect();
    let recursions = obstacles::left_recursion(grammar, &sets.nullable);
    // One rule reads the token and the others are empty, as with a dangling else.
    let is_mild = |conflict: &Conflict| {
        conflict
            .rules
            .iter()
            .filter(|&&rule| starts_with(grammar, &sets, rule, conflict.token))
            .count()
            == 1
            && conflict.rules.len() == 2
    };
    let all_mild = recursions.is_empty() && conflicts.iter().all(is_mild);
    if let Some((expected, span)) = options.expect.filter(|_| all_mild) {
        if expected == conflicts.len() {
            return found;
        }
        let message =
            format!("{}, but {expected} expected", counted(conflicts.len(), "LL(1) conflict"));
        found.push(Diagnostic::error(message).at(span));
    }

    let prefixes = obstacles::common_prefixes(grammar);
    let both = Rewrites { left_recursion: true, left_factor: true };
    let rewritten = LazyCell::new(|| {
        Rewritten::of(rewrite::apply(&grammar.with_plain_names(), Notation::Yacc, both).ok()?)
    });
    for cells in conflicts.chunk_by(|a, b| a.head == b.head).take(MAX_REPORTED) {
        let (head, error) = (cells[0].head, report(grammar, &sets, cells));
        let group = recursions.iter().map(|found| &found.group).find(|group| group.contains(&head));
        let has_prefix = prefixes.iter().any(|common| common.head == head);
        let advise = |what: &str, family: &[SymbolId]| match &*rewritten {
            Some(rewritten) => rewritten.advice(what, grammar, family),
            None => format!("{what}; `ryacc transform` does that"),
        };
        found.push(error.help(match group {
            Some(group) => advise("remove the left recursion", group),
            None if has_prefix => advise("factor out the common prefix", &[head]),
            None if cells.iter().all(is_mild) => format!(
                "to give the token to the rule that reads it, as an `else` goes to the nearest `if`, declare `%expect {}`",
                conflicts.iter().filter(|conflict| is_mild(conflict)).count()
            ),
            None if cells.iter().any(|cell| cell.rules.iter().all(|&rule| !starts_with(grammar, &sets, rule, cell.token))) => {
                "let only one alternative be empty".to_owned()
            }
            None => "move the nonterminals that these alternatives start with into them, until the shared start shows; then `ryacc transform --left-factor` factors it out".to_owned(),
        }));
    }
    found
}

fn report(grammar: &Grammar, sets: &Sets, cells: &[Conflict]) -> Diagnostic {
    let name = grammar.name(cells[0].head);
    let message =
        format!("the grammar is not LL(1): `{name}` has {}", counted(cells.len(), "conflict"));
    let rules: BTreeSet<RuleId> = cells.iter().flat_map(|cell| cell.rules).copied().collect();
    let label = |error: Diagnostic, rule: RuleId| {
        let tokens = cells.iter().filter(|cell| cell.rules.contains(&rule)).map(|cell| cell.token);
        let (first, follow): (Vec<_>, Vec<_>) =
            tokens.partition(|&token| starts_with(grammar, sets, rule, token));
        let parts = [(first, "can start with"), (follow, "can be empty before")]
            .into_iter()
            .filter(|(tokens, _)| !tokens.is_empty());
        let part = |(tokens, verb): (Vec<SymbolId>, &str)| {
            let names = tokens.iter().take(MAX_NAMED).map(|&token| grammar.name(token));
            let names: Vec<&str> =
                names.chain((tokens.len() > MAX_NAMED).then_some("...")).collect();
            format!("{verb} {}", names.join(" "))
        };
        let text = format!("this {}", parts.map(part).collect::<Vec<_>>().join(", and "));
        grammar.trace_back(rule, None, error.label(grammar.rules[rule].span, text))
    };
    rules.into_iter().take(MAX_NAMED).fold(Diagnostic::error(message), label)
}

struct Rewritten {
    grammar: Grammar,
    /// The nonterminals that still have conflicts.
    troubled: BTreeSet<SymbolId>,
}

impl Rewritten {
    fn of(grammar: Grammar) -> Option<Rewritten> {
        let table = Ll1::of(&grammar, &Sets::of(&grammar));
        Some(Rewritten {
            troubled: table.conflicts().map(|conflict| conflict.head).collect(),
            grammar,
        })
    }

    /// What has become of `family`, which are nonterminals of `before`.
    fn advice(&self, what: &str, before: &Grammar, family: &[SymbolId]) -> String {
        const MAX_LINES: usize = 16;
        let grammar = &self.grammar;
        let is_kin = |&id: &SymbolId| {
            family.iter().any(|&old| before.symbols[old].span == grammar.symbols[id].span)
        };
        let heads: Vec<SymbolId> = grammar.nonterminals().filter(is_kin).collect();
        let rules: Vec<RuleId> =
            heads.iter().flat_map(|&head| grammar.rules_of(head)).copied().collect();
        let mut text = format!("{what}, as `ryacc transform` does, and move the actions over:");
        text.extend(
            rules
                .iter()
                .take(MAX_LINES)
                .map(|&rule| format!("\n    {} ;", grammar.show_rule(rule, None))),
        );
        text.extend((rules.len() > MAX_LINES).then_some("\n    ..."));
        if let Some(&head) = heads.iter().find(|head| self.troubled.contains(head)) {
            text += &format!(
                "\nthat is not enough: `{}` still has a conflict, as ambiguous rules always will",
                grammar.name(head)
            );
        }
        text
    }
}

fn unsupported(grammar: &Grammar, options: &Options) -> Vec<Diagnostic> {
    let settings = [
        (
            options.recover != Recover::Error,
            "`parse.recover`",
            "it recovers by rules that start with `error`",
        ),
        (options.lac, "`parse.lac`", "its lists of expected tokens are exact without"),
        (options.trace, "`parse.trace` or `-t`", "`ryacc trace` shows its moves"),
    ];
    let settings = settings.into_iter().filter(|&(is_set, _, _)| is_set).map(|(_, name, help)| {
        Diagnostic::error(format!("a recursive-descent parser does not support {name}")).help(help)
    });
    let misplaced = grammar
        .rules
        .iter()
        .filter(|rule| rule.body.iter().skip(1).any(|&symbol| symbol == SymbolId::ERROR));
    let misplaced = misplaced.map(|rule| {
        Diagnostic::error("in a recursive-descent parser, `error` must come first in its rule")
            .at(rule.span)
            .help("give the rest of the rule a nonterminal: `'(' inside ')'` with `inside: expr | error`")
    });
    settings.chain(misplaced).collect()
}
