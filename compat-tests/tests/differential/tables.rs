//! `y.output` has bison's states, under bison's numbers, with bison's actions and conflicts.

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;

use crate::assert_same;
use crate::grammar::Grammar;

/// The lines of a report that count conflicts, open a state, or give one of its moves.
fn moves(report: &str) -> String {
    let is_move = |line: &&str| {
        let words = ["go to state", "reduce using rule", "error (nonassociative)", "  accept"];
        line.starts_with("State ") || words.iter().any(|words| line.contains(words))
    };
    // bison calls a mid-rule action `@1` if it has a value.
    let plain =
        |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ").replace("$@", "@");
    let mut lines: Vec<String> = report.lines().filter(is_move).map(plain).collect();
    lines.chunk_by_mut(|_, next| !next.starts_with("State ")).for_each(|state| state[1..].sort());
    lines.join("\n")
}

#[test]
fn random_grammars_give_bisons_tables() {
    if !have(&["bison"]) {
        return;
    }
    let (folder, mut conflicts) = (Scratch::new(), 0);
    for seed in rounds(80) {
        folder.write("g.y", Grammar::new(&mut Rng::with_seed(seed)).bare());
        let theirs = folder.command("bison").args(["-Wnone", "-v", "g.y"]).run();
        let ours = folder.ryacc(&["-Wnone", "-v", "--strip-actions", "g.y"]);
        assert_eq!(ours.code, theirs.code, "seed {seed}: {}{}", ours.stderr, theirs.stderr);
        let expected = moves(&folder.read("g.output"));
        assert_same(&moves(&folder.read("y.output")), &expected, &format!("seed {seed}"));
        conflicts += usize::from(expected.contains("conflicts:"));
    }
    assert!(conflicts >= 20, "the grammars are too tame");
}
