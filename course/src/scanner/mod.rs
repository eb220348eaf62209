//! The scanner's half of the course: from patterns to an NFA, to a DFA, and to the minimal DFA.

mod figure;
pub mod machine;
mod subsets;
mod thompson;
mod view;

pub use view::explain;
pub(crate) use view::{dfa, rules};

use regex_syntax::hir::ClassBytes;
use rlex::read::{Options, RuleId, Spec};
use shared::{Diagnostic, Diagnostics, Sources, Span};

use machine::Machine;
use subsets::Partition;

/// The scanner under study.
pub struct Study<'a> {
    sources: &'a Sources,
    /// The file's name, without its folder.
    pub(crate) name: String,
    pub spec: Spec,
    pub nfa: Machine,
    /// The columns of the DFAs' tables.
    columns: Vec<ClassBytes>,
    pub dfa: Machine,
    rounds: Vec<Partition>,
    pub minimal: Machine,
}

/// Adds a scanner whose one rule is `pattern`.
pub fn add_pattern(sources: &mut Sources, pattern: &str) -> Result<Span, Diagnostic> {
    let mut rest = pattern.chars();
    let (mut closer, mut has_blank) = (None, false);
    while let Some(c) = rest.next() {
        match (c, closer) {
            ('\\', _) => _ = rest.next(),
            ('"', None) => closer = Some('"'),
            ('[', None) => closer = Some(']'),
            _ if Some(c) == closer => closer = None,
            _ => has_blank |= closer.is_none() && c.is_whitespace(),
        }
    }
    if has_blank
        || pattern.is_empty()
        || pattern.contains(['\n', 'ε'])
        || pattern.starts_with(['%', '<'])
    {
        let error = Diagnostic::error(format!("`{pattern}` is not one pattern of lex's"));
        return Err(error.help("leave blanks out or quote them, as well as a first `%` or `<`; the empty string is `\"\"`"));
    }
    sources.add("<regex>", format!("%%\n{pattern} ;\n").as_bytes())
}

impl<'a> Study<'a> {
    /// What is merely doubtful in the scanner is for `rlex --check` to say.
    pub fn new(
        sources: &'a Sources,
        file: Span,
        diagnostics: &mut Diagnostics,
    ) -> Option<Study<'a>> {
        let mut found = Diagnostics::new();
        let spec = rlex::read::read(
            sources,
            file,
            &Options { as_written: true, ..Options::default() },
            &mut found,
        );
        let is_sound = !found.has_errors();
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
        let nfa = diagnostics.take(is_sound.then(|| thompson::nfa(&spec))?)?;
        let columns = subsets::columns(&nfa);
        let dfa = diagnostics.take(subsets::dfa(&nfa, &columns))?;
        let rounds = subsets::rounds(&dfa);
        let minimal = subsets::minimal(&dfa, rounds.last()?);
        let name = sources
            .file(file.start)
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Some(Study { sources, name, spec, nfa, columns, dfa, rounds, minimal })
    }

    pub(crate) fn pattern(&self, rule: RuleId) -> &'a str {
        &self.sources[self.spec.rules[rule].span]
    }
}

/// Rules are shown counted from 1.
pub(crate) fn number(rule: RuleId) -> u32 {
    rule.0 + 1
}
