//! Runs a scanner's automaton without compiling it, for `ryacc trace` and for tests.

use shared::Id;

use crate::automaton::Automaton;
use crate::read::RuleId;
use crate::runtime::input::Input;
use crate::runtime::scanner::Scanner;
use crate::runtime::scanner::matching::END;
use crate::runtime::stream::Boxed;

/// The run-time scanner itself, with the caller in the place of the actions.
pub struct Interpreter<'a> {
    automaton: &'a Automaton,
    /// Has `yytext`, `yylloc`, `begin`, `yy_push_state` and the rest.
    pub scanner: Scanner<'a>,
}

impl<'a> Interpreter<'a> {
    pub fn new(automaton: &'a Automaton, text: &'a [u8]) -> Interpreter<'a> {
        Interpreter::of_input(automaton, Input::of_slice(text))
    }

    pub fn of_input(automaton: &'a Automaton, input: Input<'a, Boxed<'a>>) -> Interpreter<'a> {
        let scanner = Scanner::yy_new(input, (automaton.token_starts / 2) as i32);
        Interpreter { automaton, scanner }
    }

    /// Takes the next token, and gives its rule, which may be the default one. None at the end.
    pub fn next_rule(&mut self) -> Option<RuleId> {
        let chosen = self.scanner.yy_before_match(self.automaton);
        let rule = chosen.unwrap_or_else(|| self.scanner.yy_match(self.automaton));
        (rule < END).then(|| RuleId::new(rule))
    }

    /// `REJECT` in the action of `rule`: the next rule is that of the next best match.
    pub fn reject(&mut self, rule: RuleId) {
        self.scanner.yy_reject(self.automaton, rule.index());
    }
}
