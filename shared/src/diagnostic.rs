//! Problems as data. Stages collect them; [`crate::report`] renders them.

use crate::{Lint, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
    /// Whether this is the problem itself, rather than something that explains it.
    pub primary: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The `-W` category, for what is or was a warning.
    pub lint: Option<Lint>,
    /// rustc's name for the problem, if rustc found it.
    pub code: Option<String>,
    pub message: String,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            severity: Severity::Error,
            lint: None,
            code: None,
            message,
            labels: vec![],
            notes: vec![],
        }
    }

    pub fn warning(lint: Lint, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, lint: Some(lint), ..Diagnostic::error(message) }
    }

    /// Points at the problem.
    pub fn at(self, span: Span) -> Diagnostic {
        self.label(span, "")
    }

    /// Points at the problem, with a few words.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: text.into(), primary: true });
        self
    }

    /// Points at something that explains the problem.
    pub fn see(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, text: text.into(), primary: false });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.notes.push(text.into());
        self
    }

    pub fn help(self, text: impl AsRef<str>) -> Diagnostic {
        self.note(format!("help: {}", text.as_ref()))
    }

    /// Adds "did you mean" if one of `known` is close to `name`.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        match crate::names::nearest(name, known) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

/// The problems found so far.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

/// More than this many help nobody and are not kept. Warnings may yet be switched off.
const MAX_ERRORS: usize = 200;
const MAX_WARNINGS: usize = 1000;

impl Diagnostics {
    pub fn new() -> Diagnostics {
        Diagnostics::default()
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if !self.is_full(diagnostic.severity) {
            self.errors += usize::from(diagnostic.is_error());
            self.list.push(diagnostic);
        }
    }

    /// Whether more of this severity would be dropped, so that costly ones need not be built.
    pub fn is_full(&self, severity: Severity) -> bool {
        match severity {
            Severity::Error => self.errors >= MAX_ERRORS,
            Severity::Warning => self.list.len() - self.errors >= MAX_WARNINGS,
        }
    }

    /// Keeps the error of a step that failed.
    pub fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    /// Replaces the errors from reading `file` with one, if its name says that it is for `tool`.
    pub fn unless_misdirected(
        self,
        sources: &Sources,
        file: Span,
        extension: &str,
        kind: &str,
        tool: &str,
    ) -> Diagnostics {
        let name = &sources.file(file.start).name;
        if !self.has_errors() || !name.ends_with(extension) {
            return self;
        }
        let error = Diagnostic::error(format!("{name} is {kind}, by its name"));
        Diagnostics { list: vec![error.help(format!("`{tool} {name}` reads it"))], errors: 1 }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn errors(&self) -> usize {
        self.errors
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];
    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, more: I) {
        more.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;
    fn into_iter(self) -> Self::IntoIter {
        self.list.into_iter()
    }
}
