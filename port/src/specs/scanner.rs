//! The C in a scanner.

use regex_syntax::hir::{Class, Hir, HirKind};
use rlex::read::{Code, Spec};
use shared::{Sources, Span};

use crate::c::unit::{Action, Project, Section, SectionKind};

pub fn sections(spec: &Spec, sources: &Sources, project: &mut Project) -> Vec<Section> {
    project.scanner = Some(spec.file);
    project.start_conditions =
        spec.conditions.iter().map(|condition| condition.name.clone()).collect();
    project.counts_lines = spec.options.yylineno == Some(true) || spec.options.lex_compat;
    project.has_flex_main = spec.options.main;
    let section =
        |kind: SectionKind| move |code: Code| Section { kind: kind.clone(), span: code.body };
    let mut sections: Vec<Section> =
        joined(&spec.prologue, sources).into_iter().map(section(SectionKind::Code)).collect();
    sections.extend(
        joined(&spec.entry, sources).into_iter().map(section(SectionKind::Action(Action::Prelude))),
    );
    for (id, span) in spec.actions.enumerate() {
        let ascii = spec
            .rules
            .iter()
            .filter(|rule| rule.action == id)
            .all(|rule| is_ascii(&rule.pattern.head));
        let is_eof = spec.end_rules.iter().any(|rule| rule.action == id);
        sections.push(Section {
            kind: SectionKind::Action(Action::Scanner { ascii, is_eof }),
            span: *span,
        });
    }
    sections.extend(spec.epilogue.map(|span| Section { kind: SectionKind::Code, span }));
    sections
}

/// Indented lines that follow one another are one piece of code.
pub fn joined(pieces: &[Code], sources: &Sources) -> Vec<Code> {
    let is_bare = |code: &Code| !sources[code.span].trim_start().starts_with('%');
    let is_gap_blank =
        |a: &Code, b: &Code| sources[Span::new(a.span.end, b.span.start)].trim().is_empty();
    let runs = pieces.chunk_by(|a, b| is_bare(a) && is_bare(b) && is_gap_blank(a, b));
    runs.map(|run| Code {
        span: run[0].span.to(run[run.len() - 1].span),
        body: run[0].body.to(run[run.len() - 1].body),
    })
    .collect()
}

/// Whether the pattern matches nothing but ASCII.
fn is_ascii(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Literal(literal) => literal.0.is_ascii(),
        HirKind::Class(Class::Bytes(class)) => class.is_ascii(),
        HirKind::Class(Class::Unicode(class)) => class.is_ascii(),
        other => other.subs().iter().all(is_ascii),
    }
}
