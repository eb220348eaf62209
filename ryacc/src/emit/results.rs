//! Writes the value of a rule that does not assign `$$`, and leaves to rustc what only it can tell:
//! whether two types are one, and whether an action ever finishes.

use shared::output::{Template, Writer};
use shared::{features, paste};
use syntax::code::Summary;
use syntax::code::summary::Ending;

use super::Context;
use crate::semantics::{Action, Outcome, Place, Semantics, TypeId, Types, Value};
use grammar::model::{Grammar, RuleId};
use grammar::runtime::files::Features;

/// Each question is a method that a `Pair` has only if the answer is yes, and gets by `Deref` if not.
///
/// The answer that cannot be has a type without values. Borrow checking stops at a call that returns
/// such a type, so the other arm may use a `$1` that has been moved, or a `$$` that was never set.
const QUESTIONS: Template<Features> = Template::new(include_str!("templates/results.rs.in"));

features! {
    /// The macros that a grammar needs.
    struct Needs { first, default, done, reports }
}

const MACROS: Template<Needs> = Template::new(include_str!("templates/result_macros.rs.in"));

/// Whether rustc might find that nothing comes after an action.
pub fn may_diverge(action: &Summary) -> bool {
    action.ending > Ending::Finishes || action.calls_unknown
}

fn needs(cx: &Context) -> Needs {
    let (grammar, semantics) = (cx.grammar, cx.semantics);
    let of_rule =
        |id: RuleId| Some(value(grammar, semantics, id, cx.values.stored[grammar.rules[id].head]?));
    let inlined = semantics.actions.iter().flatten().flat_map(|action| &action.inlined);
    let inlined = inlined.filter_map(|it| Some(of_action(&semantics.types, &it.action, it.ty?)));
    let values = Vec::from_iter(grammar.own_rules().filter_map(of_rule).chain(inlined));
    Needs {
        first: values.iter().any(|value| value.starts_with("yy_first")),
        default: values.iter().any(|value| value.starts_with("yy_")),
        reports: cx.has.reports,
        done: semantics.summaries().any(may_diverge),
    }
}

/// For the start of `yyparse`.
pub fn macros(out: &mut Writer, cx: &Context) {
    paste!(out, MACROS, &needs(cx));
}

/// The expression for the value of a rule whose head has the type `ty`, once its action has run.
pub fn value(grammar: &Grammar, semantics: &Semantics, id: RuleId, ty: TypeId) -> String {
    expression(&semantics.types, semantics.actions[id].as_ref(), &semantics.value(grammar, id), ty)
}

/// The same for an action that is inlined into another.
pub fn of_action(types: &Types, action: &Action, ty: TypeId) -> String {
    expression(types, Some(action), &action.value.clone().unwrap_or_default(), ty)
}

fn expression(types: &Types, action: Option<&Action>, value: &Value, ty: TypeId) -> String {
    let head = &types.all[ty].text;
    let plain = value.expression(|place| match place {
        Place::Body(at) => format!("_yy{}", at + 1),
        Place::Inlined(at) => format!("_yy_in{at}"),
        Place::Result | Place::Below(_) => "_yyval".to_owned(),
    });
    match value.outcome {
        Outcome::FirstIfSame(first) => {
            let question = if value.would_lose { "should_be_one" } else { "are_one" };
            format!("yy_first!({question}, {plain}, {}, {head})", types.all[first].text)
        }
        Outcome::Default
            if action.is_some_and(|it| it.summary.ending > Ending::Finishes)
                && !types.has_default(ty) =>
        {
            format!("yy_default!({head})")
        }
        _ => plain,
    }
}

/// Writes the items that [`value`] needs, and those that have rustc check what the grammar has taken
/// for one type. Most grammars need neither.
pub fn items(out: &mut Writer, cx: &Context) {
    let types = &cx.semantics.types;
    if needs(cx).default {
        out.blank();
        paste!(out, QUESTIONS, &cx.has);
    }
    for claim in &types.claims {
        let [found, wanted] = claim.types.map(|ty| &types.all[ty]);
        let lifetimes =
            syntax::code::lifetimes(out.sources, [&found.parts[..], &wanted.parts].concat())
                .join(", ");
        let (found, wanted) = (&found.text, &wanted.text);
        let line = format!(
            "const _: for<{lifetimes}> fn([{found}; 0]) -> [{wanted}; 0] = |yy_same| yy_same;"
        );
        out.line_for(claim.span, &line);
    }
}
