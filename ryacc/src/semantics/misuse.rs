//! What an action cannot do, though rustc would accept it or blame the generated code.

use shared::Diagnostic;
use shared::code::{Kind, Snippet};

pub fn of(code: &Snippet) -> Vec<Diagnostic> {
    let (mut errors, mut loop_end) = (Vec::new(), 0);
    for at in (0..code.len()).filter(|&at| code.is_free_word(at)) {
        let word = code.text(at);
        let error =
            |message: &str| Diagnostic::error(format!("`{word}` {message}")).at(code.at(at));
        match word {
            "loop" | "while" | "for" | "macro_rules" if at >= loop_end => {
                loop_end = end_of_loop(code, at)
            }
            "break" | "continue" if at >= loop_end && code.kind(at + 1) != Some(Kind::Lifetime) => {
                let help = "to leave an action early, put it in a block with a label: `'done: { ... break 'done; }`";
                errors.push(error("is outside any loop of this action").help(help));
            }
            "yylloc" | "yylineno" if code.is_assigned(at) => {
                let help = "assign `@$` here, or change it in the scanner";
                errors.push(error("is the scanner's, and a grammar can only read it").help(help));
            }
            "YYBACKUP" => errors.push(error("is not supported")),
            _ => {}
        }
    }
    errors
}

/// A `%initial-action` runs before there is a stack to recover on.
pub fn of_initial_action(code: &Snippet) -> Vec<Diagnostic> {
    let is_early =
        |&at: &usize| matches!(code.text(at), "YYERROR" | "YYNOMEM") && code.is_free_word(at);
    let error = |at: usize| {
        Diagnostic::error(format!("`{}` is not supported in `%initial-action`", code.text(at)))
            .at(code.at(at))
            .help("`YYABORT` ends the parse")
    };
    (0..code.len()).filter(is_early).map(error).chain(of(code)).collect()
}

/// The end of the first block after `start` that is not part of a pattern or a condition.
fn end_of_loop(code: &Snippet, start: usize) -> usize {
    let starts_statement = |at: usize| {
        code.is(at, ";")
            || (code.kind(at) == Some(Kind::Word) && !matches!(code.text(at), "else" | "in" | "as"))
    };
    let mut end = start;
    for at in code.level(start) {
        end = code.skip(at);
        if code.is(at, "{") && starts_statement(end) {
            break;
        }
    }
    end
}
