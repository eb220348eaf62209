//! The manual's rules, as printed, under real make.

use std::time::{Duration, SystemTime};

use compat_tests::{Outcome, Scratch, binary, have, testdata};

use crate::{manual, specs};

fn make(folder: &Scratch, args: &[&str]) -> Outcome {
    let path = std::env::var_os("PATH").unwrap();
    let ours = binary("ryacc").with_file_name("");
    let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&path)));
    folder.command("make").env("PATH", path.unwrap()).args(args).run()
}

fn listing(index: usize) -> String {
    manual().split("```make\n").nth(index + 1).unwrap().split_once("```").unwrap().0.to_owned()
}

#[test]
fn a_pair_of_specs_is_made_once_and_again_when_the_grammar_changes() {
    if !have(&["make"]) {
        return;
    }
    let folder = Scratch::copy_of(testdata("cases/calc"));
    folder.write("Makefile", listing(0));
    make(&folder, &["YFLAGS=-d -y -W", "LFLAGS=-8 -p -C"]).clean();
    let output = folder.command("./calc").input(folder.read("input.txt")).run().clean().stdout;
    assert_eq!(output, folder.read("expected.txt"));
    make(&folder, &["--question"]).clean();

    let grammar = std::fs::File::options().append(true).open(folder.path("calc.y")).unwrap();
    grammar.set_modified(SystemTime::now() + Duration::from_secs(10)).unwrap();
    let steps = make(&folder, &["--dry-run"]).ok().stdout;
    assert!(["ryacc", "rlex", "rustc"].iter().all(|step| steps.contains(step)), "{steps}");
}

#[test]
fn pattern_rules_make_a_program_of_each_spec() {
    if !have(&["make"]) {
        return;
    }
    let folder = Scratch::new();
    folder.write("Makefile", listing(1)).write("shout.l", "%option main\n%%\na print!(\"A\");");
    folder.write("empty.y", "%%\ns : ;\n%%\nfn main() {}");
    make(&folder, &["shout"]).clean();
    assert_eq!(folder.command("./shout").input("ab").run().clean().stdout, "Ab");
    assert!(
        make(&folder, &["--dry-run", "empty"]).clean().stdout.starts_with("ryacc  -o empty.rs")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn makes_own_rule_for_lex_gets_a_warning() {
    if have(&["make"]) {
        let said = make(&specs(), &["LEX=rlex", "s.c"]).ok().stderr;
        assert!(said.contains("s.c will hold Rust, and not C"), "{said}");
    }
}
