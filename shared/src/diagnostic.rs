//! Problems as data. Stages collect them; [`crate::report`] renders them.

use crate::{Edit, Lint, Span};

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

/// One way to mend a problem, for an editor to offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as an order: "declare the token `NUM`".
    pub title: String,
    /// They do not overlap, and are made together.
    pub edits: Vec<Edit>,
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
    /// Alternatives, the likeliest first. Reports leave them out, so a note must say the same.
    /// Not a `Vec`, to keep small the many `Result`s that carry a diagnostic.
    pub fixes: Box<[Fix]>,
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
            fixes: Box::default(),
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

    /// Adds a way to mend the problem, unless there are no edits.
    pub fn fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Diagnostic {
        let fix = Fix { title: title.into(), edits: edits.into_iter().collect() };
        let fix = Some(fix).filter(|fix| !fix.edits.is_empty());
        Diagnostic { fixes: self.fixes.into_iter().chain(fix).collect(), ..self }
    }

    /// Adds the fix that puts `text` in place of `span`.
    pub fn replace(self, span: Span, text: &str) -> Diagnostic {
        let title =
            if text.is_empty() { "remove it".to_owned() } else { format!("write `{text}`") };
        self.fix(title, [Edit::replace(span, text)])
    }

    /// Adds "did you mean" if one of `known` is close to `name`, and also the fix if the diagnostic
    /// points at the name alone. If it points at more, use [`Diagnostic::suggest_at`].
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        let place = self.span().filter(|span| span.range().len() == name.len());
        self.suggest_at(place, name, known)
    }

    /// [`Diagnostic::suggest`] for a name that is written at `place`.
    pub fn suggest_at<'a>(
        self,
        place: impl Into<Option<Span>>,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let Some(nearest) = crate::spelling::nearest(name, known) else { return self };
        let helped = self.help(format!("did you mean `{nearest}`?"));
        match place.into() {
            Some(place) => helped.replace(place, nearest),
            None => helped,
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

    /// Replaces the errors from reading a file with one, if its `name` says that it is for `tool`.
    pub fn unless_misdirected(
        self,
        name: &str,
        extension: &str,
        kind: &str,
        tool: &str,
    ) -> Diagnostics {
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

#[cfg(test)]
mod tests {
    use crate::{Diagnostic, Edit, Sources, Span};

    #[test]
    fn a_suggestion_is_a_fix_only_where_the_place_of_the_name_is_known() {
        let mut sources = Sources::new();
        let file = sources.add("t", b"a {DIGTI} b").unwrap();
        let (braces, known) = (Span::new(2, 9), ["DIGIT"]);
        let error = |span: Span| Diagnostic::error("").at(span);
        assert!(error(braces).suggest("DIGTI", known).fixes.is_empty());
        for error in [
            error(braces.inside(1)).suggest("DIGTI", known),
            error(braces).suggest_at(braces.inside(1), "DIGTI", known),
        ] {
            assert_eq!(Edit::apply(&error.fixes[0].edits, &sources, file), "a {DIGIT} b\n");
        }
    }
}
