//! Reads the `.y` and `.l`, and finds the C in them.

mod grammar;
mod scanner;

use shared::{Diagnostics, Sources, Span};
use syntax::yacc::symbols::Symbols;

use crate::Inputs;
use crate::c::unit::{Project, Section, SectionKind, Unit};

pub use scanner::joined;

pub struct Specs {
    pub grammar: Option<(syntax::yacc::Spec, Symbols)>,
    pub scanner: Option<rlex::read::Spec>,
}

impl Specs {
    /// Only errors are passed on: the warnings will be given again for the ported specs.
    pub fn read(
        sources: &Sources,
        inputs: &Inputs,
        diagnostics: &mut Diagnostics,
    ) -> Option<Specs> {
        let mut found = Diagnostics::new();
        let grammar = inputs.grammar.map(|file| {
            let spec = syntax::yacc::read(sources, file, &mut found);
            let symbols = Symbols::of(&spec, &mut found);
            found.extend(spec.first_shorthand().map(|span| {
                shared::Diagnostic::error("`ryacc port` takes plain yacc, without `%rule` or `X*`")
                    .at(span)
                    .help("`ryacc transform --expand` writes them out")
            }));
            (spec, symbols)
        });
        let scanner = inputs
            .scanner
            .map(|file| rlex::read::read(sources, file, &Default::default(), &mut found));
        let is_readable = !found.has_errors();
        diagnostics.extend(found.into_iter().filter(|diagnostic| diagnostic.is_error()));
        is_readable.then_some(Specs { grammar, scanner })
    }

    pub fn project(&self, sources: &Sources, inputs: &Inputs) -> Project {
        let definition = |flag: &String| {
            flag.split_once('=')
                .map_or(format!("{flag} 1"), |(name, value)| format!("{name} {value}"))
        };
        let defines = inputs.defines.iter().map(definition).collect();
        let mut project = Project { defines, ..Project::default() };
        let mut parser = self
            .grammar
            .as_ref()
            .map_or(Vec::new(), |(spec, symbols)| grammar::sections(spec, symbols, &mut project));
        let scanner = self
            .scanner
            .as_ref()
            .map_or(Vec::new(), |spec| scanner::sections(spec, sources, &mut project));
        let includes = |span: Span, ending: &str| {
            sources[span].lines().any(|line| {
                line.trim_start().starts_with('#')
                    && line.contains("include")
                    && line.contains(ending)
            })
        };
        // What `%code requires` declares is in the generated header.
        let header: Vec<Section> =
            parser.iter().filter(|it| matches!(it.kind, SectionKind::Header)).cloned().collect();
        let mut others = vec![[&header[..], &scanner].concat()];
        let joins_grammar =
            scanner.iter().any(|section| includes(section.span, ".tab.c")).then_some(parser.len());
        if let Some(at) =
            parser.iter().position(|section| includes(section.span, ".yy.c")).or(joins_grammar)
        {
            let is_epilogue = at + 1 >= parser.len();
            let at = if is_epilogue { at } else { at + 1 };
            parser.splice(at..at, scanner);
            others.clear();
        }
        let is_own = |file: &&Span| !crate::files::is_generated(&sources[**file]);
        let c_unit = |file: &Span| {
            [&header[..], &[Section { kind: SectionKind::Header, span: *file }]].concat()
        };
        others.extend(inputs.c_files.iter().filter(is_own).map(c_unit));
        project.units =
            [parser].into_iter().chain(others).map(|sections| Unit { sections }).collect();
        project
    }
}
