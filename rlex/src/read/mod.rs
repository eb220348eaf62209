//! Reads a `.l` file, in flex's dialect. After a mistake it resumes on the next line.

mod cursor;
mod definitions;
mod options;
mod rules;
mod slips;
mod spec;

pub use options::{Form, Options};
pub use spec::{ActionId, Code, Condition, ConditionId, EndRule, GrammarLink, Rule, RuleId, Spec};

use shared::{Diagnostics, Sources, Span};
use syntax::code::{self, Language};

use crate::patterns::Definitions;
use cursor::Cursor;

/// Reads the scanner in `file`, starting from `options`. After errors the result holds what could
/// be understood.
pub fn read(
    sources: &Sources,
    file: Span,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Spec {
    let mut found = Diagnostics::new();
    let spec = code::read_either(&sources[file], &mut found, |language, diagnostics| {
        let mut reader = Reader::new(sources, file, language, options.clone(), diagnostics);
        reader.definitions();
        reader.rules();
        reader.diagnostics.extend(slips::unbraced_names(
            sources,
            &reader.spec,
            &reader.definitions,
        ));
        reader.spec
    });
    if !found.has_errors() && !spec.options.no_warnings {
        found.extend(slips::warnings(sources, &spec));
    }
    diagnostics.extend(found.unless_misdirected(sources, file, ".y", "a grammar", "ryacc"));
    for span in spec.code() {
        diagnostics.extend(code::pasted_characters(sources, span, spec.language));
    }
    spec
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    definitions: Definitions,
    /// Whether the last option was switched on, rather than off.
    option_sense: bool,
    spec: Spec,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    fn new(
        sources: &'a Sources,
        file: Span,
        language: Language,
        options: Options,
        diagnostics: &'a mut Diagnostics,
    ) -> Reader<'a> {
        let nowhere = Span::new(file.start, file.start);
        let initial = Condition { name: "INITIAL".to_owned(), exclusive: false, span: nowhere };
        let spec = Spec {
            file,
            language,
            options,
            option_lines: Vec::new(),
            grammar: None,
            params: Vec::new(),
            user_action: None,
            prologue: Vec::new(),
            mark: nowhere,
            entry: Vec::new(),
            stray: Vec::new(),
            conditions: vec![initial].into(),
            rules: Vec::new().into(),
            end_rules: Vec::new(),
            actions: Vec::new().into(),
            epilogue: None,
        };
        Reader {
            cursor: Cursor::new(sources, file, language),
            definitions: Definitions::default(),
            option_sense: false,
            spec,
            diagnostics,
        }
    }
}
