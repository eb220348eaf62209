//! Writes what a reduction does with values: takes them off their stacks, runs the action with its
//! `$n` and classic words turned into Rust, and stacks the result.

mod shorthand;

use shared::output::Writer;
use shared::{Diagnostic, Diagnostics, Span, emit};
use syntax::code::references::{Reference, Referent};
use syntax::code::summary::{Name, Role, Runs};
use syntax::code::words::Classic;
use syntax::code::{Edit, Meaning, Rewrite, Summary};

use super::values::{DEFAULT, stack};
use super::{Context, entries, results};
use crate::semantics::{Action, Outcome, Place, TypeId, Use};
use grammar::model::RuleId;

/// Where the code stands, which decides how it leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// In `yyparse` itself.
    Inline,
    /// In a closure that `apart` runs.
    Apart,
}

impl Setting {
    fn trouble(self, kind: &str) -> String {
        match self {
            Setting::Inline => format!("break 'yy_step yy::Trouble::{kind}"),
            Setting::Apart => format!(
                "return yy::leave(yy_exit, ::std::option::Option::Some(yy::Trouble::{kind}))"
            ),
        }
    }
}

/// The classic words that mean the same in any action.
fn meaning(setting: Setting, classic: Classic) -> Option<Meaning> {
    let (value, command) = (|rust: &str| Meaning::Value(rust.into()), Meaning::Command);
    Some(match classic {
        Classic::Text => value(TEXT),
        Classic::Str => value(&format!("(&*{TEXT}.to_str())")),
        Classic::Length => value("yylexer.text().len()"),
        Classic::Line => value("yylexer.lineno()"),
        Classic::Location => value("yylexer.location()"),
        Classic::Errors => value("yy_errors.count"),
        Classic::Lookahead => value("yy::TOKEN.get(yy_symbol).copied()"),
        Classic::NoLookahead => value("::std::option::Option::<Token>::None"),
        Classic::Debug => value("_yydebug"),
        Classic::Errok => command("yy_errors.resume()".into()),
        Classic::Clearin => command("yy::clear(&mut yy_symbol)".into()),
        Classic::Recovering => command("yy_errors.is_on()".into()),
        Classic::Abort => command("return yy::abort()".into()),
        Classic::NoMemory => command(setting.trouble("TooDeep")),
        Classic::Error => command(setting.trouble("Raised")),
        Classic::Backup => Meaning::Call(
            "{ let yy_backup: (_, YYSTYPE) = (".into(),
            format!(
                "); if yy_symbol != yy::NONE {{ yyerror!(\"syntax error: cannot back up\"); {} }} \
                 (yy_symbol, yylval) = (yy::given(yy_backup.0), yy_backup.1); {} }}",
                setting.trouble("Raised"),
                setting.trouble("Backup")
            ),
        ),
        Classic::Report => Meaning::Call("yyerror!(".into(), ")".into()),
        _ => return None,
    })
}

const TEXT: &str = "yy::Text::from(yylexer.text())";

/// The statements for a rule without an action; often none.
pub fn without_action(cx: &Context, id: RuleId) -> Vec<String> {
    let (rule, stored) = (&cx.grammar.rules[id], &cx.values.stored);
    let keeps_first = rule.body.first().is_some_and(|&first| stored[first] == stored[rule.head]);
    let made = stored[rule.head].filter(|_| !keeps_first);
    let may_pass = made.is_some() && cx.semantics.passes_first(cx.grammar, id);
    let values = rule.body.iter().enumerate().skip(usize::from(keeps_first)).rev();
    let pop = |(at, &symbol): (usize, _)| {
        let values = stack(stored[symbol]?);
        Some(match may_pass && at == 0 {
            true => format!("let _yy1 = yy::pop(&mut {values});"),
            false => format!("yy::drop_top(&mut {values});"),
        })
    };
    let push = |ty| format!("{}.push({});", stack(ty), result(cx, id, ty));
    values.filter_map(pop).chain(made.map(push)).collect()
}

/// The expression for the value of a rule whose head has the type `ty`.
pub fn result(cx: &Context, id: RuleId, ty: TypeId) -> String {
    results::value(cx.grammar, cx.semantics, id, ty)
}

pub fn emit(out: &mut Writer, cx: &Context, id: RuleId, action: &Action, setting: Setting) {
    let (rule, stored) = (&cx.grammar.rules[id], &cx.values.stored);
    if action.is_predicate {
        return predicate(out, cx, id, setting);
    } else if action.is_mid_rule {
        borrow_frame(out, cx, action);
    } else {
        for (at, &symbol) in action.frame.iter().enumerate().rev() {
            if let Some(ty) = stored[symbol] {
                emit!(out, "let mut _yy{} = yy::pop(&mut {});", at + 1, stack(ty));
            }
        }
    }
    out.lines_if(cx.is_watched(id), "yy_before = ::std::option::Option::Some(yy_symbol);");
    shorthand::locate_list(out, cx, id);
    shorthand::inlined(out, cx, id, action, setting);
    if action.has_code() {
        run(out, cx, (id, None), action, setting);
    }
    match stored[rule.head] {
        Some(ty) => {
            out.line_for(action.end, &format!("{}.push({});", stack(ty), result(cx, id, ty)))
        }
        None if action.has_result() => out.line_for(action.end, "let _yy_unread = _yyval;"),
        None => {}
    }
}

/// Declares `$$`, and writes the code of the rule's own action or of the one inlined at some place.
fn run(
    out: &mut Writer,
    cx: &Context,
    (id, inlined): (RuleId, Option<usize>),
    action: &Action,
    setting: Setting,
) {
    if let Some((used, ty)) = action.result().and_then(|used| Some((used, used.ty?))) {
        out.line_for(used.span, &format!("let mut _yyval: {};", cx.semantics.types.all[ty].text));
    }
    let mut rewrite = Rewrite::new(cx.sources, &action.summary);
    if let (Some(held), None) = (&cx.held, inlined) {
        held.rewrite(cx.sources, id, &mut rewrite);
    }
    let location = inlined.map_or("_yyloc".to_owned(), |at| format!("_yy_at{at}"));
    for used in &action.uses {
        let is_own = used.location && used.place == Place::Result;
        rewrite.replace(used.span, if is_own { location.clone() } else { place(action, used) });
    }
    attempts(cx, &action.summary, &location, &mut rewrite);
    let accepted = |name: &Name| match inlined {
        Some(_) => accepted_with(cx, id, false),
        None => accepted(cx, id, name),
    };
    let edits = with_words(&action.summary, rewrite, setting, accepted);
    block(out, &action.summary, &edits);
}

/// What a reduction does in place of an action. In a replay the predicate has held already.
fn predicate(out: &mut Writer, cx: &Context, rule: RuleId, setting: Setting) {
    emit!(out, "if !yy_is_split && !yy_holds_{rule}!(&yy_glr.tokens) {{");
    let stored = cx.grammar.rules[rule].body.iter().filter_map(|&it| cx.values.stored[it]);
    stored.for_each(|ty| emit!(out, "yy::drop_top(&mut {});", stack(ty)));
    emit!(out, "{};", setting.trouble("Raised"));
    out.line("}");
    let span = cx.grammar.rules[rule].span;
    without_action(cx, rule).iter().for_each(|line| out.line_for(span, line));
}

/// Writes a predicate as an expression. Each of its `$n` is a reference in `_yyn`.
pub fn condition(out: &mut Writer, cx: &Context, action: &Action) {
    let mut rewrite = Rewrite::new(cx.sources, &action.summary);
    for used in &action.uses {
        if let Place::Body(at) = used.place {
            rewrite.replace(used.span, format!("(*_yy{})", at + 1));
        }
    }
    let edits = with_words(&action.summary, rewrite, Setting::Inline, |_| String::new());
    out.allow("unused_parens, unused_braces");
    out.code("let yy_holds: bool = ", action.summary.code, &edits, ";");
    out.line("yy_holds");
}

/// Writes the block of an action.
///
/// A label makes rustc refuse a `break` or `continue` that would reach the parser's own loop, which
/// for one in a macro only rustc can tell. A tuple around a block that ends in a value moves the
/// error out of the block, where rustc would advise a `break`.
pub fn block(out: &mut Writer, action: &Summary, edits: &[Edit]) {
    let label = if action.macros.is_empty() { "" } else { "'_yy_action: " };
    let (open, close) = if action.tail.is_some() { ("let _: () = (", ",).0;") } else { ("", ";") };
    if action.tail.is_some() && results::may_diverge(action) {
        out.allow("unreachable_code");
    }
    enclosed(out, action, edits, (&format!("{open}{label}"), close));
}

/// The same, for any code between `open` and `close`. rustc's warnings are left on for it, but for
/// the one that the parentheses around a place or a borrow would set off.
pub fn enclosed(out: &mut Writer, action: &Summary, edits: &[Edit], (open, close): (&str, &str)) {
    if edits.iter().any(|edit| ["(*", "(&", "({"].iter().any(|it| edit.text.contains(it))) {
        out.allow("unused_parens");
    }
    let end = if results::may_diverge(action) { " yy_done!();" } else { "" };
    out.code(open, action.code, edits, &format!("{close}{end}"));
}

/// Writes a `%initial-action`.
pub fn initial(out: &mut Writer, cx: &Context, action: &Summary, diagnostics: &mut Diagnostics) {
    let location = if cx.has.locations { "yy_locations[0]" } else { "(*&mut yylexer.location())" };
    let mut rewrite = Rewrite::new(cx.sources, action);
    own_references(cx, &action.references, ("yylval", location), &mut rewrite, diagnostics);
    attempts(cx, action, location, &mut rewrite);
    let edits = with_words(action, rewrite, Setting::Inline, |_| accepted_at_once(cx));
    enclosed(out, action, &edits, ("{", "};"));
}

/// For code outside rules, where only `$$` and `@$` mean something. A tag picks a field of `yylval`.
pub fn own_references(
    cx: &Context,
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
                Some(tag) => format!("{value}.{}", &cx.sources[tag]),
                None => value.to_owned(),
            },
        );
    }
}

/// With an `api.error.type`, makes each `?` fail with a `ParseError::User` at `location`.
pub fn attempts(cx: &Context, action: &Summary, location: &str, rewrite: &mut Rewrite) {
    for attempt in action.attempts.iter().filter(|_| cx.has.user) {
        let text = format!(".map_err(|yy_error| ParseError::yy_user(yy_error, {location}))?");
        rewrite.replace(Span::new(attempt.end - 1, attempt.end), text);
    }
}

/// Adds the classic words to `rewrite`. `accepted` gives the value that a `YYACCEPT` returns.
fn with_words(
    action: &Summary,
    mut rewrite: Rewrite,
    setting: Setting,
    accepted: impl Fn(&Name) -> String,
) -> Vec<Edit> {
    for name in action.uses(Classic::Lookahead) {
        // It takes a `Token`, or an `Option` of one.
        if let Role::Assigned { value, .. } = name.role {
            rewrite.around(name.span.to(value), value, "yy_symbol = yy::given(", ")");
        }
    }
    rewrite.bind_text(TEXT);
    rewrite.words(|classic, name| match classic {
        Classic::Accept => {
            Some(Meaning::Command(format!("return ::std::result::Result::Ok({})", accepted(name))))
        }
        _ => meaning(setting, classic),
    });
    rewrite.finish()
}

/// A mid-rule action works on values that stay on their stacks.
fn borrow_frame(out: &mut Writer, cx: &Context, action: &Action) {
    for ty in cx.values.stacks().into_iter().filter(|&ty| {
        action.uses.iter().any(|used| used.ty == Some(ty) && used.place != Place::Result)
    }) {
        let own =
            (0..action.frame.len()).filter(|&at| cx.values.stored[action.frame[at]] == Some(ty));
        let names: String = own.map(|at| format!(", _yy{}", at + 1)).collect();
        if names.is_empty() {
            emit!(out, "let _yy_below_{ty} = &mut {}[..];", stack(ty));
            continue;
        }
        emit!(
            out,
            "let [_yy_below_{ty} @ ..{names}] = &mut {}[..] else {{ yy::out_of_step() }};",
            stack(ty)
        );
    }
}

/// The expression for one `$` or `@`. The rule's states are already off the stack.
fn place(action: &Action, used: &Use) -> String {
    let length = action.frame.len();
    match (used.place, used.ty) {
        (Place::Result, _) => if used.location { "_yyloc" } else { "_yyval" }.to_owned(),
        (Place::Body(at), _) if used.location => format!("yy_locations[_yy_end - {}]", length - at),
        (Place::Below(below), _) if used.location => {
            format!("yy_locations[_yy_end.saturating_sub({})]", length + below + 1)
        }
        (Place::Body(at), _) if action.is_mid_rule => format!("(*_yy{})", at + 1),
        (Place::Body(at), _) => format!("_yy{}", at + 1),
        (Place::Inlined(at), _) => format!("_yy_{}{at}", if used.location { "at" } else { "in" }),
        (Place::Below(_), None) => "()".to_owned(),
        (Place::Below(below), Some(ty)) => {
            let (values, own) = if action.is_mid_rule {
                (format!("_yy_below_{ty}"), length)
            } else {
                (stack(ty), 0)
            };
            let stack = ty.0 + 1;
            format!("(*yy::beneath(&mut {values}[..], yy.below(), {own}, {below}, {stack}))")
        }
    }
}

/// What the `YYACCEPT` at `name` returns: the start symbol's value if the rule has it at hand, and
/// else the default.
pub fn accepted(cx: &Context, id: RuleId, name: &Name) -> String {
    let is_at_hand = match cx.semantics.outcome(cx.grammar, id) {
        Outcome::Assigned => name.has_result == Runs::Always,
        outcome => outcome != Outcome::Default,
    };
    accepted_with(cx, id, is_at_hand)
}

fn accepted_with(cx: &Context, id: RuleId, is_at_hand: bool) -> String {
    let head = cx.grammar.rules[id].head;
    entries::result(cx, |start| match cx.values.stored[start] {
        Some(ty) if is_at_hand && head == start => Some(result(cx, id, ty)),
        // A start symbol that never gets to this rule needs no default.
        _ if cx.has.entries && !cx.grammar.reachable(start, |_| true)[head] => None,
        _ => Some(DEFAULT.to_owned()),
    })
}

/// What a `YYACCEPT` in `%initial-action` returns.
pub fn accepted_at_once(cx: &Context) -> String {
    entries::result(cx, |_| Some(DEFAULT.to_owned()))
}
