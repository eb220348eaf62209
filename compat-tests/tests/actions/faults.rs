//! The small specs of `testdata/faults`, each of which stands for a kind of wrong answer.

use std::fs;

use compat_tests::{Scratch, testdata};

fn specs(folder: &Scratch) -> Vec<String> {
    folder.files().into_iter().filter(|name| name.ends_with(".y") || name.ends_with(".l")).collect()
}

#[test]
fn every_program_prints_what_is_expected() {
    let cases: Vec<_> = fs::read_dir(testdata("faults/run")).unwrap().flatten().collect();
    assert!(cases.len() >= 14);
    for case in cases {
        let folder = Scratch::copy_of(case.path());
        let mut root = "lex_yy.rs";
        for spec in specs(&folder) {
            let is_grammar = spec.ends_with(".y");
            root = if is_grammar { "y_tab.rs" } else { root };
            folder.command(if is_grammar { "ryacc" } else { "rlex" }).args([spec]).run().clean();
        }
        let outcome = folder.rustc(root, &["--edition=2021"]).run(folder.read_bytes("input.txt"));
        assert_eq!(outcome.ok().stdout, folder.read("expected.txt"), "{:?}", case.file_name());
    }
}

#[test]
fn every_mistake_gets_its_message() {
    let mut cases: Vec<_> = fs::read_dir(testdata("faults/warn")).unwrap().flatten().collect();
    cases.sort_by_key(|case| case.file_name());
    let mut transcript = String::new();
    for case in cases {
        let folder = Scratch::copy_of(case.path());
        transcript += &format!("# {}\n\n", case.file_name().display());
        for spec in specs(&folder) {
            let tool = if spec.ends_with(".y") { "ryacc" } else { "rlex" };
            transcript += &folder.command(tool).args([spec]).run().stderr;
        }
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn what_ryacc_run_adds_passes_strict_lints_too() {
    let folder = Scratch::copy_of(testdata("faults/run/strict-lints"));
    let ran =
        folder.command("ryacc").args(["run", "g.y", "s.l"]).input(folder.read("input.txt")).run();
    assert_eq!(ran.ok().stdout, folder.read("expected.txt"));
}
