//! Standard output and standard error, for the two binaries.

use std::io::{self, IsTerminal, Write};

use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};

use crate::{Diagnostic, Sources, report};

/// When diagnostics are coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Color {
    /// On a terminal, unless `NO_COLOR` is set.
    #[default]
    Auto,
    Always,
    Never,
}

impl std::str::FromStr for Color {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Color, Self::Err> {
        match text {
            "auto" | "tty" => Ok(Color::Auto),
            "always" | "yes" => Ok(Color::Always),
            "never" | "no" => Ok(Color::Never),
            _ => Err("expected auto, always or never"),
        }
    }
}

/// Whether standard error is to have colours.
pub fn is_coloured(color: Color) -> bool {
    let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    color == Color::Always
        || (color == Color::Auto && io::stderr().is_terminal() && !declined && !dumb)
}

/// Shows diagnostics on standard error.
pub fn show(sources: &Sources, diagnostics: &[Diagnostic], color: Color, style: report::Style) {
    let choice = if is_coloured(color) { ColorChoice::Always } else { ColorChoice::Never };
    let mut out = BufferedStandardStream::stderr(choice);
    // If standard error fails, there is nowhere left to say so.
    let _ = report::write(&mut out, sources, diagnostics, style).and_then(|()| out.flush());
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
