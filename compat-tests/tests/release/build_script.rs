//! `ryacc::build`, as a build script calls it.

use std::env;
use std::error::Error;
use std::path::PathBuf;

use compat_tests::{Scratch, testdata};

/// Set when this test runs as a build script, to the specs that it generates from.
const SPECS: &str = "RELEASE_SPECS";

#[test]
fn a_build_script_generates_and_reports() {
    // `build` works through the environment and standard output, so it needs a process of its own.
    if let Ok(specs) = env::var(SPECS) {
        let result: Result<(), ryacc::BuildError> = match specs.as_str() {
            "array" => ryacc::build(["sum.y", "sum.l", "words.l"]),
            _ => ryacc::build(specs.split(' ').map(PathBuf::from).collect::<Vec<_>>()),
        };
        let boxed: Result<(), Box<dyn Error + Send + Sync>> = result.map_err(Box::from);
        return boxed.unwrap_or_else(|error| println!("failed: {error}\n{error:?}"));
    }
    let scratch = Scratch::copy_of(testdata("release/build"));
    let build = |specs: &str, out: &str| {
        let script = scratch.command(env::current_exe().unwrap().to_str().unwrap());
        let script = script.args(["a_build_script_generates_and_reports", "--nocapture"]);
        script.env(SPECS, specs).env("OUT_DIR", scratch.path(out)).run().ok().stdout
    };

    let log = build("array", "out");
    assert!(!log.contains("failed: "), "{log}");
    for spec in ["sum.y", "sum.l", "words.l"] {
        assert!(log.contains(&format!("rerun-if-changed={spec}\n")), "{log}");
    }
    assert!(
        log.lines().any(|line| line.contains(":warning=") && line.contains("conflict")),
        "{log}"
    );
    let rustc = scratch.command("rustc").args(["main.rs", "--edition=2024", "-o", "program"]);
    rustc.env("OUT_DIR", scratch.path("out")).run().ok();
    assert_eq!(scratch.run("").ok().stdout, "Ok(7) 3\n");

    let log = build("words.l broken.y", "nothing");
    assert!(log.contains("failed: ") && log.contains("broken.y:2:"), "{log}");
    assert!(!scratch.path("nothing/words/lex_yy.rs").exists());
}
