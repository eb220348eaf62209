//! Completes part of a parser's stack to a shortest whole sentence, perhaps with a given token
//! next. This is the shortest lookahead-sensitive path of Isradisaikul and Myers (2015).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::example::{Reading, Step};
use super::parser::Parser;
use super::shortest::{Length, Openings};
use crate::automaton::{Item, StateId};
use crate::model::{RuleId, SymbolId};

/// A nonterminal, and the state in which the parser starts to read it.
type Phrase = (StateId, SymbolId);

/// The shortest way to surround each phrase with the rest of a sentence.
pub struct Surroundings(FxHashMap<Phrase, Surrounding>);

#[derive(Clone, Copy)]
struct Surrounding {
    length: Length,
    /// The item whose dot is just after the phrase, and the state in which its rule starts.
    parent: Option<(Item, StateId)>,
}

impl Surroundings {
    pub fn of(parser: &Parser<'_>) -> Surroundings {
        let (grammar, shortest) = (parser.grammar, &parser.shortest);
        let whole = (StateId::START, grammar.accept());
        let mut best = FxHashMap::default();
        best.insert(whole, Surrounding { length: 0, parent: None });
        let mut queue = BinaryHeap::from([Reverse((0, whole))]);
        while let Some(Reverse((outside, (start, head)))) = queue.pop() {
            if best[&(start, head)].length < outside {
                continue;
            }
            for &rule in grammar.rules_of(head) {
                let body = &grammar.rules[rule].body;
                let Some(last) = body.iter().rposition(|&it| !grammar.is_terminal(it)) else {
                    continue;
                };
                let mut state = start;
                for (at, &symbol) in body[..=last].iter().enumerate() {
                    let Some(next) = parser.target(state, symbol) else { break };
                    let phrase = (std::mem::replace(&mut state, next), symbol);
                    let siblings = shortest.rule_length(rule) - shortest.length(&[symbol]);
                    let length = siblings.saturating_add(outside);
                    if !grammar.is_terminal(symbol)
                        && best.get(&phrase).is_none_or(|known| length < known.length)
                    {
                        let parent = Some((Item { rule, dot: at as u32 + 1 }, start));
                        best.insert(phrase, Surrounding { length, parent });
                        queue.push(Reverse((length, phrase)));
                    }
                }
            }
        }
        Surroundings(best)
    }
}

/// The top of a stack: `symbols`, which are not empty, read from any one of `bottoms`.
pub struct Stack<'s> {
    pub bottoms: &'s [StateId],
    pub symbols: &'s [SymbolId],
}

/// What makes a stack a sentence.
pub struct Completion {
    /// The symbols under the stack.
    pub before: Vec<SymbolId>,
    /// The moves from the stack to acceptance.
    pub after: Vec<Step>,
}

impl Completion {
    /// The parse that shifts `context` above `before`, and then makes `moves`, the first of which
    /// is the conflict's.
    pub fn reading(
        &self,
        parser: &Parser<'_>,
        context: &[SymbolId],
        moves: &[Step],
    ) -> Option<Reading> {
        let mut steps = Vec::new();
        parser.shortest.spell(&[&self.before, context].concat(), None, &mut steps)?;
        let choice = steps.len();
        steps.extend(moves.iter().chain(&self.after));
        parser.spend(8 * steps.len());
        Some(Reading::of(parser.grammar, &steps, choice))
    }
}

/// A stack on the way down: `top` on the first `kept` of the given symbols, read from `bottom`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    /// Whether the token that has to come next is still to be placed.
    owes_token: bool,
    kept: usize,
    bottom: StateId,
    top: SymbolId,
}

/// With `next`, the first token after the stack is one of those that it was made for.
pub fn complete(
    parser: &Parser<'_>,
    surroundings: &Surroundings,
    stack: &Stack<'_>,
    next: Option<&Openings>,
) -> Option<Completion> {
    /// The search is linear in the automaton, so only a huge one is cut short.
    const MAX_WORK: usize = 5_000_000;
    let (grammar, shortest) = (parser.grammar, &parser.shortest);
    let limit = parser.work() + MAX_WORK;
    // The surroundings ignore the owed token and what is kept, so they are a lower bound.
    let estimate = |place: Place| match place.kept {
        0 if !grammar.is_terminal(place.top) => {
            surroundings.0.get(&(place.bottom, place.top)).map(|it| it.length)
        }
        _ => Some(0),
    };
    let (&top, under) = stack.symbols.split_last()?;
    let mut queue = BinaryHeap::new();
    for &bottom in stack.bottoms {
        let place = Place { owes_token: next.is_some(), kept: under.len(), bottom, top };
        queue.extend(estimate(place).map(|total| Reverse((total, place, 0, None))));
    }
    let mut routes: FxHashMap<Place, Option<(Place, Item)>> = FxHashMap::default();
    while let Some(Reverse((_, place, length, from))) = queue.pop() {
        match routes.entry(place) {
            _ if parser.work() > limit => break,
            Entry::Occupied(_) => continue,
            Entry::Vacant(entry) => entry.insert(from),
        };
        if !place.owes_token && place.kept == 0 && !grammar.is_terminal(place.top) {
            return spell(parser, surroundings, &routes, place, next);
        }
        let below = parser.walk(place.bottom, &under[..place.kept]);
        let Some(state) = below.and_then(|it| parser.target(it, place.top)) else { continue };
        for &item in parser.kernel(state) {
            let (rule, rest) = (&grammar.rules[item.rule], item.rest(grammar));
            parser.spend(1 + rest.len());
            let plain = Some((shortest.length(rest), place.owes_token));
            let opened = || {
                let is_blocked = |&token: &SymbolId| {
                    grammar.is_terminal(token) && parser.target(state, token).is_none()
                };
                let openings =
                    next.filter(|_| place.owes_token && !rest.first().is_some_and(is_blocked))?;
                Some((shortest.opening(openings, rest)?.0, false))
            };
            let popped = item.dot as usize - 1;
            let deeper = popped.saturating_sub(place.kept);
            for (right, owes_token) in
                plain.filter(|&(length, owes)| !owes || length == 0).into_iter().chain(opened())
            {
                let left = shortest.length(&rule.body[..deeper]);
                let length = left.saturating_add(right).saturating_add(length);
                for bottom in parser.back(&[place.bottom], deeper) {
                    parser.spend(6);
                    let kept = place.kept.saturating_sub(popped);
                    let to = Place { owes_token, kept, bottom, top: rule.head };
                    let total = estimate(to).map(|outside| outside.saturating_add(length));
                    queue.extend(total.map(|it| Reverse((it, to, length, Some((place, item))))));
                }
            }
        }
    }
    None
}

fn spell(
    parser: &Parser<'_>,
    surroundings: &Surroundings,
    routes: &FxHashMap<Place, Option<(Place, Item)>>,
    last: Place,
    next: Option<&Openings>,
) -> Option<Completion> {
    // From the inside out: each rule, how many of its symbols lie under the stack, and whether its
    // rest starts with the owed token.
    let mut frames: Vec<(Item, usize, bool)> = Vec::new();
    let mut place = last;
    while let Some((inner, item)) = routes[&place] {
        let deeper = (item.dot as usize - 1).saturating_sub(inner.kept);
        frames.push((item, deeper, inner.owes_token && !place.owes_token));
        place = inner;
    }
    frames.reverse();
    let head = |rule: RuleId| parser.grammar.rules[rule].head;
    let mut phrase = (last.bottom, last.top);
    while let Some((item, start)) = surroundings.0[&phrase].parent {
        frames.push((item, item.dot as usize - 1, false));
        phrase = (start, head(item.rule));
    }
    parser.spend(frames.len());

    let mut after = Vec::new();
    for &(item, _, opens) in &frames {
        parser.shortest.spell(item.rest(parser.grammar), next.filter(|_| opens), &mut after)?;
        after.push(Step::Reduce(item.rule));
    }
    let under =
        |&(item, deeper, _): &(Item, usize, bool)| &parser.grammar.rules[item.rule].body[..deeper];
    Some(Completion { before: frames.iter().rev().flat_map(under).copied().collect(), after })
}
