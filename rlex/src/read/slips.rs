//! Warnings for what lex accepts, and reads in a way that a beginner does not expect.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Edit, Lint, Sources, Span};
use syntax::lex::{self, Kind};

use super::Spec;
use crate::patterns::Definitions;

pub fn warnings(sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
    let indented = spec.entry.iter().filter(|code| code.span == code.body);
    let quoted = spec.rules.iter().filter_map(|rule| single_quotes(sources, rule.span));
    indented.filter_map(|code| indented_rule(sources, code.span)).chain(quoted).collect()
}

/// No statement starts as these patterns do.
fn indented_rule(sources: &Sources, code: Span) -> Option<Diagnostic> {
    let (indented, code) = (code.start, sources.trim(code));
    let line = sources[code].lines().next()?;
    let is_rule = line.starts_with(['[', '"', '\\', '.', '^']) || lex::reference(line).is_some();
    let warning =
        Diagnostic::warning(Lint::Other, "this line is indented, so it is code, not a rule");
    let span = Span::new(code.start, code.start + line.len());
    let warning = warning.at(span).help("the first rule starts in the first column");
    let indentation = Span::new(indented, code.start);
    is_rule.then(|| warning.fix("remove the indentation", [Edit::replace(indentation, "")]))
}

/// `'+'` or `'if'`; but not `'.'` or `'[^']*'`, which match quoted text on purpose.
fn single_quotes(sources: &Sources, pattern: Span) -> Option<Diagnostic> {
    let inside = sources[pattern].strip_prefix('\'')?.strip_suffix('\'')?;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "+-*=<>!;:,%&".contains(c);
    let warning = Diagnostic::warning(Lint::Other, "in a pattern, `'` is an ordinary character");
    (!inside.is_empty() && inside.chars().all(is_plain)).then(|| {
        let quoted = format!("\"{inside}\"");
        warning.at(pattern).help(format!("quotes are double: {quoted}")).replace(pattern, &quoted)
    })
}

/// `DIGIT+` for `{DIGIT}+`, where the definition is otherwise never used.
pub fn unbraced_names(
    sources: &Sources,
    spec: &Spec,
    definitions: &Definitions,
) -> Vec<Diagnostic> {
    let references = spec.tree.root().descendants().filter(|it| it.kind() == Kind::Reference);
    let used: FxHashSet<&str> = references.map(|it| &sources[it.span().inside(1)]).collect();
    let unbraced = |pattern: Span| {
        let name = sources[pattern].trim_end_matches(['+', '*']);
        let defined = definitions.get(name).filter(|_| !used.contains(name))?.span;
        let warning =
            Diagnostic::warning(Lint::Other, format!("this matches the letters \"{name}\""));
        let help = format!("a definition is used in braces: `{{{name}}}`");
        let warning = warning.at(pattern).see(defined, "this definition is never used").help(help);
        Some(
            warning.replace(
                Span::new(pattern.start, pattern.start + name.len()),
                &format!("{{{name}}}"),
            ),
        )
    };
    let rules = spec.rules.iter().filter(|_| !spec.options.no_warnings);
    rules.filter_map(|rule| unbraced(rule.span)).collect()
}
