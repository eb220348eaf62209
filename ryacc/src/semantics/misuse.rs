//! What an action cannot do, though rustc would accept it or blame the generated code.

use shared::{Diagnostic, Diagnostics, names};
use syntax::code::{Kind, Snippet};
use syntax::yacc::references;
use syntax::yacc::vocabulary::Params;

pub fn of(code: &Snippet, params: &Params) -> Vec<Diagnostic> {
    // A symbol may be called `break`, and is then `@break` or `$[break]`.
    let references = references::find(code, &mut Diagnostics::new());
    let is_symbol = |at: usize| {
        let start = code.at(at).start;
        let next = references.partition_point(|reference| reference.span.end <= start);
        references.get(next).is_some_and(|reference| reference.span.start <= start)
    };
    let is_param = |word: &str| params.0.iter().any(|(param, _)| param.name == word);
    // Before this position, a `break` is in a loop, or in a macro that may make one.
    let (mut errors, mut loop_end) = (Vec::new(), 0);
    for at in (0..code.len()).filter(|&at| code.kind(at) == Some(Kind::Word) && !is_symbol(at)) {
        let word = code.text(at);
        let error =
            |message: &str| Diagnostic::error(format!("`{word}` {message}")).at(code.at(at));
        match word {
            "loop" | "while" | "for" | "macro_rules" if at >= loop_end => {
                loop_end = end_of_loop(code, at)
            }
            _ if code.is(at + 1, "!") && code.opens(at + 2) && !names::is_keyword(word) => {
                loop_end = loop_end.max(code.skip(at + 2))
            }
            _ if at >= loop_end && code.is_unlabelled_jump(at) => {
                let help = "to leave an action early, put it in a block with a label: `'done: { ... break 'done; }`";
                errors.push(error("is outside any loop of this action").help(help));
            }
            _ if !code.is_free_word(at) || is_param(word) => {}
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
pub fn of_initial_action(code: &Snippet, params: &Params) -> Vec<Diagnostic> {
    let is_early =
        |&at: &usize| matches!(code.text(at), "YYERROR" | "YYNOMEM") && code.is_free_word(at);
    let error = |at: usize| {
        Diagnostic::error(format!("`{}` is not supported in `%initial-action`", code.text(at)))
            .at(code.at(at))
            .help("`YYABORT` ends the parse")
    };
    (0..code.len()).filter(is_early).map(error).chain(of(code, params)).collect()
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
