//! `ryacc fmt`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ryacc::driver::Kind;
use shared::{Diagnostic, Lint, Sources, Span, files};
use syntax::code::words::Tool;

use super::{Failed, Session};

#[derive(clap::Args)]
pub struct Fmt {
    /// Grammars and scanners
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing, and fail if a file is not formatted
    #[arg(long)]
    check: bool,
}

impl Fmt {
    /// A file that fails does not hold up the others.
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let mut result = Ok(());
        for path in &self.files {
            let mut own = Session::new(session.reporting.clone());
            let formatted = self.file(&mut own, path);
            result = result.and(formatted).and(own.report());
        }
        result
    }

    fn file(&self, session: &mut Session, path: &Path) -> Result<(), Failed> {
        let tool = session.take(tool_of(path))?;
        let span = session.load(path)?;
        let Session { sources, diagnostics, .. } = session;
        let mut failure = None;
        let mut run =
            |code: &str, width| rustfmt(code, width).map_err(|it| failure = Some(it)).ok();
        let formatted = editor::format::format(sources, span, tool, &mut run);
        let text = formatted.map_err(|errors| diagnostics.extend(errors)).or(Err(Failed))?;
        if let Some(error) = failure.filter(|error| error.kind() != io::ErrorKind::NotFound) {
            let message = format!("the actions of {} are not formatted", path.display());
            diagnostics
                .push(Diagnostic::warning(Lint::Other, message).note(format!("rustfmt: {error}")));
        }
        let result = match text == sources[span] {
            true => Ok(()),
            false if self.check => Err(first_difference(sources, span, &text)),
            false => write(sources, span, &text),
        };
        session.take(result)
    }
}

pub fn tool_of(path: &Path) -> Result<Tool, Diagnostic> {
    Kind::of(path).map(|kind| if kind == Kind::Grammar { Tool::Yacc } else { Tool::Lex })
}

fn first_difference(sources: &Sources, file: Span, formatted: &str) -> Diagnostic {
    let (mut at, mut wanted) = (file.start, formatted.lines());
    let mut label = "this line goes".to_owned();
    for line in sources[file].lines() {
        match wanted.next() {
            Some(same) if same == line => at += line.len() + 1,
            other => {
                label = other.map_or(label, |line| match line {
                    "" => "an empty line comes here".to_owned(),
                    _ => format!("this becomes `{line}`"),
                });
                break;
            }
        }
    }
    let (name, at) = (&sources.file(file.start).name, at.min(file.end - 1));
    let error = Diagnostic::error(format!("{name} is not formatted"));
    error.label(Span::new(at, at), label).help(format!("run `ryacc fmt {name}`"))
}

fn write(sources: &Sources, span: Span, text: &str) -> Result<(), Diagnostic> {
    let file = sources.file(span.start);
    let refuse = |why: &str| Diagnostic::error(format!("cannot write {}: {why}", file.name));
    // A new file would take the place of a read-only one without a word.
    if file.path.metadata().is_ok_and(|found| found.permissions().readonly()) {
        return Err(refuse("it is read-only"));
    }
    let bytes = file.bytes(text).ok_or(refuse("it mixes encodings").help("save it as UTF-8"))?;
    // The usual help is to name another output, which this command has not.
    let written = files::write_all(&Sources::new(), &[(&file.path, bytes)]);
    written.map_err(|error| Diagnostic { notes: Vec::new(), ..error })
}

/// It works in a folder of its own, so that no `rustfmt.toml` changes the style, and no
/// `rust-toolchain.toml` of a project that the user only wants to read chooses the program.
pub fn rustfmt(code: &str, width: usize) -> io::Result<String> {
    let folder = tempfile::TempDir::with_prefix("ryacc-")?;
    let settings =
        format!("max_width = {width}\nuse_small_heuristics = 'Max'\nnewline_style = 'Unix'\n");
    std::fs::write(folder.path().join("rustfmt.toml"), settings)?;
    let program = std::env::var_os("RUSTFMT").filter(|name| !name.is_empty());
    let program = PathBuf::from(program.unwrap_or("rustfmt".into()));
    let is_path = program.components().nth(1).is_some();
    let mut command = Command::new(if is_path { std::path::absolute(program)? } else { program });
    command.args(["--edition", "2021"]).current_dir(folder.path());
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // It reads all before it writes. If it stops early, what it says is of more use than the broken pipe.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(code.as_bytes()));
    let output = child.wait_with_output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    match output.status.success() {
        true => String::from_utf8(output.stdout).map_err(io::Error::other),
        false => Err(io::Error::other(complaint.lines().next().unwrap_or("it failed"))),
    }
}
