//! `ryacc port`

mod compare;
mod folder;

use std::path::{Path, PathBuf};

use folder::Choice;
use port::Output;
use ryacc::driver::Kind;
use shared::{Diagnostic, Lint, files};

use super::build::{CANNOT_RUN, Inputs};
use super::{Failed, Session, named_output, project};

#[derive(clap::Args)]
pub struct Port {
    /// A project's folder; or the grammar, the scanner, and any further C files
    #[arg(value_name = "DIR|G.y|S.l|MORE.c", required = true)]
    files: Vec<PathBuf>,
    /// The folder to write the Rust specs to
    #[arg(short, long, value_name = "DIR", value_parser = named_output())]
    output: PathBuf,
    /// Make the folder a Cargo project, with the specs in src/
    #[arg(long)]
    cargo: bool,
    /// Replace files that are already in the folder
    #[arg(long)]
    force: bool,
    /// Define a macro, as for the C compiler
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// Look for headers here too
    #[arg(short = 'I', value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Build the C too, run both on these files, and show the first difference
    #[arg(long, value_name = "INPUT", num_args = 1..)]
    compare: Vec<PathBuf>,
}

impl Port {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let choice = session.take(self.choose())?;
        let inputs = load(&choice, session)?;
        let read = |path: &Path| path.is_file().then(|| std::fs::read(path).ok()).flatten();
        let translate =
            || port::port(&mut session.sources, &inputs, &read, &mut session.diagnostics);
        let port::Ported { mut outputs, causes } =
            with_stack(port::STACK_BYTES, translate).ok_or(Failed)?;
        if self.cargo {
            outputs = project::files(outputs);
        }
        let mut specs = self.write(session, &outputs)?;
        specs.retain(|path| Kind::of(path).is_ok());
        if self.cargo {
            project::generate(session, &specs)?;
        }
        if !causes.is_empty() {
            session.report().ok();
            session.diagnostics.push(what_is_left(&causes, &self.output));
            return Err(Failed);
        }
        session.report()?;
        if self.compare.is_empty() {
            verify(session, specs)
        } else {
            self.compare(session, &choice, specs)
        }
    }

    fn choose(&self) -> Result<Choice, Diagnostic> {
        let mut choice = match &self.files[..] {
            [folder] if folder.is_dir() => {
                let choice = folder::choose(folder, &self.output)?;
                let names = choice
                    .files
                    .iter()
                    .map(|it| it.strip_prefix(folder).unwrap_or(it).display().to_string());
                let flags = choice.defines.iter().map(|it| format!("-D{it}"));
                eprintln!("porting {}", Vec::from_iter(names.chain(flags)).join(" "));
                choice
            }
            files => Choice { files: files.to_vec(), ..Choice::default() },
        };
        choice.defines.extend(self.defines.iter().cloned());
        choice.folders.splice(..0, self.folders.iter().cloned());
        Ok(choice)
    }

    fn compare(
        &self,
        session: &mut Session,
        choice: &Choice,
        specs: Vec<PathBuf>,
    ) -> Result<(), Failed> {
        let folder =
            tempfile::tempdir().map_err(|error| files::cannot_write(&std::env::temp_dir(), &error));
        let folder = session.take(folder)?;
        let original = session.take(compare::build_original(choice, folder.path()))?;
        let ported = folder.path().join("ported");
        Inputs::build(session, specs, &ported)?;
        session.take(
            self.compare.iter().try_for_each(|input| compare::on(input, &original, &ported)),
        )?;
        eprintln!(
            "the C and the Rust agree on {}",
            shared::names::counted(self.compare.len(), "input")
        );
        Ok(())
    }

    /// Writes all the files or none.
    fn write(&self, session: &mut Session, outputs: &[Output]) -> Result<Vec<PathBuf>, Failed> {
        let files: Vec<(PathBuf, &str)> =
            outputs.iter().map(|file| (self.output.join(&file.name), file.text.as_str())).collect();
        for (path, _) in &files {
            let protected = files::protect_inputs(&session.sources, path);
            session.take(protected)?;
            if !self.force && path.symlink_metadata().is_ok() {
                let error = Diagnostic::error(format!("{} already exists", path.display()));
                return session
                    .take(Err(error.help("choose another folder, or replace it with --force")));
            }
        }
        for folder in files.iter().filter_map(|(path, _)| path.parent()) {
            session.take(
                std::fs::create_dir_all(folder)
                    .map_err(|error| files::cannot_write(folder, &error)),
            )?;
        }
        let written = files::write_all(&session.sources, &files);
        session.take(written).map(|()| files.into_iter().map(|(path, _)| path).collect())
    }
}

fn load(choice: &Choice, session: &mut Session) -> Result<port::Inputs, Failed> {
    let mut inputs = port::Inputs {
        defines: choice.defines.clone(),
        folders: choice.folders.clone(),
        ..Default::default()
    };
    for path in &choice.files {
        let refuse = |why: &str| Err(Diagnostic::error(format!("{} {why}", path.display())));
        let slot = match (Kind::of(path), path.extension().and_then(|extension| extension.to_str()))
        {
            (Ok(Kind::Grammar), _) => &mut inputs.grammar,
            (Ok(Kind::Scanner), _) => &mut inputs.scanner,
            (_, Some("c")) => {
                inputs.c_files.push(session.load(path)?);
                continue;
            }
            (_, Some("h")) => {
                session.load(path)?;
                continue;
            }
            _ => {
                return session.take(refuse("is not a grammar (.y), a scanner (.l) or C (.c, .h)"));
            }
        };
        if slot.replace(session.load(path)?).is_some() {
            return session.take(refuse(
                "is a second of its kind; a program has one grammar and one scanner",
            ));
        }
    }
    if inputs.grammar.or(inputs.scanner).is_none() {
        return session.take(Err(Diagnostic::error("name a grammar (.y), a scanner (.l) or both")));
    }
    Ok(inputs)
}

fn what_is_left(causes: &[(String, usize)], folder: &Path) -> Diagnostic {
    const MAX_CAUSES: usize = 8;
    let places = shared::names::counted(causes.iter().map(|cause| cause.1).sum(), "place");
    let error =
        Diagnostic::error(format!("{places} in {} must be finished by hand", folder.display()));
    let repeated = causes.iter().filter(|cause| cause.1 > 1).take(MAX_CAUSES);
    repeated
        .fold(error, |error, (cause, count)| error.note(format!("{count} times: {cause}")))
        .help("search for `todo!`")
}

/// Runs `task` on a thread that has `bytes` of stack.
fn with_stack<T: Send>(bytes: usize, task: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, task);
        let result = thread.expect("a thread can be started").join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Exit status 0 promises that the result builds, so rustc is asked. Its warnings, and those about
/// the grammar, are left for `ryacc run`.
fn verify(session: &mut Session, specs: Vec<PathBuf>) -> Result<(), Failed> {
    let checked = Inputs::type_check(session, specs);
    let errors: Vec<Diagnostic> =
        std::mem::take(&mut session.diagnostics).into_iter().filter(Diagnostic::is_error).collect();
    if let [only] = &errors[..]
        && only.message.starts_with(CANNOT_RUN)
    {
        session.diagnostics.push(Diagnostic::warning(
            Lint::Other,
            format!("the result was not checked: {}", only.message),
        ));
        return Ok(());
    }
    session.diagnostics.extend(errors);
    if checked.is_err() {
        session.report().ok();
        session.diagnostics.push(
            Diagnostic::error("the ported program does not build yet")
                .help("correct the places above by hand"),
        );
    }
    checked
}
