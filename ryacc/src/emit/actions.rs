//! Writes what a reduction does with values: takes them off their stacks, runs the action with its
//! `$n` and classic words turned into Rust, and stacks the result.

use shared::output::Writer;
use shared::{Span, emit};
use syntax::code::words::{self, Word};
use syntax::code::{Edit, Snippet};
use syntax::yacc::vocabulary::ErrorHook;

use super::Parser;
use super::values::{DEFAULT, stack};
use crate::semantics::{Action, Place, Use};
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

/// The classic words, other than `YYACCEPT`.
fn classic_words(parser: &Parser, setting: Setting) -> Vec<Word> {
    let mut words = vec![
        Word::value("yytext", "yy_parser::Text::from(yylexer.text())"),
        Word::value("yyleng", "yylexer.text().len()"),
        Word::value("yylineno", "yylexer.lineno()"),
        Word::value("yylloc", "yylexer.location()"),
        Word::value("yynerrs", "yy.errors"),
        Word::value("yychar", "yy_parser::TOKEN.get(yy_symbol).copied()"),
        Word::value("YYEMPTY", "::std::option::Option::<Token>::None"),
        Word::value("yydebug", "yy_debug"),
        Word::command("yyerrok", "yy.quiet = 0"),
        Word::command("yyclearin", "yy_symbol = yy_parser::NONE"),
        Word::command("YYRECOVERING", "(yy.quiet > 0)"),
        Word::command("YYABORT", setting.finish("Err(ParseError::Aborted)")),
        Word::command("YYNOMEM", setting.trouble("TooDeep")),
        Word::command("YYERROR", format!("{{ yy.errors += 1; {} }}", setting.trouble("Raised"))),
    ];
    let names =
        parser.semantics.error_hook.iter().map(|hook| hook.name.as_str()).chain(["yyerror"]);
    let rest = format!(")).yy_at(&yylexer); {} }}", report(parser));
    words.extend(
        names.map(|name| Word::call(name, "{ let yy_error = SyntaxError::new(&(", rest.clone())),
    );
    words.retain(|word| parser.semantics.params.0.iter().all(|(param, _)| param.name != word.name));
    words
}

/// Whether the action can leave `yyparse` by Rust's own means, which a closure would catch.
pub fn needs_inline(parser: &Parser, action: &Action) -> bool {
    let code = Snippet::rust(parser.sources, action.code);
    code.mentions("return") || code.mentions("?")
}

/// The statements for a rule without an action; often none.
pub fn without_action(parser: &Parser, id: RuleId) -> Vec<String> {
    let (rule, stored) = (&parser.grammar.rules[id], &parser.values.stored);
    let keeps_first = rule.body.first().is_some_and(|&first| stored[first] == stored[rule.head]);
    let dropped =
        rule.body.iter().skip(usize::from(keeps_first)).rev().filter_map(|&symbol| stored[symbol]);
    let made = stored[rule.head]
        .filter(|_| !keeps_first)
        .map(|ty| format!("{}.push({DEFAULT});", stack(ty)));
    dropped.map(|ty| format!("{}.pop();", stack(ty))).chain(made).collect()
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
    let assigns = action.uses.iter().find(|used| used.place == Place::Result && !used.location);
    if let Some((used, ty)) = assigns.and_then(|used| Some((used, used.ty?))) {
        out.line_for(
            used.span,
            &format!("#[allow(unused_mut)] let mut yyval: {};", types.all[ty].text),
        );
    }

    let code = Snippet::rust(parser.sources, action.code);
    let mut edits = words::rewrite(&code, &classic_words(parser, setting));
    set_lookahead(&code, &mut edits);
    edits.extend(action.uses.iter().map(|used| Edit::replace(used.span, place(action, used))));
    edits.extend(accepts(parser, id, action, &code, &|result| setting.finish(result)));
    out.code(fence(&code), action.code, &edits, "");

    let end = Span::new(action.code.end - 1, action.code.end);
    let passes_first = parser.semantics.passes_first(parser.grammar, id);
    match (stored[rule.head], assigns.is_some()) {
        (Some(ty), true) => out.line_for(end, &format!("{}.push(yyval);", stack(ty))),
        (Some(ty), false) => out.line_for(
            end,
            &format!("{}.push({});", stack(ty), if passes_first { "yy1" } else { DEFAULT }),
        ),
        (None, true) => out.line_for(end, "let _yy_unread = yyval;"),
        (None, false) => {}
    }
}

/// A label for the block of an action that has a `break` or `continue`. It makes rustc refuse one
/// that would reach the parser's own loop, which for one in a macro's arguments only rustc can tell.
pub fn fence(code: &Snippet) -> &'static str {
    let jumps = (0..code.len()).any(|at| code.is_unlabelled_jump(at));
    if jumps { "#[allow(unused_labels)] 'yy_action: " } else { "" }
}

/// The edits for the classic words of a `%initial-action`.
pub fn initial_words(parser: &Parser, code: &Snippet) -> Vec<Edit> {
    let mut words = classic_words(parser, Setting::Inline);
    words.push(Word::command("YYACCEPT", format!("return Ok({DEFAULT})")));
    let mut edits = words::rewrite(code, &words);
    set_lookahead(code, &mut edits);
    edits
}

/// Whether any of the grammar's code assigns `yychar`.
pub fn gives_lookahead(parser: &Parser) -> bool {
    let gives =
        |code: Snippet| (0..code.len()).any(|at| code.is(at, "yychar") && code.is_assigned(at));
    !parser.is_bare
        && parser.yacc.spec.code().any(|code| gives(Snippet::rust(parser.sources, code)))
}

/// Rewrites `yychar = ...`, which takes a `Token` or an `Option` of one.
fn set_lookahead(code: &Snippet, edits: &mut Vec<Edit>) {
    let mut closing = Vec::new();
    for edit in edits.iter_mut() {
        let at = code.position(edit.span.start);
        if &code.sources[edit.span] == "yychar" && code.assignment(at + 1) == Some("=") {
            let open = "(yy_given, yy_symbol) = (true, ::std::option::Option::<Token>::from(";
            *edit = Edit::replace(code.span(at, at + 2), open);
            let end = code.span(at, code.expression_end(at + 2)).end;
            closing.push(Edit::insert(end, ").map_or(yy_parser::NONE, yy_parser::symbol))"));
        }
    }
    edits.extend(closing);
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

/// `YYACCEPT` gives the start symbol's value if the rule has it at hand, and else the default.
pub fn accepts(
    parser: &Parser,
    id: RuleId,
    action: &Action,
    code: &Snippet,
    finish: &dyn Fn(&str) -> String,
) -> Vec<Edit> {
    let is_start = parser.grammar.rules[id].head == parser.grammar.start()
        && parser.values.stored[parser.grammar.start()].is_some();
    let assigned = surely_assigned(action, code);
    let with_value = |edit: Edit| {
        let value = match () {
            () if is_start && assigned[code.position(edit.span.start)] => "yyval",
            () if is_start && parser.semantics.passes_first(parser.grammar, id) => "yy1",
            () => DEFAULT,
        };
        Edit::replace(edit.span, finish(&format!("Ok({value})")))
    };
    words::rewrite(code, &[Word::command("YYACCEPT", "")]).into_iter().map(with_value).collect()
}

/// For each position, whether a `$$ = ...` is over, earlier in its block or in one around it.
fn surely_assigned(action: &Action, code: &Snippet) -> Vec<bool> {
    let mut assigned = vec![false; code.len() + 1];
    for used in action.uses.iter().filter(|used| used.place == Place::Result && !used.location) {
        let after = code.position(used.span.end);
        if code.assignment(after) == Some("=") && code.is(code.expression_end(after), ";") {
            assigned[code.expression_end(after)] = true;
        }
    }
    for at in 1..code.len() {
        let previous = if code.closes(at) { code.partner(at) } else { at - 1 };
        assigned[at] |= assigned[previous];
    }
    assigned
}
