//! Where the tools under test, their peers and the test data are.

use std::collections::HashMap;
use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in a workspace")
}

/// A path under `testdata/`.
pub fn testdata(path: &str) -> PathBuf {
    repository().join("testdata").join(path)
}

/// The up-to-date `ryacc` or `rlex` command.
pub fn binary(name: &str) -> &'static Path {
    static BINARIES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(build_binaries);
    &BINARIES[name]
}

/// Cargo gives a test only the binaries of its own package, so the others are asked for here.
fn build_binaries() -> HashMap<String, PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    // `--examples` turns on the features that tests get, so nothing is compiled a second time.
    cargo.args(["build", "--bins", "--examples", "-pryacc", "-pryacc-rlex", "-pcompat-tests"]);
    cargo.arg("--message-format=json-render-diagnostics").current_dir(repository());
    if !cfg!(debug_assertions) {
        cargo.arg("--release");
    }
    let output = cargo.output().expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        let name = message["target"]["name"].as_str()?.to_owned();
        Some((name, PathBuf::from(message["executable"].as_str()?)))
    };
    String::from_utf8_lossy(&output.stdout).lines().filter_map(executable).collect()
}

/// Whether all of `programs` are installed. If not, the test should return: this has said that it
/// is skipped. Where the variable `CI` is set, a missing program fails the test instead.
pub fn have(programs: &[&str]) -> bool {
    let runs = |program: &str| Command::new(program).arg("--version").output().is_ok();
    let Some(missing) = programs.iter().find(|program| !runs(program)) else { return true };
    assert!(env::var_os("CI").is_none(), "CI is set, and `{missing}` is not installed");
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    // Unlike `eprintln!`, a direct write is not captured by the test runner.
    writeln!(io::stderr(), "SKIPPED {test}: `{missing}` is not installed").expect("stderr is open");
    false
}

/// The seeds for a randomised test: `usual` of them, times `COMPAT_ROUNDS` if that is set, starting
/// at `COMPAT_SEED` or 0.
pub fn rounds(usual: u64) -> std::ops::Range<u64> {
    let number = |name: &str, default: u64| match env::var(name) {
        Ok(text) => text.parse().unwrap_or_else(|_| panic!("{name} must be a number")),
        Err(_) => default,
    };
    let first = number("COMPAT_SEED", 0);
    first..first + usual * number("COMPAT_ROUNDS", 1)
}
