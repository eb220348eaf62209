//! What each function of a recursive-descent parser needs, beyond its rules.

use std::collections::BTreeSet;

use shared::{IdVec, names};

use crate::emit::Context;
use crate::semantics::{Place, TypeId};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::sets::Sets;

/// A value from before a nonterminal, which its function takes as an argument: `$0` has the
/// distance 0, and `$-1` the distance 1.
pub type Inherited = (usize, TypeId);

/// How a rule that ends with its own head goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tail {
    /// Round the loop, with nothing left to do.
    Repeat,
    /// Round the loop. Its values wait on the heap for its action.
    Defer,
    /// Round the loop, with one more item in the list of an `X*`.
    Collect,
}

pub struct Plan {
    pub sets: Sets,

    pub names: IdVec<SymbolId, String>,
    pub inherited: IdVec<SymbolId, BTreeSet<Inherited>>,
    /// Lists are loops, so that their length is not limited by the call stack.
    pub tails: IdVec<RuleId, Option<Tail>>,
    /// Whether some choice between an empty rule and recovery needs to know what follows each call.
    pub tracks_context: bool,
}

impl Plan {
    pub fn of(cx: &Context) -> Plan {
        let grammar = cx.grammar;
        let sets = Sets::of(grammar);
        let inherited = inherited(cx);
        let tail = |id: RuleId| {
            let rule = &grammar.rules[id];
            let (_, before) = rule.body.split_last().filter(|&(&last, _)| last == rule.head)?;
            let needs = &inherited[rule.head];
            if grammar.builtin(rule.head).is_some()
                && needs.is_empty()
                && before != [SymbolId::ERROR]
            {
                return Some(Tail::Collect);
            }
            let is_done = cx.semantics.actions[id].is_none()
                && cx.values.stored[rule.head].is_none()
                && !cx.values.locations
                && needs.is_empty();
            let has_all = needs.iter().all(|&(distance, _)| distance < before.len());
            has_all.then_some(if is_done { Tail::Repeat } else { Tail::Defer })
        };
        let wanted: Vec<String> = grammar
            .symbols
            .ids()
            .map(|id| format!("yy_parse_{}", grammar.plain_name(id)))
            .collect();
        Plan {
            names: names::identifiers(&wanted).into(),
            tails: grammar.rules.ids().map(tail).collect(),
            tracks_context: grammar
                .nonterminals()
                .any(|head| sets.nullable[head] && sets.first[head].contains(SymbolId::ERROR)),
            inherited,
            sets,
        }
    }

    /// Whether the function of `head` collects a list.
    pub fn collects(&self, grammar: &Grammar, head: SymbolId) -> bool {
        grammar.rules_of(head).iter().any(|&rule| self.tails[rule] == Some(Tail::Collect))
    }

    /// The name of an argument of `head`'s function.
    pub fn argument(&self, head: SymbolId, (distance, ty): Inherited) -> String {
        let name = if distance == 0 { "_yy0".to_owned() } else { format!("_yy_minus{distance}") };
        let is_shared =
            self.inherited[head].iter().any(|other| other.0 == distance && other.1 != ty);
        if is_shared { format!("{name}_{ty}") } else { name }
    }
}

/// What the actions of each nonterminal use, and what it must hand on to those that it calls.
fn inherited(cx: &Context) -> IdVec<SymbolId, BTreeSet<Inherited>> {
    let grammar = cx.grammar;
    let mut callers = IdVec::filled(Vec::new(), grammar.symbols.len());
    let mut pending = Vec::new();
    for (id, rule) in grammar.rules.enumerate() {
        rule.body
            .iter()
            .enumerate()
            .for_each(|(at, &symbol)| callers[symbol].push((rule.head, at)));
        let Some(action) = &cx.semantics.actions[id] else { continue };
        for used in action.uses.iter().filter(|used| !used.location) {
            if let (Place::Below(distance), Some(ty)) = (used.place, used.ty) {
                // A mid-rule action counts from the start of the rule that it stands in.
                pending.push((
                    rule.head,
                    (distance + if action.is_mid_rule { action.frame.len() } else { 0 }, ty),
                ));
            }
        }
    }
    let mut all = IdVec::filled(BTreeSet::new(), grammar.symbols.len());
    while let Some((symbol, (distance, ty))) = pending.pop() {
        if all[symbol].insert((distance, ty)) {
            pending.extend(
                callers[symbol]
                    .iter()
                    .filter_map(|&(caller, at)| Some((caller, (distance.checked_sub(at)?, ty)))),
            );
        }
    }
    all
}
