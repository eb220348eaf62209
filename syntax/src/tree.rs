//! Lossless syntax trees, for either language.
//!
//! A tree is one array in preorder. It holds no text, only places in [`Sources`], and each element
//! starts where the token before it ends: so a parser can neither drop a byte nor take one twice.
//! It is `Send` and `Sync`, and nothing that walks or drops it recurses.
//!
//! rowan has the same shape, but adds five crates to every build script that generates a parser,
//! and its shared subtrees serve incremental parsing, which files of this size do not need.

use std::fmt::Debug;
use std::iter::successors;

use shared::{Sources, Span};

#[derive(Clone, Copy, Debug)]
struct Element<K> {
    kind: K,
    /// From the start of the tree's text.
    start: u32,
    /// The root is its own parent.
    parent: u32,
    /// The index of the first element that is not inside this one.
    after: u32,
}

/// `K` tells what each node and token is.
#[derive(Clone, Debug)]
pub struct Tree<K> {
    span: Span,
    /// The first is the root.
    elements: Vec<Element<K>>,
}

impl<K: Copy + Eq> Tree<K> {
    pub fn root(&self) -> Node<'_, K> {
        Node { tree: self, index: 0 }
    }

    /// The token that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, K>> {
        let is_before = |it: &Element<K>| self.span.start + it.start as usize <= offset;
        let index = self.elements.partition_point(is_before).checked_sub(1)? as u32;
        self.span.contains(offset).then_some(Node { tree: self, index })
    }

    /// The text of all tokens, which is the text that was read.
    pub fn print(&self, sources: &Sources) -> String {
        self.root().tokens().map(|token| token.text(sources)).collect()
    }
}

/// A node or a token. A token is never empty, and has no children.
#[derive(Clone, Copy)]
pub struct Node<'t, K> {
    tree: &'t Tree<K>,
    index: u32,
}

impl<'t, K: Copy + Eq> Node<'t, K> {
    fn element(self) -> Element<K> {
        self.tree.elements[self.index as usize]
    }

    fn at(self, index: u32) -> Node<'t, K> {
        Node { index, ..self }
    }

    pub fn kind(self) -> K {
        self.element().kind
    }

    /// Its place among all nodes and tokens, which does not depend on their lengths.
    pub fn number(self) -> usize {
        self.index as usize
    }

    pub fn span(self) -> Span {
        let Tree { span, elements } = self.tree;
        let Element { start, after, .. } = self.element();
        let end = elements.get(after as usize).map(|next| span.start + next.start as usize);
        Span::new(span.start + start as usize, end.unwrap_or(span.end))
    }

    pub fn text(self, sources: &Sources) -> &str {
        &sources[self.span()]
    }

    pub fn is_token(self) -> bool {
        self.element().after == self.index + 1 && !self.span().is_empty()
    }

    pub fn parent(self) -> Option<Node<'t, K>> {
        (self.index > 0).then(|| self.at(self.element().parent))
    }

    /// From its parent up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t, K>> {
        successors(self.parent(), |node| node.parent())
    }

    /// The innermost node of this kind around it.
    pub fn enclosing(self, kind: K) -> Option<Node<'t, K>> {
        self.ancestors().find(|node| node.kind() == kind)
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t, K>> + Clone {
        let end = self.element().after;
        let inside = move |index: u32| (index < end).then(|| self.at(index));
        successors(inside(self.index + 1), move |child| inside(child.element().after))
    }

    /// Its children of this kind.
    pub fn all(self, kind: K) -> impl Iterator<Item = Node<'t, K>> {
        self.children().filter(move |child| child.kind() == kind)
    }

    /// Its first child of this kind.
    pub fn child(self, kind: K) -> Option<Node<'t, K>> {
        self.all(kind).next()
    }

    /// Itself and all that is inside it, in the order of the text.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Node<'t, K>> {
        (self.index..self.element().after).map(move |index| self.at(index))
    }

    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Node<'t, K>> {
        self.descendants().filter(|node| node.is_token())
    }

    /// Its structure on one line, as `Rule(Head"s" Alternative(Colon":"))`, without the tokens
    /// that `hides`.
    pub fn outline(self, sources: &Sources, hides: impl Fn(K) -> bool) -> String
    where
        K: Debug,
    {
        let (mut text, mut open) = (String::new(), Vec::new());
        for node in self.descendants() {
            if !hides(node.kind()) {
                let gap = if text.is_empty() || text.ends_with('(') { "" } else { " " };
                text += &format!("{gap}{:?}", node.kind());
                if node.is_token() {
                    text += &format!("{:?}", node.text(sources));
                } else {
                    text.push('(');
                    open.push(node.element().after);
                }
            }
            while open.pop_if(|after| *after == node.index + 1).is_some() {
                text.push(')');
            }
        }
        text
    }
}

/// Makes a tree from the start of a text to its end.
pub(crate) struct Builder<K> {
    tree: Tree<K>,
    /// The innermost node that is not closed.
    open: u32,
}

impl<K: Copy + Eq> Builder<K> {
    pub fn new(root: K, start: usize) -> Builder<K> {
        let elements = vec![Element { kind: root, start: 0, parent: 0, after: 1 }];
        Builder { tree: Tree { span: Span::new(start, start), elements }, open: 0 }
    }

    /// Where the last token ends.
    pub fn at(&self) -> usize {
        self.tree.span.end
    }

    /// How many nodes and tokens there are.
    pub fn size(&self) -> usize {
        self.tree.elements.len()
    }

    fn push(&mut self, kind: K) -> u32 {
        let (index, start) = (self.size() as u32, self.tree.span.range().len() as u32);
        self.tree.elements.push(Element { kind, start, parent: self.open, after: index + 1 });
        index
    }

    /// Makes the text up to `end` a token, if there is any.
    pub fn token(&mut self, kind: K, end: usize) {
        if end > self.at() {
            self.push(kind);
            self.tree.span.end = end;
        }
    }

    pub fn open(&mut self, kind: K) {
        self.open = self.push(kind);
    }

    pub fn close(&mut self) {
        let after = self.size() as u32;
        let node = &mut self.tree.elements[self.open as usize];
        (node.after, self.open) = (after, node.parent);
    }

    /// Changes the kind of the innermost open node.
    pub fn rename(&mut self, kind: K) {
        self.tree.elements[self.open as usize].kind = kind;
    }

    /// The innermost open node.
    pub fn level(&self) -> Level {
        Level(self.open)
    }

    /// Closes the nodes that were opened since `level` was taken.
    pub fn close_to(&mut self, level: Level) {
        while self.open > level.0 {
            self.close();
        }
    }

    pub fn finish(mut self) -> Tree<K> {
        self.close_to(Level(0));
        self.close();
        self.tree
    }
}

/// An open node, for [`Builder::close_to`].
#[derive(Clone, Copy)]
pub(crate) struct Level(u32);
