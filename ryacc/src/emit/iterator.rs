//! Writes what `api.lexer iterator` adds: `YYToken`, and the `Lexer` that takes such tokens apart.

use shared::output::{Template, Writer};
use shared::{Id, emit, paste};
use syntax::code::{INPUT, Signature};

use super::{Context, interface};
use crate::semantics::TypeId;
use grammar::model::SymbolId;
use grammar::runtime::files::Features;
use syntax::yacc::vocabulary::{TokenInfo, filler};

const ITERATOR: Template<Features> = Template::new(include_str!("templates/iterator.rs.in"));

/// The tokens that have a variant, each with the type of its value.
fn variants<'a>(
    cx: &'a Context,
) -> impl Iterator<Item = (SymbolId, &'a TokenInfo, Option<TypeId>)> {
    let types = &cx.semantics.types;
    let tokens = cx.grammar.terminals().filter(|&token| !cx.grammar.is_marker(token));
    tokens.filter_map(move |token| {
        let (info, own) = (&cx.semantics.tokens[token.index()], token > SymbolId::UNDEFINED);
        let ty =
            types.fields[token].as_ref().map(|field| field.ty).or(types.single.filter(|_| own));
        info.name.is_some().then_some((token, info, ty))
    })
}

pub fn emit(out: &mut Writer, cx: &Context) {
    if !cx.has.iterator {
        return;
    }
    let (types, scanner) = (&cx.semantics.types, cx.semantics.params.scanner());
    let Signature { generics, params, .. } = cx.signature(&scanner);
    out.blank();
    paste!(out, ITERATOR, &cx.has,
        generic = cx.input() + "YYT",
        lifetime = cx.lasting(""),
        token = cx.lasting("YYToken"),
        any_token = cx.lasting("YYToken").replace(INPUT, "'_"),
        item = cx.lasting("YYItem"),
        lexer = cx.lasting("Lexer"),
        yystype = cx.lasting("YYSTYPE"),
        generics = generics,
        params = params,
        unused = String::from_iter(scanner.iter().map(|param| format!("let _ = {}; ", param.name)));
        of_enum => interface::allow(out, cx, &[], &format!("{}non_camel_case_types, missing_copy_implementations, ", interface::public(cx))),
        of_impl => interface::allow(out, cx, &scanner, "private_bounds, "),
        variants => for (_, info, ty) in variants(cx) {
            emit!(out, "/// `Token::{}`", info.variant);
            match ty.map(|ty| &types.all[ty]) {
                Some(ty) => out.line_for(ty.span, &format!("{}({}),", info.variant, ty.text)),
                None => emit!(out, "{},", info.variant),
            }
        },
        names => for (_, TokenInfo { variant, .. }, _) in variants(cx) {
            emit!(out, "YYToken::{variant} {{ .. }} => Token::{variant},");
        },
        values => for (token, TokenInfo { variant, .. }, _) in variants(cx).filter(|it| it.2.is_some()) {
            let assignment = match (&types.fields[token], cx.values.slot(token)) {
                (Some(field), Some(_)) => format!("yylval.{} = YYSTYPE::{}(yy)", field.name, filler(&field.name)),
                (Some(field), None) => format!("yylval.{} = yy", field.name),
                (None, _) => "*yylval = yy".to_owned(),
            };
            emit!(out, "YYToken::{variant}(yy) => {{ {assignment}; Token::{variant} }}");
        },
    );
}

/// Expressions, for the private module, that use each variant.
pub fn uses(cx: &Context) -> Option<String> {
    let all = variants(cx).map(|(_, info, _)| format!("super::YYToken::{}", info.variant));
    cx.has.iterator.then(|| format!("({})", Vec::from_iter(all).join(", ")))
}
