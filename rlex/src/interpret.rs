//! Runs a scanner's automaton without compiling it, for `ryacc trace` and for tests.

use shared::Id;

use crate::automaton::Automaton;
use crate::read::RuleId;
use crate::runtime::input::Input;
use crate::runtime::scanner::{END, Rejects, Scanner};

/// The run-time scanner itself, with the caller in the place of the actions.
pub struct Interpreter<'a> {
    automaton: &'a Automaton,
    /// Has `yytext`, `yylloc`, `begin`, `yy_push_state` and the rest.
    pub scanner: Scanner<'a>,
    /// What `REJECT` must know of the last match.
    rejects: Rejects,
}

impl<'a> Interpreter<'a> {
    pub fn new(automaton: &'a Automaton, text: &'a [u8]) -> Interpreter<'a> {
        Interpreter::of_input(automaton, Input::of_slice(text))
    }

    pub fn of_input(automaton: &'a Automaton, input: Input<'a>) -> Interpreter<'a> {
        let scanner = Scanner::yy_new(input, (automaton.token_starts / 2) as i32);
        Interpreter { automaton, rejects: scanner.yy_before_match(automaton), scanner }
    }

    /// Takes the next token, and gives its rule, which may be the default one. None at the end.
    pub fn next_rule(&mut self) -> Option<RuleId> {
        self.rejects = self.scanner.yy_before_match(self.automaton);
        matched(self.scanner.yy_match(self.automaton))
    }

    /// `REJECT` in the action of `rule`: takes the next best match in its place.
    pub fn reject(&mut self, rule: RuleId) -> Option<RuleId> {
        matched(self.scanner.yy_reject(self.automaton, rule.index(), &mut self.rejects))
    }
}

fn matched(rule: usize) -> Option<RuleId> {
    (rule < END).then(|| RuleId::new(rule))
}
