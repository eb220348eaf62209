//! The parser that examples are sought in: it obeys precedence, may take any action of a conflict,
//! and can be run backwards.

use std::cell::{Cell, OnceCell};

use shared::IdVec;

use super::shortest::{Length, Openings, Shortest};
use crate::automaton::{Item, StateId};
use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::{Sets, TokenSet};
use crate::tables::{Action, Lr};

pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub lr: &'a Lr,
    pub shortest: Shortest<'a>,
    pub first: IdVec<SymbolId, TokenSet>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    moves: IdVec<StateId, OnceCell<Moves>>,
    /// Steps of work so far, each about one table look-up.
    work: Cell<usize>,
}

/// What one state can do, and on which tokens.
pub struct Moves {
    pub shifts: TokenSet,
    pub reductions: Vec<(RuleId, TokenSet)>,
    /// The fewest tokens that complete one of its kernel items.
    pub unfinished: Length,
    /// Whether all its kernel items have read just their first symbol.
    pub only_begins: bool,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, lr: &'a Lr) -> Parser<'a> {
        let mut predecessors = IdVec::filled(Vec::new(), lr.table.rows.len());
        for (id, row) in lr.table.rows.enumerate() {
            row.targets().for_each(|target| predecessors[target].push(id));
        }
        Parser {
            grammar,
            lr,
            shortest: Shortest::of(grammar),
            first: Sets::of(grammar).first,
            predecessors,
            moves: lr.table.rows.iter().map(|_| OnceCell::new()).collect(),
            work: Cell::new(0),
        }
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }

    pub fn spend(&self, steps: usize) {
        self.work.set(self.work.get() + steps);
    }

    pub fn spend_on_set(&self) {
        self.spend(1 + self.grammar.terminal_count() / 1024);
    }

    pub fn openings(&self, tokens: &TokenSet) -> Openings {
        let mut work = 0;
        let openings = self.shortest.openings(tokens, &mut work);
        self.spend(work);
        openings
    }

    pub fn kernel(&self, state: StateId) -> &'a [Item] {
        &self.lr.automaton.states[state].kernel
    }

    /// The shift or goto on `symbol`, unless precedence has removed it.
    pub fn target(&self, state: StateId, symbol: SymbolId) -> Option<StateId> {
        self.spend(1);
        let row = &self.lr.table.rows[state];
        if !self.grammar.is_terminal(symbol) {
            return row.goto(symbol);
        }
        match row.action(symbol) {
            Action::Shift(target) => Some(target),
            _ => None,
        }
    }

    pub fn walk(&self, from: StateId, symbols: &[SymbolId]) -> Option<StateId> {
        symbols.iter().try_fold(from, |state, &symbol| self.target(state, symbol))
    }

    /// The states that lie `distance` transitions before one of `states`, in rising order.
    pub fn back(&self, states: &[StateId], distance: usize) -> Vec<StateId> {
        (0..distance).fold(states.to_vec(), |states, _| {
            let mut before: Vec<StateId> =
                states.iter().flat_map(|&state| &self.predecessors[state]).copied().collect();
            self.spend(2 + before.len());
            before.sort_unstable();
            before.dedup();
            before
        })
    }

    pub fn moves(&self, state: StateId) -> &Moves {
        self.moves[state].get_or_init(|| self.find_moves(state))
    }

    fn find_moves(&self, state: StateId) -> Moves {
        let (grammar, table) = (self.grammar, &self.lr.table);
        let rules = &self.lr.automaton.states[state].reductions;
        let mut shifts = TokenSet::empty(grammar);
        let mut reductions: Vec<_> = rules.iter().map(|&rule| (rule, shifts.clone())).collect();
        let mut allow = |rule: RuleId, token: SymbolId| {
            self.spend(1);
            reductions[rules.partition_point(|&other| other < rule)].1.insert(token);
        };
        for (token, action) in table.rows[state].actions() {
            match action {
                Action::Shift(_) => shifts.insert(token),
                Action::Reduce(rule) => allow(rule, token),
                Action::Error => {}
            }
        }
        let later = &table.conflicts[table.conflicts.partition_point(|it| it.state < state)..];
        for conflict in later.iter().take_while(|conflict| conflict.state == state) {
            conflict.reductions.iter().for_each(|&rule| allow(rule, conflict.token));
        }
        let kernel = self.kernel(state);
        let rests = kernel.iter().map(|item| self.shortest.length(item.rest(grammar)));
        let only_begins = kernel.iter().all(|item| item.dot == 1);
        Moves { shifts, reductions, unfinished: rests.min().unwrap_or(0), only_begins }
    }
}
