//! What a grammar that is written for a library asks of its scanner.

use rustc_hash::FxHashSet;
use shared::{Sources, Span, names};
use syntax::code::{self, TypeNames};
use syntax::yacc::Spec;
use syntax::yacc::symbols::Symbols;
use syntax::yacc::vocabulary::TokenInfo;

pub struct Library {
    /// It has `api.std false`.
    pub nostd: bool,
    /// It has a push parser.
    pub push: bool,
    /// It has an `api.error.type`.
    pub has_error_type: bool,
    /// The value of a token borrows from the input.
    pub borrows: bool,
    /// The fields of `yylval` whose types may have no default.
    pub slots: FxHashSet<String>,
}

impl Library {
    pub fn of(sources: &Sources, spec: &Spec, symbols: &Symbols, tokens: &[TokenInfo]) -> Library {
        let value = |name| spec.define(name).flatten();
        let single = value("api.value.type")
            .filter(|ty| !["union", "union-directive", "variant"].contains(&&*ty.text));
        let members = Vec::from_iter(
            spec.unions().flat_map(|body| code::params(sources, body).unwrap_or_default()),
        );
        let field = |(&id, token): (_, &TokenInfo)| -> Option<(String, Span)> {
            let tag = symbols.all[id].tag.as_ref().filter(|_| single.is_none())?;
            let name = names::member(&tag.text);
            Some(match members.iter().find(|member| names::member(&member.name) == name) {
                Some(member) => (name, member.ty),
                None => (token.variant.clone(), tag.span),
            })
        };
        let fields = Vec::from_iter(symbols.tokens.iter().zip(tokens).filter_map(field));
        let types = fields.iter().map(|&(_, ty)| ty).chain(single.map(|ty| ty.span));
        let known = TypeNames::of(sources, spec.items());
        let is_slot = |(_, ty): &(String, Span)| !known.has_default(&known.spelling(sources, *ty));
        Library {
            nostd: value("api.std").is_some_and(|word| word.text == "false"),
            push: value("api.push-pull")
                .or(value("api.push_pull"))
                .is_some_and(|it| it.text != "pull"),
            has_error_type: value("api.error.type").is_some(),
            borrows: !code::lifetimes(sources, types).is_empty(),
            slots: fields.into_iter().filter(is_slot).map(|(name, _)| name).collect(),
        }
    }
}
