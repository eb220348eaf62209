//! Writes the tables behind the conversions of `Token`.

use shared::output::Writer;
use shared::{Id, emit};
use syntax::yacc::SymbolKey;

use super::Context;
use super::context::MAX_NUMBERS;
use grammar::model::SymbolId;
use grammar::read::options::Messages;

pub fn emit(out: &mut Writer, cx: &Context) {
    let tokens = &cx.semantics.tokens;
    out.line("/// By symbol.\npub(super) const TOKEN: &[Token] = &[");
    out.list(tokens.iter().map(|token| format!("Token::{}", token.variant)));
    out.line("];\nconst NAME: &[&str] = &[");
    out.list(cx.grammar.terminals().map(|token| format!("{:?}", message_name(cx, token))));
    out.line("];\nconst SPELLING: &[&str] = &[");
    out.list(tokens.iter().map(|token| match token.name {
        Some(_) => format!("{:?}", token.variant.trim_start_matches("r#")),
        None => format!("{:?}", token.key.to_string()),
    }));
    out.line("];");
    let numbers = tokens.iter().map(|token| token.number).filter(|&number| number < MAX_NUMBERS);
    emit!(out, "const NUMBERS: usize = {};", numbers.max().unwrap_or(0).max(255) + 1);
    if cx.has.large_numbers {
        let large = tokens.iter().enumerate().filter(|(_, token)| token.number >= MAX_NUMBERS);
        let arms = large.map(|(symbol, token)| (token.number.to_string(), symbol.to_string()));
        lookup(out, "const fn beyond_numbers(key: usize) -> Option<Symbol>", arms);
    }
    if cx.has.characters {
        let arms = tokens.iter().filter_map(|token| {
            let SymbolKey::Char(c) = token.key else { return None };
            Some((format!("'{}'", c.escape_unicode()), format!("Token::{}", token.variant)))
        });
        lookup(out, "const fn of_character(key: char) -> Option<Token>", arms);
    }
}

/// Writes a function that gives the value for each key.
fn lookup(out: &mut Writer, signature: &str, arms: impl Iterator<Item = (String, String)>) {
    emit!(out, "\n#[inline(always)]\n{signature} {{");
    out.line("match key {");
    out.list(arms.map(|(key, value)| format!("{key} => Some({value})")));
    out.line("_ => None,");
    out.line("}");
    out.line("}");
}

/// What stands for a kind of token, and is no keyword, even where it has no value.
const KINDS: &str =
    "character constant float identifier integer literal name newline number string";

/// The names that a repair is worded with: keywords and operators are in quotes, as characters are.
pub fn quoted_names(out: &mut Writer, cx: &Context) {
    let types = &cx.semantics.types;
    let is_read = cx.semantics.wanted(cx.grammar, [].into_iter());
    let name = |token: SymbolId| {
        let has_value = types.fields[token].is_some() || is_read[token];
        let is_literal = |alias: &&String| {
            let is_marked = alias.len() > 2
                && alias.starts_with(['\'', '"', '`', '<'])
                && alias.contains(char::is_alphabetic);
            let is_kind = KINDS.split(' ').any(|kind| kind.eq_ignore_ascii_case(alias));
            !(has_value
                || is_marked
                || is_kind
                || alias.contains([' ', '\''])
                || token <= SymbolId::UNDEFINED)
        };
        match cx.semantics.tokens[token.index()].alias.as_ref().filter(is_literal) {
            Some(alias) => format!("'{alias}'"),
            None => message_name(cx, token),
        }
    };
    out.line("const QUOTED: &[&str] = &[");
    out.list(cx.grammar.terminals().map(|token| format!("{:?}", name(token))));
    out.line("];");
}

/// What bison's messages call a token.
fn message_name(cx: &Context, token: SymbolId) -> String {
    match (&cx.semantics.tokens[token.index()].alias, cx.grammar.symbols[token].name.as_str()) {
        (Some(text), _)
            if cx.options.messages == Messages::Verbose && text.contains(['\'', ',', '"']) =>
        {
            format!("{text:?}")
        }
        (Some(text), _) => text.clone(),
        (None, _) if token == SymbolId::END && cx.grammar.is_made_up(token) => {
            "end of file".to_owned()
        }
        (None, _) if token == SymbolId::UNDEFINED && cx.grammar.is_made_up(token) => {
            "invalid token".to_owned()
        }
        (None, name) => name.to_owned(),
    }
}
