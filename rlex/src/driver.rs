//! The stages in a row, from files to a generated scanner. Only `load` does I/O.

use std::path::PathBuf;

use shared::output::Generated;
use shared::{Diagnostic, Diagnostics, Sources, files};
use syntax::code::Evidence;

use crate::analysis;
use crate::code::{Code, Outside};
use crate::emit;
use crate::link::{self, Grammar};
use crate::read::{self, GrammarLink, Options, Spec};

/// A scanner that has been read without errors, with the grammar that it names.
pub struct Loaded {
    pub spec: Spec,
    pub grammar: Option<Grammar>,
}

/// What `rlex --check` and `rlex -v` count.
#[derive(Clone, Copy, Debug)]
pub struct Counts {
    /// As flex counts: with `<<EOF>>` rules, without the default rule.
    pub rules: usize,
    pub states: usize,
    pub classes: usize,
}

/// Reads `paths`, which must not be empty, as one spec.
pub fn load(
    sources: &mut Sources,
    paths: &[PathBuf],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Loaded> {
    let parts: Vec<_> =
        paths.iter().map(|path| diagnostics.take(files::load(sources, path))).collect();
    let file = parts.into_iter().reduce(|all, part| Some(all?.to(part?)))??;
    let (first, before) = (diagnostics.len(), diagnostics.errors());
    let spec = read::read(sources, file, options, diagnostics);
    shared::lint::apply_from(first, &spec.options.warnings, diagnostics);
    let grammar = match &spec.grammar {
        Some(link) => {
            let path = grammar_path(sources, link);
            let loaded = files::load(sources, &path).map_err(|error| error.at(link.path.span));
            Some(Grammar::read(sources, diagnostics.take(loaded)?, diagnostics)?)
        }
        None => None,
    };
    (diagnostics.errors() == before).then(|| Loaded::of(spec, grammar))
}

/// Where the grammar of a `%grammar` is: beside the scanner, unless the path is absolute.
pub fn grammar_path(sources: &Sources, link: &GrammarLink) -> PathBuf {
    sources.file(link.path.span.start).path.with_file_name("").join(&link.path.text)
}

impl Loaded {
    pub fn of(mut spec: Spec, grammar: Option<Grammar>) -> Loaded {
        spec.options.no_std |= grammar.as_ref().is_some_and(|grammar| grammar.library.nostd);
        // There is no output to copy unmatched input to.
        spec.options.no_default |= spec.options.no_std;
        Loaded { spec, grammar }
    }

    /// Reports all that [`Loaded::generate`] would, but nothing of code that is not plainly Rust.
    pub fn check(&self, sources: &Sources, diagnostics: &mut Diagnostics) -> Option<Counts> {
        self.run(sources, false, diagnostics).map(|(counts, _)| counts)
    }

    pub fn generate(
        &self,
        sources: &Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Counts, Generated)> {
        let (counts, generated) = self.run(sources, true, diagnostics)?;
        Some((counts, generated?))
    }

    fn run(
        &self,
        sources: &Sources,
        is_wanted: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Counts, Option<Generated>)> {
        let mut found = Diagnostics::new();
        let outside = (self.grammar.as_ref())
            .map(|it| Outside { params: it.params.scanner(), tokens: &it.tokens });
        let code = Code::of(sources, &self.spec, outside);
        let emits = is_wanted || code.evidence == Evidence::Rust;
        let result = analysis::with_code(sources, &self.spec, code, &mut found).map(|analysis| {
            let dfa = &analysis.automaton.dfa;
            let counts = Counts {
                rules: self.spec.rules.len() + self.spec.end_rules.len(),
                states: dfa.accepts.len() - 1,
                classes: dfa.classes,
            };
            let (grammar, code) = (self.grammar.as_ref(), &analysis.code);
            found.extend(grammar.iter().flat_map(|grammar| grammar.check(sources, &analysis)));
            if emits && !matches!(code.evidence, Evidence::C(_)) {
                found.extend(code.slips(sources, &self.spec, grammar.map(|it| &it.scope)));
                found.extend(
                    grammar.is_none().then(|| link::missing(sources, &self.spec, code)).flatten(),
                );
            }
            (
                counts,
                emits.then(|| emit::generate(sources, &analysis, grammar, &mut found)).flatten(),
            )
        });
        shared::lint::apply(&self.spec.options.warnings, &mut found);
        let is_shown =
            |diagnostic: &Diagnostic| diagnostic.is_error() || !self.spec.options.no_warnings;
        diagnostics.extend(found.into_iter().filter(is_shown));
        result
    }
}

/// The file that the spec asks to be written, if no flag says otherwise.
pub fn output_name(spec: &Spec) -> String {
    let prefix = spec.options.prefix.as_deref().unwrap_or("yy");
    spec.options.outfile.clone().unwrap_or_else(|| format!("lex_{prefix}.rs"))
}
