//! One check for the server: a job on standard input, and on standard output a line for each
//! report, with whether that is the last.

use std::io::Read;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use editor::{Job, Tool};
use grammar::analysis::Analysis;
use grammar::conflicts;
use rlex::driver::Loaded;
use rlex::link::Grammar;
use ryacc::driver::{self, Goal};
use shared::{Diagnostic, Diagnostics, Sources, Span, console, files, lint, report};

use crate::cli::build::{Inputs, NO_MAIN, check_package};
use crate::cli::{Failed, Session};

/// Two reports in quicker succession would only flicker.
const PATIENCE: Duration = Duration::from_millis(25);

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
    let diagnostics = std::mem::take(&mut session.diagnostics);
    send(&job, &session.sources, diagnostics, true);
    ExitCode::SUCCESS
}

/// If nobody reads it, nobody wants it.
fn send(job: &Job, sources: &Sources, mut diagnostics: Diagnostics, is_last: bool) {
    report::finish(sources, 0, &mut diagnostics);
    lint::apply(&[], &mut diagnostics);
    _ = console::print(format!("[{is_last},{}]\n", job.report(sources, &diagnostics)));
}

fn load(job: &Job, session: &mut Session, path: &Path) -> Result<Span, Diagnostic> {
    job.load(&mut session.sources, path).unwrap_or_else(|| files::load(&mut session.sources, path))
}

/// As `ryacc check`. A half-typed rule can make thousands of conflicts, and the search for their
/// examples takes far longer than all else; so if it is not done at once, all else goes ahead.
fn grammar(job: &Job, session: &mut Session) -> Result<(), Failed> {
    let file = load(job, session, &job.path());
    let file = session.take(file)?;
    let Session { sources, diagnostics, .. } = session;
    let yacc = grammar::read::yacc(sources, file, &[], diagnostics).ok_or(Failed)?;
    let unexplained = ["no-conflicts-sr", "no-conflicts-rr"].map(str::parse::<lint::Flag>);
    let flags = Vec::from_iter(unexplained.into_iter().flatten());
    let Analysis { grammar, lr, .. } =
        driver::run(sources, &yacc, Goal::Check, &flags, diagnostics).ok_or(Failed)?.analysis;
    if lr.table.conflicts.is_empty() || yacc.options.descent {
        return Ok(());
    }
    let (done, waiting) = mpsc::channel::<()>();
    let (sources, so_far) = (&*sources, diagnostics.clone());
    let explained = thread::scope(|scope| {
        scope.spawn(move || {
            if waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                send(job, sources, so_far, false);
            }
        });
        let explained = conflicts::diagnose(&grammar, &lr, &yacc.options, &[]);
        drop(done);
        explained
    });
    // The totals come again, and may have gained a note.
    let is_again = |old: &Diagnostic| explained.iter().any(|new| new.message == old.message);
    let others = Vec::from_iter(std::mem::take(diagnostics).into_iter().filter(|it| !is_again(it)));
    diagnostics.extend(explained.into_iter().chain(others));
    Ok(())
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
        true => Loaded::of(spec, grammar).check(sources, diagnostics).map(drop),
    }
    .ok_or(Failed)
}

/// What keeps the specs from being generated is shown by their own checks, as are their warnings.
fn with_rustc(job: &Job, session: &mut Session) -> Result<(), Failed> {
    let path = job.path();
    if let Some((sources, said)) = check_package(&path) {
        session.sources = sources;
        session.diagnostics.extend(said);
        return Ok(());
    }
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
