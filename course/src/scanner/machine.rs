//! A finite automaton over bytes, as it is shown: the NFA, the DFA and the minimal DFA are each one.

use regex_syntax::hir::ClassBytes;
use rlex::read::RuleId;
use shared::{Id, IdVec, id};

id! {
    pub NodeId
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// One without a set of bytes is taken on ε.
    pub edges: Vec<(Option<ClassBytes>, NodeId)>,
    /// The rules that match here, best first.
    pub accepts: Vec<RuleId>,
    /// The states of the automaton before this one that it stands for.
    pub members: Vec<NodeId>,
    pub name: String,
}

/// It has no dead state: a byte without an edge ends the match.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub nodes: IdVec<NodeId, Node>,
    /// For each start condition, the one within a line and then the one at its start.
    pub starts: Vec<NodeId>,
}

impl Machine {
    /// In a DFA.
    pub fn next(&self, from: NodeId, byte: u8) -> Option<NodeId> {
        let mut edges = self.nodes[from].edges.iter();
        edges.find(|(bytes, _)| bytes.as_ref().is_some_and(|it| has(it, byte))).map(|edge| edge.1)
    }

    pub fn names(&self, nodes: &[NodeId]) -> Vec<&str> {
        nodes.iter().map(|&node| &*self.nodes[node].name).collect()
    }

    /// The edges of `node`, with those that lead to one state joined.
    pub fn arrows(&self, node: NodeId) -> Vec<(String, NodeId)> {
        let mut joined: Vec<(Option<ClassBytes>, NodeId)> = Vec::new();
        for (bytes, to) in &self.nodes[node].edges {
            match (joined.iter_mut().find(|edge| edge.1 == *to), bytes) {
                (Some((Some(all), _)), Some(bytes)) => all.union(bytes),
                _ => joined.push((bytes.clone(), *to)),
            }
        }
        let arrow = |(bytes, to): (Option<ClassBytes>, _)| {
            (bytes.map_or(crate::EMPTY.to_owned(), |it| label(&it)), to)
        };
        joined.into_iter().map(arrow).collect()
    }
}

pub fn has(bytes: &ClassBytes, byte: u8) -> bool {
    bytes.iter().any(|range| (range.start()..=range.end()).contains(&byte))
}

/// `A` to `Z`, then `AA` and so on.
pub fn lettered(node: NodeId) -> String {
    let places = std::iter::successors(Some(node.index()), |rest| (rest / 26).checked_sub(1));
    let letters = Vec::from_iter(places.map(|place| char::from(b'A' + (place % 26) as u8)));
    letters.into_iter().rev().collect()
}

pub fn visible(byte: u8) -> String {
    match byte {
        b' ' => "␣".to_owned(),
        b'"' | b'\'' => char::from(byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    }
}

/// As in a pattern: `a`, `[0-9]`, `[^\n]`.
pub fn label(bytes: &ClassBytes) -> String {
    let mut others = bytes.clone();
    others.negate();
    let is_most = has(bytes, 0) && has(bytes, 0xFF);
    let inside = |byte: u8| match byte {
        b']' | b'-' | b'^' => format!("\\{}", char::from(byte)),
        _ => visible(byte),
    };
    let ranges = if is_most { &others } else { bytes }.iter().map(|range| {
        match range.end() - range.start() {
            0 => inside(range.start()),
            1 => inside(range.start()) + &inside(range.end()),
            _ => format!("{}-{}", inside(range.start()), inside(range.end())),
        }
    });
    match bytes.ranges() {
        [only] if only.start() == only.end() => visible(only.start()),
        _ if others.ranges().is_empty() => "any".to_owned(),
        _ => format!("[{}{}]", if is_most { "^" } else { "" }, String::from_iter(ranges)),
    }
}
