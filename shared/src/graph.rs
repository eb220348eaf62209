//! Strongly connected components, after Tarjan (1972), without recursion.

use crate::{Id, IdVec};

/// Every node's component. A component comes after all those that it has edges to.
pub fn components<I: Id>(edges: &IdVec<I, Vec<I>>) -> Vec<Vec<I>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low: IdVec<I, usize> = IdVec::filled(UNSEEN, edges.len());
    let (mut found, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in edges.ids() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, depth, next_edge)) = path.last_mut() else { break };
            match edges[*node].get(*next_edge) {
                Some(&next) if low[next] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    low[*node] = low[*node].min(low[next]);
                    *next_edge += 1;
                }
                None => {
                    if low[*node] == *depth {
                        let component = open.split_off(*depth - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}
