//! Puts the Rust where the C stood. Each further C file or header becomes a module of the same
//! name.

mod grammar;
mod layout;
mod lexer;
mod modules;
mod pieces;
mod scanner;

use std::collections::BTreeMap;
use std::path::Path;

use shared::{Diagnostic, Diagnostics, IdVec, Lint, Sources, Span};
use syntax::code::Edit;

use crate::hir::FuncId;
use crate::lower::{Context, Lowered};
use crate::normalize::Tags;
use crate::problem::{Remark, Unsupported};
use crate::specs::Specs;
use crate::{Output, Ported};
use modules::Modules;
use pieces::Pieces;

/// The `%param` through which actions reach the state.
const PARAM: &str = "%param { state: &mut State }";

/// Needs every function to be lowered. Only the C in the specs is replaced, so their patterns, rules
/// and layout stay. This is where the failures and remarks of all passes are reported.
pub fn assemble(
    cx: &Context<'_>,
    lowered: &IdVec<FuncId, Lowered>,
    specs: &Specs,
    tags: &Tags,
    diagnostics: &mut Diagnostics,
) -> Ported {
    let mut pieces = Pieces::of(cx, lowered, tags);
    let modules = Modules::of(cx, &pieces);
    let mut outputs = Vec::new();
    if let Some((spec, _)) = &specs.grammar {
        let edits = grammar::edits(cx, spec, tags, &modules, &mut pieces);
        outputs.push(edited(cx.sources, spec.file, edits));
    }
    if let Some(spec) = &specs.scanner {
        let edits = scanner::edits(cx, spec, &modules, &mut pieces);
        outputs.push(edited(cx.sources, spec.file, edits));
    }
    outputs.extend(modules.files(&pieces));
    Ported { outputs, causes: report(cx, pieces.failures, pieces.remarks, diagnostics) }
}

fn file_name(sources: &Sources, file: Span) -> String {
    Path::new(&sources.file(file.start).name)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn edited(sources: &Sources, file: Span, mut edits: Vec<Edit>) -> Output {
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by(|later, earlier| later.span == earlier.span && !later.span.is_empty());
    let (mut text, mut done) = (String::new(), file.start);
    for edit in edits {
        text += &sources[Span::new(done, edit.span.start.max(done))];
        text += &edit.text;
        done = done.max(edit.span.end);
    }
    text += &sources[Span::new(done, file.end)];
    Output {
        name: file_name(sources, file),
        text: format!("{}\n", text.trim_start_matches('\n').trim_end()),
    }
}

fn report(
    cx: &Context<'_>,
    mut failures: Vec<Unsupported>,
    mut remarks: Vec<Remark>,
    diagnostics: &mut Diagnostics,
) -> Vec<(String, usize)> {
    remarks.extend(cx.program.remarks.iter().chain(&cx.analysis.remarks).cloned());
    for file in cx.sources.files().iter().filter(|file| file.encoding.is_legacy()) {
        let message = "this file is not UTF-8 and the ported one is, so its accented letters are printed as other bytes";
        remarks.push(Remark::new(Span::new(file.span.start, file.span.start), message));
    }
    failures.sort_by_key(|failure| failure.span);
    failures.dedup();
    remarks.sort_by_key(|remark| remark.span);
    remarks.dedup();
    let mut counts = BTreeMap::new();
    failures.iter().for_each(|it| *counts.entry(it.message.clone()).or_insert(0) += 1);
    let mut causes = Vec::from_iter(counts);
    causes.sort_by_key(|cause| std::cmp::Reverse(cause.1));
    diagnostics.extend(
        failures.into_iter().map(|it| Diagnostic::error(it.message).at(it.span).help(it.hint)),
    );
    diagnostics.extend(
        remarks.into_iter().map(|it| Diagnostic::warning(Lint::Other, it.message).at(it.span)),
    );
    causes
}
