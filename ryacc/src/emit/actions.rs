//! Writes what a reduction does with values: takes them off their stacks, runs the action with its
//! `$n` and classic words turned into Rust, and stacks the result.

use shared::output::Writer;
use shared::{Diagnostic, Diagnostics, Span, emit};
use syntax::code::references::{Reference, Referent};
use syntax::code::summary::{Name, Role, Runs};
use syntax::code::words::Classic;
use syntax::code::{Edit, Meaning, Rewrite, Summary};
use syntax::yacc::vocabulary::ErrorHook;

use super::values::{DEFAULT, stack};
use super::{Parser, results};
use crate::semantics::{Action, Outcome, Place, TypeId, Use};
use grammar::model::RuleId;

/// Where the code stands, which decides how it leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// In `yyparse` itself.
    Inline,
    /// In a closure that returns an `Option<Exit>`.
    Apart,
}

impl Setting {
    fn trouble(self, kind: &str) -> String {
        match self {
            Setting::Inline => format!("break 'yy_step yy_parser::Trouble::{kind}"),
            Setting::Apart => {
                format!("return Some(yy_parser::Exit::Trouble(yy_parser::Trouble::{kind}))")
            }
        }
    }

    fn finish(self, result: &str) -> String {
        match self {
            Setting::Inline => format!("return {result}"),
            Setting::Apart => format!("return Some(yy_parser::Exit::Return({result}))"),
        }
    }
}

/// Statements that report the `SyntaxError` in `yy_error`, and keep it as the last one.
pub fn report(parser: &Parser) -> String {
    format!(
        "{}; yy.last_error = Some(yy_error);",
        ErrorHook::call(parser.semantics.error_hook.as_ref(), "yy_error")
    )
}

/// The classic words that mean the same in any action.
fn meaning(parser: &Parser, setting: Setting, classic: Classic) -> Option<Meaning> {
    let (value, command) = (|rust: &str| Meaning::Value(rust.into()), Meaning::Command);
    Some(match classic {
        Classic::Text => value(TEXT),
        Classic::Str => value(&format!("(&*{TEXT}.to_str())")),
        Classic::Length => value("yylexer.text().len()"),
        Classic::Line => value("yylexer.lineno()"),
        Classic::Location => value("yylexer.location()"),
        Classic::Errors => value("yy.errors"),
        Classic::Lookahead => value("yy_parser::TOKEN.get(yy_symbol).copied()"),
        Classic::NoLookahead => value("::std::option::Option::<Token>::None"),
        Classic::Debug => value("yy_debug"),
        Classic::Errok => command("yy.quiet = 0".into()),
        Classic::Clearin => command("yy_symbol = yy_parser::NONE".into()),
        Classic::Recovering => command("(yy.quiet > 0)".into()),
        Classic::Abort => command(setting.finish("Err(ParseError::Aborted)")),
        Classic::NoMemory => command(setting.trouble("TooDeep")),
        Classic::Error => command(format!("{{ yy.errors += 1; {} }}", setting.trouble("Raised"))),
        Classic::Report => Meaning::Call(
            "{ let yy_error = SyntaxError::new(&(".into(),
            format!(")).yy_at(&yylexer); {} }}", report(parser)),
        ),
        _ => return None,
    })
}

const TEXT: &str = "yy_parser::Text::from(yylexer.text())";

/// Whether the action can leave `yyparse` by Rust's own means, which a closure would catch.
pub fn needs_inline(action: &Action) -> bool {
    action.summary.may_return()
}

/// The statements for a rule without an action; often none.
pub fn without_action(parser: &Parser, id: RuleId) -> Vec<String> {
    let (rule, stored) = (&parser.grammar.rules[id], &parser.values.stored);
    let keeps_first = rule.body.first().is_some_and(|&first| stored[first] == stored[rule.head]);
    let made = stored[rule.head].filter(|_| !keeps_first);
    let may_pass = made.is_some() && parser.semantics.passes_first(parser.grammar, id);
    let values = rule.body.iter().enumerate().skip(usize::from(keeps_first)).rev();
    let pop = |(at, &symbol): (usize, _)| {
        let values = stack(stored[symbol]?);
        Some(match may_pass && at == 0 {
            true => format!("let yy1 = yy_parser::pop(&mut {values});"),
            false => format!("{values}.pop();"),
        })
    };
    let push = |ty| format!("{}.push({});", stack(ty), result(parser, id, ty));
    values.filter_map(pop).chain(made.map(push)).collect()
}

/// The expression for the value of a rule whose head has the type `ty`.
pub fn result(parser: &Parser, id: RuleId, ty: TypeId) -> String {
    results::value(parser.grammar, parser.semantics, id, ty)
}

pub fn emit(out: &mut Writer, parser: &Parser, id: RuleId, action: &Action, setting: Setting) {
    let (rule, stored, types) =
        (&parser.grammar.rules[id], &parser.values.stored, &parser.semantics.types);
    if action.is_mid_rule {
        borrow_frame(out, parser, action);
    } else {
        for (at, &symbol) in action.frame.iter().enumerate().rev() {
            if let Some(ty) = stored[symbol] {
                emit!(
                    out,
                    "#[allow(unused_mut, unused_variables)] let mut yy{} = yy_parser::pop(&mut {});",
                    at + 1,
                    stack(ty)
                );
            }
        }
    }
    if let Some((used, ty)) = action.result().and_then(|used| Some((used, used.ty?))) {
        out.line_for(
            used.span,
            &format!("#[allow(unused_mut)] let mut yyval: {};", types.all[ty].text),
        );
    }

    let mut rewrite = Rewrite::new(parser.sources, &action.summary);
    action.uses.iter().for_each(|used| rewrite.replace(used.span, place(action, used)));
    let accepted = |name: &Name| accepted(parser, id, name);
    let (open, close) = enclosure(&action.summary);
    out.code(
        &open,
        action.code,
        &with_words(parser, &action.summary, rewrite, setting, accepted),
        close,
    );

    let end = Span::new(action.code.end - 1, action.code.end);
    match stored[rule.head] {
        Some(ty) => out.line_for(end, &format!("{}.push({});", stack(ty), result(parser, id, ty))),
        None if action.has_result() => out.line_for(end, "let _yy_unread = yyval;"),
        None => {}
    }
}

/// What goes before and after the block of an action.
///
/// A label makes rustc refuse a `break` or `continue` that would reach the parser's own loop, which
/// for one in a macro only rustc can tell. A tuple around a block that ends in a value moves the
/// error out of the block, where rustc would advise a `break`.
pub fn enclosure(action: &Summary) -> (String, &'static str) {
    let label = if action.macros.is_empty() { "" } else { "'_yy_action: " };
    let (open, close) = if action.tail.is_some() { ("let _: () = (", ",).0;") } else { ("", "") };
    (format!("{open}{label}"), close)
}

/// The edits for a `%initial-action`, where `location` is what `@$` stands for.
pub fn initial(
    parser: &Parser,
    action: &Summary,
    location: &str,
    diagnostics: &mut Diagnostics,
) -> Vec<Edit> {
    let mut rewrite = Rewrite::new(parser.sources, action);
    own_references(parser, &action.references, ("yylval", location), &mut rewrite, diagnostics);
    with_words(parser, action, rewrite, Setting::Inline, |_| DEFAULT.to_owned())
}

/// For code outside rules, where only `$$` and `@$` mean something. A tag picks a field of `yylval`.
pub fn own_references(
    parser: &Parser,
    references: &[Reference],
    (value, location): (&str, &str),
    rewrite: &mut Rewrite,
    diagnostics: &mut Diagnostics,
) {
    for reference in references {
        if reference.referent != Referent::Result {
            let error = Diagnostic::error("outside a rule there are only `$$` and `@$`");
            diagnostics.push(error.at(reference.span));
        }
        rewrite.replace(
            reference.span,
            match reference.tag.filter(|_| value.ends_with("yylval")) {
                _ if reference.location => location.to_owned(),
                Some(tag) => format!("{value}.{}", &parser.sources[tag]),
                None => value.to_owned(),
            },
        );
    }
}

/// Whether any of the grammar's code assigns `yychar`.
pub fn gives_lookahead(parser: &Parser) -> bool {
    parser.semantics.summaries().any(|action| action.assigns(Classic::Lookahead))
}

/// Adds the classic words to `rewrite`. `accepted` gives the value that a `YYACCEPT` returns.
fn with_words(
    parser: &Parser,
    action: &Summary,
    mut rewrite: Rewrite,
    setting: Setting,
    accepted: impl Fn(&Name) -> String,
) -> Vec<Edit> {
    for name in action.uses(Classic::Lookahead) {
        // It takes a `Token`, or an `Option` of one.
        if let Role::Assigned { value, .. } = name.role {
            let open = "(yy_given, yy_symbol) = (true, ::std::option::Option::<Token>::from(";
            rewrite.around(
                name.span.to(value),
                value,
                open,
                ").map_or(yy_parser::NONE, yy_parser::symbol))",
            );
        }
    }
    rewrite.bind_text(TEXT);
    rewrite.words(|classic, name| match classic {
        Classic::Accept => {
            Some(Meaning::Command(setting.finish(&format!("Ok({})", accepted(name)))))
        }
        _ => meaning(parser, setting, classic),
    });
    rewrite.finish()
}

/// A mid-rule action works on values that stay on their stacks.
fn borrow_frame(out: &mut Writer, parser: &Parser, action: &Action) {
    for ty in parser.values.stacks().into_iter().filter(|&ty| {
        action.uses.iter().any(|used| used.ty == Some(ty) && used.place != Place::Result)
    }) {
        let own = (0..action.frame.len())
            .filter(|&at| parser.values.stored[action.frame[at]] == Some(ty));
        let names: String = own.map(|at| format!(", yy{}", at + 1)).collect();
        emit!(
            out,
            "#[allow(unused_variables)] let [yy_below_{ty} @ ..{names}] = &mut {}[..] else {{ yy_parser::out_of_step() }};",
            stack(ty)
        );
    }
}

/// The expression for one `$` or `@`. The rule's states are already off the stack.
fn place(action: &Action, used: &Use) -> String {
    let length = action.frame.len();
    match (used.place, used.ty) {
        (Place::Result, _) => if used.location { "yyloc" } else { "yyval" }.to_owned(),
        (Place::Body(at), _) if used.location => format!("yy_locations[yy_end - {}]", length - at),
        (Place::Below(below), _) if used.location => {
            format!("yy_locations[yy_end.saturating_sub({})]", length + below + 1)
        }
        (Place::Body(at), _) if action.is_mid_rule => format!("(*yy{})", at + 1),
        (Place::Body(at), _) => format!("yy{}", at + 1),
        (Place::Below(_), None) => "()".to_owned(),
        (Place::Below(below), Some(ty)) => {
            let (values, own) = if action.is_mid_rule {
                (format!("yy_below_{ty}"), length)
            } else {
                (stack(ty), 0)
            };
            let skipped = format!(
                "yy_parser::count_above(&yy.stack[..yy_depth - {own}], &yy_parser::STACK_OF, {below}, {})",
                ty.0 + 1
            );
            format!(
                "(*yy_parser::from_top(&mut {values}[..], {}))",
                if below == 0 { "0" } else { &skipped }
            )
        }
    }
}

/// What the `YYACCEPT` at `name` returns: the start symbol's value if the rule has it at hand, and
/// else the default.
pub fn accepted(parser: &Parser, id: RuleId, name: &Name) -> String {
    let start = parser.grammar.start();
    let is_at_hand = match parser.semantics.outcome(parser.grammar, id) {
        Outcome::Assigned => name.has_result == Runs::Always,
        outcome => outcome != Outcome::Default,
    };
    let ty = parser.values.stored[start]
        .filter(|_| is_at_hand && parser.grammar.rules[id].head == start);
    ty.map_or(DEFAULT.to_owned(), |ty| result(parser, id, ty))
}
