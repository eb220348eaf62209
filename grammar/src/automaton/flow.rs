//! How lookaheads flow from the kernel of an LR(0) state to the rest of its closure, and so to its
//! successors. These are the auxiliary tables of Denny and Malloy (2010); with them, a state of
//! any LR(1) automaton is just an LR(0) state and a set for each kernel item.

use shared::{Diagnostic, Id, IdVec};

use super::lalr::{GotoId, Gotos, Relation};
use super::limits::Budget;
use super::{Automaton, Item, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::TokenSet;
use crate::sets::digraph;

/// One set for each item of a state's kernel.
pub type KernelLookaheads = Vec<TokenSet>;

/// Where an item of a state's closure gets its lookaheads.
#[derive(Clone, Copy)]
pub enum Source {
    /// It is at this position in the kernel.
    Kernel(usize),
    /// Its dot is at the start, so it has whatever follows the goto on its head.
    Goto(GotoId),
}

pub struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub lr0: &'a Automaton,
    pub gotos: Gotos<'a>,
    /// The tokens that follow a goto whatever the lookaheads of its state's kernel are.
    pub always_follows: IdVec<GotoId, TokenSet>,
    /// The positions of the kernel items whose lookaheads follow it as well.
    pub follow_kernel_items: IdVec<GotoId, Vec<usize>>,
}

impl<'a> Flow<'a> {
    pub fn of(
        grammar: &'a Grammar,
        lr0: &'a Automaton,
        budget: &mut Budget<'_>,
    ) -> Result<Flow<'a>, Diagnostic> {
        let gotos = Gotos::of(grammar, lr0);
        let nullable = grammar.nullable();
        // The nonterminal after the dot, if the item's own lookaheads can follow it.
        let heir = |item: Item| {
            let (&next, rest) = item.rest(grammar).split_first()?;
            (!grammar.is_terminal(next) && rest.iter().all(|&symbol| nullable[symbol]))
                .then_some(next)
        };
        let heirs: IdVec<SymbolId, Vec<SymbolId>> = (grammar.symbols.ids())
            .map(|head| {
                let rules = grammar.rules_of(head).iter();
                rules.filter_map(|&rule| heir(Item { rule, dot: 0 })).collect()
            })
            .collect();

        let mut internal: Relation = IdVec::filled(Vec::new(), gotos.all.len());
        for (id, goto) in gotos.all.enumerate() {
            heirs[goto.symbol].iter().for_each(|&to| internal[gotos.id(goto.from, to)].push(id));
        }
        let always_follows = digraph(&internal, gotos.read());

        let mut follow_kernel_items = IdVec::filled(Vec::new(), gotos.all.len());
        for (id, state) in lr0.states.enumerate() {
            for (position, &item) in state.kernel.iter().enumerate() {
                let mut pending = Vec::from_iter(heir(item));
                while let Some(symbol) = pending.pop() {
                    budget.spend(8)?;
                    let items = &mut follow_kernel_items[gotos.id(id, symbol)];
                    if items.last() != Some(&position) {
                        items.push(position);
                        pending.extend(&heirs[symbol]);
                    }
                }
            }
        }
        Ok(Flow { grammar, lr0, gotos, always_follows, follow_kernel_items })
    }

    /// `item` must be in the closure of `state`.
    pub fn source(&self, state: StateId, item: Item) -> Source {
        match self.lr0.states[state].kernel.binary_search(&item) {
            Ok(position) => Source::Kernel(position),
            Err(_) => Source::Goto(self.gotos.id(state, self.grammar.rules[item.rule].head)),
        }
    }

    /// The source in `from` of each kernel item of its successor `to`.
    pub fn sources(&self, from: StateId, to: StateId) -> impl Iterator<Item = Source> {
        self.lr0.states[to].kernel.iter().map(move |item| self.source(from, item.retreated()))
    }

    /// What follows `goto`, given the lookaheads of each item in its state's kernel.
    pub fn follow<'s>(&self, goto: GotoId, kernel: impl Fn(usize) -> &'s TokenSet) -> TokenSet {
        let mut follow = self.always_follows[goto].clone();
        self.follow_kernel_items[goto].iter().for_each(|&item| follow.union_with(kernel(item)));
        follow
    }
}

/// The lookaheads of every kernel item, in an automaton built by any method from LALR(1) up.
pub fn kernel_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
) -> IdVec<StateId, KernelLookaheads> {
    let gotos = Gotos::of(grammar, automaton);
    let follow = gotos.follow();
    let states = &automaton.states;
    let mut lookaheads: IdVec<StateId, KernelLookaheads> =
        states.iter().map(|state| vec![TokenSet::empty(grammar); state.kernel.len()]).collect();
    let mut spread = |from: StateId, rule: RuleId, tokens: &TokenSet| {
        let mut state = from;
        for (before, &symbol) in grammar.rules[rule].body.iter().enumerate() {
            state = states[state].target(symbol).expect("a state can read the bodies of its gotos");
            let item = Item { rule, dot: before as u32 + 1 };
            let position = states[state].kernel.partition_point(|&other| other < item);
            lookaheads[state][position].union_with(tokens);
        }
    };
    for (id, goto) in gotos.all.enumerate() {
        grammar.rules_of(goto.symbol).iter().for_each(|&rule| spread(goto.from, rule, &follow[id]));
    }
    lookaheads
}

/// The position of `goto` among those that leave its state.
pub fn position(gotos: &Gotos<'_>, goto: GotoId) -> usize {
    goto.index() - gotos.leaving(gotos.all[goto].from).next().map_or(0, Id::index)
}
