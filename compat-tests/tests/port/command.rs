//! The files that the command reads and writes, and how they look.

use std::path::Path;

use compat_tests::{Scratch, binary, repository, testdata};

use super::port;

fn calc() -> Scratch {
    Scratch::copy_of(testdata("cases/calc/classic"))
}

#[test]
fn the_result_reads_as_the_original_does() {
    let scratch = calc();
    port(&scratch).ok();
    insta::assert_snapshot!(
        "calc",
        scratch.read("rust/calc.y") + "-----\n" + &scratch.read("rust/calc.l")
    );
}

#[test]
fn only_the_helpers_that_are_used_are_written() {
    let scratch = Scratch::new();
    scratch.write("sum.l", "\tint sum;\n%%\n[0-9]+ sum += atoi(yytext);\n");
    port(&scratch).ok();
    let support = scratch.read("rust/support.rs");
    let functions: Vec<&str> = support
        .lines()
        .filter_map(|line| line.strip_prefix("pub fn ")?.split('(').next())
        .collect();
    assert_eq!(functions, ["isspace", "parse_int", "strtol"]);

    let plain = Scratch::copy_of(testdata("cases/count/classic"));
    port(&plain).ok();
    assert_eq!(Scratch::copy_of(plain.path("rust")).files(), ["count.l"]);
}

#[test]
fn nothing_is_replaced_without_force_and_an_original_never_is() {
    let scratch = calc();
    let original = scratch.read("calc.l");
    scratch.write("rust/calc.l", "mine");
    assert!(port(&scratch).exits(1).stderr.contains("--force"));
    assert_eq!(Scratch::copy_of(scratch.path("rust")).files(), ["calc.l"]);
    assert_eq!(scratch.read("rust/calc.l"), "mine");

    scratch.ryacc(&["port", "calc.y", "calc.l", "-o", ".", "--force"]).exits(1);
    assert_eq!(scratch.read("calc.l"), original);

    scratch.ryacc(&["port", "calc.y", "calc.l", "-o", "rust", "--force"]).clean();
    assert!(scratch.read("rust/calc.l").contains("%grammar \"calc.y\""));
}

#[test]
fn a_result_that_does_not_build_is_a_failure() {
    let scratch = Scratch::new();
    scratch.write("a.l", "%option extra-type=\"int\"\n%%\n. ;\n");
    let outcome = scratch.ryacc(&["port", "a.l", "-o", "rust"]).exits(1);
    assert!(outcome.stderr.contains("does not build yet"), "{}", outcome.stderr);
}

#[test]
fn a_cargo_project_runs_anywhere_and_follows_its_specs() {
    let (ported, case) = (calc(), Scratch::copy_of(testdata("cases/calc")));
    ported.ryacc(&["port", "calc.y", "calc.l", "-o", "project", "--cargo"]).clean();

    // As git on Windows would check it out.
    let moved = Scratch::new();
    for folder in ["", "src/"] {
        let files = Scratch::copy_of(ported.path("project").join(folder));
        for name in files.files() {
            let text = files.read(&name);
            assert!(!text.contains(repository().to_str().unwrap()), "{name} names this machine");
            moved.write(&format!("{folder}{name}"), text.replace('\n', "\r\n"));
        }
    }
    let run = |ryacc: &Path, rlex: &Path| {
        let cargo = moved.command("cargo").args(["run", "--quiet", "--offline"]);
        let cargo = cargo.env("CARGO_HOME", moved.path("home"));
        let cargo = cargo.env("CARGO_TARGET_DIR", moved.path("target"));
        cargo.env("RYACC", ryacc).env("RLEX", rlex).input(case.read("input.txt")).run()
    };
    let (absent, expected) = (moved.path("absent"), case.read("expected.txt"));
    assert_eq!(run(&absent, &absent).clean().stdout, expected);

    moved.write("src/calc.y", moved.read("src/calc.y").replace("by zero", "by nought"));
    let said = run(&absent, &absent).exits(101).stderr;
    assert!(said.contains("src/y_tab.rs is out of date, and ryacc cannot be run"), "{said}");
    let changed = run(binary("ryacc"), binary("rlex")).clean().stdout;
    assert!(changed != expected && changed == expected.replace("by zero", "by nought"));
}

#[test]
fn wrong_files_are_refused() {
    let scratch = calc();
    scratch.write("notes.txt", "").write("more.c", "int x;");
    for (files, message) in [
        (&["notes.txt"][..], "is not a grammar"),
        (&["more.c"], "name a grammar"),
        (&["calc.y", "calc.y"], "a second of its kind"),
        (&["missing.l"], "missing.l"),
    ] {
        let outcome = scratch.ryacc(&[&["port", "-o", "rust"], files].concat()).exits(1);
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
    }
    assert!(!scratch.path("rust").exists());
}
