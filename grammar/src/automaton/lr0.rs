//! The LR(0) automaton: the canonical collection of item sets (Knuth, 1965).

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Id, IdVec};

use super::limits::{self, MAX_ITEMS, MAX_LOOKAHEAD_BITS, MAX_RULES, MAX_STATES, MAX_TOKENS};
use super::{Automaton, Item, State, StateId};
use crate::model::{Grammar, RuleId, SymbolId};

/// Computes closures of item sets, reusing its memory.
pub struct Closure<'g> {
    grammar: &'g Grammar,
    items: Vec<Item>,
    /// The round in which each nonterminal was last expanded.
    expanded: IdVec<SymbolId, u32>,
    round: u32,
}

impl<'g> Closure<'g> {
    pub fn new(grammar: &'g Grammar) -> Closure<'g> {
        Closure {
            grammar,
            items: Vec::new(),
            expanded: IdVec::filled(0, grammar.symbols.len()),
            round: 0,
        }
    }

    /// The kernel, then the items that it implies in the order in which they are found.
    pub fn of(&mut self, kernel: &[Item]) -> &[Item] {
        self.round += 1;
        self.items.clear();
        self.items.extend(kernel);
        let mut done = 0;
        while let Some(item) = self.items.get(done) {
            done += 1;
            if let Some(symbol) = item.next_symbol(self.grammar)
                && std::mem::replace(&mut self.expanded[symbol], self.round) != self.round
            {
                self.items.extend(
                    self.grammar.rules_of(symbol).iter().map(|&rule| Item { rule, dot: 0 }),
                );
            }
        }
        &self.items
    }
}

/// Afterwards no two states have one kernel, and each is reached from the start. The limits checked
/// here also bound the lookaheads of these states, so computing those cannot fail.
pub fn automaton(grammar: &Grammar) -> Result<Automaton, Diagnostic> {
    let new_state = |kernel: &[Item]| State {
        kernel: kernel.to_vec(),
        transitions: vec![],
        reductions: vec![],
    };
    let first = grammar.rules_of(grammar.accept()).iter().map(|&rule| Item { rule, dot: 0 });
    let mut states: IdVec<StateId, State> = vec![new_state(&Vec::from_iter(first))].into();
    let mut known: FxHashMap<Vec<Item>, StateId> = FxHashMap::default();
    let mut closure = Closure::new(grammar);
    let mut kernels: IdVec<SymbolId, Vec<Item>> = IdVec::filled(Vec::new(), grammar.symbols.len());
    // Most kernels are one rule with its dot after the first symbol, and these need no hashing.
    let mut begun: IdVec<RuleId, Option<StateId>> = IdVec::filled(None, grammar.rules.len());
    let (mut items, mut sets) = (0, 0);

    let mut id = StateId::START;
    while id.index() < states.len() {
        let (mut symbols, mut reductions) = (Vec::new(), Vec::new());
        for &item in closure.of(&states[id].kernel) {
            items += 1;
            match item.next_symbol(grammar) {
                Some(symbol) => {
                    symbols.extend(kernels[symbol].is_empty().then_some(symbol));
                    kernels[symbol].push(item.advanced());
                }
                None => reductions.push(item.rule),
            }
        }
        // They come in a few long runs, which this sort merges.
        symbols.sort();
        reductions.sort_unstable();
        sets += reductions.len()
            + symbols.iter().filter(|&&symbol| !grammar.is_terminal(symbol)).count();

        let transition = |symbol: SymbolId| {
            let kernel = &mut kernels[symbol];
            kernel.sort_unstable();
            let target = match kernel[..] {
                [Item { rule, dot: 1 }] => {
                    *begun[rule].get_or_insert_with(|| states.push(new_state(kernel)))
                }
                _ => known.get(kernel).copied().unwrap_or_else(|| {
                    let target = states.push(new_state(kernel));
                    known.insert(kernel.clone(), target);
                    target
                }),
            };
            kernel.clear();
            (symbol, target)
        };
        states[id].transitions = symbols.into_iter().map(transition).collect();
        states[id].reductions = reductions;

        let bits = (sets + grammar.symbols.len()) * grammar.terminal_count();
        let sizes = [
            (grammar.terminal_count(), MAX_TOKENS, "tokens"),
            (grammar.rules.len(), MAX_RULES, "rules"),
            (states.len(), MAX_STATES, "LR states"),
            (items, MAX_ITEMS, "LR items"),
            (bits, MAX_LOOKAHEAD_BITS, "lookahead bits"),
        ];
        if let Some(&(_, limit, what)) = sizes.iter().find(|(size, limit, _)| size > limit) {
            let to_blame =
                states.iter().filter(|_| what.starts_with("LR")).flat_map(|state| &state.kernel);
            return Err(limits::exceeded(grammar, limit, what, to_blame.copied()));
        }
        id = StateId::new(id.index() + 1);
    }
    Ok(Automaton { states })
}
