//! Warnings for what lex accepts, and reads in a way that a beginner does not expect.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Lint, Sources, Span};

use super::Spec;
use crate::patterns::{self, Definitions};

pub fn warnings(sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
    let indented = spec.entry.iter().filter(|code| code.span == code.body);
    let quoted = spec.rules.iter().filter_map(|rule| single_quotes(sources, rule.span));
    indented.filter_map(|code| indented_rule(sources, code.span)).chain(quoted).collect()
}

/// No statement starts as these patterns do.
fn indented_rule(sources: &Sources, code: Span) -> Option<Diagnostic> {
    let code = sources.trim(code);
    let line = sources[code].lines().next()?;
    let is_rule =
        line.starts_with(['[', '"', '\\', '.', '^']) || patterns::reference(line).is_some();
    let warning =
        Diagnostic::warning(Lint::Other, "this line is indented, so it is code, not a rule");
    let span = Span::new(code.start, code.start + line.len());
    is_rule.then(|| warning.at(span).help("the first rule starts in the first column"))
}

/// `'+'` or `'if'`; but not `'.'` or `'[^']*'`, which match quoted text on purpose.
fn single_quotes(sources: &Sources, pattern: Span) -> Option<Diagnostic> {
    let inside = sources[pattern].strip_prefix('\'')?.strip_suffix('\'')?;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "+-*=<>!;:,%&".contains(c);
    let warning = Diagnostic::warning(Lint::Other, "in a pattern, `'` is an ordinary character");
    (!inside.is_empty() && inside.chars().all(is_plain))
        .then(|| warning.at(pattern).help(format!("quotes are double: \"{inside}\"")))
}

/// `DIGIT+` for `{DIGIT}+`, where the definition is otherwise never used.
pub fn unbraced_names(
    sources: &Sources,
    spec: &Spec,
    definitions: &Definitions,
) -> Vec<Diagnostic> {
    let text = &sources[spec.file];
    let used: FxHashSet<&str> =
        text.match_indices('{').filter_map(|(at, _)| patterns::reference(&text[at..])).collect();
    let unbraced = |pattern: Span| {
        let name = sources[pattern].trim_end_matches(['+', '*']);
        let defined = definitions.get(name).filter(|_| !used.contains(name))?;
        let warning =
            Diagnostic::warning(Lint::Other, format!("this matches the letters \"{name}\""));
        let help = format!("a definition is used in braces: `{{{name}}}`");
        Some(warning.at(pattern).see(defined, "this definition is never used").help(help))
    };
    let rules = spec.rules.iter().filter(|_| !spec.options.no_warnings);
    rules.filter_map(|rule| unbraced(rule.span)).collect()
}
