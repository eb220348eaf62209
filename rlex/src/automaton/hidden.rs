//! Warns of rules that can never match, and shows what matches instead.

use shared::{Diagnostic, Id, IdVec, Lint, Sources};

use super::{Dfa, Rules, StateId};
use crate::read::{ConditionId, RuleId};

/// `dfa` lists every matching rule in each state; its first `token_starts` starts begin tokens.
pub fn warnings(
    sources: &Sources,
    rules: &Rules,
    dfa: &Dfa,
    token_starts: usize,
) -> Vec<Diagnostic> {
    const MAX_WINNERS: usize = 3;
    /// As many as are kept. Each takes a pass over the states.
    const MAX_WARNINGS: usize = 1000;
    let spec = rules.spec;
    let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
    bytes.sort_by_key(|byte| {
        (!byte.is_ascii_lowercase(), !byte.is_ascii_graphic(), !b" \n".contains(byte))
    });
    let order = dfa.breadth_first(&dfa.starts[..token_starts], &bytes);

    // For each rule, the first state where it gets its turn, and the states where others win.
    let mut wins: IdVec<RuleId, Option<StateId>> = IdVec::filled(None, rules.rejects.len());
    let mut losses: IdVec<RuleId, Vec<(RuleId, StateId)>> =
        IdVec::filled(Vec::new(), rules.rejects.len());
    let mut steps = IdVec::filled(None, dfa.accepts.len());
    for &(state, step) in &order {
        steps[state] = step;
        let mut winner = None;
        for &rule in &dfa.accepts[state] {
            match winner {
                None => {
                    wins[rule].get_or_insert(state);
                    winner = Some(rule).filter(|&rule| !rules.may_yield(rule));
                }
                Some(winner)
                    if losses[rule].len() < MAX_WINNERS
                        && losses[rule].iter().all(|&(other, _)| other != winner) =>
                {
                    losses[rule].push((winner, state));
                }
                Some(_) => {}
            }
        }
    }
    let example = |state: StateId| {
        const MAX_LENGTH: usize = 60;
        let mut text: Vec<u8> = std::iter::successors(steps[state], |&(before, _)| steps[before])
            .map(|(_, byte)| byte)
            .collect();
        text.reverse();
        let more = if text.len() > MAX_LENGTH { "..." } else { "" };
        text.truncate(MAX_LENGTH);
        str::from_utf8(&text).map_or_else(
            |_| format!("\"{}\"{more}", text.escape_ascii()),
            |text| format!("{text:?}{more}"),
        )
    };

    let never = |rule: RuleId| {
        let mut warning = Diagnostic::warning(Lint::Useless, "this rule can never match")
            .at(spec.rules[rule].span);
        for &(winner, state) in
            losses[rule].iter().filter(|(winner, _)| winner.index() < spec.rules.len())
        {
            warning = warning.see(
                spec.rules[winner].span,
                format!("this earlier rule takes {}", example(state)),
            );
        }
        if losses[rule].is_empty() {
            warning
                .note("a token has at least one character, and this pattern matches no such text")
        } else {
            // The move must leave something to each rule that it passes.
            let winners = || losses[rule].iter().map(|&(winner, _)| winner);
            let is_wider = |winner: RuleId| {
                let mut wins = dfa.accepts.iter().filter(|rules| rules.first() == Some(&winner));
                wins.any(|rules| !rules.contains(&rule))
            };
            let first = winners().min().filter(|first| first.index() < spec.rules.len());
            let first = first.filter(|_| winners().all(is_wider));
            let edits = first.and_then(|first| spec.move_before(sources, rule, first));
            warning
                .help("of matches that are equally long the first rule wins, so put the more special rule first")
                .fix("move it before the rule that hides it", edits.into_iter().flatten())
        }
    };
    let mut warnings: Vec<Diagnostic> = spec
        .rules
        .ids()
        .filter(|&rule| wins[rule].is_none())
        .take(MAX_WARNINGS)
        .map(never)
        .collect();
    // Without a grammar, copying what no rule matches is often the point.
    let gap =
        wins[spec.default_rule()].filter(|_| spec.options.no_default || spec.grammar.is_some());
    if let Some(state) = gap {
        let start = std::iter::successors(Some(state), |&state| Some(steps[state]?.0)).last();
        let situation = dfa.starts.iter().position(|&other| Some(other) == start).unwrap_or(0);
        let name = &spec.conditions[ConditionId::new(situation / 2)].name;
        let (place, prefix) = match situation / 2 {
            0 => Default::default(),
            _ => (format!(" in the start condition {name}"), format!("<{name}>")),
        };
        let message = format!("no rule matches {}{place}", example(state));
        warnings.push(match spec.options.no_default {
            true => Diagnostic::warning(Lint::Other, format!("with `nodefault`, {message}"))
                .at(spec.mark)
                .help("such input is an error; a last rule `<*>.|\\n` would catch it"),
            false => Diagnostic::warning(Lint::Tokens, message)
                .label(spec.mark, "such input is copied to the output, and the parser never sees it")
                .help(format!("a last rule `{prefix}.|\\n return yytext[0];` hands it to the parser, as a syntax error")),
        });
    }
    warnings
}
