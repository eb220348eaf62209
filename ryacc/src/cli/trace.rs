//! `ryacc trace`

use std::ffi::OsString;
use std::io::Read;
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use course::Method;
use course::trace::{self, Order, Recovery, Settings};
use shared::Diagnostic;
use shared::source::MAX_SPEC_BYTES;

use super::explain::{Output, is_scanner};
use super::{Failed, Session, bad_usage, choices};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("text").required(true))]
pub struct Trace {
    /// The grammar: a .y file, or classroom notation. A .l file here is traced by itself
    #[arg(value_name = "G")]
    grammar: PathBuf,
    /// A scanner, with actions in Rust or C, to cut the input into tokens
    #[arg(value_name = "S.l")]
    scanner: Option<PathBuf>,
    /// The names of tokens, or with a scanner, real text
    #[arg(long, value_name = "TEXT", group = "text", allow_hyphen_values = true)]
    input: Option<OsString>,
    /// Read the input from a file; `-` is standard input
    #[arg(long, value_name = "FILE", group = "text")]
    input_file: Option<PathBuf>,
    /// The parser [default: that of the grammar]
    #[arg(long, value_name = "M", ignore_case = true, value_parser = choices::methods(true).parser())]
    method: Option<Method>,
    /// Go on after a syntax error [default: as the grammar's parser does]
    #[arg(long, value_name = "HOW", value_parser = choices::recoveries().parser())]
    recover: Option<Option<Recovery>>,
    /// The derivation to show [default: the one that the method finds]
    #[arg(long, value_name = "ORDER", value_parser = choices::orders().parser())]
    derivation: Option<Order>,
    /// How many trees `--method general` shows at most
    #[arg(long, value_name = "N", default_value = "10")]
    limit: NonZeroU16,
    #[command(flatten)]
    output: Output,
}

impl Trace {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        if is_scanner(&self.grammar) && self.scanner.is_none() {
            return self.scan(session);
        }
        let subject = self.output.subject(session, &self.grammar)?;
        let method = self.method.unwrap_or(subject.own_method());
        let recovery = match (self.recover, Recovery::usual(&subject, method)) {
            (Some(Some(chosen)), _) => chosen,
            (Some(None), Recovery::None) => Recovery::Panic,
            (_, usual) => usual,
        };
        if !recovery.suits(method) {
            refuse(recovery, method);
        }
        let (name, input) = self.input(session)?;
        let added = match self.scanner {
            Some(_) => trace::add_input(&mut session.sources, &name, &input),
            None => session.sources.add(&name, &input),
        };
        let file = session.take(added)?;
        let tokens = match &self.scanner {
            Some(path) => {
                let scanner = session.load(path)?;
                let Session { sources, diagnostics, .. } = session;
                trace::scanned_tokens(&subject, sources, scanner, (&input, file), diagnostics)
                    .ok_or(Failed)?
            }
            None => session.take(trace::named_tokens(&subject, &session.sources, file))?,
        };
        let (order, limit, format) =
            (self.derivation, self.limit.get().into(), self.output.format());
        let settings = Settings { method, recovery, order, limit, format };
        let text =
            trace::trace(&subject, tokens, settings, &mut session.diagnostics).ok_or(Failed)?;
        self.output.destination.write(session, text)
    }

    /// Its name, and its bytes.
    fn input(&self, session: &mut Session) -> Result<(String, Vec<u8>), Failed> {
        Ok(match (&self.input_file, self.input.clone()) {
            (Some(path), _) => (path.to_string_lossy().into_owned(), session.take(read(path))?),
            (None, text) => ("<input>".to_owned(), text.unwrap_or_default().into_encoded_bytes()),
        })
    }

    fn scan(self, session: &mut Session) -> Result<(), Failed> {
        self.output.refuse_for_scanner(&[
            ("--method", self.method.is_some()),
            ("--recover", self.recover.is_some()),
            ("--derivation", self.derivation.is_some()),
        ]);
        let (scanner, (name, input)) = (session.load(&self.grammar)?, self.input(session)?);
        let file = trace::add_input(&mut session.sources, &name, &input);
        let (file, format) = (session.take(file)?, self.output.format());
        let text = trace::scan(
            &session.sources,
            scanner,
            (&input, file),
            format,
            &mut session.diagnostics,
        );
        self.output.destination.write(session, text.ok_or(Failed)?)
    }
}

fn refuse(recovery: Recovery, method: Method) -> ! {
    let names = |wanted: &dyn Fn(Recovery) -> bool| {
        let all = choices::recoveries().0;
        let named = all.iter().filter(|choice| wanted(choice.0)).map(|choice| choice.1.get_name());
        named.collect::<Vec<_>>().join(", ")
    };
    let (wanted, flag) = (names(&|other| other == recovery), method.flag());
    bad_usage(format!(
        "`--recover {wanted}` does not go with `--method {flag}`, which takes: {}",
        names(&|other| other.suits(method))
    ))
}

/// The bytes as they are: a scanner must see its own line ends and encoding.
pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut read =
        |from: &mut dyn Read| from.take(MAX_SPEC_BYTES as u64 + 1).read_to_end(&mut bytes);
    let result = match path.to_str() {
        Some("-") => read(&mut std::io::stdin()),
        _ => std::fs::File::open(path).and_then(|mut file| read(&mut file)),
    };
    result
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", path.display())))?;
    Ok(bytes)
}
