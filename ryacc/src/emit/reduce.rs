//! Writes the `match` on the rule that an LR parser reduces by.

use std::collections::BTreeMap;

use shared::output::{Template, Writer, pattern};
use shared::{Id, emit, escape, paste};

use super::actions::{self, Setting};
use super::direct::Direct;
use super::values::stack;
use super::{Context, entries};
use grammar::model::{RuleId, SymbolId};
use grammar::runtime::files::Features;

const GROUP: Template<Features> = Template::new(include_str!("templates/group.rs.in"));

fn apart(out: &mut Writer, cx: &Context) {
    for group in &cx.groups {
        paste!(out, GROUP, &cx.has, rules = pattern(group), result = entries::result_type(cx);
            arms => group.iter().for_each(|&rule| arm(out, cx, &[rule], Setting::Apart)));
    }
}

/// Each arm moves the states too. A rule without an action that shortcuts pass over has none.
pub fn directly(out: &mut Writer, cx: &Context, direct: &Direct) {
    cx.held.iter().for_each(|held| held.release(out));
    out.line("match yy_rule {");
    accept(out, cx);
    for (id, rule) in cx.extended.rules.enumerate().skip(cx.grammar.starts().len()) {
        if id.index() >= cx.grammar.rules.len() {
            if direct.reduced.contains(&id) {
                emit!(out, "// A chain of rules without actions.\n{id} => {{");
                direct.goto(out, id);
                out.line("}");
            }
        } else if !cx.is_apart(id) && (direct.reduced.contains(&id) || !cx.values.is_idle(id)) {
            open_arm(out, cx, &[id]);
            let length = rule.body.len();
            match length {
                0 => out.line("if !yy.pop_none() { break 'yy_step yy::Trouble::TooDeep }"),
                1 => {}
                _ => emit!(out, "yy.pop({length});"),
            }
            if cx.has.locations {
                out.line("let _yy_end = yy_locations.len();");
                emit!(out, "let mut _yyloc = yy::cover(&yy_locations, {length});");
            }
            values(out, cx, id, Setting::Inline);
            if cx.has.locations {
                emit!(out, "yy::replace(&mut yy_locations, {length}, _yyloc);");
            }
            direct.goto(out, id);
            // A token that an action has made the lookahead is treated as just read.
            out.lines_if(
                cx.is_watched(id),
                "if yy_changed!() { yy_reads = false; continue 'yy_read }",
            );
            out.line("}");
        }
    }
    apart(out, cx);
    out.line("_ => yy::out_of_step(),");
    out.line("}");
}

/// Only the arms. The driver has moved the states already.
pub fn by_table(out: &mut Writer, cx: &Context) {
    accept(out, cx);
    let mut plain = BTreeMap::<Vec<String>, Vec<RuleId>>::new();
    for (rule, action) in cx.semantics.actions.enumerate().skip(cx.grammar.starts().len()) {
        match action {
            None => plain.entry(actions::without_action(cx, rule)).or_default().push(rule),
            Some(_) if cx.is_apart(rule) => {}
            Some(_) => arm(out, cx, &[rule], Setting::Inline),
        }
    }
    for (_, rules) in plain.iter().filter(|(lines, _)| !lines.is_empty()) {
        arm(out, cx, rules, Setting::Inline);
    }
    apart(out, cx);
}

fn accept(out: &mut Writer, cx: &Context) {
    let stored = &cx.values.stored;
    let value = entries::result(cx, |start| {
        Some(stored[start].map_or("()".to_owned(), |ty| format!("yy::pop(&mut {})", stack(ty))))
    });
    open_arm(out, cx, &[RuleId::ACCEPT]);
    stored[SymbolId::END].iter().for_each(|&ty| emit!(out, "yy::drop_top(&mut {});", stack(ty)));
    emit!(out, "return yy::accept({value}, yylexer.take_failure());");
    out.line("}");
}

fn arm(out: &mut Writer, cx: &Context, rules: &[RuleId], setting: Setting) {
    open_arm(out, cx, rules);
    values(out, cx, rules[0], setting);
    out.line("}");
}

fn open_arm(out: &mut Writer, cx: &Context, rules: &[RuleId]) {
    let others = match rules.len() - 1 {
        0 => String::new(),
        count => format!(", and {count} more whose values move alike"),
    };
    emit!(out, "// {}{others}", escape::comment(&cx.grammar.show_rule(rules[0], None)));
    emit!(out, "{} => {{", pattern(rules));
}

fn values(out: &mut Writer, cx: &Context, rule: RuleId, setting: Setting) {
    match &cx.semantics.actions[rule] {
        Some(action) => actions::emit(out, cx, rule, action, setting),
        None => (actions::without_action(cx, rule).iter())
            .for_each(|line| out.line_for(cx.grammar.rules[rule].span, line)),
    }
}
