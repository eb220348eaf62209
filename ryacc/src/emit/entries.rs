//! Writes the functions that a caller parses with: `yyparse`, and one for each start symbol if there
//! are several.
//!
//! Those all call one private `yy_parse`, so the actions are compiled once. It takes the position of
//! the start symbol as `yy_entry`, and gives a `YYStart` if the symbols differ in type.

use shared::output::Writer;
use shared::{Span, emit, names};
use syntax::code::{INPUT, lifetimes, one_line};

use super::Context;
use super::context::handed;
use super::interface::{allow, public, takes_impl};
use grammar::model::SymbolId;

const FAILS: &str = "///
/// # Errors
///
/// If it cannot get to the end. An error that it recovers from goes only to `yyerror`.";

pub fn type_of<'a>(cx: &Context<'a>, symbol: SymbolId) -> (&'a str, Span) {
    let types = &cx.semantics.types;
    types.of_symbol[symbol]
        .map_or(("()", Span::default()), |ty| (&types.all[ty].text, types.all[ty].span))
}

/// The type in the `Ok` of the function that holds the actions.
pub fn result_type(cx: &Context) -> String {
    let mut types = Vec::from_iter(cx.grammar.starts().map(|start| type_of(cx, start.symbol).0));
    match cx.semantics.starts_agree(cx.grammar) {
        true => types.swap_remove(0).to_owned(),
        false => format!("YYStart<{}>", types.join(", ")),
    }
}

/// An expression of that type. `value` gives one for a start symbol, unless its parser cannot get here.
pub fn result(cx: &Context, value: impl Fn(SymbolId) -> Option<String>) -> String {
    if !cx.has.entries {
        return value(cx.grammar.start()).unwrap_or_default();
    }
    let agree = cx.semantics.starts_agree(cx.grammar);
    let arms = cx.grammar.starts().enumerate().filter_map(|(at, start)| {
        let value = value(start.symbol)?;
        Some(if agree {
            format!("{at} => {value}, ")
        } else {
            format!("{at} => YYStart::Of{at}({value}), ")
        })
    });
    let entry = if cx.options.descent { "yy.entry" } else { "yy_entry" };
    format!("match {entry} {{ {}_ => ::std::unreachable!() }}", String::from_iter(arms))
}

/// What follows `yyparse` in the name of each start symbol's own function.
pub fn suffixes(cx: &Context) -> Vec<String> {
    let starts = cx.grammar.starts().filter(|_| cx.has.entries);
    let wanted = starts.map(|start| format!("yyparse_{}", cx.grammar.name(start.symbol)));
    let names = names::identifiers(&Vec::from_iter(wanted));
    names.iter().map(|name| name["yyparse".len()..].to_owned()).collect()
}

/// The lifetimes in what a push parser keeps.
pub fn kept_lifetimes<'a>(cx: &Context<'a>) -> Vec<&'a str> {
    let types = cx.values.stacks().into_iter().map(|ty| cx.semantics.types.all[ty].span);
    let mut kept = lifetimes(cx.sources, types);
    kept.extend((cx.has.borrows && !kept.contains(&INPUT)).then_some(INPUT));
    kept
}

/// What `api.prefix` puts for `yy`.
fn prefix<'a>(cx: &Context<'a>) -> Option<&'a str> {
    cx.options.prefix.as_deref().filter(|&prefix| prefix != "yy")
}

/// From the name of a function to its `{`.
fn head(out: &mut Writer, cx: &Context, name: &str, lints: &str) {
    let params = cx.semantics.params.all();
    allow(out, cx, &params, &format!("{}{lints}", public(cx)));
    emit!(out, "{name}{}(", cx.generics(&params));
}

/// Opens the function that holds the actions.
pub fn open(out: &mut Writer, cx: &Context) {
    if cx.has.entries || cx.has.push {
        let mut suffixes = suffixes(cx);
        suffixes.extend((!cx.has.entries).then(String::new));
        for (at, suffix) in suffixes.iter().enumerate().filter(|_| cx.options.pull) {
            entry(out, cx, at, suffix);
        }
        out.line("\n/// Holds the actions.");
        head(out, cx, "fn yy_parse", "");
        if cx.has.push {
            let kept = String::from_iter(kept_lifetimes(cx).iter().map(|it| format!("{it}, ")));
            emit!(out, "yy_saved: &mut YYState{},", format!("<{kept}>").replace("<>", ""));
        }
        out.lines_if(cx.has.entries, "yy_entry: usize,");
    } else {
        emit!(
            out,
            "\n/// Parses what `yylexer` gives, and returns the value of the start symbol.\n{FAILS}"
        );
        head(out, cx, "pub fn yyparse", "");
    }
    let params = cx.semantics.params.all();
    let is_wrapped = cx.has.repair || cx.has.panic || cx.has.recalls || cx.options.descent;
    out.line(if is_wrapped { "yylexer: YYLexer," } else { "mut yylexer: YYLexer," });
    params.iter().for_each(|param| out.code(&format!("mut {}: ", param.name), param.ty, &[], ","));
    let ending = format!(") -> ::std::result::Result<{}, ParseError> {{", result_type(cx));
    out.line_for(type_of(cx, cx.grammar.start()).1, &ending);
    out.line("use self::yy_parser as yy;");
    // Actions may change a parameter, or leave it unused.
    params.iter().for_each(|param| emit!(out, "let _ = &mut {};", param.name));
}

fn entry(out: &mut Writer, cx: &Context, at: usize, suffix: &str) {
    let symbol = cx.grammar.starts().nth(at).expect("each suffix has a start symbol").symbol;
    let ((ty, span), params) = (type_of(cx, symbol), cx.semantics.params.all());
    emit!(
        out,
        "\n/// Parses what `yylexer` gives as `{}`, and returns its value.\n{FAILS}",
        cx.grammar.name(symbol)
    );
    let is_odd = suffix.contains(char::is_uppercase) || suffix.contains("__");
    let lints = if is_odd { "non_snake_case, " } else { "" };
    head(out, cx, &format!("pub fn yyparse{suffix}"), lints);
    out.line("yylexer: YYLexer,");
    params.iter().for_each(|it| emit!(out, "{}: {},", it.name, one_line(cx.sources, it.ty)));
    out.line_for(span, &format!(") -> ::std::result::Result<{ty}, ParseError> {{"));
    let saved = if cx.has.push { format!("&mut YYState::new({at}), ") } else { String::new() };
    let entry = if cx.has.entries { format!("{at}, ") } else { String::new() };
    let call = format!("yy_parse({saved}{entry}yylexer{})", handed(&params));
    if cx.semantics.starts_agree(cx.grammar) {
        out.line(&call);
    } else {
        emit!(out, "let YYStart::Of{at}(yy_value) = {call}? else {{ ::std::unreachable!() }};");
        out.line("::std::result::Result::Ok(yy_value)");
    }
    out.line("}");
}

/// Closes it, and adds the other names.
pub fn close(out: &mut Writer, cx: &Context) {
    out.line("}");
    if !cx.semantics.starts_agree(cx.grammar) {
        let list = |each: fn(usize) -> String| {
            Vec::from_iter((0..cx.grammar.starts().len()).map(each)).join(", ")
        };
        out.line("\n/// The value of any start symbol.");
        emit!(
            out,
            "enum YYStart<{}> {{ {} }}",
            list(|at| format!("T{at}")),
            list(|at| format!("Of{at}(T{at})"))
        );
    }
    let mut aliases = Vec::new();
    let suffixes = suffixes(cx);
    aliases.extend(suffixes.first().map(|first| format!("yyparse{first} as yyparse")));
    if let Some(prefix) = prefix(cx) {
        let all = [""].into_iter().chain(suffixes.iter().map(String::as_str));
        aliases.extend(all.map(|suffix| format!("yyparse{suffix} as {prefix}parse{suffix}")));
    }
    for alias in aliases.into_iter().filter(|_| cx.options.pull) {
        out.blank();
        out.allow(if takes_impl(cx) {
            "unreachable_pub, unused_imports"
        } else {
            "unreachable_pub"
        });
        emit!(out, "pub use self::{alias};");
    }
}

/// Expressions, for the private module, that use each function.
pub fn uses(cx: &Context) -> Vec<String> {
    let prefix = prefix(cx).unwrap_or("yy");
    let all = [String::new()]
        .into_iter()
        .chain(suffixes(cx))
        .filter(|_| cx.options.pull && !takes_impl(cx));
    all.map(|it| format!("super::{prefix}parse{it}::<{}>", cx.any_lexer())).collect()
}
