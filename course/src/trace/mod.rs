//! `trace`: parses an input move by move, without compiling anything.

mod backtrack;
mod derivation;
mod earley;
mod glr;
mod json;
mod ll1;
mod lr;
mod names;
mod phrase;
mod precedence;
mod report;
pub(super) mod run;
mod scanner;
mod stepper;

pub use derivation::Order;
pub use names::tokens as named_tokens;
pub use run::Token;
pub use scanner::{scan, tokens as scanned_tokens};

use shared::{Diagnostic, Diagnostics, Lint, Sources, Span};

use super::document::{Grid, Section};
use super::explain::{self, relations, top_down};
use super::textbook::Textbook;
use super::{Format, Method, Subject, dot, html};
use grammar::model::SymbolId;
use grammar::read::options;
use grammar::tables::{DefaultReductions, Lr};
use grammar::topdown::rewrite::Notation;
use grammar::topdown::{Ll1, obstacles};
use run::Run;

/// What a parser does after a syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    /// Stop
    None,
    /// Use the grammar's `error` rules, as yacc does
    Error,
    /// Pop and skip until the stack and the input fit
    Panic,
    /// Insert, delete or replace one token
    Phrase,
    /// Find the fewest insertions and deletions
    Repair,
}

impl Recovery {
    /// What the grammar's own parser does, if `method` can do that too.
    pub fn usual(subject: &Subject, method: Method) -> Recovery {
        let own = match subject.written.options.recover {
            options::Recover::Panic => Recovery::Panic,
            options::Recover::Repair => Recovery::Repair,
            options::Recover::Error if subject.terminals.contains(&SymbolId::ERROR) => {
                Recovery::Error
            }
            options::Recover::Error => Recovery::None,
        };
        if own.suits(method) { own } else { Recovery::None }
    }

    pub fn suits(self, method: Method) -> bool {
        matches!(
            (self, method),
            (Recovery::None, _)
                | (_, Method::Lr(_))
                | (Recovery::Panic | Recovery::Phrase, Method::Ll1)
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub method: Method,
    /// Must suit the method.
    pub recovery: Recovery,
    /// By default, the one that the method finds.
    pub order: Option<Order>,
    /// How many trees the general parser shows.
    pub limit: usize,
    pub format: Format,
}

/// Makes `input` a file that diagnostics can point into. Its offsets stay the same: what is not
/// printable text becomes a space or a `?`.
pub fn add_input(sources: &mut Sources, name: &str, input: &[u8]) -> Result<Span, Diagnostic> {
    let mut text = String::new();
    for chunk in input.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\r' | '\u{FEFF}' => text.push_str(&" ".repeat(c.len_utf8())),
                _ if c.is_control() && !c.is_whitespace() => {
                    text.push_str(&"?".repeat(c.len_utf8()))
                }
                _ => text.push(c),
            }
        }
        text.push_str(&"?".repeat(chunk.invalid().len()));
    }
    text.extend((!text.ends_with('\n')).then_some('\n'));
    sources.add(name, text.as_bytes())
}

/// `tokens` end with the end of input. Syntax errors go to `diagnostics`, and come with a result.
pub fn trace(
    subject: &Subject,
    tokens: Vec<Token>,
    settings: Settings,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let mut run = Run::new(subject, tokens);
    let parsed = parse(&mut run, settings, diagnostics);
    let (grid, reference) = diagnostics.take(parsed)?;
    let mut guesses = std::mem::take(&mut run.guesses);
    let outcome = run.finish();
    if !matches!(settings.method, Method::Lr(_) | Method::Ll1) {
        // These parsers have no moment at which an action would run.
        let nodes = outcome.trees.iter().flat_map(|tree| tree.nodes.iter());
        for effects in nodes.filter_map(|node| Some(subject.effects(node.rule?))) {
            guesses.extend(
                effects.doubts.iter().chain(effects.exit.iter().flat_map(|_| &effects.sure)),
            );
        }
    }
    diagnostics.extend(guesses.into_iter().map(|span| {
        Diagnostic::warning(Lint::Other, "the program may not parse as this trace does")
            .label(span, "the trace goes on as if this had no effect")
            .note("`trace` runs no actions, and follows only what one surely does")
    }));
    diagnostics
        .extend(outcome.errors.iter().map(|error| error.diagnostic(subject, &outcome.tokens)));
    let mut document = match settings.format {
        Format::Json => return Some(format!("{:#}\n", json::trace(subject, &outcome, settings))),
        Format::Dot => return Some(dot::trees(&outcome.trees)),
        _ => report::document(subject, &outcome, settings),
    };
    let (page, reading) = (settings.format == Format::Html, explain::reading(subject));
    let rules = (page || reading.is_some()).then(|| explain::rules(subject, Some(settings.method)));
    let stepper = page.then(|| stepper::stepper(subject, &outcome, settings.method, grid));
    let reading = reading.filter(|_| settings.format != Format::Text);
    document.sections.splice(0..0, [rules, reading, stepper.flatten()].into_iter().flatten());
    if page {
        document.sections.push(top_down::sets(subject));
        document.sections.extend(reference);
        document.sections.push(html::diagrams(subject).folded());
    }
    diagnostics.take(settings.format.render(&document))
}

/// The first syntax error that `method` finds in `tokens`, with its column.
pub fn first_error(
    subject: &Subject,
    tokens: Vec<Token>,
    method: Method,
    diagnostics: &mut Diagnostics,
) -> Result<Option<(usize, String)>, Diagnostic> {
    let mut run = Run::new(subject, tokens);
    let settings =
        Settings { method, recovery: Recovery::None, order: None, limit: 1, format: Format::Text };
    parse(&mut run, settings, diagnostics)?;
    let run::Outcome { errors, tokens, .. } = run.finish();
    Ok(errors.first().map(|error| (tokens[error.token].column, error.message.quoted())))
}

/// For a page, gives the table that the parser read and the sections that explain it.
fn parse(
    run: &mut Run,
    settings: Settings,
    diagnostics: &mut Diagnostics,
) -> Result<(Option<Grid>, Vec<Section>), Diagnostic> {
    let Settings { method, recovery, limit, .. } = settings;
    let (subject, page) = (run.subject, settings.format == Format::Html);
    if recovery == Recovery::Error && !subject.terminals.contains(&SymbolId::ERROR) {
        let error =
            Diagnostic::error(format!("{} has no rule with `error` to recover by", subject.name));
        return Err(error.help("add one, or try `--recover panic`, `phrase` or `repair`"));
    }
    let mut warn = |count: usize, choice: &str| {
        let conflicts = shared::names::counted(count, "conflict");
        let message = format!("the {} table has {conflicts}; {choice}", method.title());
        let help =
            format!("`ryacc explain {} --method {}` shows them", subject.name, method.flag());
        diagnostics
            .extend((count > 0).then(|| Diagnostic::warning(Lint::Other, message).help(help)));
    };
    Ok(match method {
        Method::Lr(method) => {
            let lr = Lr::build(&subject.grammar, method, defaults(subject, method, recovery))?;
            let book = Textbook::of(&subject.grammar, lr);
            if subject.written.options.glr.is_none() {
                let count = book.lr.table.conflicts.len();
                warn(count, "as in yacc, a shift wins, and then the earlier rule");
            } else if !matches!(recovery, Recovery::None | Recovery::Error) {
                let error = Diagnostic::error("a GLR parser recovers only by `error` rules");
                return Err(error.help("try `--recover error` or `--recover none`"));
            }
            let mut own = subject.written.options.clone();
            own.method = method;
            let always_reads = own.default_reductions() == DefaultReductions::Accepting;
            lr::parse(run, &book, recovery, always_reads)?;
            let figures = || {
                vec![
                    html::automaton(subject, &book),
                    explain::lr::item_sets(subject, &book),
                    explain::conflicts::lr(subject, &book),
                ]
            };
            (
                page.then(|| explain::lr::grid(subject, &book)),
                if page { figures() } else { Vec::new() },
            )
        }
        Method::Ll1 => {
            refuse_left_recursion(subject, method)?;
            let table = Ll1::of(&subject.grammar, &subject.sets);
            warn(table.conflicts().count(), "the first rule that can start with the token wins");
            ll1::parse(run, &table, recovery)?;
            (page.then(|| top_down::grid(subject, &table)), Vec::new())
        }
        Method::Operator => {
            let table = relations::required(subject)?;
            precedence::parse(run, &table)?;
            (page.then(|| relations::grid(subject, &table)), Vec::new())
        }
        Method::Backtrack => {
            refuse_left_recursion(subject, method)?;
            backtrack::parse(run)?;
            (None, Vec::new())
        }
        Method::General => {
            earley::parse(run, limit)?;
            (None, Vec::new())
        }
    })
}

/// A textbook's parser has no default reductions. They decide where a yacc parser recovers, so
/// there they are those of the generated parser.
fn defaults(
    subject: &Subject,
    method: grammar::automaton::Method,
    recovery: Recovery,
) -> DefaultReductions {
    let mut own = subject.written.options.clone();
    own.method = method;
    own.recover = match (recovery, subject.written.notation()) {
        (Recovery::Error, _) => options::Recover::Error,
        (Recovery::Panic, Notation::Yacc) => options::Recover::Panic,
        (Recovery::Repair, Notation::Yacc) => options::Recover::Repair,
        _ => return DefaultReductions::Accepting,
    };
    own.default_reductions()
}

fn refuse_left_recursion(subject: &Subject, method: Method) -> Result<(), Diagnostic> {
    let all = obstacles::left_recursion(&subject.grammar, &subject.sets.nullable);
    let Some(found) = all.first() else { return Ok(()) };
    let reason = top_down::left_recursion(subject, found).quoted();
    let error =
        Diagnostic::error(format!("{} would never end, because of {reason}", method.title()));
    let error =
        found.rules.iter().fold(error, |error, &rule| error.at(subject.grammar.rules[rule].span));
    Err(error.help(format!("`ryacc transform {} --left-recursion` removes it", subject.name)))
}
