//! Draws two readings of a phrase, as the report of a conflict draws its trees.

// if never
use super::forks::Forks;
use super::graph::{EdgeId, Graph, Level, NO, ReadingId};
use crate::runtime::block::Block;
use crate::runtime::symbols::Symbol;

// end
/// At most this many phrases of a reading are taken apart, which also bounds the recursion.
const MAX_OPENED: usize = 16;

pub struct Drawing<'d, T> {
    pub tables: &'d T,
    pub graph: &'d Graph,
    /// The symbol that follows each level: a token, or a symbol of the base.
    pub leaf: &'d dyn Fn(Level) -> Symbol,
}

impl<T: Forks> Drawing<'_, T> {
    pub fn name(&self, edge: EdgeId) -> &str {
        self.tables.name(self.tables.accessing(self.graph.edges[edge as usize].state))
    }

    /// `expr: expr '+' expr`
    pub fn rule(&self, edge: EdgeId, reading: ReadingId) -> String {
        let children = self.graph.children(self.tables, reading).iter().rev();
        let body: Vec<&str> = children.map(|&child| self.name(child)).collect();
        let body = if body.is_empty() { "%empty".to_owned() } else { body.join(" ") };
        format!("{}: {}", self.name(edge), body)
    }

    /// A phrase that `other` has too is one bar.
    pub fn tree(&self, edge: EdgeId, reading: ReadingId, other: ReadingId) -> String {
        let theirs = self.phrases(other, 4 * MAX_OPENED, &[]);
        let mut open = self.phrases(reading, MAX_OPENED, &theirs);
        self.block(edge, reading, &mut open).to_string()
    }

    /// The first `count` phrases in `reading`, by depth, without those `common` and their parts.
    fn phrases(&self, reading: ReadingId, count: usize, common: &[EdgeId]) -> Vec<EdgeId> {
        let is_same = |one: EdgeId, other: EdgeId| {
            self.name(one) == self.name(other) && self.graph.extent(one) == self.graph.extent(other)
        };
        let (mut found, mut done, mut reading) = (Vec::new(), 0, reading);
        loop {
            for &child in self.graph.children(self.tables, reading).iter().rev() {
                let is_phrase =
                    self.graph.edges[child as usize].reading != NO && !found.contains(&child);
                if is_phrase && found.len() < count && !common.iter().any(|&it| is_same(it, child))
                {
                    found.push(child);
                }
            }
            let Some(&next) = found.get(done) else { return found };
            (reading, done) = (self.graph.edges[next as usize].reading, done + 1);
        }
    }

    fn block(&self, edge: EdgeId, reading: ReadingId, open: &mut Vec<EdgeId>) -> Block {
        let mut parts = Vec::new();
        for &child in self.graph.children(self.tables, reading).iter().rev() {
            let reading = self.graph.edges[child as usize].reading;
            parts.push(match open.iter().position(|&it| it == child) {
                Some(at) => self.block(open.swap_remove(at), reading, open),
                None if reading == NO => Block::text(self.name(child)),
                None => {
                    let leaves = self.graph.extent(child).map(self.leaf);
                    Block::words(leaves.map(|it| self.tables.name(it)).collect())
                        .over(self.name(child))
                }
            });
        }
        if parts.is_empty() { Block::words(Vec::new()) } else { Block::beside(parts) }
            .over(self.name(edge))
    }
}
