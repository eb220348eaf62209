//! `trace --format json`. docs/explain.md lists the keys, which must stay as they are.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::run::{Count, Move, Outcome, SyntaxError, Token, Verb};
use super::{Order, Settings, derivation};
use crate::Subject;
use crate::tree::{Kind, NodeId, Tree};

pub fn trace(subject: &Subject, outcome: &Outcome, settings: Settings) -> Value {
    let token = |token: &Token| json!({ "token": token.name, "text": token.text, "line": token.line, "column": token.column });
    let error = |error: &SyntaxError| {
        let mut entry = token(&outcome.tokens[error.token]);
        entry["message"] = json!(error.message.quoted());
        entry["expected"] = json!(subject.names(&error.expected));
        entry["recovery"] = error.remedies.iter().map(|remedy| remedy.quoted()).collect();
        entry
    };
    let order = settings.order.unwrap_or(Order::of(settings.method));
    let derivation = |tree: &Tree| {
        let steps = derivation::derive(tree, order).into_iter();
        Value::from_iter(steps.map(
            |(rule, form)| json!({ "rule": rule.map(|rule| subject.number(rule)), "form": form }),
        ))
    };
    let count = outcome.count.map(|count| match count {
        Count::Exactly(count) => json!(count),
        Count::Vast => json!("vast"),
        Count::Endless => json!("infinite"),
    });
    let trees = if outcome.finished { &outcome.trees[..] } else { &[] };
    json!({
        "method": settings.method.flag(),
        "warnings": subject.written.remarks,
        "accepted": outcome.accepted(),
        "finished": outcome.finished,
        "tokens": Value::from_iter(outcome.tokens.iter().take(outcome.given).map(token)),
        "moves": Value::from_iter(outcome.moves.iter().map(|step| one_move(subject, outcome, step))),
        "errors": Value::from_iter(outcome.errors.iter().map(error)),
        "order": order.name(),
        "derivations": Value::from_iter(trees.iter().filter(|_| outcome.is_derived()).map(derivation)),
        "trees": Value::from_iter(trees.iter().map(|tree| nodes(subject, tree))),
        "tree_count": count,
    })
}

fn verb(verb: Verb) -> &'static str {
    match verb {
        Verb::Shift => "shift",
        Verb::Reduce => "reduce",
        Verb::Expand => "expand",
        Verb::Match => "match",
        Verb::Accept => "accept",
        Verb::Error => "error",
        Verb::Backtrack => "backtrack",
        Verb::Pop => "pop",
        Verb::Skip => "skip",
        Verb::Push => "push",
        Verb::Edit => "edit",
        Verb::Split => "split",
        Verb::Merge => "merge",
        Verb::Drop => "drop",
        Verb::Join => "join",
    }
}

fn one_move(subject: &Subject, outcome: &Outcome, step: &Move) -> Value {
    let symbols: Vec<&str> = step.stack.iter().map(|slot| subject.name(slot.symbol)).collect();
    json!({
        "action": verb(step.act.verb),
        "text": step.act.text.quoted(),
        "entry": step.act.entry,
        "rule": step.act.rule.map(|rule| subject.number(rule)),
        "handle": step.act.handle.map(|length| &symbols[symbols.len() - length..]),
        "uncovered": step.act.goto.map(|(uncovered, _)| uncovered.0),
        "goto": step.act.goto.map(|(_, target)| target.0),
        "stack": symbols,
        "states": Value::from_iter(step.stack.iter().filter_map(|slot| Some(slot.state?.0))),
        "height": step.height,
        "input": Value::from_iter(step.input.iter().map(|&token| outcome.tokens[token].name.as_str())),
        "remaining": step.remaining,
    })
}

/// A flat list in preorder, because JSON readers limit how deep a value may nest.
fn nodes(subject: &Subject, tree: &Tree) -> Value {
    let order: Vec<NodeId> = tree.preorder().into_iter().map(|(node, _, _)| node).collect();
    let places: FxHashMap<NodeId, usize> = order.iter().copied().zip(0..).collect();
    let entry = |&id: &NodeId| {
        let node = &tree.nodes[id];
        json!({
            "symbol": node.label,
            "rule": node.rule.map(|rule| subject.number(rule)),
            "text": node.text,
            "supplied": node.kind == Kind::Supplied,
            "children": Value::from_iter(tree.living(&node.children).iter().map(|child| places[child])),
        })
    };
    order.iter().map(entry).collect()
}
