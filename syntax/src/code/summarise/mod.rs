//! Makes a [`Summary`].
//!
//! Rust is parsed by syn and then walked (`walk`). What syn cannot take is skimmed token by
//! token (`skim`): C, Rust with a syntax error, and the insides of most macros. Skimming
//! knows no scopes and no closures, but leaves rustc with the user's mistake and no other.

use shared::{Sources, Span};

use super::references::Reference;
use super::words::{self, Classic};
use super::{Language, Scope, Snippet, Summary, parse, skim, walk};

impl Summary {
    /// For a scanner's action, or other statements without references.
    pub fn of(sources: &Sources, span: Span, scope: &Scope) -> Summary {
        Summary::with_references(sources, span, scope, Vec::new())
    }

    /// For a grammar's action. `references` are those that [`super::references::find`] gives, with
    /// [`Referent::Result`](super::references::Referent::Result) for a name that stands for `$$`.
    pub fn with_references(
        sources: &Sources,
        span: Span,
        scope: &Scope,
        references: Vec<Reference>,
    ) -> Summary {
        let code = Snippet::new(sources, span, scope.language);
        let mut summary = Summary { references, ..Summary::blank(&code, scope) };
        let wants_parsing = scope.language == Language::Rust && !summary.is_blank;
        match wants_parsing.then(|| parse::statements(&code, scope, &summary.references)).flatten()
        {
            Some(statements) => walk::action(&code, scope, &statements, &mut summary),
            None => skim::action(&code, scope, &mut summary),
        }
        summary.finished()
    }

    /// For a prologue or an epilogue, of which only the names matter.
    pub fn of_items(sources: &Sources, span: Span, scope: &Scope) -> Summary {
        let code = Snippet::new(sources, span, scope.language);
        let mut summary = Summary::blank(&code, scope);
        skim::action(&code, scope, &mut summary);
        summary.finished()
    }

    fn blank(code: &Snippet, scope: &Scope) -> Summary {
        let spelt = (0..code.len()).filter_map(|at| words::find(code.text(at), scope.tool));
        let is_block = code.is(0, "{") && code.skip(0) == code.len();
        Summary {
            code: code.whole,
            start: code.at(usize::from(is_block)).start,
            is_blank: code.is_blank(),
            prints: code.mentions("stdout") || code.mentions("stdin"),
            spelt: spelt.map(|word| word.is).collect(),
            ..Summary::default()
        }
    }

    fn finished(mut self) -> Summary {
        self.names.sort_by_key(|name| name.span);
        self.passed.sort_unstable();
        self.overwritten.sort_unstable();
        for word in self.names.iter().filter_map(|name| name.word) {
            self.spelt.push(word.is);
            self.prints |= matches!(word.is, Classic::Out | Classic::Echo);
        }
        self.spelt.sort_unstable_by_key(|&classic| classic as u8);
        self.spelt.dedup();
        self
    }
}

#[cfg(test)]
mod tests;
