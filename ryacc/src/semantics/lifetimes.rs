//! A value may borrow from a parameter of `yyparse`, and from nothing else.

use shared::{Diagnostic, Sources, Span};
use syntax::code::{self, Param};
use syntax::yacc::vocabulary::Params;

use super::Types;

pub fn check(sources: &Sources, types: &Types, params: &Params) -> Option<Diagnostic> {
    let of_tokens = types.fields.iter().flatten().map(|field| field.ty).chain(types.single);
    let borrowed = |ty: Span| Some((ty, *code::lifetimes(sources, [ty]).first()?));
    if let Some((ty, _)) = of_tokens.map(|ty| types.all[ty].span).find_map(borrowed) {
        let error =
            Diagnostic::error("a token's value cannot borrow, since `YYSTYPE` has no lifetime");
        return Some(error.at(ty).help(
            "a nonterminal's can: with `%parse-param { src: &'src str }`, \
             a token's text is `&src[@1.start..@1.end]`",
        ));
    }
    let known = code::lifetimes(sources, params.0.iter().map(|(Param { ty, .. }, _)| *ty));
    types.of_symbol.iter().flatten().find_map(|&ty| {
        let span = types.all[ty].span;
        let name =
            code::lifetimes(sources, [span]).into_iter().find(|name| !known.contains(name))?;
        let error = Diagnostic::error(format!("no parameter has the lifetime `{name}`")).at(span);
        Some(error.help(format!("declare what is borrowed: `%parse-param {{ src: &{name} str }}`")))
    })
}
