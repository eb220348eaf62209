//! Draws a parse tree.
//!
//! Each node has room for the widest of the sets of children that it has had, so nothing moves
//! while the stepper lets nodes come and go.

use shared::IdVec;

use super::svg::{self, LINE, Length};
use crate::tree::{Kind, NodeId, Tree};

const LEVEL: Length = 46;
const MAX_TEXT: usize = 16;

/// With `history`, also draws what was taken away, and marks each node with when it is there.
pub fn draw(tree: &Tree, history: bool) -> String {
    // Children that were there together were taken away together, or lie side by side on a stack.
    let families = |nodes: &[NodeId]| -> Vec<Vec<NodeId>> {
        let together = |a: &NodeId, b: &NodeId| {
            let (a, b) = (&tree.nodes[*a], &tree.nodes[*b]);
            a.died == b.died
                || (a.died.is_some()
                    && b.died.is_some_and(|died| a.born < died && Some(b.born) < a.died))
        };
        if history {
            nodes.chunk_by(together).map(<[_]>::to_vec).collect()
        } else {
            vec![tree.living(nodes)]
        }
    };
    let roots = if history { tree.roots.clone() } else { tree.living(&tree.roots) };
    let mut order = roots.clone();
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        order.extend(families(&tree.nodes[node].children).concat());
        done += 1;
    }

    let caption =
        |node: NodeId| tree.nodes[node].text.as_deref().map(|text| svg::shortened(text, MAX_TEXT));
    let mut widths: IdVec<NodeId, Length> = IdVec::filled(0, tree.nodes.len());
    for &node in order.iter().rev() {
        let own = svg::width(&tree.nodes[node].label)
            .max(caption(node).map_or(0, |text| svg::width(&text)))
            + 24;
        let below =
            families(&tree.nodes[node].children).into_iter().map(|family| total(&widths, &family));
        widths[node] = below.fold(own, Length::max);
    }

    // The middle of each node's room, and its depth.
    let mut places: IdVec<NodeId, (Length, Length)> = IdVec::filled((0, 0), tree.nodes.len());
    let line_up =
        |places: &mut IdVec<NodeId, _>, family: &[NodeId], middle: Length, depth: Length| {
            let mut left = middle - total(&widths, family) / 2;
            for &node in family {
                places[node] = (left + widths[node] / 2, depth);
                left += widths[node];
            }
        };
    let right = total(&widths, &roots);
    line_up(&mut places, &roots, right / 2, 0);
    for &node in &order {
        let (middle, depth) = places[node];
        families(&tree.nodes[node].children)
            .iter()
            .for_each(|family| line_up(&mut places, family, middle, depth + 1));
    }
    for &node in order.iter().rev() {
        if let [first, .., last] | [first @ last] = tree.living(&tree.nodes[node].children)[..] {
            let (middle, slack) =
                (places[node].0, (widths[node] - svg::width(&tree.nodes[node].label)) / 2 - 10);
            places[node].0 =
                ((places[first].0 + places[last].0) / 2).clamp(middle - slack, middle + slack);
        }
    }

    let at = |node: NodeId| (places[node].0, 16 + LEVEL * places[node].1);
    let when = |born: usize, died: Option<usize>| match died {
        _ if !history => String::new(),
        Some(died) => format!(" data-born=\"{born}\" data-died=\"{died}\""),
        None => format!(" data-born=\"{born}\""),
    };
    let mut out = String::new();
    for &id in &order {
        let (node, (x, y)) = (&tree.nodes[id], at(id));
        let children = families(&node.children).concat();
        for child in children.into_iter().filter(|&child| tree.nodes[child].kind != Kind::Dot) {
            let (born, died) =
                (tree.nodes[child].born.max(node.born), tree.nodes[child].died.or(node.died));
            let (x2, y2) = at(child);
            out += &format!("<path d=\"M{x} {}L{x2} {}\"{}/>", y + 12, y2 - 12, when(born, died));
        }
        let class = match node.kind {
            Kind::Nonterminal => "phrase",
            Kind::Token => "token",
            Kind::Empty => "empty",
            Kind::Supplied => "supplied",
            Kind::Dot => "dot",
        };
        let half = svg::width(&node.label) / 2 + 7;
        let name = if history { format!(" data-node=\"{id}\"") } else { String::new() };
        out += &format!("<g class=\"{class}\"{name}{}>", when(node.born, node.died));
        out += &format!(
            "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"24\" rx=\"6\"/>",
            x - half,
            y - 12,
            2 * half
        );
        out += &svg::text(x, y + 5, "", &node.label);
        out.extend(caption(id).map(|text| svg::text(x, y + 9 + LINE, "lexeme", &text)));
        out += "</g>\n";
    }
    let bottom = order
        .iter()
        .map(|&node| at(node).1 + if tree.nodes[node].text.is_some() { 36 } else { 16 })
        .max();
    svg::figure("tree", "A parse tree", (0, right, bottom.unwrap_or(0)), &out)
}

fn total(widths: &IdVec<NodeId, Length>, family: &[NodeId]) -> Length {
    family.iter().map(|&node| widths[node]).sum()
}
