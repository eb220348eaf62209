//! Runs a scanner's automaton without compiling it, for `ryacc trace` and for tests.

use shared::Id;

use crate::automaton::Automaton;
use crate::read::RuleId;
use crate::runtime::input::Input;
use crate::runtime::scanner::{END, Scanner};

/// The run-time scanner itself, with the caller in the place of the actions.
pub struct Interpreter<'a> {
    automaton: &'a Automaton,
    /// Has `yytext`, `yylloc`, `begin`, `yy_push_state` and the rest.
    pub scanner: Scanner<'a>,
}

impl<'a> Interpreter<'a> {
    pub fn new(automaton: &'a Automaton, text: &'a [u8]) -> Interpreter<'a> {
        let conditions = (automaton.token_starts / 2) as i32;
        Interpreter { automaton, scanner: Scanner::yy_new(Input::of_slice(text), conditions) }
    }

    /// Takes the next token, and gives its rule, which may be the default one. None at the end.
    pub fn next_rule(&mut self) -> Option<RuleId> {
        Some(self.scanner.yy_match(self.automaton)).filter(|&rule| rule < END).map(RuleId::new)
    }
}
