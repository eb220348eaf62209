//! What an action cannot do, though rustc would accept it or blame the generated code.

use shared::{Diagnostic, Sources, Span};
use syntax::code::summary::Access;
use syntax::code::words::{Classic, Form};
use syntax::code::{Scope, Summary, habits};

/// `YYBACKUP` pops the stack of an LR parser, which a parser of another `kind` does not have.
pub fn backups(action: &Summary, kind: &str) -> Vec<Diagnostic> {
    let refuse = |span| {
        Diagnostic::error(format!("`YYBACKUP` is not supported in {kind}"))
            .at(span)
            .help("assign `yychar` to choose the next token")
    };
    action.uses(Classic::Backup).map(|name| refuse(name.span)).collect()
}

/// A `%initial-action`, which `is_initial` says it is, runs before there is a stack to recover on.
pub fn of(sources: &Sources, action: &Summary, scope: &Scope, is_initial: bool) -> Vec<Diagnostic> {
    let error = |span: Span, message: &str, help: &str| {
        Diagnostic::error(format!("`{}` {message}", &sources[span])).at(span).help(help)
    };
    let label =
        "to leave an action early, put it in a block with a label: `'done: { ... break 'done; }`";
    let jumps =
        action.jumps.iter().map(|&jump| error(jump, "is outside any loop of this action", label));
    let words = action.words().filter_map(|(word, name)| {
        let (message, help) = match (word.is, word.form) {
            (Classic::Location | Classic::Line, _) if name.access == Access::Assigned => (
                "is the scanner's, and a grammar can only read it",
                "assign `@$` here, or change it in the scanner",
            ),
            (Classic::Error | Classic::NoMemory | Classic::Backup, _) if is_initial => {
                ("is not supported in `%initial-action`", "`YYABORT` ends the parse")
            }
            (_, Form::Refused(instead)) => ("is not supported", instead),
            _ => return None,
        };
        Some(error(name.span, message, help))
    });
    let calls = habits::c_calls(sources, action, |name| scope.may_declare(name));
    jumps.chain(words).chain(habits::trapped_words(action)).chain(calls).collect()
}
