//! Reads the generated form of [`crate::tables::forks`], which is laid out as the LR tables are.

// if never
use super::forks::Forks;
use crate::runtime::step::{Move, Rule, State, Tables};
use crate::runtime::symbols::Symbol;
use crate::runtime::tables::Lr;
use crate::runtime::token::TOKEN;

// The generator writes these. Here every token is an error.
static CELL_BASE: [u8; 1] = [0];
static CELL_CHECK: [u8; 3] = [3; 3];
static CELL_VALUE: [u8; 3] = [0; 3];
static CELL_DEFAULT: [u8; 1] = [0];
static CELL_READS: [u8; 1] = [1];
static NEXT_BASE: [u8; 1] = [0];
static NEXT_CHECK: [u8; 1] = [1];
static NEXT_VALUE: [u8; 1] = [0];
static NEXT_DEFAULT: [u8; 1] = [0];
static FORKS: [(Move, &[u32]); 0] = [];
static DPREC: [u8; 1] = [0];
static MERGER: [u8; 1] = [0];
static IDLE: [u8; 1] = [0];
static ACCESSING: [u8; 1] = [0];
static SYMBOL_NAME: [&str; 0] = [];

// end
/// The automaton with its conflicts. `Lr` has an error in their place, and passes over idle rules.
pub struct Plain;

impl Forks for Plain {
    fn tokens(&self) -> usize {
        TOKEN.len()
    }

    fn states(&self) -> usize {
        CELL_BASE.len()
    }

    #[inline(always)]
    fn cell(&self, state: State, token: Symbol) -> (Move, &[u32]) {
        let slot = CELL_BASE[state as usize] as usize + token;
        let action = if CELL_CHECK[slot] as usize == token {
            CELL_VALUE[slot] as usize
        } else {
            CELL_DEFAULT[state as usize] as usize
        };
        match action.checked_sub(CELL_BASE.len()) {
            Some(rule) if rule < IDLE.len() => (Move::Reduce(rule), &[]),
            Some(fork) => FORKS.get(fork - IDLE.len()).copied().unwrap_or((Move::Error, &[])),
            None if action == 0 => (Move::Error, &[]),
            None => (Move::Shift(action as State), &[]),
        }
    }

    #[inline(always)]
    fn rule(&self, rule: Rule) -> (Symbol, usize) {
        Lr.rule(rule)
    }

    #[inline(always)]
    fn goto(&self, state: State, nonterminal: Symbol) -> State {
        let column = nonterminal - TOKEN.len();
        let slot = NEXT_BASE[state as usize] as usize + column;
        let is_own = NEXT_CHECK[slot] as usize == column;
        if is_own { State::from(NEXT_VALUE[slot]) } else { State::from(NEXT_DEFAULT[column]) }
    }

    fn reads(&self, state: State) -> bool {
        CELL_READS[state as usize] != 0
    }

    fn dprec(&self, rule: Rule) -> u32 {
        u32::from(DPREC[rule])
    }

    fn merger(&self, rule: Rule) -> u32 {
        u32::from(MERGER[rule])
    }

    #[inline(always)]
    fn is_idle(&self, rule: Rule) -> bool {
        IDLE[rule] != 0
    }

    fn accessing(&self, state: State) -> Symbol {
        ACCESSING[state as usize] as Symbol
    }

    fn name(&self, symbol: Symbol) -> &str {
        SYMBOL_NAME.get(symbol).copied().unwrap_or("")
    }
}
