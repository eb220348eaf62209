//! The table as a GLR parser sees it: every move of each cell, and no shortcuts.

// if never
use crate::runtime::step::{Move, Rule, State};
use crate::runtime::symbols::Symbol;

// end
pub trait Forks {
    fn tokens(&self) -> usize;
    fn states(&self) -> usize;
    /// The move that an LR parser would make, and the rules that have lost to it, in rising order.
    fn cell(&self, state: State, token: Symbol) -> (Move, &[u32]);
    /// The head of a rule, and the length of its body.
    fn rule(&self, rule: Rule) -> (Symbol, usize);
    fn goto(&self, state: State, nonterminal: Symbol) -> State;
    /// Whether `state` needs a lookahead.
    fn reads(&self, state: State) -> bool;
    /// Its `%dprec`, or 0.
    fn dprec(&self, rule: Rule) -> u32;
    /// A number for its `%merge` function, or 0.
    fn merger(&self, rule: Rule) -> u32;
    /// Whether reducing by it changes nothing but the top state.
    fn is_idle(&self, rule: Rule) -> bool;
    /// The symbol that leads to `state`.
    fn accessing(&self, state: State) -> Symbol;
    fn name(&self, symbol: Symbol) -> &str;
}
