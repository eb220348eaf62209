//! Proves a conflict to be an ambiguity, by finding one input that two parsers accept after each
//! has taken one of its actions. After Isradisaikul and Myers, "Finding Counterexamples from
//! Parsing Conflicts" (2015).
//!
//! As in the paper, the search starts at the conflict and works outwards, shifts nonterminals
//! whole, and invents what lies to the left only when a reduction needs it. Unlike there, the two
//! parsers hold LR states rather than single items, so there are no production steps to guess; and
//! the state under their stacks is a set, narrowed only as reductions tell its members apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use shared::{IdVec, id};

use super::Choice;
use super::complete::{Stack, Surroundings, complete};
use super::example::{Example, Step};
use super::parser::Parser;
use crate::automaton::StateId;
use crate::intern::Interner;
use crate::model::{RuleId, SymbolId};
use crate::sets::TokenSet;
use crate::tables::Action;

id! { StackId }
id! { BottomsId }
id! { TokensId }
id! { VisitId }

type Cost = u32;
/// For each token of the example.
const TOKEN_COST: Cost = 2;
/// For each symbol on the two stacks, which have to become one.
const HEIGHT_COST: Cost = 1;
/// For starting the same phrase in both parsers, which could nearly always be shifted whole.
const DETOUR_COST: Cost = 12;

/// Between two shifts, the first parser makes all its reductions before the second makes any.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Turn {
    /// As `First`, but the second parser's next move has to be the conflict's shift.
    Opening,
    First,
    Second,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    /// Each stack can be read from each of these states, and leads to its own one of `tops`.
    bottoms: BottomsId,
    stacks: [StackId; 2],
    tops: [StateId; 2],
    /// The tokens on which all moves since the last shift are allowed.
    next: TokensId,
    turn: Turn,
}

#[derive(Clone, Copy)]
enum Move {
    /// The first `deeper` symbols of the body were not on the stack, and go under both.
    Reduce {
        side: usize,
        rule: RuleId,
        deeper: usize,
    },
    /// Both parsers shift a string of `symbol` that starts with one of `opening`.
    Shift {
        symbol: SymbolId,
        opening: TokensId,
    },
    Pass,
}

struct Visit {
    at: Configuration,
    cost: Cost,
    from: Option<(VisitId, Move)>,
}

/// Gives up after about `budget` steps of work.
pub fn example(
    parser: &Parser<'_>,
    surroundings: &Surroundings,
    choice: &Choice,
    budget: usize,
) -> Option<Example> {
    let limit = parser.work() + budget;
    let mut search = Search {
        parser,
        bottoms: Interner::new(),
        stacks: Interner::new(),
        tokens: Interner::new(),
        visits: IdVec::new(),
        cheapest: FxHashMap::default(),
        queue: BinaryHeap::new(),
    };
    search.start(choice, limit);
    let any_token = search.tokens.id(TokenSet::of(parser.grammar, parser.grammar.terminals()));
    while let Some(Reverse((_, Reverse(id)))) = search.queue.pop() {
        let Visit { at, cost, .. } = search.visits[id];
        if parser.work() > limit {
            break;
        } else if search.cheapest[&at] < cost {
            continue;
        } else if at.stacks[0] == at.stacks[1]
            && let Some(example) = search.example(id, surroundings, choice)
        {
            return Some(example);
        }
        search.expand(id, any_token, limit);
    }
    None
}

struct Search<'a> {
    parser: &'a Parser<'a>,
    bottoms: Interner<BottomsId, Vec<StateId>>,
    stacks: Interner<StackId, Vec<SymbolId>>,
    tokens: Interner<TokensId, TokenSet>,
    visits: IdVec<VisitId, Visit>,
    cheapest: FxHashMap<Configuration, Cost>,
    /// Among equals, the newest comes first.
    queue: BinaryHeap<Reverse<(Cost, Reverse<VisitId>)>>,
}

impl Search<'_> {
    /// The first parser takes the choice's second action, which is always a reduction.
    fn start(&mut self, choice: &Choice, limit: usize) {
        let at = Configuration {
            bottoms: self.bottoms.id(vec![choice.state]),
            stacks: [self.stacks.id(Vec::new()); 2],
            tops: [choice.state; 2],
            next: self.tokens.id(TokenSet::of(self.parser.grammar, [choice.token])),
            turn: if choice.is_shift_reduce() { Turn::Opening } else { Turn::First },
        };
        let root = self.visits.push(Visit { at, cost: 0, from: None });
        self.reduce(root, 0, choice.last_rule(), at.next);
        if let Action::Reduce(rule) = choice.actions[0] {
            self.cheapest.clear();
            for Reverse((_, Reverse(id))) in std::mem::take(&mut self.queue).into_sorted_vec() {
                if self.parser.work() <= limit {
                    self.reduce(id, 1, rule, at.next);
                }
            }
        }
    }

    fn expand(&mut self, id: VisitId, any_token: TokensId, limit: usize) {
        let at = self.visits[id].at;
        let side = usize::from(at.turn == Turn::Second);
        let moves = self.parser.moves(at.tops[side]);
        for (rule, lookaheads) in &moves.reductions {
            if self.parser.work() <= limit
                && let Some(next) = self.narrow(at.next, lookaheads)
            {
                self.reduce(id, side, *rule, next);
            }
        }
        let Some(next) = self.narrow(at.next, &moves.shifts) else { return };
        match at.turn {
            Turn::First => {
                self.add(Configuration { next, turn: Turn::Second, ..at }, 0, id, Move::Pass)
            }
            Turn::Opening | Turn::Second => self.shift(id, next, any_token),
        }
    }

    /// The tokens of `next` that are `allowed`, if there are any.
    fn narrow(&mut self, next: TokensId, allowed: &TokenSet) -> Option<TokensId> {
        self.parser.spend_on_set();
        if self.tokens[next].is_disjoint(allowed) {
            return None;
        }
        let mut both = allowed.clone();
        both.intersect_with(&self.tokens[next]);
        Some(self.tokens.id(both))
    }

    fn shift(&mut self, id: VisitId, opening: TokensId, any_token: TokensId) {
        let (parser, at) = (self.parser, self.visits[id].at);
        let [a, b] = at.tops.map(|top| &parser.lr.automaton.states[top].transitions);
        for &(symbol, _) in if a.len() < b.len() { a } else { b } {
            parser.spend_on_set();
            if parser.first[symbol].is_disjoint(&self.tokens[opening]) {
                continue;
            }
            let [Some(x), Some(y)] = at.tops.map(|top| parser.target(top, symbol)) else {
                continue;
            };
            let stacks = at.stacks.map(|stack| {
                let pushed = [&self.stacks[stack][..], &[symbol]].concat();
                self.stacks.id(pushed)
            });
            let is_detour = parser.kernel(x) == parser.kernel(y) && parser.moves(x).only_begins;
            let cost =
                self.cost_of(&[symbol]).max(TOKEN_COST) + if is_detour { DETOUR_COST } else { 0 };
            let to =
                Configuration { stacks, tops: [x, y], next: any_token, turn: Turn::First, ..at };
            self.add(to, cost, id, Move::Shift { symbol, opening });
        }
    }

    fn reduce(&mut self, id: VisitId, side: usize, rule: RuleId, next: TokensId) {
        let (parser, at) = (self.parser, self.visits[id].at);
        let (head, body) = (parser.grammar.rules[rule].head, &parser.grammar.rules[rule].body);
        let old = &self.stacks[at.stacks[side]];
        let deeper = body.len().saturating_sub(old.len());
        let reduced = [&old[..old.len().saturating_sub(body.len())], &[head]].concat();
        let bottoms = parser.back(&self.bottoms[at.bottoms], deeper).into_iter();
        let mut by_top: Vec<(StateId, StateId)> =
            bottoms.filter_map(|bottom| Some((parser.walk(bottom, &reduced)?, bottom))).collect();
        by_top.sort_unstable();

        let mut to = Configuration { next, ..at };
        to.stacks[side] = self.stacks.id(reduced);
        if deeper > 0 {
            let other = [&body[..deeper], &self.stacks[at.stacks[1 - side]]].concat();
            to.stacks[1 - side] = self.stacks.id(other);
        }
        let cost = self.cost_of(&body[..deeper]) + Cost::from(body.is_empty());
        for group in by_top.chunk_by(|a, b| a.0 == b.0) {
            to.tops[side] = group[0].0;
            to.bottoms = self.bottoms.id(group.iter().map(|&(_, bottom)| bottom).collect());
            self.add(to, cost, id, Move::Reduce { side, rule, deeper });
        }
    }

    fn cost_of(&self, symbols: &[SymbolId]) -> Cost {
        self.parser.shortest.length(symbols).min(10_000) * TOKEN_COST
    }

    fn add(&mut self, at: Configuration, cost: Cost, before: VisitId, by: Move) {
        let height = self.stacks[at.stacks[0]].len() + self.stacks[at.stacks[1]].len();
        self.parser.spend(20 + height / 2);
        let cost = cost.saturating_add(self.visits[before].cost);
        let cheapest = self.cheapest.entry(at).or_insert(Cost::MAX);
        if cost < *cheapest {
            *cheapest = cost;
            let [a, b] = at.tops.map(|top| self.parser.moves(top).unfinished);
            let ahead = a.max(b).min(10_000) * TOKEN_COST + height as Cost * HEIGHT_COST;
            let id = self.visits.push(Visit { at, cost, from: Some((before, by)) });
            self.queue.push(Reverse((cost.saturating_add(ahead), Reverse(id))));
        }
    }

    /// The example that ends in `id`, where the stacks are equal. There is none if the token that
    /// has to come next cannot, which LALR lookaheads do not rule out.
    fn example(
        &self,
        id: VisitId,
        surroundings: &Surroundings,
        choice: &Choice,
    ) -> Option<Example> {
        let (parser, at) = (self.parser, self.visits[id].at);
        let stack =
            Stack { bottoms: &self.bottoms[at.bottoms], symbols: &self.stacks[at.stacks[0]] };
        let next = parser.openings(&self.tokens[at.next]);
        let completion = complete(parser, surroundings, &stack, Some(&next))?;

        let route = std::iter::successors(self.visits[id].from, |&(id, _)| self.visits[id].from);
        let route: Vec<Move> = route.map(|(_, by)| by).collect();
        let (mut context, mut steps) = (Vec::new(), [Vec::new(), Vec::new()]);
        for &by in route.iter().rev() {
            match by {
                Move::Reduce { side, rule, deeper } => {
                    context.splice(..0, parser.grammar.rules[rule].body[..deeper].iter().copied());
                    steps[side].push(Step::Reduce(rule));
                }
                Move::Shift { symbol, opening } => {
                    let openings = parser.openings(&self.tokens[opening]);
                    for steps in &mut steps {
                        parser.shortest.spell(&[symbol], Some(&openings), steps)?;
                    }
                }
                Move::Pass => {}
            }
        }
        // A nonterminal that was shifted whole may start with an empty reduction instead.
        let shifts =
            steps[1].iter().chain(&completion.after).next() == Some(&Step::Shift(choice.token));
        if choice.is_shift_reduce() && !shifts {
            return None;
        }
        let reading = |side: usize| completion.reading(parser, &context, &steps[side]);
        Some(Example::new([reading(1)?, reading(0)?]))
    }
}
