//! `ryacc port`: lab programs built from their C and from its translation behave alike, and what
//! has no translation is reported.

mod command;
mod labs;
mod malformed;
mod projects;
mod reports;

use compat_tests::{Outcome, Scratch};

/// The grammar, scanner and C files in the folder.
fn sources(scratch: &Scratch) -> Vec<String> {
    scratch
        .files()
        .into_iter()
        .filter(|name| name.ends_with(".y") || name.ends_with(".l") || name.ends_with(".c"))
        .collect()
}

/// Ports the folder to `rust/`. rustc is not asked to check the result, which saves time where a
/// test compiles it anyway or expects a `todo!`.
fn port(scratch: &Scratch) -> Outcome {
    let command = scratch.command("ryacc").env("RUSTC", "no-such-compiler");
    command.args(["port", "-o", "rust"]).args(sources(scratch)).run()
}

/// Builds the ported files with no warning from rustc, in a folder of their own.
fn build_ported(scratch: &Scratch, edition: &str) -> Scratch {
    let rust = Scratch::copy_of(scratch.path("rust"));
    let mut root = "lex_yy.rs";
    for spec in sources(&rust) {
        if spec.ends_with(".y") {
            root = "y_tab.rs";
            rust.ryacc(&[&spec]).ok();
        } else {
            rust.rlex(&[&spec]).ok();
        }
    }
    rust.rustc(root, &["--edition", edition, "-C", "overflow-checks=off"]);
    rust
}
