//! One check for the server: a job on standard input, and its report on standard output.

use std::io::Read;
use std::path::Path;
use std::process::ExitCode;

use editor::{Job, Tool};
use rlex::driver::Loaded;
use rlex::link::Grammar;
use ryacc::driver::{self, Goal};
use shared::{Diagnostic, Span, files, lint, report};

use crate::cli::build::{Inputs, NO_MAIN};
use crate::cli::{Failed, Session};

pub fn run(session: &mut Session) -> ExitCode {
    let mut bytes = Vec::new();
    let json = std::io::stdin()
        .read_to_end(&mut bytes)
        .ok()
        .and_then(|_| serde_json::from_slice(&bytes).ok());
    let Some(job) = json.as_ref().and_then(Job::from_json) else { return ExitCode::FAILURE };
    _ = match job.tool {
        _ if job.is_rustc => with_rustc(&job, session),
        Tool::Yacc => grammar(&job, session),
        Tool::Lex => scanner(&job, session),
    };
    report::finish(&session.sources, 0, &mut session.diagnostics);
    lint::apply(&[], &mut session.diagnostics);
    let report = job.report(&session.sources, &session.diagnostics);
    session.print(report.to_string()).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn load(job: &Job, session: &mut Session, path: &Path) -> Result<Span, Diagnostic> {
    job.load(&mut session.sources, path).unwrap_or_else(|| files::load(&mut session.sources, path))
}

/// As `ryacc check`.
fn grammar(job: &Job, session: &mut Session) -> Result<(), Failed> {
    let file = load(job, session, &job.path());
    let file = session.take(file)?;
    let Session { sources, diagnostics, .. } = session;
    let yacc = grammar::read::yacc(sources, file, &[], diagnostics).ok_or(Failed)?;
    driver::run(sources, &yacc, Goal::Check, &[], diagnostics).map(drop).ok_or(Failed)
}

/// As `rlex --check`, but a grammar with errors does not keep the scanner's own problems out of sight.
fn scanner(job: &Job, session: &mut Session) -> Result<(), Failed> {
    let file = load(job, session, &job.path());
    let file = session.take(file)?;
    let spec =
        rlex::read::read(&session.sources, file, &Default::default(), &mut session.diagnostics);
    let is_sound = !session.diagnostics.has_errors();
    let grammar = spec.grammar.as_ref().and_then(|link| {
        let path = rlex::driver::grammar_path(&session.sources, link);
        let file = load(job, session, &path).map_err(|error| error.at(link.path.span));
        let file = session.diagnostics.take(file)?;
        Grammar::read(&session.sources, file, &mut session.diagnostics)
    });
    let Session { sources, diagnostics, .. } = session;
    match is_sound {
        false => None,
        true if spec.grammar.is_some() && grammar.is_none() => {
            rlex::analysis::analyse(sources, &spec, diagnostics).map(drop)
        }
        true => Loaded { spec, grammar }.check(sources, diagnostics).map(drop),
    }
    .ok_or(Failed)
}

/// What keeps the specs from being generated is shown by their own checks, as are their warnings.
fn with_rustc(job: &Job, session: &mut Session) -> Result<(), Failed> {
    let path = job.path();
    Inputs::generate(session, vec![path.clone()]).ok_or(Failed)?;
    let result = Inputs::type_check(session, vec![path]);
    for diagnostic in std::mem::take(&mut session.diagnostics) {
        if diagnostic.message.ends_with(NO_MAIN) {
            eprintln!("rustc was not run: {}, and is not built by Cargo", diagnostic.message);
        } else if diagnostic.lint.is_none() {
            session.diagnostics.push(diagnostic);
        }
    }
    result
}
