//! Writes what an LR parser does in trouble, and what `parse.recover` adds to it: a lexer that can
//! read ahead, and tables for the search.

use rustc_hash::FxHashMap;
use shared::output::{Template, Writer};
use shared::{Id, emit, paste};
use syntax::code::Signature;
use syntax::yacc::SymbolKey;

use super::values::{has_default, stack};
use super::{Context, interface};
use crate::semantics::TypeId;
use grammar::model::SymbolId;
use grammar::runtime::files::Features;

const RECOVERY: Template<Features> = Template::new(include_str!("templates/recovery.rs.in"));
const PANIC_MODE: Template<Features> = Template::new(include_str!("templates/panic_mode.rs.in"));
const AHEAD: Template<()> = Template::new(include_str!("templates/ahead.rs.in"));

/// Repair comes before an error is reported, since the repair is its message. Panic mode comes
/// after that, and the `error` rules take over if either fails.
pub fn emit(out: &mut Writer, cx: &Context) {
    paste!(out, RECOVERY, &cx.has, arguments = cx.scanner_arguments(), yystype = cx.lasting("YYSTYPE");
        panic => panic_mode(out, cx),
        starves => if cx.has.panic {
            makers(out, cx);
            emit!(out, "if yy_is_fresh && yy_search!(skip_starves, &[{}]) {{ yy_wait!() }}", makeable(cx));
        },
        drop_value => drop_value(out, cx),
        error_value => cx.values.shift(SymbolId::ERROR).iter().for_each(|push| out.line(push)),
    );
}

/// For each stack of values, counted from 1, whether panic mode can make a value for it.
fn makeable(cx: &Context) -> String {
    let stacks = cx.values.stacks();
    let mut makeable = vec!["true".to_owned(); cx.semantics.types.all.len() + 1];
    stacks.iter().for_each(|ty| makeable[ty.index() + 1] = format!("yy_make_{ty}.is_some()"));
    makeable.join(", ")
}

fn makers(out: &mut Writer, cx: &Context) {
    for ty in cx.values.stacks() {
        emit!(out, "let yy_make_{ty} = yy::Maker::of(&{}[..]).get();", stack(ty));
    }
}

fn panic_mode(out: &mut Writer, cx: &Context) {
    paste!(out, PANIC_MODE, &cx.has, makeable = makeable(cx);
        makers => makers(out, cx),
        drop_value => drop_value(out, cx),
        make_value => by_stack(out, cx, "yy.top", |ty| {
            format!("{}.extend(yy_make_{ty}.map(|yy_make| yy_make()))", stack(ty))
        }),
    );
}

/// Drops the value of the state in `_yy_state`.
fn drop_value(out: &mut Writer, cx: &Context) {
    out.lines_if(cx.has.trace, "yy_trace.popping(_yy_state);");
    by_stack(out, cx, "_yy_state", |ty| format!("yy::drop_top(&mut {})", stack(ty)));
}

/// Writes a `match` on the stack that the value of `state` is on.
pub fn by_stack(out: &mut Writer, cx: &Context, state: &str, arm: impl Fn(TypeId) -> String) {
    if cx.has.stacks {
        emit!(out, "match yy::STACK_OF[{state} as usize] {{");
        cx.values.stacks().into_iter().for_each(|ty| emit!(out, "{} => {},", ty.0 + 1, arm(ty)));
        out.line("_ => {}");
        out.line("}");
    }
}

/// Makes the run time's `Ahead` a `Lexer`.
pub fn lexer(out: &mut Writer, cx: &Context) {
    if cx.has.repair || cx.has.panic || cx.has.recalls {
        let scanner = cx.semantics.params.scanner();
        let Signature { generics, params, .. } = cx.signature(&scanner);
        out.blank();
        paste!(out, AHEAD, &(), outer = cx.generics(&[]), lexer = cx.lasting("Lexer"), yystype = cx.lasting("YYSTYPE"),
            generics = generics, params = params, arguments = cx.scanner_arguments();
            attributes => interface::allow(out, cx, &scanner, ""));
    }
}

pub fn roles(out: &mut Writer, cx: &Context) {
    // Where all symbols share one type, punctuation has a value in name only.
    let is_punctuation = |token: SymbolId| {
        cx.semantics.types.single.is_some()
            && matches!(
                cx.semantics.tokens[token.index()].key,
                SymbolKey::Char(_) | SymbolKey::Alias(_)
            )
    };
    let has_value = |token| cx.values.stored[token].is_some() && !is_punctuation(token);
    let roles = grammar::runtime::roles(cx.grammar, has_value);
    emit!(out, "static ROLE: [Role; {}] = [", roles.len());
    out.list(cx.grammar.terminals().zip(roles).map(|(token, role)| match cx.values.slot(token) {
        Some(ty) => {
            format!("if super::{} {{ Role::{role:?} }} else {{ Role::Unique }}", has_default(ty))
        }
        None => format!("Role::{role:?}"),
    }));
    out.line("];");
}

pub fn phrases(out: &mut Writer, cx: &Context) {
    let grammar = cx.grammar;
    let (mut lists, mut places) = (Vec::new(), FxHashMap::default());
    let (starts, ends): (Vec<u32>, Vec<u32>) = (cx.table.rows.iter())
        .map(|row| {
            let list = Vec::from_iter(
                row.gotos
                    .iter()
                    .map(|(symbol, _)| symbol.0)
                    .filter(|&symbol| (symbol as usize) < grammar.symbols.len()),
            );
            *places.entry(list).or_insert_with_key(|list: &Vec<u32>| {
                lists.extend_from_slice(list);
                ((lists.len() - list.len()) as u32, lists.len() as u32)
            })
        })
        .unzip();
    out.line("/// The nonterminals on which each state has a goto.");
    out.numbers("PHRASES", &lists);
    out.numbers("PHRASES_START", &starts);
    out.numbers("PHRASES_END", &ends);

    let stand_in = |symbol: SymbolId| match cx.values.stored[symbol] {
        _ if grammar.is_mid_rule(symbol) => 0,
        stored => stored.map_or(1, |ty| ty.0 + 2),
    };
    let nonterminals = [grammar.accept()].into_iter().chain(grammar.nonterminals());
    out.line("/// For each nonterminal, 0 if it is a mid-rule action, or else one more than `STACK_OF` says.");
    out.numbers("STAND_IN", &Vec::from_iter(nonterminals.map(stand_in)));
}
