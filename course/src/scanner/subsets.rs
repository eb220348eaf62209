//! The subset construction (Rabin and Scott, 1959), and minimisation in rounds (Moore, 1956).
//!
//! rlex gets the same minimal DFA by faster means, which leave no steps to show.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::{ClassBytes, ClassBytesRange};
use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Id, IdVec};

use super::machine::{Machine, Node, NodeId, has, lettered};

const MAX_STATES: usize = 3000;

/// The sets of bytes that no edge tells apart, by their first byte, with the one that has NUL last.
pub fn columns(nfa: &Machine) -> Vec<ClassBytes> {
    let mut seen = FxHashSet::default();
    let sets = nfa.nodes.iter().flat_map(|node| &node.edges).filter_map(|edge| edge.0.as_ref());
    let sets =
        Vec::from_iter(sets.filter(|set| {
            seen.insert(Vec::from_iter(set.iter().map(|it| (it.start(), it.end()))))
        }));
    let mut alike: BTreeMap<Vec<bool>, Vec<ClassBytesRange>> = BTreeMap::new();
    for byte in 0..=u8::MAX {
        let key = sets.iter().map(|set| has(set, byte)).collect();
        alike.entry(key).or_default().push(ClassBytesRange::new(byte, byte));
    }
    let used = alike.into_iter().filter(|(key, _)| key.contains(&true));
    let mut columns = Vec::from_iter(used.map(|(_, bytes)| ClassBytes::new(bytes)));
    columns.sort_by_key(|column| first_byte(column).wrapping_sub(1));
    columns
}

pub fn first_byte(column: &ClassBytes) -> u8 {
    column.ranges()[0].start()
}

/// The states that an edge on `byte` leads to from any of `from`.
pub fn moves(nfa: &Machine, from: &[NodeId], byte: u8) -> Vec<NodeId> {
    let edges = from.iter().flat_map(|&node| &nfa.nodes[node].edges);
    let taken = edges.filter(|(bytes, _)| bytes.as_ref().is_some_and(|it| has(it, byte)));
    BTreeSet::from_iter(taken.map(|edge| edge.1)).into_iter().collect()
}

fn closure(nfa: &Machine, mut pending: Vec<NodeId>) -> Vec<NodeId> {
    let mut reached = BTreeSet::new();
    while let Some(node) = pending.pop() {
        let free = nfa.nodes[node].edges.iter().filter(|edge| edge.0.is_none());
        if reached.insert(node) {
            pending.extend(free.map(|edge| edge.1));
        }
    }
    reached.into_iter().collect()
}

/// States are lettered as they are found.
pub fn dfa(nfa: &Machine, columns: &[ClassBytes]) -> Result<Machine, Diagnostic> {
    let (mut dfa, mut by_set, mut by_move) =
        (Machine::default(), FxHashMap::default(), FxHashMap::default());
    let mut state = |dfa: &mut Machine, moved: Vec<NodeId>| {
        *by_move.entry(moved).or_insert_with_key(|moved| {
            *by_set.entry(closure(nfa, moved.clone())).or_insert_with_key(|members| {
                let accepts =
                    members.iter().flat_map(|&node| nfa.nodes[node].accepts.clone()).collect();
                let name = lettered(NodeId::new(dfa.nodes.len()));
                dfa.nodes.push(Node { edges: Vec::new(), accepts, members: members.clone(), name })
            })
        })
    };
    dfa.starts = nfa.starts.iter().map(|&start| state(&mut dfa, vec![start])).collect();
    for from in (0..=MAX_STATES).map(NodeId::new) {
        if from.index() == dfa.nodes.len() {
            return Ok(dfa);
        }
        for column in columns {
            let moved = moves(nfa, &dfa.nodes[from].members, first_byte(column));
            if !moved.is_empty() {
                let to = state(&mut dfa, moved);
                dfa.nodes[from].edges.push((Some(column.clone()), to));
            }
        }
    }
    Err(Diagnostic::error(format!(
        "the DFA has over {MAX_STATES} states, which is too many to show"
    )))
}

/// Groups of states that nothing has yet told apart, by their first state.
pub type Partition = Vec<Vec<NodeId>>;

/// For each state, the place of its group.
pub fn places(partition: &Partition) -> IdVec<NodeId, NodeId> {
    let mut places = IdVec::filled(NodeId(0), partition.iter().map(Vec::len).sum());
    for (place, group) in partition.iter().enumerate() {
        group.iter().for_each(|&node| places[node] = NodeId::new(place));
    }
    places
}

fn partition<K: Eq + std::hash::Hash>(dfa: &Machine, key: impl Fn(NodeId) -> K) -> Partition {
    let (mut groups, mut known) = (Partition::new(), FxHashMap::default());
    for node in dfa.nodes.ids() {
        let place = *known.entry(key(node)).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(node);
    }
    groups
}

/// The first tells states apart by the rule that wins in them, and each further one by where a byte leads.
pub fn rounds(dfa: &Machine) -> Vec<Partition> {
    let first = partition(dfa, |node| dfa.nodes[node].accepts.first());
    let refine = |last: &Partition| {
        let places = places(last);
        let key = |node: NodeId| {
            let edges = dfa.nodes[node].edges.iter();
            (
                places[node],
                Vec::from_iter(edges.map(|(on, to)| (on.as_ref().map(first_byte), places[*to]))),
            )
        };
        Some(partition(dfa, key)).filter(|next| next.len() > last.len())
    };
    std::iter::successors(Some(first), refine).collect()
}

/// Each group goes by the name of its first state.
pub fn minimal(dfa: &Machine, groups: &Partition) -> Machine {
    let places = places(groups);
    let node = |members: &Vec<NodeId>| {
        let Node { edges, accepts, name, .. } = &dfa.nodes[members[0]];
        Node {
            edges: edges.iter().map(|(on, to)| (on.clone(), places[*to])).collect(),
            accepts: accepts.iter().copied().take(1).collect(),
            members: members.clone(),
            name: name.clone(),
        }
    };
    Machine {
        nodes: groups.iter().map(node).collect(),
        starts: dfa.starts.iter().map(|&it| places[it]).collect(),
    }
}
