//! Classroom notation: any bytes are read or refused, and what is read can be written and read again.

#![no_main]

use course::read::{self, Written, classroom};
use grammar::model::{Grammar, useless};
use grammar::topdown::rewrite::Rewrites;
use shared::{Diagnostics, Sources, report};

/// The grammar, unless it has errors or is in yacc's notation. The diagnostics are rendered, which
/// checks their spans.
fn read(bytes: &[u8]) -> Option<Written> {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("g.cfg", bytes).ok()?;
    if !classroom::is_classroom(&sources, file) {
        return None;
    }
    let written = read::either(&sources, file, &[], &mut diagnostics);
    report::plain(&sources, &diagnostics);
    assert_eq!(written.is_none(), diagnostics.has_errors());
    written
}

/// Each useful rule as its head and which symbols of its body are terminals, in any order
/// and without repeats.
fn shape(grammar: &Grammar) -> Vec<(String, Vec<bool>)> {
    let grammar = useless::remove(grammar, &mut Diagnostics::new()).expect("it has a sentence");
    let mut rules: Vec<_> = (grammar.rules.iter())
        .map(|rule| {
            let body = rule.body.iter().map(|&symbol| grammar.is_terminal(symbol));
            (grammar.name(rule.head).to_owned(), body.collect())
        })
        .collect();
    rules.sort();
    rules.dedup();
    rules
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(written) = read(bytes) else { return };
    let unchanged = Rewrites { left_recursion: false, left_factor: false };
    if let Some(text) =
        course::transform::transform(&written, unchanged, false, &mut Diagnostics::new())
    {
        let again = read(text.as_bytes()).unwrap_or_else(|| panic!("cannot be read:\n{text}"));
        assert_eq!(shape(&written.grammar), shape(&again.grammar), "\n{text}");
    }
});
