//! Writes what becomes of `yylval` when its token is not shifted.
//!
//! Numbers, `bool` and `char` are only ever copied out of `yylval`, so a scanner can keep state in
//! them. Any other value belongs to its token, and goes when the token does.

use std::collections::BTreeMap;

use shared::emit;
use shared::output::{Writer, pattern};

use super::Parser;
use grammar::model::SymbolId;

/// The tokens whose values lie in each part of `yylval`, for the parts that are or are not copied.
fn places(parser: &Parser, are_copied: bool) -> BTreeMap<String, Vec<SymbolId>> {
    let types = &parser.semantics.types;
    let mut places: BTreeMap<String, Vec<SymbolId>> = BTreeMap::new();
    for token in parser.grammar.terminals() {
        let (place, ty) = match (&types.fields[token], types.single) {
            (Some(field), _) => (format!(".{}", field.name), field.ty),
            (None, Some(single)) => (String::new(), single),
            (None, None) => continue,
        };
        if types.all[ty].is_primitive() == are_copied {
            places.entry(place).or_default().push(token);
        }
    }
    places
}

/// For the private module.
pub fn emit(out: &mut Writer, parser: &Parser) {
    out.line("\n#[allow(unused_variables)]\npub fn discard(yylval: &mut super::YYSTYPE, token: Symbol, heir: Symbol) {");
    for (place, tokens) in places(parser, false) {
        let tokens = pattern(&tokens);
        emit!(
            out,
            "if (matches!(token, 1 | 2) || matches!(token, {tokens})) && !matches!(heir, {tokens}) {{"
        );
        emit!(out, "(*yylval){place} = Default::default();\n}}");
    }
    out.line("}\n\n#[allow(unused_variables, unused_mut, unused_assignments)]\npub fn carried(last: &super::YYSTYPE) -> super::YYSTYPE {");
    out.line("let mut next: super::YYSTYPE = Default::default();");
    for place in places(parser, true).keys() {
        emit!(out, "next{place} = {}last{place};", if place.is_empty() { "*" } else { "" });
    }
    out.line("next\n}");
}
