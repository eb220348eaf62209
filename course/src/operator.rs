//! Operator-precedence relations and precedence functions, after Floyd (1963).

use std::collections::BTreeMap;

use shared::{Id, IdVec, graph, id};

use super::Subject;
use super::document::{Line, phrase};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::sets::TokenSet;
use grammar::sets::digraph;
use grammar::tables::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Yields,
    Equals,
    Takes,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Relation::Yields => "<",
            Relation::Equals => "=",
            Relation::Takes => ">",
        }
    }
}

/// The relations between two terminals, each with the first rule that gives it.
pub type Cell = BTreeMap<Relation, RuleId>;

pub struct Relations {
    /// The terminals that can come first in a form of each nonterminal, or second after a nonterminal.
    pub leading: IdVec<SymbolId, TokenSet>,
    pub trailing: IdVec<SymbolId, TokenSet>,
    pub cells: BTreeMap<(SymbolId, SymbolId), Cell>,
    /// How many cells declared precedence settled.
    pub settled: usize,
}

impl Relations {
    /// Fails, with the reason, unless the grammar is an operator grammar.
    pub fn of(subject: &Subject) -> Result<Relations, Line> {
        let mut relations = Relations::of_rules(subject)?;
        relations.apply_precedence(&subject.grammar);
        Ok(relations)
    }

    /// Without regard to declared precedence.
    pub fn of_rules(subject: &Subject) -> Result<Relations, Line> {
        let grammar = &subject.grammar;
        check_form(subject)?;
        let (leading, trailing) = (outermost(grammar, false), outermost(grammar, true));
        let mut cells: BTreeMap<_, Cell> = BTreeMap::new();
        for (id, rule) in grammar.rules.enumerate() {
            let mut relate =
                |a, b, relation| _ = cells.entry((a, b)).or_default().entry(relation).or_insert(id);
            let start = (id == RuleId::ACCEPT).then_some(SymbolId::END);
            let body: Vec<SymbolId> = start.into_iter().chain(rule.body.iter().copied()).collect();
            for (at, pair) in body.windows(2).enumerate() {
                let (a, b) = (pair[0], pair[1]);
                if !grammar.is_terminal(a) {
                    trailing[a].iter().for_each(|last| relate(last, b, Relation::Takes));
                } else if grammar.is_terminal(b) {
                    relate(a, b, Relation::Equals);
                } else {
                    leading[b].iter().for_each(|first| relate(a, first, Relation::Yields));
                    if let (Some(&next), None) = (body.get(at + 2), start) {
                        relate(a, next, Relation::Equals);
                    }
                }
            }
        }
        Ok(Relations { leading, trailing, cells, settled: 0 })
    }

    /// Chooses between `<` and `>` where all the rules that end with the left terminal agree.
    fn apply_precedence(&mut self, grammar: &Grammar) {
        let mut ending: IdVec<SymbolId, Vec<RuleId>> =
            IdVec::filled(Vec::new(), grammar.terminal_count());
        for (id, rule) in grammar.rules.enumerate() {
            if let Some(&last) = rule.body.iter().rfind(|&&symbol| grammar.is_terminal(symbol)) {
                ending[last].push(id);
            }
        }
        for (&(a, b), cell) in &mut self.cells {
            let mut outcomes = ending[a].iter().map(|&rule| Outcome::of(grammar, rule, b));
            if cell.keys().eq(&[Relation::Yields, Relation::Takes])
                && let Some(Some(outcome)) = outcomes.next()
                && outcomes.all(|other| other == Some(outcome))
            {
                cell.retain(|relation, _| {
                    matches!(
                        (relation, outcome),
                        (Relation::Yields, Outcome::Shift) | (Relation::Takes, Outcome::Reduce)
                    )
                });
                self.settled += 1;
            }
        }
        self.cells.retain(|_, cell| !cell.is_empty());
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (SymbolId, SymbolId, &Cell)> {
        self.cells.iter().filter(|(_, cell)| cell.len() > 1).map(|(&(a, b), cell)| (a, b, cell))
    }

    /// For each terminal `(f, g)`, such that `f(a)` compares with `g(b)` as `a` relates to `b`.
    /// They are the longest paths in the graph of the relations, so there are none if it has a cycle.
    pub fn functions(&self, grammar: &Grammar) -> Option<IdVec<SymbolId, (usize, usize)>> {
        id! { Vertex }
        let f = |token: SymbolId| Vertex::new(2 * token.index());
        let g = |token: SymbolId| Vertex::new(2 * token.index() + 1);
        let mut edges: IdVec<Vertex, Vec<(Vertex, usize)>> =
            IdVec::filled(Vec::new(), 2 * grammar.terminal_count());
        for (&(a, b), cell) in &self.cells {
            for &relation in cell.keys() {
                let length = usize::from(relation != Relation::Equals);
                edges[f(a)].extend((relation != Relation::Yields).then_some((g(b), length)));
                edges[g(b)].extend((relation != Relation::Takes).then_some((f(a), length)));
            }
        }
        let targets = edges.iter().map(|edges| edges.iter().map(|&(to, _)| to).collect()).collect();
        let mut heights: IdVec<Vertex, Option<usize>> = IdVec::filled(None, edges.len());
        for component in graph::components(&targets) {
            let mut height = 0;
            for &(to, length) in component.iter().flat_map(|&vertex| &edges[vertex]) {
                match heights[to] {
                    Some(below) => height = height.max(below + length),
                    None if length > 0 => return None,
                    None => {}
                }
            }
            component.iter().for_each(|&vertex| heights[vertex] = Some(height));
        }
        grammar.terminals().map(|token| heights[f(token)].zip(heights[g(token)])).collect()
    }
}

/// Why two terminals are related in more than one way.
pub fn conflict_reason(subject: &Subject, a: SymbolId, b: SymbolId, cell: &Cell) -> Line {
    let because = |(relation, &rule): (&Relation, &RuleId)| {
        let related = format!("{} {} {}", subject.name(a), relation.sign(), subject.name(b));
        phrase![Line::code(related), " by ", subject.rule(rule)]
    };
    Line::join(cell.iter().map(because), ", but ")
}

fn check_form(subject: &Subject) -> Result<(), Line> {
    let grammar = &subject.grammar;
    for (id, rule) in grammar.rules.enumerate() {
        let adjacent = |pair: &&[SymbolId]| pair.iter().all(|&symbol| !grammar.is_terminal(symbol));
        if rule.body.is_empty() {
            return Err(phrase![subject.rule(id), " is an empty rule"]);
        } else if rule.body.windows(2).any(|pair| adjacent(&pair)) {
            return Err(phrase![subject.rule(id), " has two nonterminals side by side"]);
        }
    }
    Ok(())
}

/// LEADING, or from the other end TRAILING.
fn outermost(grammar: &Grammar, from_end: bool) -> IdVec<SymbolId, TokenSet> {
    let mut inherits = IdVec::filled(Vec::new(), grammar.symbols.len());
    let mut direct = IdVec::filled(TokenSet::empty(grammar), grammar.symbols.len());
    for rule in grammar.rules.iter() {
        let mut body = rule.body.clone();
        if from_end {
            body.reverse();
        }
        inherits[rule.head].extend(body.first().filter(|&&symbol| !grammar.is_terminal(symbol)));
        if let Some(&token) = body.iter().find(|&&symbol| grammar.is_terminal(symbol)) {
            direct[rule.head].insert(token);
        }
    }
    digraph(&inherits, direct)
}
