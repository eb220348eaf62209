//! An LR automaton and its table as textbooks show them.
//!
//! States are numbered breadth first, taking symbols in the order in which they follow the dot in
//! a state's items. The state that a generated parser enters by shifting `$` comes last, and is
//! not shown: the shift into it is `acc`.

use shared::{Diagnostic, Id, IdVec};

use super::Subject;
use super::document::{Anchor, Line};
use grammar::automaton::flow::{self, KernelLookaheads};
use grammar::automaton::lalr::{GotoId, Gotos};
use grammar::automaton::lr0::Closure;
use grammar::automaton::{Automaton, Item, Method, StateId};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::sets::TokenSet;
use grammar::tables::{Action, Conflict, DefaultReductions, Lr};

const ACCEPTED: Item = Item { rule: RuleId::ACCEPT, dot: 2 };

pub struct Textbook<'g> {
    grammar: &'g Grammar,
    /// With the textbook's state numbers.
    pub lr: Lr,
    /// For each state that is shown: its kernel in the order in which it was found, then its closure.
    pub items: IdVec<StateId, Vec<Item>>,
    /// The state from which each was first reached.
    pub parents: IdVec<StateId, Option<StateId>>,
}

/// One of the things that a cell of ACTION says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
    /// Put there by `%nonassoc`.
    Error,
}

impl Entry {
    pub fn text(self, subject: &Subject) -> String {
        match self {
            Entry::Shift(state) => format!("s{state}"),
            Entry::Reduce(rule) => format!("r{}", subject.number(rule)),
            Entry::Accept => "acc".to_owned(),
            Entry::Error => "err".to_owned(),
        }
    }

    pub fn line(self, subject: &Subject) -> Line {
        let text = Line::from(self.text(subject));
        match self {
            Entry::Shift(state) => text.to(Anchor::State(state)),
            Entry::Reduce(rule) => text.to(subject.anchor(rule)),
            Entry::Accept | Entry::Error => text,
        }
    }
}

impl<'g> Textbook<'g> {
    /// Without default reductions, as in a textbook.
    pub fn build(grammar: &'g Grammar, method: Method) -> Result<Textbook<'g>, Diagnostic> {
        Ok(Textbook::of(grammar, Lr::build(grammar, method, DefaultReductions::Accepting)?))
    }

    /// `lr` must not have been pruned.
    pub fn of(grammar: &'g Grammar, lr: Lr) -> Textbook<'g> {
        let states = &lr.automaton.states;
        let mut numbers: IdVec<StateId, Option<StateId>> = IdVec::filled(None, states.len());
        numbers[StateId::START] = Some(StateId::START);
        let mut found = vec![(StateId::START, states[StateId::START].kernel.clone())];
        let mut parents: IdVec<StateId, Option<StateId>> = vec![None].into();
        let mut all: IdVec<StateId, Vec<Item>> = IdVec::new();
        let mut closure = Closure::new(grammar);
        while let Some((old, kernel)) = found.get(all.len()) {
            let (state, first_new) = (&states[*old], found.len());
            let id = all.push(closure.of(kernel).to_vec());
            for &item in &all[id] {
                let target = item.next_symbol(grammar).and_then(|symbol| state.target(symbol));
                let Some(target) = target.filter(|&to| states[to].kernel != [ACCEPTED]) else {
                    continue;
                };
                let number = *numbers[target].get_or_insert_with(|| {
                    found.push((target, Vec::new()));
                    parents.push(Some(id))
                });
                if number.index() >= first_new {
                    found[number.index()].1.push(item.advanced());
                }
            }
        }
        let mut hidden = (all.len()..).map(StateId::new);
        let numbers =
            numbers.iter().filter_map(|number| number.or_else(|| hidden.next())).collect();
        Textbook { grammar, lr: renumbered(lr, &numbers), items: all, parents }
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        self.items.ids()
    }

    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.items[state][..self.lr.automaton.states[state].kernel.len()]
    }

    /// In the order of the state's items.
    pub fn transitions(&self, state: StateId) -> Vec<(SymbolId, StateId)> {
        let mut seen = rustc_hash::FxHashSet::default();
        let symbols = self.items[state].iter().filter_map(|item| item.next_symbol(self.grammar));
        let target = |symbol| Some((symbol, self.lr.automaton.states[state].target(symbol)?));
        let all = symbols.filter(|&symbol| seen.insert(symbol)).filter_map(target);
        all.filter(|&(_, to)| to.index() < self.items.len()).collect()
    }

    /// The shortest stack of symbols that leads to `state`.
    pub fn prefix(&self, state: StateId) -> Vec<SymbolId> {
        let path = std::iter::successors(Some(state), |&state| self.parents[state]);
        let states = &self.lr.automaton.states;
        let mut symbols: Vec<_> =
            path.filter_map(|id| states[id].accessing_symbol(self.grammar)).collect();
        symbols.reverse();
        symbols
    }

    pub fn entry(&self, action: Action) -> Entry {
        match action {
            Action::Shift(to) if self.lr.automaton.states[to].kernel[0] == ACCEPTED => {
                Entry::Accept
            }
            Action::Shift(to) => Entry::Shift(to),
            Action::Reduce(RuleId::ACCEPT) => Entry::Accept,
            Action::Reduce(rule) => Entry::Reduce(rule),
            Action::Error => Entry::Error,
        }
    }

    /// The one that a parser takes comes first.
    pub fn contenders(&self, conflict: &Conflict) -> Vec<Entry> {
        let reductions = conflict.reductions.iter().map(|&rule| Action::Reduce(rule));
        conflict
            .shift
            .map(Action::Shift)
            .into_iter()
            .chain(reductions)
            .map(|action| self.entry(action))
            .collect()
    }

    pub fn conflict(&self, state: StateId, token: SymbolId) -> Option<&Conflict> {
        let conflicts = &self.lr.table.conflicts;
        let found =
            conflicts.binary_search_by_key(&(state, token), |cell| (cell.state, cell.token));
        found.ok().map(|at| &conflicts[at])
    }

    /// The cells of a state's row of ACTION that are not empty.
    pub fn cells(&self, state: StateId) -> impl Iterator<Item = (SymbolId, Vec<Entry>)> {
        self.lr.table.rows[state].actions().into_iter().map(move |(token, action)| {
            let contenders = self.conflict(state, token).map(|conflict| self.contenders(conflict));
            (token, contenders.unwrap_or_else(|| vec![self.entry(action)]))
        })
    }

    /// Nothing for the methods whose items have no lookaheads.
    pub fn lookaheads(&self) -> Option<ItemLookaheads<'_>> {
        let has_them = !matches!(self.lr.method, Method::Lr0 | Method::Slr);
        has_them.then(|| ItemLookaheads::of(self.grammar, &self.lr.automaton))
    }

    /// For each state, the states of `finer` that have the same items.
    pub fn merged(&self, finer: &Textbook) -> IdVec<StateId, Vec<StateId>> {
        let mut image = IdVec::filled(StateId::START, finer.items.len());
        let mut merged = IdVec::filled(Vec::new(), self.items.len());
        for state in finer.states() {
            let symbol = finer.lr.automaton.states[state].accessing_symbol(self.grammar);
            let step = |(parent, symbol): (StateId, _)| {
                self.lr.automaton.states[image[parent]].target(symbol)
            };
            let own = finer.parents[state].zip(symbol).and_then(step).unwrap_or(StateId::START);
            image[state] = own;
            merged[own].push(state);
        }
        merged
    }
}

fn renumbered(mut lr: Lr, numbers: &IdVec<StateId, StateId>) -> Lr {
    fn reorder<T>(all: IdVec<StateId, T>, numbers: &[StateId]) -> IdVec<StateId, T> {
        let mut pairs: Vec<(&StateId, T)> = numbers.iter().zip(all.into_vec()).collect();
        pairs.sort_by_key(|&(&number, _)| number);
        pairs.into_iter().map(|(_, value)| value).collect()
    }
    let renumber = |state: &mut StateId| *state = numbers[*state];
    lr.automaton.states = reorder(lr.automaton.states, numbers);
    lr.lookaheads = reorder(lr.lookaheads, numbers);
    lr.table.rows = reorder(lr.table.rows, numbers);
    for (state, row) in lr.automaton.states.iter_mut().zip(lr.table.rows.iter_mut()) {
        state.transitions.iter_mut().chain(&mut row.gotos).for_each(|(_, to)| renumber(to));
        row.shifts_mut().for_each(renumber);
    }
    for conflict in &mut lr.table.conflicts {
        conflict.shift.iter_mut().chain([&mut conflict.state]).for_each(renumber);
    }
    lr.table.resolutions.iter_mut().for_each(|resolution| renumber(&mut resolution.state));
    lr.table.conflicts.sort_by_key(|conflict| conflict.state);
    lr.table.resolutions.sort_by_key(|resolution| resolution.state);
    lr
}

/// The lookaheads of every item, where the table model keeps those of complete items alone.
pub struct ItemLookaheads<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    gotos: Gotos<'a>,
    follow: IdVec<GotoId, TokenSet>,
    kernels: IdVec<StateId, KernelLookaheads>,
    end: TokenSet,
}

impl<'a> ItemLookaheads<'a> {
    fn of(grammar: &'a Grammar, automaton: &'a Automaton) -> ItemLookaheads<'a> {
        let gotos = Gotos::of(grammar, automaton);
        let (follow, kernels) = (gotos.follow(), flow::kernel_lookaheads(grammar, automaton));
        ItemLookaheads {
            grammar,
            automaton,
            gotos,
            follow,
            kernels,
            end: TokenSet::of(grammar, [SymbolId::END]),
        }
    }

    pub fn get(&self, state: StateId, item: Item) -> &TokenSet {
        match self.automaton.states[state].kernel.binary_search(&item) {
            _ if item.rule == RuleId::ACCEPT => &self.end,
            Ok(position) => &self.kernels[state][position],
            Err(_) => &self.follow[self.gotos.id(state, self.grammar.rules[item.rule].head)],
        }
    }
}
