//! Writes what the rules that a grammar has in shorthand do, beyond the action of a plain rule.

use shared::emit;
use shared::output::Writer;
use syntax::yacc::Builtin;

use super::Setting;
use crate::emit::{Context, results};
use crate::semantics::{Action, Inlined};
use grammar::model::RuleId;

/// Runs the inlined rules, each in a block with its own `$$` and `@$`, and keeps what they give.
pub fn inlined(out: &mut Writer, cx: &Context, id: RuleId, host: &Action, setting: Setting) {
    for (at, Inlined { action, range, ty, is_located }) in host.inlined.iter().enumerate() {
        if *is_located {
            let end = match host.frame.len() - range.end {
                0 => String::new(),
                after => format!("[.._yy_end - {after}]"),
            };
            emit!(out, "let mut _yy_at{at} = yy::cover(&yy_locations{end}, {});", range.len());
        }
        let types = &cx.semantics.types;
        let binding = ty.map(|ty| format!("let mut _yy_in{at}: {} = ", types.all[ty].text));
        let value = ty.map(|ty| results::of_action(types, action, ty));
        if !action.has_code() {
            let line = binding.zip(value).map(|(binding, value)| format!("{binding}{value};"));
            line.iter().for_each(|line| out.line_for(action.end, line));
            continue;
        }
        emit!(out, "{}{{", binding.as_deref().unwrap_or_default());
        super::run(out, cx, (id, Some(at)), action, setting);
        match value {
            Some(value) => out.line_for(action.end, &value),
            None if action.has_result() => out.line_for(action.end, "let _yy_unread = _yyval;"),
            None => {}
        }
        out.line(if binding.is_some() { "};" } else { "}" });
    }
}

/// An `X*` starts at its first item, and not where the empty list was made: after the token before.
pub fn locate_list(out: &mut Writer, cx: &Context, id: RuleId) {
    let rule = &cx.grammar.rules[id];
    if cx.has.locations
        && cx.grammar.builtin(rule.head) == Some(Builtin::List)
        && rule.body.len() > 1
    {
        let list = format!("yy_locations[_yy_end - {}]", rule.body.len());
        let first = format!("yy_locations[_yy_end - {}]", rule.body.len() - 1);
        emit!(out, "if {list} == {list}.after() {{\n_yyloc = {first}.to(_yyloc);\n}}");
    }
}
