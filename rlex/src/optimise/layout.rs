//! Arranges any graph as Rust's loops and labelled blocks, so that every edge is a plain jump.
//!
//! The graph's strongly connected components are put in topological order, which makes an edge
//! between two of them a `break`. Each cyclic one becomes a `loop`; edges to its entries become
//! `continue`, and what remains is arranged in the same way. Only a loop with several entries needs
//! a variable to say which is meant.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Id, IdVec, graph, id};

id! {
    pub NodeId
}

/// A node or a loop. It is named by its first entry.
#[derive(Clone, Debug)]
pub struct Item {
    /// The nodes at which control can come in from outside.
    pub entries: Vec<NodeId>,
    /// What a loop consists of.
    pub body: Option<Layout>,
    /// Whether just one jump leads here, so that the code can stand in the place of that jump.
    pub inline: bool,
}

/// Items in an order in which all jumps between them go forward.
#[derive(Clone, Debug)]
pub struct Layout(pub Vec<Item>);

impl Layout {
    /// Covers what node 0 reaches. `jumps` has an entry for each jump, repeats included.
    pub fn of(jumps: &IdVec<NodeId, Vec<NodeId>>) -> Layout {
        let (mut reached, mut seen) = (vec![NodeId(0)], FxHashSet::default());
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            reached.extend(jumps[node].iter().filter(|&&next| seen.insert(next)));
            done += 1;
        }
        arrange(jumps, &reached, &[NodeId(0)])
    }
}

/// Arranges `nodes`, leaving out the jumps that leave them and those to `entries`.
fn arrange(jumps: &IdVec<NodeId, Vec<NodeId>>, nodes: &[NodeId], entries: &[NodeId]) -> Layout {
    let local: FxHashMap<NodeId, NodeId> =
        nodes.iter().enumerate().map(|(at, &node)| (node, NodeId::new(at))).collect();
    let inner = |&node: &NodeId| {
        jumps[node]
            .iter()
            .filter(|next| !entries.contains(next))
            .filter_map(|next| local.get(next).copied())
            .collect()
    };
    let edges: IdVec<NodeId, Vec<NodeId>> = nodes.iter().map(inner).collect();
    let components = graph::components(&edges);

    let mut component_of = IdVec::filled(0, nodes.len());
    for (index, component) in components.iter().enumerate() {
        component.iter().for_each(|&node| component_of[node] = index);
    }
    let mut arrivals: IdVec<NodeId, usize> =
        nodes.iter().map(|node| usize::from(entries.contains(node))).collect();
    for (from, targets) in edges.enumerate() {
        targets
            .iter()
            .for_each(|&to| arrivals[to] += usize::from(component_of[from] != component_of[to]));
    }

    let item = |component: &Vec<NodeId>| {
        let global = |node: &NodeId| nodes[node.index()];
        let entries: Vec<NodeId> =
            component.iter().filter(|&&node| arrivals[node] > 0).map(global).collect();
        let members: Vec<NodeId> = component.iter().map(global).collect();
        let body = (members.len() > 1).then(|| arrange(jumps, &members, &entries));
        Item {
            entries,
            body,
            inline: component.iter().map(|&node| arrivals[node]).sum::<usize>() == 1,
        }
    };
    Layout(components.iter().rev().map(item).collect())
}
