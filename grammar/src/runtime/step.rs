//! The LR algorithm, over any form of table and any form of stack.
//!
//! Whatever runs an automaton goes through [`step`]: the [`Driver`](super::driver::Driver) of table
//! parsers and of `trace`, the trials behind expected tokens and panic mode, and repair's search,
//! whose stacks share their lower parts.

// if never
use super::recovery::Trouble;
use super::symbols::{END, Symbol};

// end
pub type State = u32;
/// Reducing by rule 0 accepts.
pub type Rule = usize;

/// An entry of the ACTION table.
#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Shift(State),
    Reduce(Rule),
    Error,
}

pub trait Tables {
    fn tokens(&self) -> usize;
    fn states(&self) -> usize;
    fn action(&self, state: State, token: Symbol) -> Move;
    /// The head of a rule, and the length of its body.
    fn rule(&self, rule: Rule) -> (Symbol, usize);
    fn goto(&self, state: State, nonterminal: Symbol) -> State;
    // if tables
    /// What `state` does without a lookahead, if it needs none.
    fn immediate(&self, state: State) -> Option<Move>;
    // end
}

/// States, at least one. A change gives false if there is no room for it.
pub trait Stack {
    fn top(&self) -> State;
    fn height(&self) -> usize;
    fn shift(&mut self, state: State) -> bool;
    /// Pops `length` states, and pushes the `goto` of the one that this uncovers.
    fn reduce<F: FnOnce(State) -> State>(&mut self, length: usize, goto: F) -> bool;
}

/// What a step has done to the states. Values are for the caller to move.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    // if tables
    /// Nothing, for want of a lookahead.
    NeedsToken,
    // end
    Shifted,
    Reduced(Rule),
    Stopped(Trouble),
}

#[inline(always)]
pub fn step<T: Tables, S: Stack>(tables: &T, stack: &mut S, action: Move) -> Step {
    let (has_room, done) = match action {
        Move::Error => return Step::Stopped(Trouble::Syntax),
        Move::Shift(state) => (stack.shift(state), Step::Shifted),
        Move::Reduce(rule) => {
            let (head, length) = tables.rule(rule);
            (stack.reduce(length, |from| tables.goto(from, head)), Step::Reduced(rule))
        }
    };
    if has_room { done } else { Step::Stopped(Trouble::TooDeep) }
}

/// Makes the reductions that `token` calls for, and shifts it. After false the stack is spoilt.
#[inline]
pub fn feed<T: Tables, S: Stack>(tables: &T, stack: &mut S, token: Symbol) -> bool {
    let mut patience = Patience(stack.height(), 0);
    loop {
        match step(tables, stack, tables.action(stack.top(), token)) {
            Step::Shifted => return true,
            Step::Reduced(0) => return token == END,
            Step::Reduced(_) if patience.lasts(tables, stack.height()) => {}
            _ => return false,
        }
    }
}

/// The least height so far, and the reductions since. Settled conflicts can make these endless.
pub struct Patience(pub usize, pub usize);

impl Patience {
    /// Reductions that end keep getting lower, within a few steps for each state.
    #[inline]
    pub fn lasts<T: Tables>(&mut self, tables: &T, height: usize) -> bool {
        *self = if height < self.0 { Patience(height, 0) } else { Patience(self.0, self.1 + 1) };
        self.1 <= 16 * tables.states() + 1024
    }
}
