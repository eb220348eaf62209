//! What a push parser keeps between tokens. It is `yyparse` itself, which stops where it would wait.

// if never
use super::driver::States;
use super::recovery::Recovery;
use super::step::State;
use super::tables::Lr;
use super::token::{TOKEN, Token};
use shared::runtime::location::Location;

// end
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Fresh,
    /// Also after the parse has ended, even by a panic.
    Running,
    /// For a token. There is no lookahead, and the top state needs one.
    Waiting,
}

/// All but the values.
pub struct Paused {
    pub phase: Phase,
    pub states: States,
    pub top: State,
    pub depth: usize,
    pub errors: Recovery,
    pub debug: bool, // if debug
}

impl Paused {
    pub fn new(top: State, max_depth: usize) -> Paused {
        Paused {
            phase: Phase::Fresh,
            states: States::new(max_depth),
            top,
            depth: 0,
            errors: Recovery::default(),
            debug: false, // if debug
        }
    }

    pub fn expected(&self) -> Vec<Token> {
        let symbols = self.states.as_it_is(self.depth, self.top).expected(&Lr);
        symbols.into_iter().map(|symbol| TOKEN[symbol]).collect()
    }
}

/// A lexer with one token.
pub struct Pushed<'v, V> {
    pub token: Option<Token>,
    pub value: &'v mut V,
    pub location: Location,
    /// Whether the last `YYUNDEF` was for want of another.
    pub is_spent: bool,
}
