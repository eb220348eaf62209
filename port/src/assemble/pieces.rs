//! The Rust for each item and action, and where it belongs.

use std::collections::BTreeSet;

use shared::{IdVec, Span};

use crate::c::USER_ACTION;
use crate::hir::{FuncId, Item, ItemKind, Kind, Role, Stmt, StmtKind, Trivia, Var};
use crate::lower::{self, Context, Lowered};
use crate::normalize::Tags;
use crate::problem::{Remark, Unsupported};
use crate::rust::{Printer, string};
use crate::words::Words;

pub enum Content {
    Trivia(Trivia),
    /// Items of one line stand together; longer ones stand apart.
    Code(Vec<String>),
}

pub struct Piece {
    pub content: Content,
    pub span: Span,
    /// The name that it defines.
    pub name: Option<String>,
    pub is_function: bool,
}

pub struct Pieces {
    /// In the order of the source.
    pub items: Vec<Piece>,
    /// The statements of each action, by the span of its C.
    pub actions: Vec<(Span, Vec<String>)>,
    pub user_action: Option<Vec<String>>,
    /// The state, and any type that the C names and never defines.
    pub shared: Vec<String>,
    pub lexer: Option<String>,
    pub failures: Vec<Unsupported>,
    pub remarks: Vec<Remark>,
}

pub fn quoted(cx: &Context<'_>, span: Span) -> Vec<String> {
    cx.sources[span].lines().map(|line| format!("// C: {line}").trim_end().into()).collect()
}

impl Pieces {
    pub fn of(cx: &Context<'_>, lowered: &IdVec<FuncId, Lowered>, tags: &Tags) -> Pieces {
        let (items, actions, shared, failures, remarks) = Default::default();
        let mut pieces = Pieces {
            items,
            actions,
            user_action: None,
            shared,
            lexer: super::lexer::lexer(cx),
            failures,
            remarks,
        };
        let left_out = left_out(cx, lowered);
        let kept = || lowered.enumerate().filter(|(id, _)| !left_out.contains(id));
        for (id, it) in kept() {
            pieces.failures.extend(it.failures.iter().cloned());
            pieces.remarks.extend(it.remarks.iter().cloned());
            match &cx.program.funcs[id] {
                func if func.name == USER_ACTION => pieces.user_action = Some(it.lines.clone()),
                func if func.role != Role::Function => {
                    pieces.actions.push((func.span, it.lines.clone()))
                }
                _ => {}
            }
        }
        let mentioned: Vec<Words> = lowered
            .iter()
            .map(|it| Words::of(&it.lines.get(1..).unwrap_or_default().join("\n")))
            .collect();
        let mut all = Words::of(
            &pieces.actions.iter().flat_map(|it| &it.1).cloned().collect::<Vec<_>>().join("\n"),
        );
        mentioned.iter().for_each(|words| all.extend(words));
        for item in &cx.program.items {
            pieces.item(cx, item, lowered, &left_out, &all);
        }
        pieces.items.sort_by_key(|piece| piece.span.start);
        let is_defined = |id| {
            cx.program
                .items
                .iter()
                .any(|item| matches!(item.kind, ItemKind::Record(it) if it == id))
        };
        let undefined = cx
            .program
            .records
            .enumerate()
            .filter(|(id, it)| !is_defined(*id) && it.merged_into.is_none());
        for (id, _) in undefined
            .filter(|(id, _)| Some(*id) != cx.program.value_union() || tags.whole.is_some())
        {
            pieces.shared.extend(lower::record(cx, id).into_iter().chain([String::new()]));
        }
        if kept().any(|(_, it)| it.needs.state) {
            let globals = kept().flat_map(|(_, it)| it.globals.iter().copied()).collect();
            let state = lower::state(
                cx,
                globals,
                kept().flat_map(|(_, it)| it.arenas.iter().cloned()).collect(),
            );
            pieces.shared.extend(state.lines);
            pieces.failures.extend(state.failures);
        }
        pieces
    }

    fn item(
        &mut self,
        cx: &Context<'_>,
        item: &Item,
        lowered: &IdVec<FuncId, Lowered>,
        left_out: &BTreeSet<FuncId>,
        used: &Words,
    ) {
        let (names, span) = (cx.names, item.span);
        let (lines, name) = match &item.kind {
            ItemKind::Trivia(trivia) => {
                return self.items.push(Piece {
                    content: Content::Trivia(trivia.clone()),
                    span,
                    name: None,
                    is_function: false,
                });
            }
            ItemKind::Record(id) if cx.program.records[*id].merged_into.is_some() => {
                let into =
                    std::iter::successors(Some(*id), |it| cx.program.records[*it].merged_into)
                        .last()
                        .unwrap_or(*id);
                (
                    vec![format!(
                        "// `{}` is part of `{}`, since pointers are cast between them.",
                        cx.program.records[*id].name, names.records[into]
                    )],
                    None,
                )
            }
            ItemKind::Record(id) => (lower::record(cx, *id), Some(&names.records[*id])),
            ItemKind::Const(id) => match lower::constant(cx, *id) {
                Ok(lines) => (lines, Some(&names.consts[*id])),
                Err(failure) => (self.untranslated(cx, failure, span), None),
            },
            ItemKind::Function(id) if left_out.contains(id) => {
                self.remarks.push(Remark::new(cx.program.vars[cx.program.funcs[*id].result].span, "this function is never called and has no translation, so it is left as a comment"));
                (quoted(cx, span), None)
            }
            ItemKind::Function(id) => {
                let (mut lines, name) = (lowered[*id].lines.clone(), &names.funcs[*id]);
                let is_in_root = cx
                    .project
                    .grammar
                    .or(cx.project.scanner)
                    .is_some_and(|root| root.contains(span.start));
                // `pub` also keeps rustc from warning of a function that the C did not call either.
                if !is_in_root || cx.hook(*id).is_none() && !(is_reached(cx, *id) && used.has(name))
                {
                    lines
                        .iter_mut()
                        .filter(|line| line.starts_with("fn "))
                        .for_each(|line| line.insert_str(0, "pub "));
                }
                (lines, Some(name))
            }
            ItemKind::Unsupported(failure) => (self.untranslated(cx, failure.clone(), span), None),
        };
        let is_function = matches!(item.kind, ItemKind::Function(_));
        self.items.push(Piece {
            content: Content::Code(lines),
            span,
            name: name.cloned(),
            is_function,
        });
    }

    /// What stands for C outside any function that has no translation.
    pub fn untranslated(
        &mut self,
        cx: &Context<'_>,
        failure: Unsupported,
        span: Span,
    ) -> Vec<String> {
        let todo = format!(
            "const _: fn() = || todo!({});",
            string(&failure.message.replace(['{', '}'], ""))
        );
        self.failures.push(failure);
        quoted(cx, span).into_iter().chain([todo]).collect()
    }

    pub fn action(&self, span: Span) -> &[String] {
        self.actions.iter().find(|(own, _)| *own == span).map_or(&[], |(_, lines)| lines)
    }

    /// The items for which `belongs` holds, as lines.
    pub fn lines(&self, belongs: impl Fn(&Piece) -> bool) -> Vec<String> {
        let (mut lines, mut comments_from, mut stands_apart) = (Vec::new(), 0, false);
        for piece in self.items.iter().filter(|piece| belongs(piece)) {
            let is_trailing =
                matches!(piece.content, Content::Trivia(Trivia::Comment { trailing: true, .. }));
            if !is_trailing && std::mem::take(&mut stands_apart) {
                Printer::trivia(&Trivia::BlankLine, &mut lines);
                comments_from = lines.len();
            }
            match &piece.content {
                Content::Trivia(trivia) => Printer::trivia(trivia, &mut lines),
                Content::Code(code) => {
                    stands_apart = piece.is_function || code.len() > 2;
                    if stands_apart && comments_from > 0 && !lines[comments_from - 1].is_empty() {
                        lines.insert(comments_from, String::new());
                    }
                    lines.extend(code.iter().cloned());
                }
            }
            if is_trailing || !matches!(piece.content, Content::Trivia(Trivia::Comment { .. })) {
                comments_from = lines.len();
            }
        }
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines.into_iter().skip_while(String::is_empty).collect()
    }
}

fn is_reached(cx: &Context<'_>, func: FuncId) -> bool {
    let is_root =
        |id: &FuncId| cx.hook(*id).is_some() || cx.program.funcs[*id].role != Role::Function;
    let is_in_table = |var: &Var| {
        var.init.as_ref().is_some_and(|init| init.any(&|it| it.kind == Kind::Function(func)))
    };
    is_root(&func)
        || cx
            .program
            .funcs
            .ids()
            .filter(is_root)
            .any(|root| cx.analysis.accesses.func(root).calls.contains(&func))
        || cx.program.vars.iter().any(is_in_table)
}

/// The functions that nothing calls and that would hold a `todo!`, or call one that would.
fn left_out(cx: &Context<'_>, lowered: &IdVec<FuncId, Lowered>) -> BTreeSet<FuncId> {
    // A statement that could not be read may hold the only call.
    let is_unread = |stmt: &&Stmt| matches!(stmt.kind, StmtKind::Unsupported(_));
    let fails_anyway = cx.program.funcs.enumerate().any(|(id, func)| {
        crate::hir::statements(&func.body).iter().any(is_unread) && is_reached(cx, id)
    });
    let failing: BTreeSet<FuncId> = lowered
        .enumerate()
        .filter(|(id, it)| !fails_anyway && !it.failures.is_empty() && !is_reached(cx, *id))
        .map(|(id, _)| id)
        .collect();
    lowered
        .ids()
        .filter(|id| {
            failing.contains(id) || !cx.analysis.accesses.func(*id).calls.is_disjoint(&failing)
        })
        .collect()
}
