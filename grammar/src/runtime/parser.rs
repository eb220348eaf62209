//! The state stack, and yacc's error recovery.
//!
//! `yyparse` keeps the top state, the depth and the lookahead in variables of its own, so the stack
//! holds the states *below* the top one. A reduction then writes nothing unless its rule is empty,
//! which makes it cheap to recover the stack as it was when the lookahead was read.

// if never
use super::errors::{ParseError, SyntaxError};
use super::simulate::{ERROR, Move, State, Symbol, Tables, Trial, expected};
use super::token::TOKEN;

// end
/// The lookahead when there is none. It has no action in any state.
pub const NONE: Symbol = 0x7FFF;

/// Why the parser has left its main loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    /// The lookahead does not fit.
    Syntax,
    /// `YYERROR`: recover without a message.
    Raised,
    TooDeep,
    Endless,
}

pub struct Parser {
    /// Only the first `depth` are in use; the length is the room that there is.
    pub stack: Vec<State>,
    max_depth: usize,
    /// The depth and the top state when the lookahead was read.
    pub seen: (usize, State),
    /// The entries that empty rules have overwritten since then.
    pub overwritten: Vec<(usize, State)>,
    /// How many tokens must be shifted before errors are reported again.
    pub quiet: u8,
    /// `yynerrs`
    pub errors: usize,
    pub last_error: Option<SyntaxError>,
    /// The least depth since the lookahead was read, and the reductions since it was reached.
    pub progress: (usize, usize),
}

impl Parser {
    pub fn new(max_depth: usize) -> Parser {
        Parser {
            stack: vec![0; max_depth.min(64)],
            max_depth,
            seen: (0, 0),
            overwritten: Vec::new(),
            quiet: 0,
            errors: 0,
            last_error: None,
            progress: (0, 0),
        }
    }

    /// Stores `state` at `depth`; false if that is past the limit.
    #[inline(always)]
    pub fn push(&mut self, depth: usize, state: State) -> bool {
        match self.stack.get_mut(depth) {
            Some(slot) => {
                *slot = state;
                true
            }
            None => self.grow(state),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: State) -> bool {
        let length = self.stack.len();
        self.stack.resize(length.saturating_mul(2).min(self.max_depth), state);
        self.stack.len() > length
    }

    /// As `push`, for the reduction of an empty rule.
    #[inline(always)]
    pub fn push_for_empty(&mut self, depth: usize, state: State) -> bool {
        // if empty
        if depth < self.seen.0 && self.stack[depth] != state {
            self.overwritten.push((depth, self.stack[depth]));
        }
        // end
        self.push(depth, state)
    }

    /// Notes that a new lookahead is about to be acted on.
    #[inline(always)]
    pub fn look_from(&mut self, depth: usize, top: State) {
        self.seen = (depth, top);
        // if empty
        self.overwritten.clear();
        // end
        // if cyclic
        self.progress = (depth, 0);
        // end
    }

    /// The stack as it was when the lookahead was read.
    pub fn as_seen(&self) -> Trial<'_> {
        let (depth, top) = self.seen;
        let intact = self.overwritten.iter().fold(depth, |least, entry| least.min(entry.0));
        let mut pushed = self.stack[intact..depth].to_vec();
        for &(at, state) in self.overwritten.iter().rev() {
            pushed[at - intact] = state;
        }
        pushed.push(top);
        Trial { kept: &self.stack[..intact], pushed }
    }

    /// The error for a lookahead that does not fit. Without one, nothing fits in this state.
    #[cold]
    #[inline(never)]
    pub fn unexpected<T: Tables>(&self, tables: &T, symbol: Symbol, detailed: bool) -> SyntaxError {
        let mut tokens = Vec::new();
        if symbol != NONE {
            for symbol in expected(tables, &self.as_seen()) {
                tokens.push(TOKEN[symbol]);
            }
        }
        SyntaxError::yy_unexpected(TOKEN.get(symbol).copied(), tokens, detailed)
    }
    // if cyclic

    /// Counts a reduction, and tells whether there have been more than any finite parse needs.
    pub fn is_stuck<T: Tables>(&mut self, tables: &T, depth: usize) -> bool {
        self.progress = if depth < self.progress.0 {
            (depth, 0)
        } else {
            (self.progress.0, self.progress.1 + 1)
        };
        self.progress.1 > 16 * tables.states() + 1024
    }
    // end

    /// What `yyparse` gives when recovery fails.
    #[cold]
    pub fn failure(&mut self) -> ParseError {
        self.last_error.take().map_or(ParseError::Aborted, ParseError::from)
    }
}

/// Where `state` shifts the `error` token to, if it does.
pub fn error_target<T: Tables>(tables: &T, state: State) -> Option<State> {
    match tables.action(state, ERROR) {
        Move::Shift(target) => Some(target),
        _ => None,
    }
}

/// What a group of actions asks of the main loop.
pub enum Exit<T> {
    Trouble(Trouble),
    Return(Result<T, ParseError>),
}

/// Runs `actions` as a function of their own, which keeps a large parser quick to compile.
#[inline(never)]
pub fn apart<T, F: FnOnce() -> Option<Exit<T>>>(actions: F) -> Option<Exit<T>> {
    actions()
}

#[inline(always)]
pub fn pop<T>(values: &mut Vec<T>) -> T {
    values.pop().unwrap_or_else(|| out_of_step())
}

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("each state on the stack has its value")
}

pub fn from_top<T>(values: &mut [T], skipped: usize) -> &mut T {
    &mut values[values.len() - 1 - skipped]
}

/// How many of the top `count` of `states` have a value on the stack numbered `wanted`. Positions
/// at or beneath the bottom have one on every stack.
pub fn count_above<N: Copy + Into<u32>>(
    states: &[State],
    stack_of: &[N],
    count: usize,
    wanted: u32,
) -> usize {
    let others = states[1..]
        .iter()
        .rev()
        .take(count)
        .filter(|&&state| stack_of[state as usize].into() != wanted);
    count - others.count()
}
