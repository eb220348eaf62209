//! `ryacc sample`, `mark` and `compare`: for setting and marking work.

use std::path::{Path, PathBuf};

use course::language::{self, Comparison};
use course::{Method, Subject, trace};
use shared::names::counted;
use shared::{Diagnostic, Diagnostics, Lint};

use super::{Defines, Failed, Session, choices};

fn subject(session: &mut Session, path: &Path) -> Result<Subject, Failed> {
    let written = Defines::default().read_either(session, path)?;
    session.report()?;
    let subject =
        Subject::new(&session.sources, written, &mut session.diagnostics).ok_or(Failed)?;
    session.report().map(|()| subject)
}

fn length() -> clap::builder::RangedI64ValueParser<u16> {
    clap::value_parser!(u16).range(..=1000)
}

#[derive(clap::Args)]
pub struct Sample {
    /// The grammar: a .y file, or classroom notation
    #[arg(value_name = "G")]
    grammar: PathBuf,
    /// How many sentences
    #[arg(long, value_name = "N", default_value_t = 10)]
    count: u16,
    /// The most tokens in one
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = length())]
    length: u16,
    /// Draw them at random, and not the shortest first; a seed always gives the same ones
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Sample {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let subject = subject(session, &self.grammar)?;
        let (count, longest) = (self.count.into(), self.length.into());
        let (found, stopped) = match self.seed {
            Some(seed) => (language::random(&subject, count, longest, seed), None),
            None => language::shortest(&subject, count, longest),
        };
        session.print(String::from_iter(found.iter().flat_map(|line| [line, "\n"])))?;
        let warning = |message| Diagnostic::warning(Lint::Other, message);
        session.diagnostics.extend(match stopped {
            Some(length) => Some(
                warning(format!("there are too many sentences of {length} tokens to sort them"))
                    .help("`--seed 1` draws some at random"),
            ),
            None => (found.len() < count).then(|| {
                warning(format!(
                    "found only {} of up to {longest} tokens",
                    counted(found.len(), "sentence")
                ))
            }),
        });
        Ok(())
    }
}

#[derive(clap::Args)]
pub struct Compare {
    /// A grammar: a .y file, or classroom notation
    #[arg(value_name = "G")]
    first: PathBuf,
    /// Another, whose terminals have the same names
    #[arg(value_name = "H")]
    second: PathBuf,
    /// The longest strings to look at
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = length())]
    length: u16,
}

impl Compare {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let (first, second) = (subject(session, &self.first)?, subject(session, &self.second)?);
        match language::compare(&first, &second, self.length.into()) {
            Comparison::Differs { sentence, in_first } => {
                let mut paths = [self.first.display(), self.second.display()];
                paths.rotate_left(usize::from(!in_first));
                let [one, other] = paths;
                session.print(format!("{one} derives `{sentence}`, and {other} does not. They agree on all shorter strings.\n"))?;
                Err(Failed)
            }
            Comparison::Agrees { length, sentences } => {
                let rest = match length < self.length.into() {
                    true => "There are too many longer ones to look at",
                    false => "Longer ones were not looked at",
                };
                let (sentences, length) = (counted(sentences, "string"), counted(length, "token"));
                session
                    .print(format!("Both derive the same {sentences} of up to {length}. {rest}.\n"))
            }
        }
    }
}

#[derive(clap::Args)]
pub struct Mark {
    /// The grammar: a .y file, or classroom notation
    #[arg(value_name = "G")]
    grammar: PathBuf,
    /// A scanner, with actions in Rust or C, to cut each input into tokens
    #[arg(value_name = "S.l")]
    scanner: Option<PathBuf>,
    /// An input on each line, perhaps after `accepted:` or `rejected:`; `-` is standard input
    #[arg(long, value_name = "FILE")]
    input_file: PathBuf,
    /// The parser; the default takes all that the grammar derives
    #[arg(long, value_name = "M", ignore_case = true, default_value = "general", value_parser = choices::methods(true).parser())]
    method: Method,
}

impl Mark {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let subject = subject(session, &self.grammar)?;
        let scanner = self.scanner.as_ref().map(|path| session.load(path)).transpose()?;
        let bytes = session.take(super::trace::read(&self.input_file))?;
        let file = session.sources.add(&self.input_file, &bytes);
        let file = session.take(file)?;
        let (text, mut wrong, mut said) =
            (session.sources[file].to_owned(), Vec::new(), Diagnostics::new());
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            let marks =
                [("accepted:", true), ("accept:", true), ("rejected:", false), ("reject:", false)];
            let marked =
                marks.into_iter().find_map(|(mark, it)| Some((line.strip_prefix(mark)?, Some(it))));
            let (input, wanted) = marked.unwrap_or((line, None));
            let input = input.trim();
            let added = trace::add_input(
                &mut session.sources,
                &format!("<line {number}>"),
                input.as_bytes(),
            );
            let (added, mut found) = (session.take(added)?, Diagnostics::new());
            let tokens = match scanner {
                Some(scanner) => trace::scanned_tokens(
                    &subject,
                    &session.sources,
                    scanner,
                    (input.as_bytes(), added),
                    &mut found,
                ),
                None => found.take(trace::named_tokens(&subject, &session.sources, added)),
            };
            let error = match tokens {
                Some(tokens) => {
                    session.take(trace::first_error(&subject, tokens, self.method, &mut found))?
                }
                // What is wrong is the input, unless the error lies in the scanner.
                None => match found
                    .iter()
                    .find(|it| it.span().is_some_and(|span| span.start >= added.start))
                {
                    Some(error) => Some((
                        session.sources.column(error.span().unwrap_or(added).start),
                        error.message.clone(),
                    )),
                    None => {
                        session.diagnostics.extend(found);
                        return Err(Failed);
                    }
                },
            };
            let is_new = |new: &Diagnostic| {
                !new.is_error() && said.iter().all(|old| old.message != new.message)
            };
            said.extend(Vec::from_iter(found.into_iter().filter(is_new)));
            wrong.extend(
                wanted.filter(|&wanted| wanted != error.is_none()).map(|_| number.to_string()),
            );
            session.print(match error {
                None => format!("accepted: {input}\n"),
                Some((column, message)) => {
                    format!("rejected: {input}\n    column {column}: {message}\n")
                }
            })?;
        }
        session.diagnostics.extend(said);
        let message = format!(
            "the file has the other mark on {}: {}",
            counted(wrong.len(), "line"),
            wrong.join(", ")
        );
        session.take(if wrong.is_empty() { Ok(()) } else { Err(Diagnostic::error(message)) })
    }
}
