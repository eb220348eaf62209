//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). The relations have the paper's names.

use rustc_hash::FxHashMap;
use shared::{Id, IdVec, id};

use super::{Automaton, Lookaheads, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::TokenSet;
use crate::sets::digraph;

id! {
    /// A transition on a nonterminal.
    pub GotoId
}

/// Needs an automaton that has all its transitions, so not a pruned one. Its LR(0) states may have
/// been split: the result is then the lookaheads of the copies, which is why IELR(1) and canonical
/// LR(1) need not keep their own.
pub fn lookaheads(grammar: &Grammar, automaton: &Automaton) -> Lookaheads {
    let gotos = Gotos::of(grammar, automaton);
    gotos.union_over_lookback(&gotos.follow())
}

#[derive(Clone, Copy, Debug)]
pub struct Goto {
    pub from: StateId,
    pub symbol: SymbolId,
    pub to: StateId,
}

pub type Relation = IdVec<GotoId, Vec<GotoId>>;

/// The nonterminal transitions of an automaton.
pub struct Gotos<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    nullable: IdVec<SymbolId, bool>,
    /// By state, then by symbol.
    pub all: IdVec<GotoId, Goto>,
    /// Where each state's gotos lie in `all`.
    ranges: IdVec<StateId, std::ops::Range<usize>>,
}

impl<'a> Gotos<'a> {
    pub fn of(grammar: &'a Grammar, automaton: &'a Automaton) -> Gotos<'a> {
        let (mut all, mut ranges) = (Vec::new(), IdVec::new());
        for (from, state) in automaton.states.enumerate() {
            let start = all.len();
            let on_nonterminals =
                state.transitions.iter().filter(|&&(symbol, _)| !grammar.is_terminal(symbol));
            all.extend(on_nonterminals.map(|&(symbol, to)| Goto { from, symbol, to }));
            ranges.push(start..all.len());
        }
        Gotos { grammar, automaton, nullable: grammar.nullable(), all: all.into(), ranges }
    }

    pub fn leaving(&self, state: StateId) -> impl Iterator<Item = GotoId> + use<> {
        self.ranges[state].clone().map(GotoId::new)
    }

    /// The goto on `symbol`, which `state` must have.
    pub fn id(&self, state: StateId, symbol: SymbolId) -> GotoId {
        let range = self.ranges[state].clone();
        GotoId::new(range.start + (*self.all)[range].partition_point(|goto| goto.symbol < symbol))
    }

    /// The tokens that can be shifted after each goto, perhaps after reducing empty strings.
    pub fn read(&self) -> IdVec<GotoId, TokenSet> {
        // `directly reads` and `reads` depend only on the state that a goto leads to.
        let directly_read = self.automaton.states.iter().map(|state| {
            let symbols = state.transitions.iter().map(|&(symbol, _)| symbol);
            TokenSet::of(
                self.grammar,
                symbols.take_while(|&symbol| self.grammar.is_terminal(symbol)),
            )
        });
        let reads = self.automaton.states.iter().map(|state| {
            state
                .transitions
                .iter()
                .filter(|&&(symbol, _)| self.nullable[symbol])
                .map(|&(_, to)| to)
                .collect()
        });
        let read: IdVec<StateId, TokenSet> = digraph(&reads.collect(), directly_read.collect());
        self.all.iter().map(|goto| read[goto.to].clone()).collect()
    }

    /// `(p, A)` includes `(q, B)` if `B → β A γ`, `γ` is nullable, and `β` leads from `q` to `p`.
    pub fn includes(&self) -> Relation {
        let mut includes: Relation = IdVec::filled(Vec::new(), self.all.len());
        let mut bodies = IdVec::filled(Vec::new(), self.grammar.symbols.len());
        for rule in self.grammar.rules.iter() {
            if rule.body.last().is_some_and(|&last| !self.grammar.is_terminal(last)) {
                bodies[rule.head].push(&rule.body);
            }
        }
        for (id, goto) in self.all.enumerate() {
            for body in &bodies[goto.symbol] {
                let tail = body.iter().rposition(|&symbol| !self.nullable[symbol]).unwrap_or(0);
                let mut state = self.walk(goto.from, &body[..tail]);
                for &symbol in &body[tail..] {
                    if !self.grammar.is_terminal(symbol) {
                        includes[self.id(state, symbol)].push(id);
                    }
                    state = self.walk(state, &[symbol]);
                }
            }
        }
        includes
    }

    /// The tokens that can follow each goto.
    pub fn follow(&self) -> IdVec<GotoId, TokenSet> {
        digraph(&self.includes(), self.read())
    }

    /// The reduction by `A → ω` in `q` looks back to `(p, A)` if `ω` leads from `p` to `q`.
    fn union_over_lookback(&self, follow: &IdVec<GotoId, TokenSet>) -> Lookaheads {
        let states = &self.automaton.states;
        let empty = TokenSet::empty(self.grammar);
        let mut lookaheads: Lookaheads =
            states.iter().map(|state| vec![empty.clone(); state.reductions.len()]).collect();
        // Gotos with the same set are taken together, so that a reduction takes each set once.
        let mut alike: FxHashMap<&TokenSet, Vec<GotoId>> = FxHashMap::default();
        follow.enumerate().for_each(|(id, set)| alike.entry(set).or_default().push(id));
        let mut taken: IdVec<RuleId, _> = IdVec::filled(None, self.grammar.rules.len());
        let mut first = IdVec::filled(StateId::START, self.grammar.symbols.len());
        for (round, (set, gotos)) in alike.into_iter().enumerate() {
            for goto in gotos.into_iter().map(|id| self.all[id]) {
                let (rules, from) = (self.grammar.rules_of(goto.symbol), &states[goto.from]);
                // For a long list of keywords, one pass over the transitions saves a search for each.
                let is_long = rules.len() > from.transitions.len() / 16;
                if is_long {
                    from.transitions.iter().for_each(|&(symbol, to)| first[symbol] = to);
                }
                for &rule in rules {
                    let state = match &self.grammar.rules[rule].body[..] {
                        [symbol, rest @ ..] if is_long => self.walk(first[*symbol], rest),
                        body => self.walk(goto.from, body),
                    };
                    if taken[rule].replace((round, state)) != Some((round, state)) {
                        let reduction = states[state].reductions.partition_point(|&it| it < rule);
                        lookaheads[state][reduction].union_with(set);
                    }
                }
            }
        }
        lookaheads
    }

    fn walk(&self, from: StateId, symbols: &[SymbolId]) -> StateId {
        symbols.iter().fold(from, |state, &symbol| {
            self.automaton.states[state]
                .target(symbol)
                .expect("a state with a goto can read each of its bodies")
        })
    }
}
