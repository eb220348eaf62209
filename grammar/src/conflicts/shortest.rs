//! The shortest strings of tokens that symbols derive, by Knuth's generalisation of Dijkstra's
//! algorithm (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use shared::IdVec;

use super::example::Step;
use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::TokenSet;

/// A number of tokens. Sums saturate.
pub type Length = u32;

/// What `error` counts as, so that examples do without it where they can.
const LENGTH_OF_ERROR: Length = 20;
/// An example of more parser moves than this helps nobody.
pub const MAX_STEPS: usize = 2000;

pub struct Shortest<'g> {
    grammar: &'g Grammar,
    lengths: IdVec<SymbolId, Length>,
    /// The rule that each nonterminal's shortest string comes from.
    rules: IdVec<SymbolId, Option<RuleId>>,
    /// Where each symbol stands in a rule with only nullable ones before it.
    leads: IdVec<SymbolId, Vec<(RuleId, usize)>>,
    rule_lengths: IdVec<RuleId, Length>,
}

/// For each symbol that has one, the shortest string that starts with one of some tokens.
pub struct Openings(IdVec<SymbolId, Option<Opening>>);

#[derive(Clone, Copy)]
struct Opening {
    length: Length,
    /// The rule, and the place in its body that gives the first token. None for a token.
    by: Option<(RuleId, usize)>,
}

/// The shortest string of tokens that `symbol` derives, other than the empty one. None if there is
/// none, or it is too long to be of use.
pub fn shortest_string(grammar: &Grammar, symbol: SymbolId) -> Option<Vec<SymbolId>> {
    let (shortest, mut steps) = (Shortest::of(grammar), Vec::new());
    let openings = shortest.openings(&TokenSet::of(grammar, grammar.terminals()), &mut 0);
    shortest.spell(&[symbol], Some(&openings), &mut steps)?;
    let token = |step| if let Step::Shift(token) = step { Some(token) } else { None };
    let tokens: Vec<SymbolId> = steps.into_iter().filter_map(token).collect();
    tokens.iter().all(|&token| grammar.is_terminal(token)).then_some(tokens)
}

impl<'g> Shortest<'g> {
    pub fn of(grammar: &'g Grammar) -> Shortest<'g> {
        let symbols = grammar.symbols.len();
        let mut uses = IdVec::filled(Vec::new(), symbols);
        let mut queue = BinaryHeap::new();
        for (id, rule) in grammar.rules.enumerate() {
            rule.body.iter().for_each(|&symbol| uses[symbol].push(id));
            queue.extend(rule.body.is_empty().then_some(Reverse((0, Some(id), rule.head))));
        }
        queue.extend(grammar.terminals().map(|token| {
            Reverse((if token == SymbolId::ERROR { LENGTH_OF_ERROR } else { 1 }, None, token))
        }));

        let mut missing: IdVec<RuleId, usize> =
            grammar.rules.iter().map(|rule| rule.body.len()).collect();
        let mut rule_lengths: IdVec<RuleId, Length> = IdVec::filled(0, grammar.rules.len());
        let mut lengths = IdVec::filled(Length::MAX, symbols);
        let (mut rules, mut done) = (IdVec::filled(None, symbols), IdVec::filled(false, symbols));
        while let Some(Reverse((length, rule, symbol))) = queue.pop() {
            if std::mem::replace(&mut done[symbol], true) {
                continue;
            }
            (lengths[symbol], rules[symbol]) = (length, rule);
            for &user in &uses[symbol] {
                missing[user] -= 1;
                rule_lengths[user] = rule_lengths[user].saturating_add(length);
                if missing[user] == 0 {
                    queue.push(Reverse((rule_lengths[user], Some(user), grammar.rules[user].head)));
                }
            }
        }

        let mut leads = IdVec::filled(Vec::new(), symbols);
        for (id, rule) in grammar.rules.enumerate() {
            for (at, &symbol) in rule.body.iter().enumerate() {
                leads[symbol].push((id, at));
                if lengths[symbol] > 0 {
                    break;
                }
            }
        }
        Shortest { grammar, lengths, rules, leads, rule_lengths }
    }

    pub fn length(&self, symbols: &[SymbolId]) -> Length {
        symbols.iter().fold(0, |sum, &symbol| sum.saturating_add(self.lengths[symbol]))
    }

    pub fn rule_length(&self, rule: RuleId) -> Length {
        self.rule_lengths[rule]
    }

    /// Adds the steps that it takes to `work`.
    pub fn openings(&self, tokens: &TokenSet, work: &mut usize) -> Openings {
        let mut openings = IdVec::filled(None, self.grammar.symbols.len());
        *work += openings.len() / 8;
        let mut queue: BinaryHeap<_> =
            tokens.iter().map(|token| Reverse((self.lengths[token], None, token))).collect();
        while let Some(Reverse((length, by, symbol))) = queue.pop() {
            *work += 4;
            if openings[symbol].is_none() {
                openings[symbol] = Some(Opening { length, by });
                queue.extend(self.leads[symbol].iter().map(|&(rule, at)| {
                    let rest = self.rule_lengths[rule] - self.lengths[symbol];
                    let head = self.grammar.rules[rule].head;
                    Reverse((length.saturating_add(rest), Some((rule, at)), head))
                }));
            }
        }
        Openings(openings)
    }

    /// The length of the shortest opening of `symbols`, and which of them gives its first token.
    pub fn opening(&self, openings: &Openings, symbols: &[SymbolId]) -> Option<(Length, usize)> {
        let solid = symbols.iter().position(|&symbol| self.lengths[symbol] > 0);
        let whole = self.length(symbols);
        let leading = symbols.iter().enumerate().take(solid.map_or(symbols.len(), |at| at + 1));
        let through = |(at, &symbol): (usize, &SymbolId)| {
            Some((openings.0[symbol]?.length.saturating_add(whole - self.lengths[symbol]), at))
        };
        leading.filter_map(through).min()
    }

    /// Appends the moves that parse the shortest string of `symbols`, or their shortest opening.
    /// Gives nothing if there is no such string, or the example has grown too long.
    pub fn spell(
        &self,
        symbols: &[SymbolId],
        openings: Option<&Openings>,
        steps: &mut Vec<Step>,
    ) -> Option<()> {
        enum Task {
            Spell { symbol: SymbolId, opens: bool },
            Reduce(RuleId),
        }
        fn tasks(symbols: &[SymbolId], opener: Option<usize>) -> impl Iterator<Item = Task> {
            let task = move |(at, &symbol)| Task::Spell { symbol, opens: opener == Some(at) };
            symbols.iter().enumerate().rev().map(task)
        }
        let opener = match openings {
            Some(openings) => Some(self.opening(openings, symbols)?.1),
            None => None,
        };
        let mut pending: Vec<Task> = tasks(symbols, opener).collect();
        while let Some(task) = pending.pop() {
            match task {
                Task::Reduce(rule) => steps.push(Step::Reduce(rule)),
                Task::Spell { symbol, opens } => {
                    let by = match openings.filter(|_| opens) {
                        Some(openings) => openings.0[symbol]?.by.map(|(rule, at)| (rule, Some(at))),
                        None => self.rules[symbol].map(|rule| (rule, None)),
                    };
                    match by {
                        None => steps.push(Step::Shift(symbol)),
                        Some((rule, opener)) => {
                            pending.push(Task::Reduce(rule));
                            pending.extend(tasks(&self.grammar.rules[rule].body, opener));
                        }
                    }
                }
            }
            if steps.len() + pending.len() > MAX_STEPS {
                return None;
            }
        }
        Some(())
    }
}
