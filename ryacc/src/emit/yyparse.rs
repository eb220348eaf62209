//! Writes the `yyparse` of an LR parser: a loop that reads a token, around a loop that moves until it
//! needs the next or is in trouble.

use shared::output::{Template, Writer};
use shared::{Diagnostics, Span, emit, paste};

use super::direct::Direct;
use super::values::{DEFAULT, stack};
use super::{Context, actions, entries, glr, recover, reduce, results, trace};
use grammar::runtime::files::Features;

const BODY: Template<Features> = Template::new(include_str!("templates/yyparse.rs.in"));
const STEP: Template<Features> = Template::new(include_str!("templates/step.rs.in"));

/// In an automaton this small, LLVM threads the jumps between states, and may give each state a
/// copy of the lookahead to keep up, unless that is in memory. The copies cost a fifth of the time.
const MAX_THREADED_STATES: usize = 150;

pub fn emit(out: &mut Writer, cx: &Context, diagnostics: &mut Diagnostics) {
    entries::open(out, cx);
    paste!(out, BODY, &cx.has,
        max_depth = cx.options.max_depth,
        hook = cx.report(),
        arguments = cx.scanner_arguments(),
        // No input is left that a reduction on the end could lose.
        must_try = if cx.options.lac { "true" } else { "yy_symbol != yy::END" };
        values => values(out, cx),
        start => start(out, cx, diagnostics),
        steps => {
            glr::replay(out, cx);
            if cx.has.direct { direct(out, cx) } else { by_table(out, cx, diagnostics) }
        },
        recovery => {
            glr::split(out, cx);
            recover::emit(out, cx)
        },
    );
    entries::close(out, cx);
}

/// Declares `yylval` and the stacks.
fn values(out: &mut Writer, cx: &Context) {
    let types = &cx.semantics.types;
    if cx.has.push {
        out.line("let mut yylval = ::std::mem::take(&mut yy_saved.yylval);");
        for name in cx.values.stacks().into_iter().map(stack) {
            emit!(out, "let mut {name} = &mut yy_saved.{name};\nlet _ = &mut {name};");
        }
        return;
    }
    let single = types.single.map_or(Span::default(), |ty| types.all[ty].span);
    out.line_for(single, &format!("let mut yylval: {} = {DEFAULT};", cx.lasting("YYSTYPE")));
    for ty in cx.values.stacks() {
        let (name, text, span) = (stack(ty), &types.all[ty].text, types.all[ty].span);
        out.line_for(span, &format!("let mut {name} = ::std::vec::Vec::<{text}>::new();"));
        let beneath = types.beneath.iter().filter(|entry| entry.0 == ty).map(|entry| entry.1);
        if let Some(count) = beneath.max() {
            out.line_for(
                span,
                &format!("{name}.resize_with({count}, ::std::default::Default::default);"),
            );
        }
    }
}

fn start(out: &mut Writer, cx: &Context, diagnostics: &mut Diagnostics) {
    results::macros(out, cx);
    glr::declare(out, cx);
    if cx.has.entries && !cx.has.push {
        let states = super::states::starts(cx.grammar, &cx.table).into_iter().map(|state| state.0);
        emit!(out, "yy.top = {:?}[yy_entry];", Vec::from_iter(states));
    }
    cx.held.iter().for_each(|held| held.macros(out));
    if cx.has.direct && cx.table.rows.len() <= MAX_THREADED_STATES {
        out.line("// Keeps the lookahead in memory, which is faster here.");
        out.line("let _ = ::std::hint::black_box(&mut yy_symbol);");
    }
    let is_guarded = cx.has.push && (cx.has.trace || !cx.semantics.initial.is_empty());
    out.lines_if(is_guarded, "if !yy_has_begun {");
    cx.semantics.initial.iter().for_each(|action| actions::initial(out, cx, action, diagnostics));
    if cx.has.trace {
        out.line("yy_trace.on = _yydebug;");
        let words = r#""Starting parse\nEntering state {0}\nStack now {0}""#;
        emit!(out, "yy_trace.say(&::std::format!({words}, yy.top));");
    }
    out.lines_if(is_guarded, "}");
}

fn direct(out: &mut Writer, cx: &Context) {
    let direct = Direct::of(cx);
    direct.decide(out);
    reduce::directly(out, cx, &direct);
}

fn by_table(out: &mut Writer, cx: &Context, diagnostics: &mut Diagnostics) {
    paste!(out, STEP, &cx.has;
        printers => trace::printers(out, cx, diagnostics),
        values => cx.values.shifts(out, &cx.names, "yy_symbol", "yylval"),
        release => cx.held.iter().for_each(|held| held.release(out)),
        rules => reduce::by_table(out, cx),
    );
}
