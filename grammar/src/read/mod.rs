//! From a `.y` file to a [`Grammar`], with what the file says beside its rules.

mod lower;
pub mod options;

pub use crate::expand::Site;
pub use options::Options;

use shared::{Diagnostic, Diagnostics, IdVec, Sources, Span};
use syntax::code::Evidence;
use syntax::yacc::symbols::Symbols;
use syntax::yacc::{self, DeclarationKind, Spec, Word};

use crate::model::{Grammar, RuleId, SymbolId};

/// A `.y` file that has been understood.
#[derive(Clone, Debug)]
pub struct Yacc {
    pub spec: Spec,
    pub evidence: Evidence,
    pub symbols: Symbols,
    pub options: Options,
    /// Every rule of the file, useless or not.
    pub grammar: Grammar,
    /// For each symbol of `grammar`, its declared `<tag>`.
    pub tags: IdVec<SymbolId, Option<Word>>,
    /// For each rule of `grammar`, its action and the symbols that the action can name.
    pub sites: IdVec<RuleId, Site>,
}

/// Reads `file`, with `defines` from [`command_line_defines`] overriding its own.
///
/// Gives nothing if the syntax is wrong. Other errors may come with a result, so that later stages
/// can add theirs.
pub fn yacc(
    sources: &Sources,
    file: Span,
    defines: &[yacc::Declaration],
    diagnostics: &mut Diagnostics,
) -> Option<Yacc> {
    let before = diagnostics.errors();
    let mut spec = yacc::read(sources, file, diagnostics);
    spec.declarations.extend_from_slice(defines);
    let is_whole = diagnostics.errors() == before;
    let options = Options::of(&spec, diagnostics);
    if !is_whole {
        // Warnings would be about what is missing.
        let mut found = Diagnostics::new();
        Symbols::of(&spec, &mut found);
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
        return None;
    }
    let symbols = Symbols::of(&spec, diagnostics);
    let evidence = Evidence::of(sources, spec.code(), spec.language);
    let expanded = crate::expand::expand(&spec, &symbols, diagnostics)?;
    let lower::Lowered { grammar, tags, sites } =
        lower::lower(&spec, &symbols, expanded, &options, diagnostics)?;
    Some(Yacc { spec, evidence, symbols, options, grammar, tags, sites })
}

/// Turns each `NAME=VALUE` of `-D` into a `%define` that diagnostics can point at.
pub fn command_line_defines(
    sources: &mut Sources,
    defines: &[String],
) -> Result<Vec<yacc::Declaration>, Diagnostic> {
    let declare = |define: &String| {
        let span = sources.add("<command line>", define.as_bytes())?;
        let word = |start: usize, end: usize| {
            let span = sources.trim(Span::new(start, end));
            Word { text: sources[span].trim_matches(['{', '}', '"']).to_owned(), span }
        };
        let equals = sources[span].find('=').map(|at| span.start + at);
        let name = word(span.start, equals.unwrap_or(span.end));
        let kind = DeclarationKind::Define { name, value: equals.map(|at| word(at + 1, span.end)) };
        Ok(yacc::Declaration { span, kind })
    };
    defines.iter().map(declare).collect()
}
