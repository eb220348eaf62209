//! Checks Lua files, as `luac -p` does, but goes on after an error.

use std::process::ExitCode;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

/// Whether the file is right.
fn check(path: &str) -> Result<bool, Box<dyn std::error::Error>> {
    let bytes = std::fs::read(path)?;
    let text = String::from_utf8_lossy(&bytes);
    // Lua passes over a byte order mark, and a first line such as `#!/usr/bin/lua`.
    let mut code = text.strip_prefix('\u{feff}').unwrap_or(&text);
    if code.starts_with('#') {
        code = code.trim_start_matches(|c| c != '\n');
    }
    let Err(errors) = lua::chunk(code) else { return Ok(true) };
    let (file, skipped) = (SimpleFile::new(path, &text), text.len() - code.len());
    for error in errors {
        let label = Label::primary((), skipped + error.span.start..skipped + error.span.end);
        let diagnostic = Diagnostic::error().with_message(error.node).with_label(label);
        eprint!("{}", term::emit_into_string(&term::Config::default(), &file, &diagnostic)?);
    }
    Ok(false)
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        if !check(&path).inspect_err(|error| eprintln!("{path}: {error}")).unwrap_or(false) {
            status = ExitCode::FAILURE;
        }
    }
    status
}
