//! The files that the command reads and writes, and how they look.

use compat_tests::{Scratch, testdata};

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
fn a_cargo_project_has_its_specs_and_modules_in_src() {
    let scratch = calc();
    scratch.ryacc(&["port", "calc.y", "calc.l", "-o", "project", "--cargo"]).clean();
    assert_eq!(
        Scratch::copy_of(scratch.path("project/src")).files(),
        ["calc.l", "calc.y", "main.rs", "support.rs"]
    );
    assert!(
        scratch.read("project/build.rs").contains(r#"ryacc::build(["src/calc.y", "src/calc.l"])"#)
    );
    let metadata = [
        "metadata",
        "--no-deps",
        "--offline",
        "--format-version=1",
        "--manifest-path=project/Cargo.toml",
    ];
    assert!(scratch.command("cargo").args(metadata).run().ok().stdout.contains(r#""name":"calc""#));
}

#[test]
#[ignore = "builds ryacc again, which takes half a minute"]
fn a_cargo_project_runs() {
    let (scratch, case) = (calc(), testdata("cases/calc"));
    scratch.ryacc(&["port", "calc.y", "calc.l", "-o", "project", "--cargo"]).clean();
    let run = ["run", "--quiet", "--offline", "--manifest-path=project/Cargo.toml"];
    let cargo = scratch.command("cargo").args(run).time_limit(300);
    let outcome = cargo.input(std::fs::read(case.join("input.txt")).unwrap()).run().clean();
    assert_eq!(outcome.bytes, std::fs::read(case.join("expected.txt")).unwrap());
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
