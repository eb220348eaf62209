//! Reads the generated tables, which are laid out as [`crate::tables::compact`] describes.

// if never
use super::step::{Move, Rule, State, Tables};
use super::symbols::Symbol;
use super::token::TOKEN;

// The generator writes these, each with the narrowest type that fits. Here every token is an error.
static ACTION_BASE: [u8; 1] = [0];
static ACTION_CHECK: [u8; 3] = [3; 3];
static ACTION_VALUE: [u8; 3] = [0; 3];
static ACTION_DEFAULT: [u8; 1] = [0];
static GOTO_BASE: [u8; 1] = [0];
static GOTO_CHECK: [u8; 1] = [1];
static GOTO_VALUE: [u8; 1] = [0];
static GOTO_DEFAULT: [u8; 1] = [0];
static READS: [u8; 1] = [1];
static RULE_HEAD: [u8; 1] = [0];
static RULE_LENGTH: [u8; 1] = [2];

// end
/// The automaton. A state has an entry in `*_VALUE` where `*_CHECK` names that column.
pub struct Lr;

/// Keeps an `if` from becoming arithmetic, so that the processor can guess its way past the loads.
#[inline(always)]
pub fn keep_branch() {
    std::hint::black_box(());
}

// if direct
/// Where `state` shifts `token` to. It must do so.
#[inline(always)]
pub fn target(state: State, token: Symbol) -> State {
    State::from(ACTION_VALUE[ACTION_BASE[state as usize] as usize + token])
}

// end
impl Lr {
    #[inline(always)]
    fn decode(&self, action: usize) -> Move {
        match action.checked_sub(self.states()) {
            Some(rule) => Move::Reduce(rule),
            None if action == 0 => Move::Error,
            None => Move::Shift(action as State),
        }
    }
}

impl Tables for Lr {
    fn tokens(&self) -> usize {
        TOKEN.len()
    }

    #[inline(always)]
    fn states(&self) -> usize {
        ACTION_BASE.len()
    }

    #[inline(always)]
    fn action(&self, state: State, token: Symbol) -> Move {
        let slot = ACTION_BASE[state as usize] as usize + token;
        self.decode(if ACTION_CHECK[slot] as usize == token {
            keep_branch();
            ACTION_VALUE[slot] as usize
        } else {
            ACTION_DEFAULT[state as usize] as usize
        })
    }

    #[inline(always)]
    fn rule(&self, rule: Rule) -> (Symbol, usize) {
        (TOKEN.len() + RULE_HEAD[rule] as usize, RULE_LENGTH[rule] as usize)
    }

    #[inline(always)]
    fn goto(&self, state: State, nonterminal: Symbol) -> State {
        let column = nonterminal - TOKEN.len();
        let slot = GOTO_BASE[state as usize] as usize + column;
        if GOTO_CHECK[slot] as usize == column {
            keep_branch();
            State::from(GOTO_VALUE[slot])
        } else {
            State::from(GOTO_DEFAULT[column])
        }
    }
    // if tables

    #[inline(always)]
    fn immediate(&self, state: State) -> Option<Move> {
        let state = state as usize;
        if READS[state] == 0 { Some(self.decode(ACTION_DEFAULT[state] as usize)) } else { None }
    }
    // end
}
