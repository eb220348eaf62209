//! Graphviz takes all that is written for it.

use compat_tests::{Scratch, have, testdata};

#[test]
fn every_graph_is_laid_out_with_its_nodes() {
    if !have(&["dot"]) {
        return;
    }
    let scratch = Scratch::copy_of(testdata("textbook"));
    scratch.write("odd.cfg", r#"S -> '"' S | '\' | '<&>' | '{}'"#);
    for (command, nodes) in [
        ("explain expr.cfg --method slr", 12),
        ("explain expr.cfg --method slr --kernels", 12),
        ("explain expr.cfg --method slr --around 8", 4),
        ("explain expr.cfg --method operator", 12),
        ("explain odd.cfg --method ll1", 3),
        ("explain odd.cfg", 7),
        ("explain --regex (a|b)*abb", 11 + 5 + 4 + 3),
        (r#"explain --regex ["\\]"#, 2 + 2 + 2 + 3),
        ("trace expr.cfg --input id+id", 9),
    ] {
        let graph = scratch
            .command("ryacc")
            .args(command.split(' '))
            .args(["--format=dot"])
            .run()
            .ok()
            .stdout;
        let layout = scratch.command("dot").args(["-Tplain"]).input(graph).run().clean().stdout;
        assert_eq!(
            layout.lines().filter(|line| line.starts_with("node ")).count(),
            nodes,
            "{command}"
        );
    }
}
