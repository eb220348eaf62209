//! Gives the tree of a `.l` file its meaning, as a [`Spec`]. What is damaged is left out.

mod definitions;
mod edits;
mod options;
mod rules;
mod slips;
mod spec;

pub use options::{Form, Options};
pub use spec::{ActionId, Code, Condition, ConditionId, EndRule, GrammarLink, Rule, RuleId, Spec};

use std::ops::ControlFlow;
use std::sync::Arc;

use shared::{Diagnostic, Diagnostics, Sources, Span};
use syntax::code;
use syntax::lex::{self, Kind, Node};
use syntax::recovery::Doubtful;

use crate::patterns::{Budget, Definitions};

/// Reads the scanner in `file`, starting from `options`. After errors the result holds what could
/// be understood.
pub fn read(
    sources: &Sources,
    file: Span,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Spec {
    let mut found = Diagnostics::new();
    // Code that is read as the wrong language may show it only by the patterns that it leaves.
    let spec = code::read_either(&sources[file], &mut found, |language, diagnostics| {
        let tree = Arc::new(lex::parse(sources, file, language, diagnostics));
        let mut reader = Reader {
            sources,
            spec: Spec::new(Arc::clone(&tree), language, options.clone()),
            definitions: Definitions::default(),
            doubtful: Doubtful::default(),
            option_sense: false,
            bar: None,
            budget: Budget::default(),
            diagnostics,
        };
        _ = reader.file(tree.root());
        let Reader { spec, definitions, .. } = reader;
        diagnostics.extend(slips::unbraced_names(sources, &spec, &definitions));
        spec
    });
    if !found.has_errors() && !spec.options.no_warnings {
        found.extend(slips::warnings(sources, &spec));
    }
    let name = &sources.file(file.start).name;
    diagnostics.extend(found.unless_misdirected(name, ".y", "a grammar", "ryacc"));
    for span in spec.code() {
        diagnostics.extend(code::pasted_characters(sources, span, spec.language));
    }
    spec
}

struct Reader<'a> {
    sources: &'a Sources,
    spec: Spec,
    definitions: Definitions,
    doubtful: Doubtful,
    /// Whether the last option was switched on, rather than off.
    option_sense: bool,
    /// A `|` action that waits for the next rule's.
    bar: Option<Span>,
    /// How much more pattern there may be, once definitions are expanded.
    budget: Budget,
    diagnostics: &'a mut Diagnostics,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Definitions,
    BeforeFirstRule,
    Rules,
}

impl Reader<'_> {
    fn file(&mut self, root: Node) -> ControlFlow<()> {
        let mut part = Part::Definitions;
        for node in root.children() {
            let (span, spec) = (node.span(), &mut self.spec);
            let code = match part {
                Part::Definitions => &mut spec.prologue,
                Part::BeforeFirstRule => &mut spec.entry,
                Part::Rules => &mut spec.stray,
            };
            match node.kind() {
                Kind::PercentBlock => code.push(Code::of_block(span)),
                Kind::CodeLine => add_code_line(self.sources, code, span),
                Kind::Definition => self.definition(node),
                Kind::Directive => {
                    let result = self.directive(node);
                    self.diagnostics.take(result);
                }
                Kind::Invalid if part == Part::Definitions => {
                    self.doubtful.add(&self.sources[span])
                }
                Kind::Mark if part == Part::Definitions => {
                    (spec.mark, part) = (span, Part::BeforeFirstRule)
                }
                Kind::Mark => spec.epilogue = Some(Span::new(spec.file.end, spec.file.end)),
                Kind::Ignored if part == Part::BeforeFirstRule && spec.epilogue.is_none() => {
                    spec.mark = self.sources.trim(spec.mark.to(span))
                }
                Kind::Epilogue => spec.epilogue = Some(span),
                Kind::Rule | Kind::Scope => {
                    part = Part::Rules;
                    self.rules(node, None)?
                }
                _ => {}
            }
        }
        let message = "`|` means the action of the next rule, and there is none";
        self.diagnostics.extend(self.bar.map(|bar| Diagnostic::error(message).at(bar)));
        ControlFlow::Continue(())
    }
}

/// Adds an indented line to `blocks`, as part of the last block if that is the lines before it.
fn add_code_line(sources: &Sources, blocks: &mut Vec<Code>, line: Span) {
    match blocks.last_mut() {
        Some(last)
            if last.span == last.body
                && sources[Span::new(last.span.end, line.start)].trim().is_empty() =>
        {
            last.span.end = line.end;
            last.body.end = line.end;
        }
        _ => blocks.push(Code { span: line, body: line }),
    }
}
