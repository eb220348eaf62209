//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). The relations have the paper's names.

use rustc_hash::FxHashMap;
use shared::{Id, IdVec, id};

use super::{Automaton, Lookaheads, StateId};
use crate::model::{Grammar, Rule, RuleId, SymbolId};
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
        // The rules that end in a nonterminal, each with the place of the first such `A`.
        let mut tails = IdVec::filled(Vec::new(), self.grammar.symbols.len());
        for (id, Rule { head, body, .. }) in self.grammar.rules.enumerate() {
            if body.last().is_some_and(|&last| !self.grammar.is_terminal(last)) {
                let solid = body.iter().rposition(|&symbol| !self.nullable[symbol]).unwrap_or(0);
                tails[*head].push((id, solid + usize::from(self.grammar.is_terminal(body[solid]))));
            }
        }
        let mut walker = Walker::new(self);
        for (id, goto) in self.all.enumerate() {
            walker.start(goto.from, tails[goto.symbol].len());
            for &(rule, tail) in &tails[goto.symbol] {
                let (before, rest) = self.grammar.rules[rule].body.split_at(tail);
                let mut goto = self.id(walker.walk(rule, before), rest[0]);
                includes[goto].push(id);
                for &symbol in &rest[1..] {
                    goto = self.id(self.all[goto].to, symbol);
                    includes[goto].push(id);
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
        let mut walker = Walker::new(self);
        for (round, (set, gotos)) in alike.into_iter().enumerate() {
            for goto in gotos.into_iter().map(|id| self.all[id]) {
                let rules = self.grammar.rules_of(goto.symbol);
                walker.start(goto.from, rules.len());
                for &rule in rules {
                    let state = walker.walk(rule, &self.grammar.rules[rule].body);
                    if taken[rule].replace((round, state)) != Some((round, state)) {
                        let reduction = states[state].reductions.partition_point(|&it| it < rule);
                        lookaheads[state][reduction].union_with(set);
                    }
                }
            }
        }
        lookaheads
    }
}

/// Follows the bodies of many rules from many states. Most such paths join after their first symbol.
struct Walker<'a> {
    automaton: &'a Automaton,
    from: StateId,
    /// The transitions of `from` by symbol, if there are enough rules to pay for filling it in.
    first: IdVec<SymbolId, StateId>,
    is_filled: bool,
    /// For each rule, the second and the last state of its latest path. None leads to the start.
    latest: IdVec<RuleId, (StateId, StateId)>,
}

impl<'a> Walker<'a> {
    fn new(Gotos { grammar, automaton, .. }: &Gotos<'a>) -> Walker<'a> {
        let from = StateId::START;
        let first = IdVec::filled(from, grammar.symbols.len());
        let latest = IdVec::filled((from, from), grammar.rules.len());
        Walker { automaton, from, first, is_filled: false, latest }
    }

    fn start(&mut self, from: StateId, rules: usize) {
        let transitions = &self.automaton.states[from].transitions;
        (self.from, self.is_filled) = (from, rules > transitions.len() / 16);
        if self.is_filled {
            transitions.iter().for_each(|&(symbol, to)| self.first[symbol] = to);
        }
    }

    /// Where `symbols` lead. They are the same part of the rule's body each time.
    #[inline]
    fn walk(&mut self, rule: RuleId, symbols: &[SymbolId]) -> StateId {
        let step = |state: StateId, symbol: &SymbolId| {
            let target = self.automaton.states[state].target(*symbol);
            target.expect("a state with a goto can read each of its bodies")
        };
        let Some((symbol, rest)) = symbols.split_first() else { return self.from };
        let second = if self.is_filled { self.first[*symbol] } else { step(self.from, symbol) };
        if self.latest[rule].0 != second {
            self.latest[rule] = (second, rest.iter().fold(second, step));
        }
        self.latest[rule].1
    }
}
