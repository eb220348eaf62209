//! The leftmost and rightmost derivations of a parse tree.

use super::run::WINDOW;
use crate::Method;
use crate::tree::{Kind, NodeId, Tree};
use grammar::model::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Leftmost,
    Rightmost,
}

impl Order {
    /// A bottom-up parser finds the rightmost derivation, in reverse.
    pub fn of(method: Method) -> Order {
        match method {
            Method::Lr(_) | Method::Operator => Order::Rightmost,
            Method::Ll1 | Method::Backtrack | Method::General => Order::Leftmost,
        }
    }

    pub fn name(self) -> &'static str {
        if self == Order::Leftmost { "leftmost" } else { "rightmost" }
    }
}

/// Each sentential form, with the rule that made it. In a long form, what is far from the place
/// of the last step is `...`.
pub fn derive(tree: &Tree, order: Order) -> Vec<(Option<RuleId>, Vec<&str>)> {
    // Both are read towards the place where the derivation is at work.
    let (mut done, mut waiting): (Vec<NodeId>, Vec<NodeId>) =
        (Vec::new(), tree.living(&tree.roots));
    let form = |done: &[NodeId], waiting: &[NodeId]| {
        let near = |nodes: &[NodeId]| {
            let far = nodes.len().saturating_sub(2 * WINDOW);
            let labels = nodes[far..].iter().map(|&node| tree.nodes[node].label.as_str());
            (far > 0).then_some("...").into_iter().chain(labels).collect::<Vec<_>>()
        };
        let (left, right) =
            if order == Order::Leftmost { (done, waiting) } else { (waiting, done) };
        near(left).into_iter().chain(near(right).into_iter().rev()).collect()
    };
    let mut forms = vec![(None, form(&done, &waiting))];
    while let Some(node) = waiting.pop() {
        let Some(rule) = tree.nodes[node].rule else {
            done.push(node);
            continue;
        };
        let mut children = tree.living(&tree.nodes[node].children);
        children.retain(|&child| tree.nodes[child].kind != Kind::Empty);
        if order == Order::Leftmost {
            children.reverse();
        }
        waiting.extend(children);
        forms.push((Some(rule), form(&done, &waiting)));
    }
    forms
}
