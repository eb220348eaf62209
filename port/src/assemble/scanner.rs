//! The changes to the `.l`.

use rlex::read::Spec;
use shared::{Diagnostics, Span};
use syntax::code::{Edit, Language, Snippet};

use super::layout::{self, Sections};
use super::modules::Modules;
use super::pieces::Pieces;
use super::{PARAM, file_name};
use crate::lower::Context;
use crate::problem::{Remark, Unsupported};
use crate::specs::joined;

pub fn edits(cx: &Context<'_>, spec: &Spec, modules: &Modules, pieces: &mut Pieces) -> Vec<Edit> {
    let sources = cx.sources;
    let (mut edits, mut untranslated) = (Vec::new(), Vec::new());
    for code in
        spec.stray.iter().filter(|code| !Snippet::new(sources, code.body, Language::C).is_blank())
    {
        let failure = Unsupported {
            span: code.span,
            message: "code between rules has no translation".into(),
            hint: "move it into an action",
        };
        untranslated.extend(pieces.untranslated(cx, failure, code.span));
        edits.push(layout::replace_lines(sources, code.span, String::new()));
    }
    let blocks = joined(&spec.prologue, sources);
    let sections = Sections {
        file: spec.file,
        prologues: blocks.iter().map(|it| it.body).collect(),
        epilogue: spec.epilogue,
    };
    let is_root = cx.project.grammar.is_none();
    let (declarations, shared) =
        if is_root { (modules.declarations(), &pieces.shared[..]) } else { (Vec::new(), &[][..]) };
    let top = |own: &[String]| {
        let code = layout::paragraphs(&[
            &declarations,
            own,
            &pieces.lines(|it| sections.is_homeless(it)),
            &untranslated,
            shared,
        ]);
        [layout::prologue(&code)]
            .into_iter()
            .chain(directives(cx, pieces))
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    };
    if blocks.is_empty() {
        edits.push(Edit::insert(spec.file.start, top(&[]) + "\n"));
    }
    for (index, block) in blocks.iter().enumerate() {
        let own = pieces.lines(|it| Sections::holds(block.body, it));
        edits.push(whole_lines(
            cx,
            block.span,
            if index == 0 { top(&own) } else { layout::prologue(&own.join("\n")) },
        ));
    }
    let added = pieces.action(Span::new(spec.file.end - 1, spec.file.end - 1));
    if !added.is_empty() {
        let mark =
            sources[Span::new(spec.mark.start, spec.file.end)].lines().next().unwrap_or_default();
        edits.push(Edit::insert(
            spec.mark.start + mark.len(),
            format!("\n{}", layout::prologue(&added.join("\n"))),
        ));
    }
    for block in joined(&spec.entry, sources)
        .into_iter()
        .filter(|it| !Snippet::new(sources, it.body, Language::C).is_blank())
    {
        edits.push(whole_lines(
            cx,
            block.span,
            layout::prologue(&pieces.action(block.body).join("\n")),
        ));
    }
    edits.extend(
        spec.option_lines.iter().filter(|_| spec.options.main).map(|line| without_main(cx, *line)),
    );
    for line in spec.option_lines.iter().filter(|line| {
        sources[**line]
            .get("%option".len()..)
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    }) {
        pieces.remarks.push(Remark::new(
            *line,
            "with no space after `%option` flex ignores this line, so it is left as a comment",
        ));
        edits.push(Edit::replace(*line, format!("/* {} */", sources[*line].trim_end())));
    }
    edits.extend(spec.actions.iter().filter_map(|span| action(cx, *span, pieces.action(*span))));
    edits.extend(uncounted_newlines(cx, spec));
    let main = modules.main().filter(|_| is_root);
    let code =
        layout::paragraphs(&[&pieces.lines(|it| sections.is_in_epilogue(it)), main.as_slice()]);
    edits.push(layout::epilogue(sources, spec.file, spec.epilogue, &code));
    edits
}

/// rlex counts the newlines that the default rule takes and flex does not, so where there can be
/// any, a last rule keeps the line numbers that the C printed.
fn uncounted_newlines(cx: &Context<'_>, spec: &Spec) -> Option<Edit> {
    const RULE: &str =
        "<*>\\n { ECHO; yylineno -= 1; /* flex does not count an unmatched newline */ }\n";
    (cx.project.counts_lines && !spec.options.no_default).then_some(())?;
    let analysis = rlex::analysis::analyse(cx.sources, spec, &mut Diagnostics::new())?;
    let mark = spec.epilogue.and_then(|code| cx.sources.text()[..code.start].rfind("\n%%"));
    let end = mark.map_or(spec.file.end, |newline| newline + 1);
    analysis.automaton.gives(b'\n', spec.default_rule()).then(|| Edit::insert(end, RULE))
}

/// Replaces code that may be indented with a block that starts in the first column.
fn whole_lines(cx: &Context<'_>, span: Span, text: String) -> Edit {
    let start = cx.sources.text()[..span.start].trim_end_matches([' ', '\t']).len();
    layout::replace_lines(cx.sources, Span::new(start, cx.sources.trim(span).end.max(start)), text)
}

fn directives(cx: &Context<'_>, pieces: &Pieces) -> Vec<String> {
    let link = match cx.project.grammar {
        Some(grammar) => Some(format!("%grammar \"{}\"", file_name(cx.sources, grammar))),
        None => cx.has_param().then(|| PARAM.into()),
    };
    let user_action = pieces.user_action.as_ref().filter(|lines| !lines.is_empty());
    link.into_iter()
        .chain(user_action.map(|lines| {
            format!("%user-action {{\n{}\n}}", crate::rust::indent(lines, "    ").join("\n"))
        }))
        .collect()
}

/// The translation has a `main` of its own.
fn without_main(cx: &Context<'_>, line: Span) -> Edit {
    let words: Vec<&str> =
        cx.sources[line].split(' ').filter(|word| word.trim() != "main").collect();
    let text = words.join(" ");
    layout::replace_lines(
        cx.sources,
        line,
        if text.trim() == "%option" { String::new() } else { text },
    )
}

/// An action without braces stays so if it is still one line.
fn action(cx: &Context<'_>, span: Span, lines: &[String]) -> Option<Edit> {
    let is_bare = !cx.sources[span].starts_with('{') && !cx.sources[span].trim().contains('\n');
    let is_in_percent_braces = cx.sources.text()[..span.start].trim_end().ends_with("%{");
    let text = match lines {
        _ if is_in_percent_braces => {
            format!("\n{}\n", crate::rust::indent(lines, "    ").join("\n"))
        }
        _ if is_bare && Snippet::new(cx.sources, span, Language::C).is_blank() => return None,
        [] if is_bare => ";".into(),
        [line] if is_bare => line.clone(),
        _ => layout::action(cx.sources, span, lines),
    };
    Some(Edit::replace(span, text))
}
