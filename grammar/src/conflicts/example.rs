//! Examples of conflicts, as plain data.

use std::ops::Range;

use shared::{Id, IdVec, Span, id};

use crate::model::{Grammar, RuleId, SymbolId};

/// One way to parse for each of the two actions of a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    /// In the order of [`super::Choice::actions`].
    pub readings: [Reading; 2],
    /// Two trees of one of these inputs that part at some other conflict. They are sought only if
    /// this example is not ambiguous itself.
    pub elsewhere: Option<Box<Example>>,
}

impl Example {
    pub(super) fn new(readings: [Reading; 2]) -> Example {
        Example { readings, elsewhere: None }
    }

    /// Whether these are two parses of one input that part at the conflict. Equal inputs are not
    /// enough: one parse can meet a conflict twice, and take each action once.
    pub fn is_ambiguous(&self) -> bool {
        let [a, b] = &self.readings;
        a.tokens == b.tokens && a.before_choice() == b.before_choice()
    }

    /// Two trees of one input, wherever they part, which prove the grammar ambiguous.
    pub fn ambiguity(&self) -> Option<&Example> {
        if self.is_ambiguous() { Some(self) } else { self.elsewhere.as_deref() }
    }

    /// Whether the parser has seen the same tokens in both when it has to choose.
    pub fn shares_prefix(&self) -> bool {
        let [a, b] = &self.readings;
        a.tokens[..a.mark] == b.tokens[..b.mark]
    }

    /// In each tree, the smallest subtree that shows the difference.
    pub fn focus(&self) -> [NodeId; 2] {
        let [a, b] = &self.readings;
        if !self.is_ambiguous() {
            return [a.around_choice(), b.around_choice()];
        }
        let (mut x, mut y) = (a.root(), b.root());
        while a.nodes[x].rule == b.nodes[y].rule {
            let pairs = a.nodes[x].children.iter().zip(&b.nodes[y].children);
            let mut differing = pairs.filter(|&(&x, &y)| !a.is_same_subtree(x, b, y));
            match (differing.next(), differing.next()) {
                (Some((&left, &right)), None) => (x, y) = (left, right),
                _ => break,
            }
        }
        [x, y]
    }
}

id! {
    /// Nodes are numbered in the order in which the parser makes them: children first.
    pub NodeId
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub symbol: SymbolId,
    /// None for a token.
    pub rule: Option<RuleId>,
    pub children: Vec<NodeId>,
    /// Its part of [`Reading::tokens`].
    pub tokens: Range<usize>,
    /// Its subtree is the nodes from this one up to itself.
    pub first: NodeId,
}

/// A whole sentence and its parse tree.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Without the final `$end`.
    pub tokens: Vec<SymbolId>,
    /// How many of them have been shifted when the parser meets the conflict.
    pub mark: usize,
    /// The last one is the start symbol's.
    pub nodes: IdVec<NodeId, Node>,
    /// The node that the conflict's action makes; none if that is to shift the final `$end`.
    pub choice: Option<NodeId>,
}

/// A move of the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Shift(SymbolId),
    Reduce(RuleId),
}

impl Reading {
    /// Where the spec uses the instance that the conflict's action takes part in, if it is one.
    pub fn instance_used(&self, grammar: &Grammar) -> Option<Span> {
        let parent = |child: NodeId| {
            let place = |(id, node): (NodeId, &Node)| {
                Some((id, node.children.iter().position(|&it| it == child)?))
            };
            self.nodes.enumerate().skip(child.index()).find_map(place)
        };
        let mut node = self.choice?;
        if self.nodes[node].rule.is_none() {
            node = parent(node)?.0;
        }
        // One built-in rule can be made of another, which the spec does not name.
        while grammar.instance(self.nodes[node].symbol).is_some() {
            let (above, position) = parent(node)?;
            let uses = &grammar.rules[self.nodes[above].rule?].shorthands.uses;
            if let Some(&(_, span)) = uses.iter().find(|used| used.0 == position) {
                return Some(span);
            }
            node = above;
        }
        None
    }

    /// `steps` end by shifting `$end` and accepting, and `steps[choice]` is the conflict's.
    pub(super) fn of(grammar: &Grammar, steps: &[Step], choice: usize) -> Reading {
        let (mut tokens, mut stack) = (Vec::new(), Vec::new());
        let mut nodes: IdVec<NodeId, Node> = IdVec::new();
        for &step in &steps[..steps.len() - 2] {
            let end = tokens.len();
            let (symbol, rule, children) = match step {
                Step::Shift(token) => {
                    tokens.push(token);
                    (token, None, Vec::new())
                }
                Step::Reduce(id) => {
                    let rule = &grammar.rules[id];
                    (rule.head, Some(id), stack.split_off(stack.len() - rule.body.len()))
                }
            };
            let (start, first) = match children.first() {
                Some(&child) => (nodes[child].tokens.start, nodes[child].first),
                None => (end, NodeId::new(nodes.len())),
            };
            let node = Node { symbol, rule, children, tokens: start..tokens.len(), first };
            stack.push(nodes.push(node));
        }
        let mark = steps[..choice].iter().filter(|step| matches!(step, Step::Shift(_))).count();
        let choice = (choice < nodes.len()).then(|| NodeId::new(choice));
        Reading { tokens, mark, nodes, choice }
    }

    /// The moves that [`Reading::of`] was given.
    pub(super) fn steps(&self) -> Vec<Step> {
        let own = self.nodes.iter().map(|it| it.rule.map_or(Step::Shift(it.symbol), Step::Reduce));
        own.chain([Step::Shift(SymbolId::END), Step::Reduce(RuleId::ACCEPT)]).collect()
    }

    /// How many moves come before the conflict's.
    pub(super) fn turning_point(&self) -> usize {
        self.choice.map_or(self.nodes.len(), Id::index)
    }

    fn before_choice(&self) -> &[Node] {
        &(*self.nodes)[..self.turning_point()]
    }

    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }

    /// The tokens, with a `.` where the parser has to choose.
    pub fn show(&self, grammar: &Grammar) -> String {
        /// Tokens shown on either side of the mark.
        const REACH: usize = 20;
        let name = |&token: &SymbolId| grammar.name(token);
        let (before, after) = self.tokens.split_at(self.mark);
        let mut words = Vec::from_iter((before.len() > REACH).then_some("..."));
        words.extend(before[before.len().saturating_sub(REACH)..].iter().map(name));
        words.push(".");
        words.extend(after.iter().take(REACH).map(name));
        words.extend((after.len() > REACH).then_some("..."));
        words.extend(after.is_empty().then_some(grammar.name(SymbolId::END)));
        words.join(" ")
    }

    /// Whether `node` and `other`'s `twin` parse the same place in the same way.
    pub fn is_same_subtree(&self, node: NodeId, other: &Reading, twin: NodeId) -> bool {
        let label = |node: &Node| (node.symbol, node.rule);
        self.nodes[node].tokens == other.nodes[twin].tokens
            && self.subtree(node).iter().map(label).eq(other.subtree(twin).iter().map(label))
    }

    fn subtree(&self, node: NodeId) -> &[Node] {
        &(*self.nodes)[self.nodes[node].first.index()..=node.index()]
    }

    /// The lowest rule that holds both the choice and the token after the mark.
    fn around_choice(&self) -> NodeId {
        let holds = |&(id, node): &(NodeId, &Node)| {
            self.choice.is_some_and(|choice| node.first <= choice && choice < id)
                && node.tokens.end > self.mark
                && node.tokens.start < self.mark.max(1)
        };
        self.nodes.enumerate().find(holds).map_or(self.root(), |(id, _)| id)
    }
}
