//! `explain --format json`. docs/explain.md lists the keys, which must stay as they are.

use serde_json::{Map, Value, json};
use shared::Diagnostic;

use super::classes::{self, Verdict};
use super::lr::{self, Compaction};
use super::{conflicts, top_down};
use crate::document::{Block, Line, Section};
use crate::operator::{Cell, Relations};
use crate::textbook::{Entry, Textbook};
use crate::{Method, Subject};
use grammar::automaton::{Item, StateId};
use grammar::model::{RuleId, SymbolId};
use grammar::tables::Conflict;
use grammar::topdown::{Ll1, obstacles};

pub fn explain(subject: &Subject, method: Option<Method>) -> Result<Value, Diagnostic> {
    let table = Ll1::of(&subject.grammar, &subject.sets);
    let mut all = common(subject, &table);
    all["method"] = json!(method.map(Method::flag));
    let more = match method {
        None => json!({ "classes": object(classes::classify(subject)?.iter().map(verdict)) }),
        Some(Method::Lr(method)) => bottom_up(subject, &Textbook::build(&subject.grammar, method)?),
        Some(Method::Operator) => operator(subject),
        Some(_) => predictive(subject, &table),
    };
    if let (Value::Object(all), Value::Object(more)) = (&mut all, more) {
        all.extend(more);
    }
    Ok(all)
}

/// The tables of `sections`, as they are shown.
pub fn steps(sections: &[Section]) -> Value {
    let texts = |cells: &[Line]| Value::from_iter(cells.iter().map(Line::plain));
    let tables = sections.iter().flat_map(|section| {
        section.blocks.iter().filter_map(move |block| {
            let Block::Table(table) = block else { return None };
            let rows = Value::from_iter(table.rows.iter().map(|(_, cells)| texts(cells)));
            Some(json!({ "title": section.title, "columns": texts(&table.header), "rows": rows }))
        })
    });
    tables.collect()
}

fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    Value::Object(
        entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>(),
    )
}

fn by_nonterminal(subject: &Subject, value: impl Fn(SymbolId) -> Value) -> Value {
    object(subject.grammar.nonterminals().map(|symbol| (subject.name(symbol), value(symbol))))
}

fn numbers(subject: &Subject, rules: &[RuleId]) -> Vec<u32> {
    rules.iter().map(|&rule| subject.number(rule)).collect()
}

fn common(subject: &Subject, table: &Ll1) -> Value {
    let Subject { grammar, sets, .. } = subject;
    let rule = |rule: RuleId| {
        json!({
            "number": subject.number(rule),
            "head": subject.name(grammar.rules[rule].head),
            "body": subject.names(subject.body(rule)),
            "predict": subject.sorted(&table.predict[rule], false),
        })
    };
    let recursion = |found: obstacles::LeftRecursion| json!({ "kind": found.kind(), "nonterminals": subject.names(&found.group), "rules": numbers(subject, &found.rules) });
    let prefix = |found: obstacles::CommonPrefix| json!({ "nonterminal": subject.name(found.head), "prefix": subject.names(&found.prefix), "rules": numbers(subject, &found.rules) });
    let nonterminals: Vec<SymbolId> = grammar.nonterminals().collect();
    let nullable: Vec<SymbolId> =
        grammar.nonterminals().filter(|&symbol| sets.nullable[symbol]).collect();
    let (useless, whole) = top_down::useless(subject);
    let written = |&symbol: &SymbolId| subject.written.grammar.name(symbol);
    let mut all = json!({
        "warnings": subject.written.remarks,
        "start": subject.name(grammar.start()),
        "terminals": subject.names(&subject.terminals),
        "nonterminals": subject.names(&nonterminals),
        "useless": Value::from_iter(useless.iter().map(written)),
        "rules": Value::from_iter(grammar.rules.ids().skip(1).map(rule)),
        "nullable": subject.names(&nullable),
        "first": by_nonterminal(subject, |symbol| json!(subject.sorted(&sets.first[symbol], sets.nullable[symbol]))),
        "follow": by_nonterminal(subject, |symbol| json!(subject.sorted(&sets.follow[symbol], false))),
        "left_recursion": Value::from_iter(obstacles::left_recursion(grammar, &sets.nullable).into_iter().map(recursion)),
        "common_prefixes": Value::from_iter(obstacles::common_prefixes(grammar).into_iter().map(prefix)),
    });
    for symbol in useless {
        all["first"][written(&symbol)] =
            json!(subject.sorted(&whole.first[symbol], whole.nullable[symbol]));
        all["follow"][written(&symbol)] = json!(subject.sorted(&whole.follow[symbol], false));
    }
    all
}

fn verdict(verdict: &Verdict) -> (&'static str, Value) {
    let Verdict { member, states, conflicts, reason, .. } = verdict;
    let reason = reason.as_ref().map(|reason| reason.quoted());
    (
        verdict.key(),
        json!({ "member": member, "states": states, "conflicts": conflicts, "reason": reason }),
    )
}

fn predictive(subject: &Subject, table: &Ll1) -> Value {
    let row = |head: SymbolId| {
        object(
            table.rows[head]
                .iter()
                .map(|(&token, rules)| (subject.name(token), json!(numbers(subject, rules)))),
        )
    };
    let synch = |head: SymbolId| {
        let tokens =
            subject.terminals.iter().filter(|&&token| table.is_synch(&subject.sets, head, token));
        tokens.map(|&token| subject.name(token)).collect()
    };
    let conflicts = table.conflicts().map(|conflict| {
        json!({
            "nonterminal": subject.name(conflict.head),
            "token": subject.name(conflict.token),
            "kind": conflicts::ll1_kind(subject, conflict),
            "rules": numbers(subject, conflict.rules),
        })
    });
    json!({
        "table": by_nonterminal(subject, row),
        "synch": by_nonterminal(subject, synch),
        "conflicts": Value::from_iter(conflicts),
    })
}

fn bottom_up(subject: &Subject, book: &Textbook) -> Value {
    let lookaheads = book.lookaheads();
    let merged = lr::canonical(subject, book).map(|finer| book.merged(&finer));
    let entries = |entries: Vec<Entry>| {
        Value::from_iter(entries.into_iter().map(|entry| entry.text(subject)))
    };
    let edges = |edges: &[(SymbolId, StateId)]| {
        object(edges.iter().map(|&(on, to)| (subject.name(on), json!(to.0))))
    };
    let state = |state: StateId| {
        let item = |(index, &item): (usize, &Item)| {
            json!({
                "rule": subject.number(item.rule),
                "dot": item.dot,
                "text": subject.item_text(item),
                "kernel": index < book.kernel(state).len(),
                "lookaheads": lookaheads.as_ref().map(|all| subject.sorted(all.get(state, item), false)),
            })
        };
        json!({
            "number": state.0,
            "items": Value::from_iter(book.items[state].iter().enumerate().map(item)),
            "transitions": edges(&book.transitions(state)),
            "action": object(book.cells(state).map(|(token, cell)| (subject.name(token), entries(cell)))),
            "goto": edges(&book.lr.table.rows[state].gotos),
            "merged": merged.as_ref().map(|merged| Value::from_iter(merged[state].iter().map(|state| state.0))),
        })
    };
    let conflict = |conflict: &Conflict| {
        json!({
            "state": conflict.state.0,
            "token": subject.name(conflict.token),
            "kind": conflicts::lr_kind(conflict),
            "entries": entries(book.contenders(conflict)),
        })
    };
    let resolutions = book.lr.table.resolutions.iter().map(|resolution| {
        json!({
            "state": resolution.state.0,
            "token": subject.name(resolution.token),
            "rule": subject.number(resolution.rule),
            "choice": lr::outcome_name(resolution.outcome),
        })
    });
    let size = |size: Compaction| json!({ "cells": size.cells, "filled": size.filled, "packed": size.packed });
    json!({
        "states": Value::from_iter(book.states().map(state)),
        "conflicts": Value::from_iter(book.lr.table.conflicts.iter().map(conflict)),
        "resolutions": Value::from_iter(resolutions),
        "size": Compaction::of(subject, book).map(size),
    })
}

fn operator(subject: &Subject) -> Value {
    let relations = match Relations::of(subject) {
        Ok(relations) => relations,
        Err(reason) => {
            return json!({ "reason": reason.quoted(), "relations": null, "conflicts": [] });
        }
    };
    let signs = |cell: &Cell| Value::from_iter(cell.keys().map(|relation| relation.sign()));
    let mut table = json!({});
    for (&(a, b), cell) in &relations.cells {
        table[subject.name(a)][subject.name(b)] = signs(cell);
    }
    let conflict = |(a, b, cell)| json!({ "left": subject.name(a), "right": subject.name(b), "relations": signs(cell) });
    let functions = relations.functions(&subject.grammar).map(|values| {
        let pair = |&token: &SymbolId| {
            (subject.name(token), json!({ "f": values[token].0, "g": values[token].1 }))
        };
        object(subject.terminals.iter().map(pair))
    });
    json!({
        "reason": null,
        "leading": by_nonterminal(subject, |symbol| json!(subject.sorted(&relations.leading[symbol], false))),
        "trailing": by_nonterminal(subject, |symbol| json!(subject.sorted(&relations.trailing[symbol], false))),
        "relations": table,
        "functions": functions,
        "conflicts": Value::from_iter(relations.conflicts().map(conflict)),
    })
}
