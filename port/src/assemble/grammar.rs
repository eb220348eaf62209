//! The changes to the `.y`.

use shared::Span;
use syntax::code::Edit;
use syntax::yacc::{Declaration, DeclarationKind, ParamScope, Role, Spec, Word};

use super::PARAM;
use super::layout::{self, Sections};
use super::modules::Modules;
use super::pieces::Pieces;
use crate::hir::{Expr, Kind, StmtKind, Type, Var};
use crate::lower::{self, Context};
use crate::normalize::Tags;
use crate::problem::{Remark, Unsupported};
use crate::rust::indent;

pub fn edits(
    cx: &Context<'_>,
    spec: &Spec,
    tags: &Tags,
    modules: &Modules,
    pieces: &mut Pieces,
) -> Vec<Edit> {
    let (mut edits, mut untranslated) = (Vec::new(), Vec::new());
    for declaration in &spec.declarations {
        edits.extend(declaration_edits(cx, declaration, tags, pieces, &mut untranslated));
    }
    let code = |it: &Declaration| match &it.kind {
        DeclarationKind::Code { body, .. } => Some((it.span, *body)),
        _ => None,
    };
    let blocks: Vec<(Span, Span)> = spec.declarations.iter().filter_map(code).collect();
    let sections = Sections {
        file: spec.file,
        prologues: blocks.iter().map(|it| it.1).collect(),
        epilogue: spec.epilogue,
    };
    let top = |own: &[String]| {
        layout::paragraphs(&[
            &modules.declarations(),
            own,
            &pieces.lines(|it| sections.is_homeless(it)),
            &untranslated,
            &pieces.shared,
        ])
    };
    if blocks.is_empty() {
        edits.push(Edit::insert(spec.file.start, layout::prologue(&top(&[])) + "\n"));
    }
    for (index, (whole, body)) in blocks.iter().enumerate() {
        let own = pieces.lines(|it| Sections::holds(*body, it));
        let code = if index == 0 { top(&own) } else { own.join("\n") };
        edits.push(layout::replace_lines(cx.sources, *whole, layout::prologue(&code)));
    }
    edits.push(additions(cx, spec, tags));
    for action in spec.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| it.actions())
    {
        edits.push(Edit::replace(
            action.code,
            layout::action(cx.sources, action.code, pieces.action(action.code)),
        ));
        edits.extend(action.tag.iter().map(|tag| retag(cx, tag, tags)));
    }
    let code = layout::paragraphs(&[
        &pieces.lines(|it| sections.is_in_epilogue(it)),
        pieces.lexer.as_slice(),
        modules.main().as_slice(),
    ]);
    edits.push(layout::epilogue(cx.sources, spec.file, spec.epilogue, &code));
    edits
}

fn has_tags(cx: &Context<'_>) -> bool {
    cx.program.value_union().is_some()
}

fn retag(cx: &Context<'_>, tag: &Word, tags: &Tags) -> Edit {
    let text = cx.sources.text();
    let start = text.as_bytes()[..=tag.span.start]
        .iter()
        .rposition(|&byte| byte == b'<')
        .unwrap_or(tag.span.start);
    let whole = Span::new(
        start,
        text.as_bytes()[tag.span.end - 1..]
            .iter()
            .position(|&byte| byte == b'>')
            .map_or(tag.span.end, |at| tag.span.end + at),
    );
    match tags.member(&tag.text).filter(|_| has_tags(cx)) {
        Some(member) => Edit::replace(whole, format!("<{}>", cx.names.vars[*member])),
        None => Edit::replace(
            whole,
            if text[whole.end..].starts_with(char::is_whitespace) { "" } else { " " },
        ),
    }
}

fn declaration_edits(
    cx: &Context<'_>,
    it: &Declaration,
    tags: &Tags,
    pieces: &mut Pieces,
    untranslated: &mut Vec<String>,
) -> Vec<Edit> {
    let removed = vec![layout::replace_lines(cx.sources, it.span, String::new())];
    let mut refuse = |what: &str, hint| {
        let failure =
            Unsupported { span: it.span, message: format!("{what} has no translation"), hint };
        untranslated.extend(pieces.untranslated(cx, failure, it.span));
    };
    match &it.kind {
        DeclarationKind::Union { body } => {
            return union(cx, it.span, *body).map_or(removed, |edit| vec![edit]);
        }
        DeclarationKind::Symbols { role: Role::Type, .. } if !has_tags(cx) => {}
        DeclarationKind::Symbols { entries, .. } => {
            return entries
                .iter()
                .filter_map(|it| it.tag.as_ref())
                .map(|tag| retag(cx, tag, tags))
                .collect();
        }
        DeclarationKind::Define { name, .. }
            if matches!(&*name.text, "api.value.type" | "api.prefix") => {}
        DeclarationKind::Define { name, value }
            if name.text == "api.pure" && value.as_ref().is_none_or(|it| it.text != "false") =>
        {
            refuse(
                "a pure parser's interface",
                "every ryacc parser is pure: pass your own state with `%param`",
            );
        }
        DeclarationKind::Param { scope: ParamScope::Parser, .. } => {}
        DeclarationKind::Param { .. } => refuse(
            "a C parameter of the scanner",
            "add it to the state, or write it as a Rust `%param`",
        ),
        DeclarationKind::InitialAction { .. } => {
            refuse("`%initial-action`", "do it before calling `yyparse`")
        }
        // bison's parser traces only once `yydebug` is set, and ryacc's always.
        DeclarationKind::Define { name, .. } if name.text == "parse.trace" && !sets_yydebug(cx) => {
        }
        DeclarationKind::Printer { .. } => {}
        DeclarationKind::Destructor { body, .. } if cx.sources[*body].contains("print") => {
            refuse(
                "a `%destructor` that prints",
                "Rust drops values by itself; implement `Drop` to see it happen",
            );
        }
        DeclarationKind::Destructor { .. } => pieces
            .remarks
            .push(Remark::new(it.span, "Rust drops values by itself, so this is left out")),
        _ => return Vec::new(),
    }
    removed
}

fn union(cx: &Context<'_>, whole: Span, body: Span) -> Option<Edit> {
    let members = &cx.program.records[cx.program.value_union()?].members;
    let own = members.iter().filter(|member| body.contains(cx.program.vars[**member].span.start));
    let lines: Vec<String> = own.flat_map(|member| lower::union_member(cx, *member)).collect();
    let text = match cx.sources[body].contains('\n') || lines.iter().any(|line| line.contains("//"))
    {
        true => format!("%union {{\n{}\n}}", indent(&lines, "    ").join("\n")),
        false => format!("%union {{ {} }}", lines.join(" ").trim_end_matches(',')),
    };
    Some(Edit::replace(whole, text))
}

/// The declarations that the C did without, after the last of the others.
fn additions(cx: &Context<'_>, spec: &Spec, tags: &Tags) -> Edit {
    let mut lines: Vec<String> = tags
        .added
        .iter()
        .map(|(symbol, member)| format!("%type <{}> {symbol}", cx.names.vars[*member]))
        .collect();
    if let Some(yylval) =
        cx.program.yylval.filter(|it| !has_tags(cx) && cx.program.vars[*it].ty != Type::INT)
    {
        lines.push(format!("%define api.value.type {{{}}}", cx.slot_type(yylval)));
    }
    lines.extend(cx.has_param().then(|| PARAM.into()));
    let first_rule = spec.rules.first().map_or(spec.file.end, |rule| rule.head.span.start);
    let last = spec
        .declarations
        .iter()
        .map(|it| it.span.end)
        .filter(|end| *end <= first_rule)
        .max()
        .unwrap_or(spec.file.start);
    let between = &cx.sources[Span::new(last, first_rule)];
    let mark = between.find("\n%%").map(|at| at + 1).or(between.find("%%")).unwrap_or(0);
    let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
    let gap = if between[..mark].ends_with("\n\n") && !text.is_empty() { "\n" } else { "" };
    Edit::insert(last + mark, text + gap)
}

fn sets_yydebug(cx: &Context<'_>) -> bool {
    let program = cx.program;
    let is_on =
        |var: &Var, value: &Expr| var.name == "yydebug" && program.constant(value) != Some(0);
    let main = program
        .function("main")
        .iter()
        .flat_map(|main| &program.funcs[*main].body)
        .collect::<Vec<_>>();
    program.vars.iter().any(|var| var.init.as_ref().is_some_and(|value| is_on(var, value)))
        || main.iter().any(|stmt| {
            matches!(&stmt.kind, StmtKind::Expr(Expr { kind: Kind::Assign, args, .. })
            if args[0].slot().is_some_and(|slot| is_on(&program.vars[slot], &args[1])))
        })
}
