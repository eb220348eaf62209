//! Advice on conflicts that `%inline` removes. It is given only after trying it.

use shared::Id;
use shared::diagnostic::Fix;
use syntax::yacc::Builtin;

use super::{Advice, Cause, Explanation};
use crate::expand::inline::inline;
use crate::model::{Grammar, Origin, Rule, Start, Symbol, SymbolId};
use crate::tables::{Action, DefaultReductions, Lr};

/// Each try builds the tables again.
const MAX_STATES: usize = 2000;
/// Writing one option out can move the conflict to the next.
const MAX_TRIES: usize = 4;

/// Improves `advice`, which takes every rule for one that the user has written and can change.
pub fn advise(grammar: &Grammar, lr: &Lr, explanation: &Explanation, advice: Advice) -> Advice {
    let choice = &explanation.choices[0];
    let reduced = Vec::from_iter(choice.actions.iter().filter_map(|action| match action {
        Action::Reduce(rule) => Some(grammar.rules[*rule].head),
        _ => None,
    }));
    let candidates = match explanation.cause {
        Cause::NoOperator(rule) => &grammar.rules[rule].body,
        _ => &reduced,
    };
    if let Some(cure) = cure(grammar, lr, explanation, candidates) {
        return worded(grammar, &cure, choice.is_ambiguous(), advice);
    }
    let Some(head) = reduced.into_iter().find(|&head| grammar.builtin(head).is_some()) else {
        return advice;
    };
    let name = grammar.name(outer(grammar, head));
    let fix = match (choice.is_ambiguous(), replacement(grammar, head)) {
        (true, _) if !choice.is_shift_reduce() => return advice,
        (true, inlined) => {
            let instead = match inlined.filter(|_| grammar.builtin(head) == Some(Builtin::Option)) {
                Some(inlined) => format!("write `{inlined}`"),
                None => "write the list as a rule".to_owned(),
            };
            format!(
                "change the rules so that only one tree is left, say with a separator or closing\n\
                 token; or, if the longer reading is always right, accept it with `%expect`.\n\
                 `{name}` takes no `%prec`: to settle this by precedence, first {instead}"
            )
        }
        (false, _) => format!(
            "put the choice off: let the alternatives start with the same symbols, up to a token\n\
             that tells them apart; or add a token, such as a closing ';', after `{name}`"
        ),
    };
    Advice { fix, edits: None, ..advice }
}

/// The symbols to inline so that the explanation's conflicts go, and no others come.
fn cure(
    grammar: &Grammar,
    lr: &Lr,
    explanation: &Explanation,
    first: &[SymbolId],
) -> Option<Vec<SymbolId>> {
    if grammar.places.is_none() || lr.table.rows.len() > MAX_STATES {
        return None;
    }
    let count = |lr: &Lr| lr.table.shift_reduce() + lr.table.reduce_reduce();
    let heads = |grammar: &Grammar, lr: &Lr| -> Vec<SymbolId> {
        let rules = lr.table.conflicts.iter().flat_map(|cell| &cell.reductions);
        rules.map(|&rule| grammar.rules[rule].head).collect()
    };
    let (troubled, mut chosen, mut next) = (heads(grammar, lr), Vec::new(), first.to_vec());
    for _ in 0..MAX_TRIES {
        let before = chosen.len();
        for symbol in next.into_iter().filter(|&symbol| can_inline(grammar, symbol)) {
            if !chosen.contains(&symbol) {
                chosen.push(symbol);
            }
        }
        if chosen.len() == before {
            break;
        }
        let is_inline =
            |symbol| chosen.iter().any(|&it| it == symbol || outer(grammar, it) == symbol);
        let (tried, inlining) =
            inline(&opened(grammar, &chosen), &is_inline, &|_, _| false).ok()?;
        let tables = Lr::build(&tried, lr.method, DefaultReductions::Most).ok()?.pruned();
        if count(&tables) + explanation.choices.len() <= count(lr) {
            return Some(chosen);
        }
        next = heads(&tried, &tables).into_iter().map(|head| inlining.symbols[head]).collect();
        next.retain(|&head| {
            head.index() < grammar.symbols.len()
                && !troubled.contains(&head)
                && grammar.instance(head).is_some()
        });
    }
    None
}

/// Of the user's own nonterminals, only an option or a choice of operators is worth it.
fn can_inline(grammar: &Grammar, symbol: SymbolId) -> bool {
    let bodies = || grammar.rules_of(symbol).iter().map(|&rule| &grammar.rules[rule].body);
    let is_recursive = bodies().any(|body| body.contains(&symbol));
    match (grammar.builtin(symbol), grammar.instance(symbol)) {
        (Some(_), _) => replacement(grammar, symbol).is_some(),
        (None, Some(instance)) => !instance.is_inline && !is_recursive,
        (None, None) => {
            let is_operator = |body: &Vec<_>| matches!(body[..], [it] if grammar.is_terminal(it));
            grammar.symbols[symbol].origin == Origin::Written
                && !grammar.is_start(symbol)
                && !is_recursive
                && bodies().len() > 1
                && (bodies().any(Vec::is_empty) || bodies().all(is_operator))
        }
    }
}

/// The `separated_list` that `symbol` is the option inside of, or else `symbol`.
fn outer(grammar: &Grammar, symbol: SymbolId) -> SymbolId {
    let wraps = |&head: &SymbolId| {
        grammar.builtin(head) == Some(Builtin::SeparatedList)
            && grammar.rules[grammar.rules_of(head)[0]].body == [symbol]
    };
    grammar.nonterminals().find(wraps).unwrap_or(symbol)
}

/// What to write for a built-in rule that can be empty, so that it decides nothing early.
fn replacement(grammar: &Grammar, symbol: SymbolId) -> Option<String> {
    let argument = grammar.instance(symbol)?.arguments.first()?;
    match grammar.builtin(symbol)? {
        Builtin::Option => Some(format!("ioption({argument})")),
        Builtin::List => Some(format!("ioption({argument}+)")),
        _ => None,
    }
}

/// The grammar with each `X*` of `chosen` as an option of `X+`.
fn opened(grammar: &Grammar, chosen: &[SymbolId]) -> Grammar {
    let mut symbols = grammar.symbols.clone();
    let mut rules = Vec::from_iter(grammar.own_rules().map(|rule| grammar.rules[rule].clone()));
    for &list in chosen.iter().filter(|&&it| grammar.builtin(it) == Some(Builtin::List)) {
        let Some(more) = rules.iter_mut().find(|it| it.head == list && !it.body.is_empty()) else {
            continue;
        };
        let (item, span) = (more.body[1], more.span);
        let is_plus = |&head: &SymbolId| {
            grammar.builtin(head) == Some(Builtin::NonemptyList)
                && grammar.rules[grammar.rules_of(head)[0]].body == [item]
        };
        let known = grammar.nonterminals().find(is_plus);
        let plus =
            known.unwrap_or_else(|| symbols.push(Symbol::made_up(Origin::Derived, "", span)));
        more.body = vec![plus];
        let bodies = [vec![item], vec![plus, item]].into_iter().filter(|_| known.is_none());
        rules.extend(bodies.map(|body| Rule::new(plus, body, span)));
    }
    let starts: Vec<Start> = grammar.starts().collect();
    Grammar::with_starts(symbols, grammar.accept(), &starts, rules)
}

fn worded(grammar: &Grammar, cure: &[SymbolId], is_ambiguous: bool, advice: Advice) -> Advice {
    let (mut lines, mut edits, mut changes_type) = (String::new(), Vec::new(), false);
    for &symbol in cure {
        let written = outer(grammar, symbol);
        let Symbol { name, instance, .. } = &grammar.symbols[written];
        lines += &match (replacement(grammar, symbol), instance) {
            (Some(inlined), _) => format!("\n    write `{inlined}` for `{name}`"),
            (None, Some(_)) => format!("\n    make `{name}` a `%rule %inline`"),
            (None, None) => format!("\n    write `%rule %inline` before the rule for `{name}`"),
        };
        edits.extend(instance.iter().flat_map(|instance| instance.inlining.iter().cloned()));
        changes_type |= instance.as_ref().is_some_and(|it| it.inlining.is_empty());
    }
    if changes_type {
        lines += "\nthe list is then an `Option`, which `.unwrap_or_default()` undoes";
    }
    edits.sort_by_key(|edit| edit.span);
    edits.dedup();
    // A nonterminal's rules may stand in several places, and a `%rule` is one.
    let is_shorthand = cure.iter().all(|&symbol| grammar.instance(symbol).is_some());
    let how = if is_ambiguous { "lets precedence decide" } else { "puts the choice off" };
    let fix = Fix { title: "inline it".to_owned(), edits };
    match is_shorthand {
        true => Advice {
            fix: format!("inlining {how}, and removes the conflict:{lines}"),
            edits: (!changes_type).then_some(fix),
            ..advice
        },
        false => Advice { fix: format!("{};\nor let ryacc do that:{lines}", advice.fix), ..advice },
    }
}
