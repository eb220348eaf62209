//! Declarations of the form `name: Type`, as in `%param` and `%union`.

use super::{Kind, Snippet};
use crate::{Diagnostic, Sources, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Param {
    pub name: String,
    pub name_span: Span,
    /// The type as written.
    pub ty: Span,
}

/// Reads a list of `name: Type`, separated by commas or semicolons.
pub fn params(sources: &Sources, body: Span) -> Result<Vec<Param>, Diagnostic> {
    let code = Snippet::rust(sources, body);
    let mut params: Vec<Param> = Vec::new();
    for (from, to) in code.declarations(0) {
        let name = if matches!(code.text(from), "pub" | "mut") { from + 1 } else { from };
        if code.kind(name) != Some(Kind::Word) || !code.is(name + 1, ":") || to <= name + 2 {
            return Err(Diagnostic::error("expected a Rust declaration, `name: Type`")
                .at(code.span(from, to)));
        }
        let param = Param {
            name: code.text(name).to_owned(),
            name_span: code.at(name),
            ty: code.span(name + 2, to),
        };
        if let Some(first) = params.iter().find(|other| other.name == param.name) {
            return Err(Diagnostic::error(format!("`{}` is declared twice", param.name))
                .at(param.name_span)
                .see(first.name_span, "first declared here"));
        }
        params.push(param);
    }
    Ok(params)
}

/// The named lifetimes in the types of `params`, which a function that takes them must declare.
pub fn lifetimes<'a, 'p>(
    sources: &'a Sources,
    params: impl IntoIterator<Item = &'p Param>,
) -> Vec<&'a str> {
    let mut found = Vec::new();
    for param in params {
        let code = Snippet::rust(sources, param.ty);
        if !code.mentions("for") {
            found.extend(
                (0..code.len())
                    .filter(|&at| code.kind(at) == Some(Kind::Lifetime))
                    .map(|at| code.text(at)),
            );
        }
    }
    found.retain(|name| !matches!(*name, "'static" | "'_"));
    found.sort_unstable();
    found.dedup();
    found
}
