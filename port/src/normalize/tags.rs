//! In C every semantic value is the whole `%union`, whatever the tags say; in Rust it has its tag's
//! type alone. This pass makes the tags say what the actions do.

use std::collections::{BTreeMap, BTreeSet};

use shared::Span;

use super::records::replace_member;
use crate::c::unit::{Action, Chain, Project, SectionKind, Symbol};
use crate::hir::{
    Expr, Func, Kind, Program, RecordId, Role, Stmt, StmtKind, Type, VarId, expressions,
    rewrite_expressions, statements,
};
use crate::problem::{Remark, Unsupported};

/// How the grammar's declarations change.
#[derive(Debug, Default)]
pub struct Tags {
    /// The member that each tag now means. Members of one type that a value passes between are one.
    pub members: BTreeMap<String, VarId>,
    /// The symbols that had no tag and need one.
    pub added: BTreeMap<String, VarId>,
    /// Set when a symbol has values of several types. There are then no tags: each value is this
    /// struct.
    pub whole: Option<RecordId>,
}

impl Tags {
    /// The member that a tag such as `number` or `pair.left` is, or is a part of.
    pub fn member(&self, tag: &str) -> Option<&VarId> {
        self.members.get(tag.split('.').next()?)
    }

    fn declared(&self, symbol: &Symbol) -> Option<VarId> {
        self.member(symbol.tag.as_ref()?).copied()
    }

    /// Whether `yylval` has this member.
    pub fn is_carried(&self, member: VarId, project: &Project) -> bool {
        let carried = |(name, tag): (&String, &Option<String>)| {
            tag.as_ref().map_or(self.added.get(name), |tag| self.member(tag)) == Some(&member)
        };
        self.whole.is_some() || project.tokens.iter().any(carried)
    }
}

/// The members through which each symbol's value is used.
type Uses = BTreeMap<String, BTreeSet<VarId>>;

/// Needs the scanner's assignments to name their members, since that is how it learns what each
/// token carries. Without a `%union` it does nothing.
///
/// Afterwards either each symbol's value is used through one member, which the result gives as its
/// tag, or every value is the whole struct. A token whose value is set as one type and read as
/// another has been reported.
pub fn settle(program: &mut Program, project: &Project) -> Tags {
    let mut tags = Tags::default();
    let Some(union) = program.value_union() else { return tags };
    tags.members = program.records[union]
        .members
        .iter()
        .map(|it| (program.vars[*it].name.clone(), *it))
        .collect();
    let uses = loop {
        let uses = uses(program, project, &tags);
        let Some((old, new)) = same_typed_pair(program, &uses) else { break uses };
        replace_member(program, old, new);
        tags.members.values_mut().filter(|member| **member == old).for_each(|member| *member = new);
    };
    report_reinterpretations(program, project, &tags, &uses);
    if uses.values().any(|members| members.len() > 1) {
        make_whole(program, project, union);
        tags.whole = Some(union);
    } else {
        let symbols = symbols(project);
        let is_untagged = |key: &String| {
            symbols.iter().any(|it| it.key.as_ref() == Some(key) && it.tag.is_none())
        };
        tags.added = uses
            .iter()
            .filter(|(key, _)| is_untagged(key))
            .filter_map(|(key, it)| Some((key.clone(), *it.first()?)))
            .collect();
        spell_values(program, project, &tags);
    }
    tags
}

fn symbols(project: &Project) -> Vec<&Symbol> {
    let mut all: Vec<&Symbol> =
        project.chains.iter().flat_map(|chain| [&chain.head, &chain.first]).collect();
    for section in project.units.iter().flat_map(|unit| &unit.sections) {
        if let SectionKind::Action(Action::Parser { result, values, .. }) = &section.kind {
            all.extend(values.iter().chain([result]));
        }
    }
    all
}

pub fn symbol_of<'a>(action: &'a Action, name: &str) -> Option<&'a Symbol> {
    let Action::Parser { result, values, .. } = action else { return None };
    if name == "$$" {
        Some(result)
    } else {
        values.get(name[1..].parse::<usize>().ok()?.checked_sub(1)?)
    }
}

/// Whether every way through `body` sets `$$`, or gives up the rule.
fn sets_result(body: &[Stmt]) -> bool {
    let is_result = |expr: &Expr| matches!(&expr.kind, Kind::Value { name, .. } if name == "$$");
    let sets =
        |expr: &Expr| expr.any(&|it| it.written().iter().any(|place| is_result(place.root())));
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::Expr(expr) => sets(expr) || expr.is_library(&["YYERROR", "YYABORT", "exit"]),
        StmtKind::Block(body) => sets_result(body),
        StmtKind::If(_, then, otherwise) => sets_result(then) && sets_result(otherwise),
        _ => false,
    })
}

/// The symbols whose `$n` is the operand that `value_in` finds in some expression.
pub fn direct_reads(
    program: &Program,
    project: &Project,
    value_in: &dyn Fn(&Expr) -> Option<&Expr>,
) -> BTreeSet<String> {
    let mut read = BTreeSet::new();
    for func in program.funcs.iter() {
        let Some(action) = project.action(func.span) else { continue };
        for value in expressions(&func.body).into_iter().filter_map(value_in) {
            if let Kind::Value { name, .. } = &value.kind
                && name != "$$"
            {
                read.extend(symbol_of(action, name).and_then(|it| it.key.clone()));
            }
        }
    }
    read
}

/// Warns of empty rules that set no value although one is read. It changes no code, and needs `$$`
/// and `$n` as they were written, which [`settle`] respells.
pub fn report_unset_values(program: &mut Program, project: &Project) {
    let read = direct_reads(program, project, &|it| Some(it));
    let mentions_result = |span| {
        let action = program.funcs.iter().filter(|func| func.span == span);
        action
            .flat_map(|func| expressions(&func.body))
            .any(|expr| matches!(&expr.kind, Kind::Value { name, .. } if name == "$$"))
    };
    let message = "this empty rule sets no `$$`, so in C its value is left over from another; in Rust it is zero or empty";
    let unset = project.empty_rules.iter().filter(|rule| {
        rule.head.key.as_ref().is_some_and(|key| read.contains(key))
            && !rule.action.is_some_and(mentions_result)
    });
    let remarks: Vec<Remark> = unset.map(|rule| Remark::new(rule.span, message)).collect();
    program.remarks.extend(remarks);
}

/// The rules through which the first symbol's value may pass.
pub fn open_chains<'a>(program: &Program, project: &'a Project) -> Vec<&'a Chain> {
    let is_closed =
        |span| program.funcs.iter().any(|func| func.span == span && sets_result(&func.body));
    project.chains.iter().filter(|chain| !chain.action.is_some_and(is_closed)).collect()
}

fn uses(program: &Program, project: &Project, tags: &Tags) -> Uses {
    let mut uses = Uses::new();
    for func in program.funcs.iter() {
        let Some(action) = project.action(func.span) else { continue };
        for expr in expressions(&func.body) {
            if let Kind::Value { name, slot } = &expr.kind
                && let Some(symbol @ Symbol { key: Some(key), .. }) = symbol_of(action, name)
            {
                uses.entry(key.clone())
                    .or_default()
                    .extend([*slot].into_iter().chain(tags.declared(symbol)));
            }
        }
    }
    let (chains, mut grew) = (open_chains(program, project), true);
    while std::mem::take(&mut grew) {
        for chain in &chains {
            let (Some(head), Some(first)) = (&chain.head.key, &chain.first.key) else { continue };
            let declared = tags.declared(&chain.first);
            let fits = |member: &VarId| {
                declared.is_none_or(|it| program.vars[it].ty == program.vars[*member].ty)
            };
            // An action that does not always set `$$` says little about what its first token
            // carries.
            let wanted: Vec<VarId> =
                uses.get(head).into_iter().flatten().copied().filter(fits).collect();
            if !wanted.is_empty() && (declared.is_some() || carries_value(program, project, first))
            {
                let known = uses.entry(first.clone()).or_default();
                wanted.into_iter().chain(declared).for_each(|member| grew |= known.insert(member));
            }
        }
    }
    uses
}

/// Each token that a scanner's action returns, with the members of `yylval` that the action sets.
fn scanned(program: &Program) -> Vec<(&Expr, Vec<VarId>)> {
    let is_yylval = |expr: &Expr| expr.slot() == program.yylval;
    let mut found = Vec::new();
    for func in program.funcs.iter().filter(|func| func.returns_tokens()) {
        let members =
            expressions(&func.body).into_iter().filter(|it| it.args.first().is_some_and(is_yylval));
        let members: Vec<VarId> = members.filter_map(Expr::slot).collect();
        for stmt in statements(&func.body) {
            if let StmtKind::Return(Some(token)) = &stmt.kind {
                found.push((token, members.clone()));
            }
        }
    }
    found
}

/// Whether a symbol without a tag can have a value.
fn carries_value(program: &Program, project: &Project, key: &str) -> bool {
    if !project.tokens.contains_key(key) {
        return !key.starts_with(['\'', '"']) && key != "error";
    }
    scanned(program)
        .iter()
        .any(|(token, members)| token.kind == Kind::Token(key.into()) && !members.is_empty())
}

/// The tokens whose value is used through a member that the scanner does not set, with one that it
/// does.
fn mismatches(program: &Program, uses: &Uses) -> Vec<(Span, VarId, VarId)> {
    let mismatch = |(token, set): (&Expr, Vec<VarId>)| {
        let Kind::Token(name) = &token.kind else { return None };
        let used = uses.get(name).filter(|used| !set.iter().any(|member| used.contains(member)))?;
        Some((token.span, *set.first()?, *used.first()?))
    };
    scanned(program).into_iter().filter_map(mismatch).collect()
}

/// Where a scanner's action replaces the member that the grammar reads by setting another: the
/// place, the member set, and the one read.
fn overwrites(program: &Program, uses: &Uses) -> Vec<(Span, VarId, VarId)> {
    let assigned = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Expr(expr) if expr.kind == Kind::Assign => {
            let place = &expr.args[0];
            place
                .slot()
                .filter(|_| place.args.first().is_some_and(|it| it.slot() == program.yylval))
        }
        _ => None,
    };
    let overwrite = |func: &Func| {
        let all = statements(&func.body);
        let returned = |stmt: &&Stmt| matches!(stmt.kind, StmtKind::Return(_));
        let is_straight = !all.iter().any(|stmt| matches!(stmt.kind, StmtKind::If(..)));
        let StmtKind::Return(Some(token)) = &all.iter().copied().find(returned)?.kind else {
            return None;
        };
        let Kind::Token(name) = &token.kind else { return None };
        let set: Vec<VarId> = all.iter().copied().filter_map(assigned).collect();
        let (last, used) = (*set.last()?, uses.get(name).filter(|_| is_straight)?);
        let lost = set.iter().find(|member| **member != last && used.contains(member))?;
        Some((token.span, last, *lost))
    };
    program.funcs.iter().filter(|func| func.is_scanner_action()).filter_map(overwrite).collect()
}

/// The mismatches of both kinds.
fn misreadings(program: &Program, uses: &Uses) -> Vec<(Span, VarId, VarId)> {
    [mismatches(program, uses), overwrites(program, uses)].concat()
}

fn same_typed_pair(program: &Program, uses: &Uses) -> Option<(VarId, VarId)> {
    let together = uses
        .values()
        .flat_map(|set| set.iter().flat_map(move |a| set.iter().map(move |b| (*a, *b))));
    let mut pairs =
        together.chain(misreadings(program, uses).into_iter().map(|(_, set, used)| (set, used)));
    pairs
        .find(|(a, b)| a != b && program.vars[*a].ty == program.vars[*b].ty)
        .map(|(a, b)| (a.max(b), a.min(b)))
}

fn report_reinterpretations(program: &mut Program, project: &Project, tags: &Tags, uses: &Uses) {
    for (span, set, used) in misreadings(program, uses) {
        let (set, used) = (&program.vars[set].name, &program.vars[used].name);
        let message = format!(
            "the scanner sets `yylval.{set}` for this token, and the grammar reads it as `{used}`"
        );
        program.failures.push(Unsupported {
            span,
            message,
            hint: "set the member that the grammar reads",
        });
    }
    for chain in project.chains.iter().filter(|chain| chain.action.is_none()) {
        if let (Some(head), Some(first)) = (tags.declared(&chain.head), tags.declared(&chain.first))
            && program.vars[head].ty != program.vars[first].ty
            && chain.head.key.as_ref().is_some_and(|key| uses.contains_key(key))
        {
            let message = "in C this rule's value is the bytes of a value of another type; in Rust it is zero or empty";
            program.remarks.push(Remark::new(chain.span, message));
        }
    }
}

fn make_whole(program: &mut Program, project: &Project, union: RecordId) {
    let Some(yylval) = program.yylval else { return };
    program.records[union].name = "Value".into();
    program.records[union].is_union = false;
    let whole = |name: &str, span| {
        Expr::leaf(Kind::Value { name: name.into(), slot: yylval }, Type::Record(union), span)
    };
    program.rewrite(&mut |expr| {
        if let Kind::Value { name, slot } = &expr.kind {
            *expr = Expr::new(
                Kind::Member(*slot),
                vec![whole(name, expr.span)],
                expr.ty.clone(),
                expr.span,
            );
        }
    });
    for func in program.funcs.iter_mut() {
        if let Role::ParserAction { result, first, .. } = &mut func.role {
            *result = Some(whole("$$", func.span));
            *first = project
                .action(func.span)
                .and_then(|action| symbol_of(action, "$1"))
                .map(|_| whole("$1", func.span));
        }
    }
}

/// Gives a value its tag where no declaration does, and each action its `$$` and `$1` under the new
/// tags.
fn spell_values(program: &mut Program, project: &Project, tags: &Tags) {
    let vars = &program.vars;
    for func in program.funcs.iter_mut() {
        let Some(action) = project.action(func.span) else { continue };
        let member = |name: &str| {
            let symbol = symbol_of(action, name)?;
            tags.declared(symbol).or(tags.added.get(symbol.key.as_ref()?).copied())
        };
        let mut tagged_result = None;
        rewrite_expressions(&mut func.body, &mut |expr| {
            if let Kind::Value { name, slot } = &mut expr.kind
                && symbol_of(action, name)
                    .is_none_or(|symbol| symbol.key.is_none() && symbol.tag.is_none())
            {
                let is_result = name == "$$";
                *name =
                    format!("$<{}>{}", shared::names::identifier(&vars[*slot].name), &name[1..]);
                tagged_result = tagged_result.take().or(is_result.then(|| expr.clone()));
            }
        });
        let value = |name: &str| {
            let slot = member(name)?;
            Some(Expr::leaf(
                Kind::Value { name: name.into(), slot },
                vars[slot].ty.clone(),
                func.span,
            ))
        };
        if let Role::ParserAction { result, first, .. } = &mut func.role {
            (*result, *first) = (tagged_result.or(value("$$")), value("$1"));
        }
    }
}
