//! The `allow` attributes of generated code. Under `#![forbid]` such an attribute is itself an error,
//! so code is written to need few, and one that the spec forbids is left out.

use super::Writer;
use crate::Span;
use crate::tokens::{Kind, Language, Lexer};

/// Each group of rustc's, with those of its lints that generated code may allow.
const GROUPS: [(&str, &[&str]); 3] = [
    (
        "warnings",
        &["unused_", "dead_code", "unreachable_code", "unreachable_patterns", "non_", "private_"],
    ),
    ("unused", &["unused_", "dead_code", "unreachable_code", "unreachable_patterns"]),
    ("nonstandard_style", &["non_camel_case_types", "non_snake_case", "non_upper_case_globals"]),
];

impl<'a> Writer<'a> {
    /// Takes note of each `#![forbid(...)]` in a prologue.
    pub fn heed_forbidden(&mut self, items: Span) {
        let sources: &'a _ = self.sources;
        let tokens: Vec<Span> = Lexer::new(sources, items, Language::Rust)
            .filter(|token| !matches!(token.kind, Kind::Comment | Kind::Newline))
            .map(|token| token.span)
            .collect();
        for (at, start) in tokens.windows(5).enumerate() {
            if start.iter().map(|&token| &sources[token]).eq(["#", "!", "[", "forbid", "("]) {
                let list = tokens[at + 5..].split(|&token| &sources[token] == ")").next();
                let lints = list.unwrap_or_default().split(|&token| &sources[token] == ",");
                let whole = |path: &[Span]| Some(&sources[path.first()?.to(*path.last()?)]);
                self.forbidden.extend(lints.filter_map(whole));
            }
        }
    }

    /// Appends the attribute that allows `lints`, a list with commas, unless the spec forbids them.
    pub fn allow(&mut self, lints: &str) {
        let lints: Vec<&str> = lints.split(", ").filter(|lint| !self.forbids(lint)).collect();
        if !lints.is_empty() {
            self.line(&format!("#[allow({})]", lints.join(", ")));
        }
    }

    fn forbids(&self, lint: &str) -> bool {
        let is_member = |(group, members): &(&str, &[&str])| {
            self.forbidden.contains(group) && members.iter().any(|it| lint.starts_with(it))
        };
        self.forbidden.contains(&lint) || GROUPS.iter().any(is_member)
    }
}
