//! Parse trees, which remember how they grew. Nothing here recurses, so any depth will do.

use shared::{IdVec, id};

use super::EMPTY;
use grammar::model::{Grammar, RuleId, SymbolId};

id! {
    pub NodeId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Nonterminal,
    Token,
    /// The `ε` under an empty rule.
    Empty,
    /// Made up by error recovery.
    Supplied,
    /// The `•` where a conflict arises.
    Dot,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub label: String,
    pub kind: Kind,
    /// The text of a token that a scanner found.
    pub text: Option<String>,
    pub rule: Option<RuleId>,
    /// With those that backtracking took away again.
    pub children: Vec<NodeId>,
    /// How many moves had been made when it appeared.
    pub born: usize,
    /// How many had been made when it was taken away.
    pub died: Option<usize>,
}

/// Has several roots if the parse did not finish.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub nodes: IdVec<NodeId, Node>,
    pub roots: Vec<NodeId>,
}

impl Tree {
    pub fn add(&mut self, label: &str, kind: Kind, born: usize) -> NodeId {
        let label = label.to_owned();
        self.nodes.push(Node {
            label,
            kind,
            text: None,
            rule: None,
            children: vec![],
            born,
            died: None,
        })
    }

    pub fn add_symbol(&mut self, grammar: &Grammar, symbol: SymbolId, born: usize) -> NodeId {
        let kind = if grammar.is_terminal(symbol) { Kind::Token } else { Kind::Nonterminal };
        self.add(grammar.name(symbol), kind, born)
    }

    /// Makes `children` the body of `parent`, or an `ε` if there are none.
    pub fn attach(&mut self, parent: NodeId, rule: RuleId, children: &[NodeId], born: usize) {
        let empty = children.is_empty().then(|| self.add(EMPTY, Kind::Empty, born));
        self.nodes[parent].children.extend(children.iter().chain(&empty));
        self.nodes[parent].rule = Some(rule);
    }

    /// Gives `parent` a new node for each symbol of `rule`.
    pub fn expand(
        &mut self,
        grammar: &Grammar,
        parent: NodeId,
        rule: RuleId,
        born: usize,
    ) -> Vec<NodeId> {
        let body = grammar.rules[rule].body.iter();
        let children: Vec<NodeId> =
            body.map(|&symbol| self.add_symbol(grammar, symbol, born)).collect();
        self.attach(parent, rule, &children, born);
        children
    }

    /// Those of `nodes` that are still there at the end.
    pub fn living(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        nodes.iter().copied().filter(|&node| self.nodes[node].died.is_none()).collect()
    }

    /// The living nodes in preorder, each with its depth and whether it is a last child.
    pub fn preorder(&self) -> Vec<(NodeId, usize, bool)> {
        let level = |nodes: &[NodeId], depth: usize| {
            let last_first = self.living(nodes).into_iter().rev().enumerate();
            last_first.map(move |(index, node)| (node, depth, index == 0))
        };
        let (mut order, mut pending) = (Vec::new(), level(&self.roots, 0).collect::<Vec<_>>());
        while let Some((node, depth, last)) = pending.pop() {
            order.push((node, depth, last));
            pending.extend(level(&self.nodes[node].children, depth + 1));
        }
        order
    }

    /// A line for each node. Past a depth that no screen could show, the depth is given as a number.
    pub fn outline(&self) -> Vec<String> {
        const MAX_INDENT: usize = 60;
        let mut lasts: Vec<bool> = Vec::new();
        let line = |(id, depth, last): (NodeId, usize, bool)| {
            lasts.truncate(depth);
            let rails = lasts.iter().skip(1).take(MAX_INDENT);
            let mut line: String = rails.map(|&last| if last { "   " } else { "│  " }).collect();
            match depth {
                0 => {}
                _ if depth > MAX_INDENT + 1 => line += &format!("[{depth}] "),
                _ => line += if last { "└─ " } else { "├─ " },
            }
            lasts.push(last);
            let node = &self.nodes[id];
            line += &node.label;
            match &node.text {
                Some(text) => format!("{line} \"{text}\""),
                None if node.kind == Kind::Supplied && node.label != "error" => {
                    line + " (supplied)"
                }
                None => line,
            }
        };
        self.preorder().into_iter().map(line).collect()
    }
}
