//! LR automata. Every method gives the same two things: states, and a lookahead set for each
//! reduction in each state.

pub mod flow;
pub mod ielr;
pub mod lalr;
pub mod limits;
pub mod lr0;
mod lr1;
mod split;

use shared::{Diagnostic, IdVec, id};

use crate::model::{Grammar, RuleId, SymbolId};
use crate::sets::{Sets, TokenSet};

id! {
    /// States are numbered as bison numbers them: breadth first, by rising symbol.
    pub StateId
}

impl StateId {
    pub const START: StateId = StateId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Lr0,
    Slr,
    Lalr,
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

/// A rule with a dot before `body[dot]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

impl Item {
    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[SymbolId] {
        &grammar.rules[self.rule].body[self.dot as usize..]
    }

    pub fn next_symbol(self, grammar: &Grammar) -> Option<SymbolId> {
        self.rest(grammar).first().copied()
    }

    pub fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }

    pub fn retreated(self) -> Item {
        Item { dot: self.dot - 1, ..self }
    }

    pub fn show(self, grammar: &Grammar) -> String {
        grammar.show_rule(self.rule, Some(self.dot as usize))
    }
}

#[derive(Clone, Debug)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<Item>,
    /// By rising symbol, so shifts come before gotos.
    pub transitions: Vec<(SymbolId, StateId)>,
    /// The rules that are complete here, in rising order.
    pub reductions: Vec<RuleId>,
}

impl State {
    pub fn target(&self, symbol: SymbolId) -> Option<StateId> {
        lookup(&self.transitions, symbol)
    }

    /// The symbol on every transition into this state; none for the start state.
    pub fn accessing_symbol(&self, grammar: &Grammar) -> Option<SymbolId> {
        let Item { rule, dot } = self.kernel[0];
        Some(grammar.rules[rule].body[dot.checked_sub(1)? as usize])
    }

    /// Whether the LR(0) items alone say what to do.
    pub fn is_consistent(&self, grammar: &Grammar) -> bool {
        let shifts =
            self.transitions.first().is_some_and(|&(symbol, _)| grammar.is_terminal(symbol));
        self.reductions.len() + usize::from(shifts) <= 1
    }
}

/// The entry for `symbol` in a list sorted by symbol.
pub fn lookup<T: Copy>(entries: &[(SymbolId, T)], symbol: SymbolId) -> Option<T> {
    entries.binary_search_by_key(&symbol, |&(key, _)| key).ok().map(|at| entries[at].1)
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: IdVec<StateId, State>,
}

impl Automaton {
    /// For each state, the states with a transition into it.
    pub fn predecessors(&self) -> IdVec<StateId, Vec<StateId>> {
        let mut predecessors = IdVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.enumerate() {
            state.transitions.iter().for_each(|&(_, target)| predecessors[target].push(id));
        }
        predecessors
    }
}

/// For each state, one set for each of its [`State::reductions`]. That of rule 0 is empty.
pub type Lookaheads = IdVec<StateId, Vec<TokenSet>>;

/// Needs a reduced grammar: a useless rule would add lookaheads that no sentence has. Afterwards
/// every reduction has all tokens on which it can be right, and for the weaker methods some more.
/// Fails only at one of the [`limits`].
pub fn build(grammar: &Grammar, method: Method) -> Result<(Automaton, Lookaheads), Diagnostic> {
    let lr0 = lr0::automaton(grammar)?;
    let automaton = match method {
        Method::Lr0 | Method::Slr | Method::Lalr => lr0,
        Method::Ielr => ielr::automaton(grammar, &lr0)?,
        Method::Lr1 => lr1::automaton(grammar, &lr0)?,
    };
    let by_head = |set: &dyn Fn(SymbolId) -> TokenSet| {
        let of_rule = |&rule: &RuleId| match rule {
            _ if grammar.accepts_by(rule) => TokenSet::empty(grammar),
            _ => set(grammar.rules[rule].head),
        };
        automaton
            .states
            .iter()
            .map(|state| state.reductions.iter().map(of_rule).collect())
            .collect()
    };
    let lookaheads = match method {
        Method::Lr0 => {
            let in_rules = grammar.rules.iter().flat_map(|rule| &rule.body).copied();
            let all = TokenSet::of(grammar, in_rules.filter(|&symbol| grammar.is_terminal(symbol)));
            by_head(&|_| all.clone())
        }
        Method::Slr => {
            let follow = Sets::of(grammar).follow;
            by_head(&|head| follow[head].clone())
        }
        Method::Lalr | Method::Ielr | Method::Lr1 => lalr::lookaheads(grammar, &automaton),
    };
    Ok((automaton, lookaheads))
}
