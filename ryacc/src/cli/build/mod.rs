//! `ryacc build` and `ryacc run`: generate, compile, and speak of the specs instead of the output.

mod cargo;
mod hints;
#[expect(dead_code, reason = "it is compiled here only to be checked")]
mod hooks;
mod json;
mod messages;
mod program;
mod rustc;
mod specs;
mod workshop;

pub use cargo::{Cargo, check_package};
pub use program::NO_MAIN;
pub use rustc::CANNOT_RUN;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use shared::{Diagnostic, files};

use super::{Defines, Failed, Session, named_output};
use program::Program;
use workshop::Workshop;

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
    #[arg(short, long, value_name = "PROGRAM", value_parser = named_output())]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    inputs: Inputs,
    /// Keep the program, as PROGRAM
    #[arg(short, long, value_name = "PROGRAM", value_parser = named_output())]
    output: Option<PathBuf>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

impl Build {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let (workshop, name) = self.inputs.compile(session)?;
        let mut name = name.into_os_string();
        name.push(std::env::consts::EXE_SUFFIX);
        keep(session, &workshop.program(), &self.output.unwrap_or(name.into()))
    }
}

impl Run {
    /// Gives the program's own exit status, where it returns at all.
    pub fn run(self, session: &mut Session) -> Result<ExitCode, Failed> {
        let (workshop, name) = self.inputs.compile(session)?;
        if let Some(output) = &self.output {
            keep(session, &workshop.program(), output)?;
        }
        session.take(workshop.run(name.as_os_str(), &self.arguments).map_err(|error| {
            Diagnostic::error(format!("cannot run the program: {error}"))
                .help("TMPDIR must be a folder from which programs may be run")
        }))
    }
}

impl Inputs {
    fn of(specs: Vec<PathBuf>) -> Inputs {
        Inputs { specs, trace: false, edition: "2021".to_owned(), defines: Defines::default() }
    }

    /// The text of the parser and of the scanner, in that order, with no word of any problem.
    pub fn generate(session: &Session, specs: Vec<PathBuf>) -> Option<Vec<String>> {
        let mut silent = Session::new(session.reporting.clone());
        let units = specs::generate(&Inputs::of(specs), &mut silent).ok()?;
        Some(units.into_iter().map(|unit| unit.generated.text).collect())
    }

    /// Generates from `specs` and has rustc check the result, without making a program.
    pub fn type_check(session: &mut Session, specs: Vec<PathBuf>) -> Result<(), Failed> {
        Inputs::of(specs).rustc(session, "--emit=metadata").map(drop)
    }

    /// Makes the program `output`. Only errors are left in the session.
    pub fn build(session: &mut Session, specs: Vec<PathBuf>, output: &Path) -> Result<(), Failed> {
        let built = Inputs::of(specs).rustc(session, "-O");
        let said = std::mem::take(&mut session.diagnostics);
        session.diagnostics.extend(said.into_iter().filter(Diagnostic::is_error));
        keep(session, &built?.0.program(), output)
    }

    fn compile(&self, session: &mut Session) -> Result<(Workshop, PathBuf), Failed> {
        let compiled = self.rustc(session, "-O")?;
        session.report().map(|()| compiled)
    }

    /// Also gives the program's name. Leaves rustc's messages in the session, unshown.
    fn rustc(&self, session: &mut Session, mode: &str) -> Result<(Workshop, PathBuf), Failed> {
        let generated = specs::generate(self, session)?;
        let workshop = session.take(Workshop::new())?;
        let program =
            session.take(Program::assemble(&session.sources, generated, workshop.path()))?;
        let Session { sources, diagnostics, .. } = session;
        let flags = ["--edition", &self.edition, mode];
        let is_built = rustc::compile(sources, &program, &workshop, &flags, diagnostics);
        if is_built { Ok((workshop, program.name)) } else { Err(Failed) }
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
    session.take(if !files::is_stream(output) {
        copy_permissions().map_err(cannot_write)
    } else {
        Ok(())
    })
}
