//! A value may borrow from the input, if a token does, and from a parameter of `yyparse`.

use shared::{Diagnostic, Sources, Span};
use syntax::code::{self, INPUT, Param};
use syntax::yacc::vocabulary::Params;

use super::Types;

/// Each lifetime in the type of a token, with that type.
fn of_tokens<'a>(sources: &'a Sources, types: &Types) -> Vec<(&'a str, Span)> {
    let all = types.fields.iter().flatten().map(|field| field.ty).chain(types.single);
    let named = |ty: Span| code::lifetimes(sources, [ty]).into_iter().map(move |name| (name, ty));
    all.map(|ty| types.all[ty].span).flat_map(named).collect()
}

pub fn tokens_borrow(sources: &Sources, types: &Types) -> bool {
    !of_tokens(sources, types).is_empty()
}

pub fn check(sources: &Sources, types: &Types, params: &Params) -> Option<Diagnostic> {
    let borrowed = of_tokens(sources, types);
    if let Some((name, ty)) = borrowed.iter().find(|(name, _)| *name != INPUT) {
        let error = Diagnostic::error(format!("a token's value can borrow only for `{INPUT}`"));
        return Some(error.at(*ty).help(format!(
            "write `{INPUT}` for `{name}`, also in any parameter that it borrows from"
        )));
    }
    let mut known = code::lifetimes(sources, params.0.iter().map(|(Param { ty, .. }, _)| *ty));
    known.extend(borrowed.first().map(|_| INPUT));
    types.of_symbol.iter().flatten().find_map(|&ty| {
        let span = types.all[ty].span;
        let name =
            code::lifetimes(sources, [span]).into_iter().find(|name| !known.contains(name))?;
        let error = Diagnostic::error(format!("no parameter has the lifetime `{name}`")).at(span);
        let or = if name == INPUT { ", or `%token <&'input str> NAME`" } else { "" };
        Some(
            error.help(format!(
                "declare what is borrowed: `%parse-param {{ src: &{name} str }}`{or}"
            )),
        )
    })
}
