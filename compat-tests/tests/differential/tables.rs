//! `y.output` has bison's states, under bison's numbers, with bison's actions and conflicts.

use compat_tests::{Scratch, have, rounds};
use fastrand::Rng;
use grammar::analysis::analyse;
use grammar::y_output;
use shared::{Diagnostics, Sources};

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

/// The parts of `y.output` that [`moves`] looks at.
fn states(text: &str) -> String {
    let (mut sources, diagnostics) = (Sources::new(), &mut Diagnostics::new());
    let file = sources.add("g.y", text.as_bytes()).unwrap();
    let yacc = grammar::read::yacc(&sources, file, &[], diagnostics).unwrap();
    let flags = ["none".parse().unwrap()];
    let analysis = analyse(&yacc.grammar, &yacc.options, &flags, diagnostics).unwrap();
    y_output::conflict_counts(&analysis.lr.table.conflicts) + &y_output::states(&analysis)
}

#[test]
fn random_grammars_give_bisons_tables() {
    if !have(&["bison"]) {
        return;
    }
    let (folder, mut conflicts) = (Scratch::new(), 0);
    for seed in rounds(80) {
        folder.write("g.y", Grammar::new(&mut Rng::with_seed(seed)).bare());
        folder.command("bison").args(["-Wnone", "-v", "g.y"]).run().ok();
        // The whole report also has an example for each conflict, which takes far longer.
        let ours = if seed % 40 == 0 {
            folder.ryacc(&["-Wnone", "-v", "--strip-actions", "g.y"]).clean();
            folder.read("y.output")
        } else {
            states(&folder.read("g.y"))
        };
        let expected = moves(&folder.read("g.output"));
        assert_same(&moves(&ours), &expected, &format!("seed {seed}"));
        conflicts += usize::from(expected.contains("conflicts:"));
    }
    assert!(conflicts >= 20, "the grammars are too tame");
}
