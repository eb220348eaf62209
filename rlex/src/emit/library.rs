//! Decides what kinds of input a scanner takes and how it fails, and rewrites the parts of actions
//! that depend on that: `?`, borrowed text, and values without a default.

use shared::{Diagnostic, Sources, Span};
use syntax::code::summary::{Name, Role};
use syntax::code::words::{Classic, Word};
use syntax::code::{INPUT, Meaning, Rewrite, Summary};
use syntax::yacc::vocabulary::filler;

use super::Scanner;
use crate::analysis::Analysis;
use crate::link::Grammar;
use crate::runtime::Features;

/// The methods that take a reader or a writer.
const FOR_STREAMS: [&str; 3] = ["yyrestart", "yypush_buffer_state", "yyset_out"];

/// The methods that every `Scanner` has, beside those whose names start with `yy`.
const COMMON: [&str; 7] = ["begin", "echo", "input", "next_byte", "span", "take_error", "unput"];

/// Sets the features that this module is about. `wrap_call` is as in [`Scanner`].
pub fn decide(
    sources: &Sources,
    Analysis { code, rules, .. }: &Analysis,
    grammar: Option<&Grammar>,
    wrap_call: Option<&str>,
    features: &mut Features,
) {
    let (options, library) = (&rules.spec.options, grammar.map(|grammar| &grammar.library));
    let is_own = |method: &str| {
        rules.spec.items().any(|items| sources[items].contains(&format!("fn {method}")))
    };
    // The spec's own functions and methods are for the one type that `Scanner` names.
    let fixes_type = |(word, name): (&Word, &Name)| match (word.is, name.role) {
        (Classic::Scanner, Role::Receiver(call)) => {
            let method = &sources[Span::new(name.span.end, call.arguments.start)];
            let method = method.trim_matches(|c: char| !c.is_alphanumeric() && c != '_');
            let is_word =
                syntax::code::words::find(method, syntax::code::words::Tool::Lex).is_some();
            FOR_STREAMS.contains(&method)
                || is_own(method)
                || !(is_word || COMMON.contains(&method))
        }
        (classic, _) => classic == Classic::Scanner || FOR_STREAMS.contains(&word.name),
    };
    (features.nostd, features.push) = (options.no_std, options.push);
    features.borrows = library.is_some_and(|it| it.borrows);
    features.strings = features.borrows && code.spells(Classic::Str);
    features.streams = !(features.nostd || features.borrows || options.no_streams);
    features.generic = features.streams
        && !code.statements().flat_map(Summary::words).any(fixes_type)
        && wrap_call.is_none_or(|call| !call.contains("(yyscanner"));
    let steers =
        [Classic::Less, Classic::Input, Classic::Unput].into_iter().any(|it| code.spells(it));
    features.splits = !options.unicode || steers;
    features.typed = library.is_some_and(|it| it.has_error_type || features.nostd);
    features.tries = library.is_some_and(|it| it.has_error_type)
        && code.statements().any(|action| !action.attempts.is_empty());
}

impl Scanner<'_> {
    /// The name of the lifetime of the input.
    pub(super) fn lifetime(&self) -> &'static str {
        if self.features.borrows { INPUT } else { "'yy" }
    }

    /// The name of an item of the grammar's, which has that lifetime if tokens borrow.
    pub(super) fn lasting(&self, name: &str) -> String {
        if self.features.borrows { format!("{name}<{INPUT}>") } else { name.to_owned() }
    }

    /// The type that `Scanner::try_yylex` fails with.
    pub(super) fn failure(&self) -> &'static str {
        match self.features {
            Features { typed: true, .. } => "ParseError",
            Features { nostd: true, .. } => "YYScanError",
            _ => "::std::io::Error",
        }
    }

    /// The options and the words that this kind of scanner cannot have.
    pub(super) fn unsupported(&self) -> Vec<Diagnostic> {
        let Scanner { sources, spec, code, features, .. } = *self;
        let kind = match features {
            Features { nostd: true, .. } => "without `std`",
            Features { borrows: true, .. } => "where tokens borrow from the input",
            _ => "with `%option nostreams`",
        };
        let refusal = |what: &str, span| {
            Diagnostic::error(format!("`{what}` is not supported {kind}")).at(span)
        };
        let is_absent = |word: &Word| {
            (!features.streams && FOR_STREAMS.contains(&word.name))
                || (features.nostd && matches!(word.is, Classic::Echo | Classic::Out))
                || (features.borrows && word.name == "yy_scan_string")
                || (features.strings && word.name == "yy_scan_bytes")
        };
        let words = code.statements().flat_map(Summary::words).filter(|(word, _)| is_absent(word));
        let mut errors = Vec::from_iter(words.map(|(word, name)| refusal(word.name, name.span)));
        for (is_on, option) in [(spec.options.main, "main"), (spec.options.debug, "debug")] {
            if is_on && features.nostd {
                // The option may come from the command line.
                let at = sources[spec.file]
                    .find(option)
                    .map_or(spec.file.start, |at| spec.file.start + at);
                errors.push(refusal(&format!("%option {option}"), Span::new(at, at)));
            }
        }
        errors.extend(if features.push { self.against_chunks() } else { Vec::new() });
        for action in code.statements().filter(|_| !features.tries) {
            // A macro may catch it.
            let is_bare = |attempt: &&Span| {
                action.macros.iter().all(|(_, call)| !call.range().contains(&attempt.start))
            };
            errors.extend(action.attempts.iter().filter(is_bare).map(|attempt| {
                Diagnostic::error("this `?` has no type of error to convert to")
                    .at(Span::new(attempt.end - 1, attempt.end))
                    .help("declare one in the scanner's grammar: `%define api.error.type {E}`")
            }));
        }
        errors
    }

    /// What does not go with `%option push`.
    fn against_chunks(&self) -> Vec<Diagnostic> {
        let Scanner { sources, spec, code, features, .. } = *self;
        let reads = code.statements().flat_map(|action| action.uses(Classic::Input));
        let mut errors = Vec::from_iter(reads.map(|name| {
            Diagnostic::error("`input()` is not supported with `%option push`")
                .label(name.span, "an action cannot stop to wait for the next chunk")
                .help("match that text with rules of a start condition")
        }));
        let at = spec.file.start + sources[spec.file].find("push").unwrap_or(0);
        let refusal = |kind: &str| {
            Diagnostic::error(format!("`%option push` is not supported {kind}"))
                .at(Span::new(at, at))
        };
        errors.extend(features.borrows.then(|| refusal("where tokens borrow from the input")));
        errors.extend(self.grammar.filter(|grammar| !grammar.library.push).map(|_| {
            refusal("with a parser that cannot wait")
                .help("add `%define api.push-pull both` to the grammar")
        }));
        errors
    }

    /// Whether the word gives text that lives as long as the input, and so borrows no scanner.
    pub(super) fn lasts(&self, word: &Word) -> bool {
        self.features.borrows && matches!(word.is, Classic::Str | Classic::Bytes)
    }

    pub(super) fn rewrite_for_library(&self, action: &Summary, rewrite: &mut Rewrite) {
        for (word, name) in action.words().filter(|(word, _)| self.lasts(word)) {
            rewrite.name(name, &Meaning::Value(format!("yyscanner.{}()", word.name)));
        }
        for &[name, field, value] in &action.filled {
            let field = &self.sources[field];
            let is_slot = self.grammar.is_some_and(|grammar| grammar.library.slots.contains(field));
            if is_slot && action.name_at(name).is_some_and(|name| name.is(Classic::Value)) {
                rewrite.around(value, value, &format!("YYSTYPE::{}(", filler(field)), ")");
            }
        }
        for &attempt in action.attempts.iter().filter(|_| self.features.tries) {
            rewrite.around(attempt, Span::new(attempt.start, attempt.end - 1), "yy_try!(", ")");
        }
    }
}
