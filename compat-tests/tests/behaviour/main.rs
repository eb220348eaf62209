//! What the manual promises, tried through the real commands and real programs.

mod clean;
mod commands;
mod dialect_bison;
mod dialect_flex;
mod generated;
mod grouped;
mod held_output;
mod interactive;
mod interface;
mod limits;
mod messages;
mod mutation;
mod parser_actions;
mod parser_output;
mod pitfalls;
mod saved;
mod scanner_actions;
mod scanner_edges;
mod scanner_output;

use compat_tests::Scratch;

/// Builds a program from `g.y` and `s.l`, the classic way and without a warning. Either may be empty.
#[track_caller]
fn program(grammar: &str, scanner: &str) -> Scratch {
    let folder = Scratch::new();
    let specs = [("g.y", grammar), ("s.l", scanner)];
    let given = || specs.iter().filter(|(_, text)| !text.is_empty());
    given().for_each(|(name, text)| _ = folder.write(name, text));
    folder.build(&given().map(|&(name, _)| name).collect::<Vec<_>>());
    folder
}

/// Asserts what a program prints for each input.
#[track_caller]
fn prints(program: &Scratch, cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        assert_eq!(program.run(input).clean().stdout, *expected, "for {input:?}");
    }
}
