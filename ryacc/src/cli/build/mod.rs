//! `ryacc build` and `ryacc run`: generate, compile, and speak of the specs instead of the output.

mod hints;
mod messages;
mod program;
mod specs;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};

use shared::{Diagnostic, files};
use tempfile::TempDir;

use super::{Defines, Failed, Session};
use program::Program;

/// What to compile, and how.
#[derive(clap::Args)]
pub struct Inputs {
    /// The grammar, the scanner, or both. One finds the other; with neither, those in this folder
    #[arg(value_name = "G.y|S.l", num_args = 0..=2)]
    specs: Vec<PathBuf>,
    /// Make the parser trace its moves on standard error
    #[arg(short = 't', long = "debug")]
    trace: bool,
    /// The Rust edition
    #[arg(long, default_value = "2021", value_parser = ["2015", "2018", "2021", "2024"])]
    edition: String,
    #[command(flatten)]
    defines: Defines,
}

#[derive(clap::Args)]
pub struct Build {
    #[command(flatten)]
    inputs: Inputs,
    /// The program to write; by default it is named after the spec
    #[arg(short, long, value_name = "PROGRAM")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    inputs: Inputs,
    /// Keep the program, as PROGRAM
    #[arg(short, long, value_name = "PROGRAM")]
    output: Option<PathBuf>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

impl Build {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let (_folder, built) = self.inputs.compile(session)?;
        keep(
            session,
            &built,
            &self.output.unwrap_or_else(|| built.file_name().unwrap_or_default().into()),
        )
    }
}

impl Run {
    /// Gives the program's own exit status.
    pub fn run(self, session: &mut Session) -> Result<ExitCode, Failed> {
        let (folder, built) = self.inputs.compile(session)?;
        if let Some(output) = &self.output {
            keep(session, &built, output)?;
        }
        let cannot_run = |error| Diagnostic::error(format!("cannot run the program: {error}"));
        let mut child =
            session.take(Command::new(&built).args(&self.arguments).spawn().map_err(cannot_run))?;
        // Where a running program can be deleted, nothing is left behind even after control-C.
        let _folder = cfg!(not(unix)).then_some(folder);
        session.take(child.wait().map_err(cannot_run)).map(exit_code)
    }
}

impl Inputs {
    /// Generates from `specs` and has rustc check the result, without making a program.
    pub fn type_check(session: &mut Session, specs: Vec<PathBuf>) -> Result<(), Failed> {
        let inputs =
            Inputs { specs, trace: false, edition: "2021".to_owned(), defines: Defines::default() };
        inputs.rustc(session, "--emit=metadata").map(drop)
    }

    fn compile(&self, session: &mut Session) -> Result<(TempDir, PathBuf), Failed> {
        let compiled = self.rustc(session, "-O")?;
        session.report().map(|()| compiled)
    }

    /// Leaves rustc's messages in the session, unshown.
    fn rustc(&self, session: &mut Session, mode: &str) -> Result<(TempDir, PathBuf), Failed> {
        let generated = specs::generate(self, session)?;
        let folder = session.take(TempDir::new().map_err(|error| {
            Diagnostic::error(format!("cannot make a temporary folder: {error}"))
        }))?;
        let program =
            session.take(Program::assemble(&session.sources, generated, folder.path()))?;
        let built = folder.path().join(format!("{}{}", program.name, std::env::consts::EXE_SUFFIX));
        let output = session.take(program.compile(&built, &["--edition", &self.edition, mode]))?;
        let found = messages::translate(
            &session.sources,
            &program,
            &String::from_utf8_lossy(&output.stderr),
        );
        let is_explained = found.iter().any(Diagnostic::is_error);
        session.diagnostics.extend(found);
        if !output.status.success() && !is_explained {
            session
                .diagnostics
                .push(Diagnostic::error(format!("rustc failed ({})", output.status)));
        }
        if output.status.success() { Ok((folder, built)) } else { Err(Failed) }
    }
}

/// Copies the program out of the temporary folder, atomically.
fn keep(session: &mut Session, built: &Path, output: &Path) -> Result<(), Failed> {
    // rustc may have read it, as one of the program's own modules.
    if output.extension().is_some_and(|extension| extension == "rs") && output.exists() {
        let message = format!("the program would overwrite the source file {}", output.display());
        return session.take(Err(Diagnostic::error(message)));
    }
    let cannot_write = |error| files::cannot_write(output, &error);
    let bytes = session.take(std::fs::read(built).map_err(cannot_write))?;
    session.take(files::write_all(&session.sources, &[(output, bytes)]))?;
    let copy_permissions = || std::fs::set_permissions(output, built.metadata()?.permissions());
    session.take(if output.is_file() { copy_permissions().map_err(cannot_write) } else { Ok(()) })
}

/// As a shell reports it: 128 plus the signal, if one ended the program.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from(128 + signal as u8);
    }
    ExitCode::from(status.code().unwrap_or(1) as u8)
}
