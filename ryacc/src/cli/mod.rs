//! Arguments, and the one place where diagnostics are shown. Each subcommand has a file.

mod check;

use std::path::Path;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use ryacc::read::{self, Yacc};
use shared::console::{self, Color};
use shared::{Diagnostic, Diagnostics, Sources, files, lint};

/// yacc for Rust: turns a .y grammar into an LALR(1) parser
#[derive(Parser)]
#[command(name = "ryacc", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Report mistakes and conflicts, whatever language the actions are in
    Check(check::Check),
}

#[derive(Args)]
struct Common {
    /// Override a %define of the grammar
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", global = true)]
    defines: Vec<String>,
    /// Switch warnings: none, error, CATEGORY, no-CATEGORY, error=CATEGORY
    #[arg(
        short = 'W',
        long = "warnings",
        value_name = "FLAG",
        value_delimiter = ',',
        global = true
    )]
    warnings: Vec<lint::Flag>,
    /// Colour diagnostics: auto, always or never
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    color: Color,
}

/// The command has failed, and its diagnostics say why. The exit status is 1.
struct Failed;

/// The files that a command has read, and the problems that it has not shown yet.
struct Session {
    sources: Sources,
    diagnostics: Diagnostics,
    common: Common,
}

impl Session {
    /// Keeps the error of a step that failed.
    fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Result<T, Failed> {
        self.diagnostics.take(result).ok_or(Failed)
    }

    fn load(&mut self, path: &Path) -> Result<shared::Span, Failed> {
        let loaded = files::load(&mut self.sources, path);
        self.take(loaded)
    }

    /// Reads a `.y` file. Errors that leave it usable wait for [`Session::report`].
    fn read_yacc(&mut self, path: &Path) -> Result<Yacc, Failed> {
        let file = self.load(path)?;
        let defines = read::command_line_defines(&mut self.sources, &self.common.defines);
        let defines = self.take(defines)?;
        read::yacc(&self.sources, file, &defines, &mut self.diagnostics).ok_or(Failed)
    }

    /// Shows the diagnostics so far, and fails if one is an error.
    fn report(&mut self) -> Result<(), Failed> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        lint::apply(&self.common.warnings, &mut diagnostics);
        console::show(&self.sources, &diagnostics, self.common.color);
        if diagnostics.has_errors() { Err(Failed) } else { Ok(()) }
    }

    fn print(&mut self, text: impl AsRef<[u8]>) -> Result<(), Failed> {
        self.take(console::print(text))
    }
}

pub fn main() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    let mut session = Session { sources: Sources::new(), diagnostics: Diagnostics::new(), common };
    let result = match command {
        Command::Check(check) => check.run(&mut session),
    };
    match (result, session.report()) {
        (Ok(()), Ok(())) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}
