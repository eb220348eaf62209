//! What the two commands have in common: some flags, and how a run reports and ends.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::console::{self, Color};
use crate::{Diagnostic, Diagnostics, Sources, Span, files, lint, report};

#[derive(Clone, clap::Args)]
pub struct Reporting {
    /// Switch warnings: none, error, CATEGORY, no-CATEGORY, error=CATEGORY
    #[arg(
        short = 'W',
        long = "warnings",
        value_name = "FLAG",
        value_delimiter = ',',
        num_args = 0..=1,
        default_missing_value = "all",
        global = true
    )]
    pub warnings: Vec<lint::Flag>,
    /// Colour diagnostics: auto, always or never. NO_COLOR turns auto off
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    #[arg(num_args = 0..=1, default_missing_value = "always")]
    pub color: Color,
}

#[derive(clap::Args)]
pub struct Docs {
    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,
    /// Print the manual page
    #[arg(long, exclusive = true)]
    man: bool,
}

impl Docs {
    /// The completion script or the manual page of `command`, if one is asked for.
    pub fn text(&self, mut command: clap::Command) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        if let Some(shell) = self.completions {
            let name = command.get_name().to_owned();
            clap_complete::generate(shell, &mut command, name, &mut text);
        } else if self.man {
            manual(command, &mut text).expect("writing to memory succeeds");
        }
        Some(text).filter(|text| !text.is_empty())
    }
}

/// One page, with a section for the options of each subcommand.
fn manual(mut command: clap::Command, text: &mut Vec<u8>) -> std::io::Result<()> {
    command = command.disable_help_subcommand(true);
    clap_mangen::Man::new(command.clone()).render(text)?;
    for subcommand in command.get_subcommands() {
        let mut options = Vec::new();
        clap_mangen::Man::new(subcommand.clone()).render_options_section(&mut options)?;
        let heading =
            format!(".SH \"{} {}\"", command.get_name(), subcommand.get_name()).to_uppercase();
        text.extend(String::from_utf8_lossy(&options).replace(".SH OPTIONS", &heading).bytes());
    }
    Ok(())
}

/// Ends the program, as clap does for any other bad usage.
pub fn bad_usage(message: String) -> ! {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message + "\n").exit()
}

/// The command has failed, and its diagnostics say why. The exit status is 1.
pub struct Failed;

/// The files that a command has read, and the problems that it has not shown yet.
pub struct Session {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub reporting: Reporting,
    pub style: report::Style,
    /// How many of the files have had their encoding remarked on.
    remarked: usize,
}

impl Session {
    pub fn new(reporting: Reporting) -> Session {
        let (sources, diagnostics) = (Sources::new(), Diagnostics::new());
        Session { sources, diagnostics, reporting, style: report::Style::USUAL, remarked: 0 }
    }

    /// Keeps the error of a step that failed.
    pub fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Result<T, Failed> {
        self.diagnostics.take(result).ok_or(Failed)
    }

    pub fn load(&mut self, path: &Path) -> Result<Span, Failed> {
        let loaded = files::load(&mut self.sources, path);
        self.take(loaded)
    }

    /// Shows the diagnostics so far, and fails if one is an error.
    pub fn report(&mut self) -> Result<(), Failed> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        let first = std::mem::replace(&mut self.remarked, self.sources.files().len());
        report::finish(&self.sources, first, &mut diagnostics);
        lint::apply(&self.reporting.warnings, &mut diagnostics);
        console::show(&self.sources, &diagnostics, self.reporting.color, self.style);
        if diagnostics.has_errors() { Err(Failed) } else { Ok(()) }
    }

    pub fn print(&mut self, text: impl AsRef<[u8]>) -> Result<(), Failed> {
        self.take(console::print(text))
    }

    /// Warns if Rust is about to get a name that make will give to a C compiler.
    pub fn expect_rust_at(&mut self, path: &Path) {
        // On Linux this finds the file behind `> scan.c`, which is make's own rule for lex.
        let redirected = (path == Path::new("-")).then(|| std::fs::read_link("/dev/fd/1").ok());
        self.diagnostics.extend(files::named_as_c(redirected.flatten().as_deref().unwrap_or(path)));
    }

    /// Writes the files, all or none. The path `-` is standard output.
    pub fn write(&mut self, outputs: Vec<(PathBuf, String)>) -> Result<(), Failed> {
        let (printed, named): (Vec<_>, Vec<_>) =
            outputs.into_iter().partition(|(path, _)| path == Path::new("-"));
        self.take(files::write_all(&self.sources, &named))?;
        printed.into_iter().try_for_each(|(_, text)| self.print(text))
    }

    /// Shows what is left to show.
    pub fn finish(mut self, result: Result<(), Failed>) -> ExitCode {
        match (result, self.report()) {
            (Ok(()), Ok(())) => ExitCode::SUCCESS,
            _ => ExitCode::FAILURE,
        }
    }
}
