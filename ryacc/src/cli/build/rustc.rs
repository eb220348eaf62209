//! Runs rustc on a [`Program`].

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use shared::{Diagnostic, Diagnostics, Sources};

use super::messages;
use super::program::Program;
use super::workshop::Workshop;

/// How the error starts that says nothing of the program.
pub const CANNOT_RUN: &str = "cannot run ";

/// Whether it succeeded. If not, `diagnostics` have an error.
pub fn compile(
    sources: &Sources,
    program: &Program,
    workshop: &Workshop,
    flags: &[&str],
    diagnostics: &mut Diagnostics,
) -> bool {
    let rustc = std::env::var_os("RUSTC").filter(|name| !name.is_empty()).unwrap_or("rustc".into());
    let cannot_run =
        |why: &str| Diagnostic::error(format!("{CANNOT_RUN}{}: {why}", rustc.display()));
    let output = run(&rustc, program, workshop, flags)
        .map_err(|error| cannot_run(&error.to_string()).help("install Rust, or set RUSTC"));
    let Some(Output { status, stderr, .. }) = diagnostics.take(output) else { return false };

    // What is not JSON comes from rustup, from a wrapper, or from a rustc that has crashed.
    let stderr = String::from_utf8_lossy(&stderr);
    let lines = stderr.lines().filter(|line| !line.trim().is_empty());
    let (json, others): (Vec<&str>, Vec<&str>) = lines.partition(|line| line.starts_with("{\""));
    let found = messages::translate(sources, &program.code, &json);
    let is_explained = status.success() || found.iter().any(Diagnostic::is_error);
    diagnostics.extend(found);
    if is_explained {
        diagnostics.extend(others.iter().map(|line| Diagnostic {
            severity: shared::diagnostic::Severity::Warning,
            ..Diagnostic::error(format!("rustc: {line}"))
        }));
    } else {
        let why = others.iter().find_map(|line| line.strip_prefix("error: "));
        let error = why.map_or(Diagnostic::error(format!("rustc failed ({status})")), cannot_run);
        let rest =
            others.into_iter().filter(|line| why.is_none() || line.strip_prefix("error: ") != why);
        diagnostics.push(rest.fold(error, Diagnostic::note));
    }
    status.success()
}

fn run(
    rustc: &OsString,
    program: &Program,
    workshop: &Workshop,
    flags: &[&str],
) -> std::io::Result<Output> {
    // A path is relative to our folder, and a bare name is looked for on the PATH.
    let is_path = Path::new(rustc).components().nth(1).is_some();
    let mut command =
        Command::new(if is_path { std::path::absolute(rustc)? } else { rustc.into() });
    command.args(["-", "--error-format=json", "--crate-name=main"]).args(flags);
    for (found, shown) in &program.shown_as {
        // rustc cuts this argument at its last `=`.
        let shown = shown.to_string_lossy().replace('=', "＝");
        command.arg(format!("--remap-path-prefix={found}={shown}"));
    }
    command.arg("-o").arg(workshop.program()).current_dir(&program.folder);
    workshop.confine(&mut command);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // If rustc stops early, what it says is of more use than the broken pipe.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(program.code.text.as_bytes()));
    child.wait_with_output()
}
