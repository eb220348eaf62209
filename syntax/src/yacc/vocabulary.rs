//! What a generated parser and its scanner agree on: tokens, parameters and `yyerror`.

use super::symbols::{DeclaredId, Symbols};
use super::{Alternative, DeclarationKind, ParamScope, Spec, SymbolKey};
use crate::code::{self, Param, Snippet};
use shared::{Diagnostic, Diagnostics, Sources, Span, names};

/// One variant of the generated `Token`.
#[derive(Clone, Debug)]
pub struct TokenInfo {
    pub key: SymbolKey,
    /// The name that a scanner returns it by, with any `api.token.prefix`.
    pub name: Option<String>,
    pub variant: String,
    /// The string that also stands for it, without quotes.
    pub alias: Option<String>,
    pub number: i32,
    pub span: Span,
    /// Whether it stands in the body of a rule.
    pub used: bool,
}

impl TokenInfo {
    /// What may follow `return`: its name in the grammar or in Rust, its alias, or a wide character.
    pub fn spellings(&self) -> impl Iterator<Item = String> {
        let alias = self.alias.as_ref().map(|alias| format!("{alias:?}"));
        let character = matches!(self.key, SymbolKey::Char(_)).then(|| self.key.to_string());
        [self.name.clone(), Some(self.variant.clone()), alias, character].into_iter().flatten()
    }
}

/// The tokens in the order of [`Symbols::tokens`].
pub fn tokens(spec: &Spec, symbols: &Symbols) -> Vec<TokenInfo> {
    let prefix = spec.define("api.token.prefix").flatten().map_or("", |prefix| &prefix.text);
    let mut used = shared::IdVec::filled(false, symbols.all.len());
    let ranks = spec.precedence_arguments();
    for symbol in spec.alternatives().flat_map(Alternative::symbols) {
        used[symbols.id(symbol)] |= !ranks.contains(&symbol.span);
    }
    let mut tokens: Vec<TokenInfo> = Vec::new();
    for &id in &symbols.tokens {
        let symbol = &symbols.all[id];
        let number = symbol.number.unwrap_or_default();
        let name = match &symbol.key {
            SymbolKey::Name(name) if name.starts_with("YY") && id <= DeclaredId::UNDEFINED => {
                Some(name.clone())
            }
            SymbolKey::Name(name) => Some(format!("{prefix}{name}")),
            _ => None,
        };
        let variant = match &name {
            _ if id == DeclaredId::END => "YYEOF".to_owned(),
            Some(name) => name.clone(),
            None => format!("YY{number}"),
        };
        let alias = match &symbol.key {
            SymbolKey::Alias(text) => Some(text.clone()),
            _ => symbol.alias.as_ref().map(|alias| alias.text.clone()),
        };
        tokens.push(TokenInfo {
            alias,
            key: symbol.key.clone(),
            name,
            variant,
            number,
            span: symbol.span,
            used: used[id],
        });
    }
    let wanted: Vec<String> = tokens.iter().map(|token| token.variant.clone()).collect();
    for (token, variant) in tokens.iter_mut().zip(names::identifiers(&wanted)) {
        token.variant = variant;
    }
    tokens
}

/// The function of `YYSTYPE` that makes a value fit for `field`, whose type may have no default.
pub fn filler(field: &str) -> String {
    format!("yy_fill_{}", field.trim_start_matches("r#"))
}

/// The parameters of `yyparse`, in order, each with where it is visible.
#[derive(Clone, Debug, Default)]
pub struct Params(pub Vec<(Param, ParamScope)>);

impl Params {
    pub fn of(sources: &Sources, spec: &Spec, diagnostics: &mut Diagnostics) -> Params {
        let mut all: Vec<(Param, ParamScope)> = Vec::new();
        for declaration in &spec.declarations {
            let DeclarationKind::Param { scope, bodies } = &declaration.kind else { continue };
            let lists: Vec<_> = bodies
                .iter()
                .filter_map(|&body| diagnostics.take(code::params(sources, body)))
                .collect();
            for param in lists.into_iter().flatten() {
                if all.len() == code::MAX_DECLARATIONS {
                    diagnostics.push(code::too_many(param.name_span));
                    return Params(all);
                }
                match all.iter_mut().find(|(other, _)| other.name == param.name) {
                    None => all.push((param, *scope)),
                    Some((_, first)) if first != scope => *first = ParamScope::Both,
                    Some((first, _)) => diagnostics.push(
                        Diagnostic::error(format!(
                            "the parameter `{}` is declared twice",
                            param.name
                        ))
                        .at(param.name_span)
                        .see(first.name_span, "first declared here"),
                    ),
                }
            }
        }
        Params(all)
    }

    pub fn all(&self) -> Vec<Param> {
        self.0.iter().map(|(param, _)| param.clone()).collect()
    }

    /// Those that the grammar's actions and `yyerror` see.
    pub fn parser(&self) -> Vec<Param> {
        self.except(ParamScope::Scanner)
    }

    /// Those that are passed on to `yylex`.
    pub fn scanner(&self) -> Vec<Param> {
        self.except(ParamScope::Parser)
    }

    fn except(&self, other: ParamScope) -> Vec<Param> {
        self.0.iter().filter(|(_, scope)| *scope != other).map(|(param, _)| param.clone()).collect()
    }
}

/// The grammar's own `yyerror`, and what it wants to be passed.
#[derive(Clone, Debug)]
pub struct ErrorHook {
    pub name: String,
    pub span: Span,
    /// Whether it takes the message as a `&str`, as in C, and not the `&SyntaxError`.
    pub takes_message: bool,
    /// The parser's parameters, or none if it does not take them.
    pub params: Vec<Param>,
}

impl ErrorHook {
    /// Finds `yyerror`, or the name that `prefix` gives it.
    pub fn of(
        sources: &Sources,
        spec: &Spec,
        prefix: Option<&str>,
        params: &Params,
    ) -> Option<ErrorHook> {
        ErrorHook::named(sources, spec, (prefix, "error"), params)
    }

    /// The same for any `stem` after `yy`.
    pub fn named(
        sources: &Sources,
        spec: &Spec,
        (prefix, stem): (Option<&str>, &str),
        params: &Params,
    ) -> Option<ErrorHook> {
        let names = prefix.into_iter().chain(["yy"]).map(|prefix| format!("{prefix}{stem}"));
        let items: Vec<Snippet> = spec.items().map(|span| Snippet::rust(sources, span)).collect();
        names.into_iter().find_map(|name| {
            if let Some(function) = items.iter().find_map(|code| code.function(&name)) {
                let is_text = |ty: &str| ty.ends_with("str") || ty.ends_with("&String");
                let takes_message =
                    function.params.first().is_some_and(|&first| is_text(&sources[first]));
                let params = if function.params.len() > 1 { params.parser() } else { Vec::new() };
                return Some(ErrorHook { name, span: function.name, takes_message, params });
            }
            let span = items.iter().find(|code| code.imports(&name))?.whole;
            Some(ErrorHook { name, span, takes_message: false, params: params.parser() })
        })
    }

    /// Says what is wrong with the hook's parameters, if that is plain without their types.
    pub fn check(&self, sources: &Sources, spec: &Spec, params: &Params) -> Option<Diagnostic> {
        let function =
            spec.items().find_map(|span| Snippet::rust(sources, span).function(&self.name))?;
        let by_value = |&first: &Span| {
            let ty = sources[first].rsplit(':').next().unwrap_or_default().trim();
            matches!(ty, "String" | "SyntaxError")
        };
        let counts = [1, 1 + params.parser().len()];
        if counts.contains(&function.params.len()) && !function.params.first().is_some_and(by_value)
        {
            return None;
        }
        let (name, rest) = (&self.name, code::Signature::of(sources, &params.parser()).params);
        let error = Diagnostic::error(format!("the parser cannot call this `{name}`"));
        Some(error.at(self.span).help(format!("declare it `fn {name}(error: &SyntaxError{rest})`")))
    }

    /// A call of `hook` on the `SyntaxError` in the variable `error`; without one, of the default.
    pub fn call(hook: Option<&ErrorHook>, error: &str) -> String {
        let Some(hook) = hook else { return format!("{error}.yy_print()") };
        let first = format!("&{error}{}", if hook.takes_message { ".message" } else { "" });
        let rest: String = hook.params.iter().map(|param| format!(", {}", param.name)).collect();
        format!("{}({first}{rest})", hook.name)
    }
}
