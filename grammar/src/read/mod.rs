//! From a `.y` file to a [`Grammar`], with what the file says beside its rules.

mod inlined;
mod lower;
pub mod options;

pub use crate::expand::Site;
pub use options::Options;

use shared::{Diagnostic, Diagnostics, IdVec, Sources, Span};
use syntax::code::Evidence;
use syntax::yacc::symbols::Symbols;
use syntax::yacc::{self, DeclarationKind, Spec, Word};

use crate::expand::Formula;
use crate::expand::inline::{Inlining, Recipe};
use crate::model::{Grammar, RuleId, SymbolId};

/// A `.y` file that has been understood.
#[derive(Clone, Debug)]
pub struct Yacc {
    pub spec: Spec,
    pub evidence: Evidence,
    pub symbols: Symbols,
    pub options: Options,
    /// Every rule of the file, useless or not, with the `%inline` ones written out.
    pub grammar: Grammar,
    /// For each symbol of [`Yacc::written`], its declared `<tag>`.
    pub tags: IdVec<SymbolId, Option<Word>>,
    /// For each rule of that grammar, its action and the symbols that the action can name.
    pub sites: IdVec<RuleId, Site>,
    /// The types of its symbols that follow from others, each after those that it follows from.
    pub formulas: Vec<Formula<SymbolId>>,
    /// None if nothing has been inlined.
    written: Option<(Grammar, Inlining)>,
}

impl Yacc {
    /// The grammar in which each `%inline` rule is still a nonterminal.
    pub fn written(&self) -> &Grammar {
        self.written.as_ref().map_or(&self.grammar, |(written, _)| written)
    }

    /// The symbol of that grammar for one of `grammar`.
    pub fn as_written(&self, symbol: SymbolId) -> SymbolId {
        self.written.as_ref().map_or(symbol, |(_, inlining)| inlining.symbols[symbol])
    }

    /// The rules of that grammar that one of `grammar` does the work of.
    pub fn recipe(&self, rule: RuleId) -> Recipe {
        if let Some((_, inlining)) = &self.written {
            return inlining.recipes[rule].clone();
        }
        let frame = match &self.sites[rule] {
            _ if self.grammar.accepts_by(rule) => &self.grammar.rules[rule].body,
            site => &self.grammar.rules[site.host].body[..site.position],
        };
        Recipe::plain(rule, frame.to_vec())
    }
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
    let (first, before) = (diagnostics.len(), diagnostics.errors());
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
    let expanded = crate::expand::expand(sources, (&spec, &symbols), options.descent, diagnostics)?;
    let lower::Lowered { grammar, tags, sites, formulas } =
        lower::lower(&spec, &symbols, expanded, &options, diagnostics)?;
    let mut yacc =
        Yacc { spec, evidence, symbols, options, grammar, tags, sites, formulas, written: None };
    if let Some((grammar, inlining)) = diagnostics.take(inlined::of(sources, &yacc))? {
        yacc.written = Some((std::mem::replace(&mut yacc.grammar, grammar), inlining));
    }
    shared::lint::apply_from(first, &yacc.options.warnings, diagnostics);
    Some(yacc)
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
