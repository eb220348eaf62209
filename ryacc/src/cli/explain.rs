//! `ryacc explain`

use std::path::{Path, PathBuf};

use course::scanner::{self, Study};
use course::{Format, Method, Subject, explain};
use ryacc::driver::Kind;
use shared::files;

use super::{Defines, Failed, Session, bad_usage, choices};

#[derive(clap::Args)]
pub struct Explain {
    /// A grammar, as a .y file or in classroom notation; or a scanner, as a .l file
    #[arg(value_name = "SPEC", required_unless_present = "regex")]
    spec: Option<PathBuf>,
    /// Explain one pattern of lex's instead
    #[arg(long, value_name = "R", conflicts_with = "spec", allow_hyphen_values = true)]
    regex: Option<String>,
    /// The table to show; without one, which classes the grammar is in
    #[arg(long, value_name = "M", ignore_case = true, value_parser = choices::methods(false).parser())]
    method: Option<Method>,
    /// Show how the sets, the states and their lookaheads come about
    #[arg(long)]
    steps: bool,
    /// In an LR automaton for Graphviz, show only kernel items
    #[arg(long)]
    kernels: bool,
    /// In an LR automaton for Graphviz, show only this state and its neighbours
    #[arg(long, value_name = "STATE")]
    around: Option<usize>,
    #[command(flatten)]
    output: Output,
}

pub fn is_scanner(path: &Path) -> bool {
    Kind::of(path).is_ok_and(|kind| kind == Kind::Scanner)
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

    /// Ends the program if a flag is given that only a grammar can take.
    pub fn refuse_for_scanner(&self, flags: &[(&str, bool)]) {
        let own = [("--start", self.start.is_some()), ("-D", !self.defines.defines.is_empty())];
        if let Some((flag, _)) = flags.iter().chain(&own).find(|(_, is_given)| *is_given) {
            bad_usage(format!("`{flag}` is for a grammar, and this is a scanner"));
        }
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
        let Explain { method, steps, kernels, around, .. } = self;
        let format = self.output.format();
        let text = match &self.spec {
            Some(path) if !is_scanner(path) => {
                let subject = self.output.subject(session, path)?;
                explain::explain(
                    &subject,
                    explain::Settings { method, format, steps, kernels, around },
                )
            }
            path => {
                let flags = [
                    ("--method", method.is_some()),
                    ("--kernels", kernels),
                    ("--around", around.is_some()),
                ];
                self.output.refuse_for_scanner(&flags);
                let file = match path {
                    Some(path) => session.load(path)?,
                    None => {
                        let added = scanner::add_pattern(
                            &mut session.sources,
                            &self.regex.unwrap_or_default(),
                        );
                        session.take(added)?
                    }
                };
                let study =
                    Study::new(&session.sources, file, &mut session.diagnostics).ok_or(Failed)?;
                scanner::explain(&study, format, steps)
            }
        };
        let text = session.take(text)?;
        self.output.destination.write(session, text)
    }
}
