//! Draws the trees of an example as text: the tokens, and under them a bar for each phrase.
//!
//! ```text
//! NUM    '+' NUM    . '+' NUM
//! [expr]     [expr]       [expr]
//! [----- expr ----]
//! [----------- expr -----------]
//! ```

use shared::{Id, IdVec};

use super::{Example, NodeId, Reading};
use crate::model::Grammar;
use crate::runtime::block::Block;

/// Of a chain of rules with one symbol each, this many from the bottom and the top one are drawn.
const MAX_CHAIN: usize = 2;

/// The part of each tree that shows the difference. Phrases that play no part are one bar.
pub fn draw(grammar: &Grammar, example: &Example) -> [String; 2] {
    let focus = example.focus();
    [0, 1].map(|side| {
        let (own, other) = (&example.readings[side], &example.readings[1 - side]);
        let is_ambiguous = example.is_ambiguous();
        let matters = |id: NodeId| match is_ambiguous {
            true => !other.nodes.ids().any(|twin| own.is_same_subtree(id, other, twin)),
            false => {
                let node = &own.nodes[id];
                own.choice.is_some_and(|choice| choice <= id) && node.tokens.start <= own.mark
            }
        };
        let holds_choice = |id: NodeId| {
            own.choice.is_some_and(|choice| own.nodes[id].first <= choice && choice < id)
        };
        let is_open = |id: NodeId| id == focus[side] || holds_choice(id) || matters(id);
        tree(grammar, own, focus[side], &is_open).to_string()
    })
}

fn tree(
    grammar: &Grammar,
    reading: &Reading,
    root: NodeId,
    is_open: &dyn Fn(NodeId) -> bool,
) -> Block {
    let mut blocks: IdVec<NodeId, Block> = IdVec::filled(Block::default(), root.index() + 1);
    // How many drawn rules of one symbol lie in a chain under each node, itself included.
    let mut chains: IdVec<NodeId, usize> = IdVec::filled(0, root.index() + 1);
    let marked = reading.choice.map(|choice| beside_mark(reading, choice, root));
    for id in (reading.nodes[root].first.index()..=root.index()).map(NodeId::new) {
        let node = &reading.nodes[id];
        let name = grammar.name(node.symbol);
        let mut children = node.children.iter().map(|&child| std::mem::take(&mut blocks[child]));
        let block = match node.children[..] {
            _ if node.rule.is_none() => Block::text(name),
            [] => Block::text("%empty").over(name),
            _ if !is_open(id) => words(grammar, reading, id).over(name),
            [only] => {
                chains[id] = chains[only] + 1;
                let mut block = children.next().unwrap_or_default();
                if chains[id] > MAX_CHAIN + 1 {
                    block.rows.truncate(
                        block.rows.len() - if chains[id] > MAX_CHAIN + 2 { 2 } else { 1 },
                    );
                    block = block.over("...");
                }
                block.over(name)
            }
            _ => Block::beside(children).over(name),
        };
        let mark = Block::text(".");
        blocks[id] = match marked {
            Some((marked, true)) if marked == id => Block::beside([mark, block]),
            Some((marked, false)) if marked == id => Block::beside([block, mark]),
            _ => block,
        };
    }
    std::mem::take(&mut blocks[root])
}

/// The largest phrase under `root` that the `.` stands next to, and whether it stands before it.
fn beside_mark(reading: &Reading, choice: NodeId, root: NodeId) -> (NodeId, bool) {
    let is_shift = reading.nodes[choice].rule.is_none();
    let later = (choice.index() + 1..=root.index()).map(NodeId::new);
    let outermost = later.fold(choice, |inner, id| {
        let children = &reading.nodes[id].children;
        let edge = if is_shift { children.first() } else { children.last() };
        if edge == Some(&inner) { id } else { inner }
    });
    (outermost, is_shift)
}

fn words(grammar: &Grammar, reading: &Reading, node: NodeId) -> Block {
    let tokens = &reading.tokens[reading.nodes[node].tokens.clone()];
    Block::words(tokens.iter().map(|&token| grammar.name(token)).collect())
}
