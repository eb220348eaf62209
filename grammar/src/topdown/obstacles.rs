//! The two usual reasons why a grammar is not LL(1): left recursion and common prefixes.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;
use shared::{IdVec, graph};

use crate::model::{Grammar, RuleId, SymbolId};

/// The symbols that `body` can begin with in one step: all up to the first that is not nullable.
pub fn left_corners<'a>(body: &'a [SymbolId], nullable: &IdVec<SymbolId, bool>) -> &'a [SymbolId] {
    let solid = body.iter().position(|&symbol| !nullable[symbol]);
    &body[..solid.map_or(body.len(), |at| at + 1)]
}

/// The sorted components of `edges` that hold a cycle, in the order of their first members.
pub fn loops(edges: &IdVec<SymbolId, Vec<SymbolId>>) -> Vec<Vec<SymbolId>> {
    let mut groups = graph::components(edges);
    groups.retain(|group| group.len() > 1 || edges[group[0]].contains(&group[0]));
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    groups
}

#[derive(Clone, Debug)]
pub struct LeftRecursion {
    /// The nonterminals that can all begin with one another.
    pub group: Vec<SymbolId>,
    /// The fewest rules that lead from the first of them back to it.
    pub rules: Vec<RuleId>,
    /// Whether those rules lead there only past symbols that derive ε.
    pub hidden: bool,
}

impl LeftRecursion {
    pub fn kind(&self) -> &'static str {
        match self.rules.len() {
            _ if self.hidden => "hidden",
            1 => "direct",
            _ => "indirect",
        }
    }
}

pub fn left_recursion(grammar: &Grammar, nullable: &IdVec<SymbolId, bool>) -> Vec<LeftRecursion> {
    let steps = |head: SymbolId| {
        grammar.rules_of(head).iter().flat_map(|&rule| {
            left_corners(&grammar.rules[rule].body, nullable).iter().map(move |&next| (rule, next))
        })
    };
    let edges = grammar.symbols.ids().map(|head| steps(head).map(|(_, next)| next).collect());
    let witness = |group: Vec<SymbolId>| {
        let mut reached_by: FxHashMap<SymbolId, RuleId> = FxHashMap::default();
        let mut pending = VecDeque::from([group[0]]);
        while let Some(head) = pending.pop_front() {
            for (rule, next) in steps(head).filter(|(_, next)| group.binary_search(next).is_ok()) {
                reached_by.entry(next).or_insert_with(|| {
                    pending.push_back(next);
                    rule
                });
            }
        }
        let (mut rules, mut hidden, mut symbol) = (Vec::new(), false, group[0]);
        while rules.is_empty() || symbol != group[0] {
            let rule = &grammar.rules[reached_by[&symbol]];
            rules.push(reached_by[&symbol]);
            hidden |= rule.body[0] != symbol;
            symbol = rule.head;
        }
        rules.reverse();
        LeftRecursion { group, rules, hidden }
    };
    loops(&edges.collect()).into_iter().map(witness).collect()
}

/// Alternatives of one nonterminal that start with the same symbol.
#[derive(Clone, Debug)]
pub struct CommonPrefix {
    pub head: SymbolId,
    /// All that they share.
    pub prefix: Vec<SymbolId>,
    pub rules: Vec<RuleId>,
}

pub fn common_prefixes(grammar: &Grammar) -> Vec<CommonPrefix> {
    let mut groups: BTreeMap<(SymbolId, SymbolId), Vec<RuleId>> = BTreeMap::new();
    for (id, rule) in grammar.rules.enumerate() {
        // Rules that start with their own head are left recursion, which factoring does not cure.
        if let Some(&first) = rule.body.first().filter(|&&first| first != rule.head) {
            groups.entry((rule.head, first)).or_default().push(id);
        }
    }
    let shared =
        groups.into_iter().filter(|(_, rules)| rules.len() > 1).map(|((head, _), rules)| {
            let bodies = rules.iter().map(|&rule| grammar.rules[rule].body.as_slice());
            CommonPrefix { head, prefix: shared_prefix(bodies).to_vec(), rules }
        });
    let mut found: Vec<CommonPrefix> = shared.collect();
    found.sort_by_key(|common| common.rules[0]);
    found
}

pub fn shared_prefix<'a>(bodies: impl Iterator<Item = &'a [SymbolId]>) -> &'a [SymbolId] {
    let both = |a: &'a [SymbolId], b| &a[..a.iter().zip(b).take_while(|(a, b)| a == b).count()];
    bodies.reduce(both).unwrap_or_default()
}
