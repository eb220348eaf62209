//! `ryacc explain`

use std::path::{Path, PathBuf};

use course::{Format, Method, Subject, explain};
use shared::files;

use super::{Defines, Failed, Session, choices};

#[derive(clap::Args)]
pub struct Explain {
    /// The grammar: a .y file, or classroom notation
    #[arg(value_name = "G")]
    grammar: PathBuf,
    /// The table to show; without one, which classes the grammar is in
    #[arg(long, value_name = "M", ignore_case = true, value_parser = choices::methods(false).parser())]
    method: Option<Method>,
    #[command(flatten)]
    output: Output,
}

/// The flags that `explain` and `trace` share.
#[derive(clap::Args)]
pub struct Output {
    /// The form of the output [default: text, or what the extension of -o says]
    #[arg(long, value_name = "F", value_parser = choices::formats().parser())]
    format: Option<Format>,
    /// Which of several start symbols to take [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    start: Option<String>,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    defines: Defines,
}

impl Output {
    pub fn format(&self) -> Format {
        let extension = || self.destination.output.as_deref()?.extension()?.to_str();
        self.format.or_else(|| choices::formats().find(extension()?)).unwrap_or(Format::Text)
    }

    pub fn subject(&self, session: &mut Session, grammar: &Path) -> Result<Subject, Failed> {
        let mut written = self.defines.read_either(session, grammar)?;
        session.report()?;
        if let Some(name) = &self.start {
            session.take(written.prefer_start(name))?;
        }
        let mut subject =
            Subject::new(&session.sources, written, &mut session.diagnostics).ok_or(Failed)?;
        if self.format() == Format::Html {
            subject.arrow = "→";
        }
        session.report().map(|()| subject)
    }
}

#[derive(clap::Args)]
pub struct Destination {
    /// Write to a file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn write(&self, session: &mut Session, text: String) -> Result<(), Failed> {
        match self.output.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => session.take(files::write_all(&session.sources, &[(path, text)])),
            None => session.print(text),
        }
    }
}

impl Explain {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let subject = self.output.subject(session, &self.grammar)?;
        let text = session.take(explain::explain(&subject, self.method, self.output.format()))?;
        self.output.destination.write(session, text)
    }
}
