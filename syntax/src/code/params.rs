//! Declarations of the form `name: Type`, as in `%param` and `%union`.

use rustc_hash::FxHashSet;

use super::{Kind, Snippet};
use shared::{Diagnostic, Sources, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Param {
    pub name: String,
    pub name_span: Span,
    /// The type as written.
    pub ty: Span,
}

/// The most members of a `%union`, and the most parameters.
pub const MAX_DECLARATIONS: usize = 1000;

pub fn too_many(span: Span) -> Diagnostic {
    Diagnostic::error(format!("over the limit of {MAX_DECLARATIONS} members or parameters"))
        .at(span)
}

/// Reads a list of `name: Type`, separated by commas or semicolons.
pub fn params(sources: &Sources, body: Span) -> Result<Vec<Param>, Diagnostic> {
    let code = Snippet::rust(sources, body);
    let mut params: Vec<Param> = Vec::new();
    for (from, to) in code.declarations(0) {
        // Attributes and `pub(crate)` may come first, as in a struct.
        let is_lead = |at: usize| matches!(code.text(at), "#" | "pub" | "mut") || code.opens(at);
        let name = code.level(from).find(|&at| !is_lead(at)).unwrap_or(from);
        if code.kind(name) != Some(Kind::Word) || !code.is(name + 1, ":") || to <= name + 2 {
            return Err(Diagnostic::error("expected a Rust declaration, `name: Type`")
                .at(code.span(from, to))
                .help("the name comes first: `count: i32`, `text: String`"));
        } else if params.len() == MAX_DECLARATIONS {
            return Err(too_many(code.at(name)));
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

/// The lifetime of the text that tokens borrow from.
pub const INPUT: &str = "'input";

/// A list of parameters as the pieces of a function that takes them.
pub struct Signature {
    /// The lifetimes that their types name: `'a, 'b, `.
    pub lifetimes: String,
    /// The same in angle brackets, or nothing.
    pub generics: String,
    /// `, name: Type` for each.
    pub params: String,
    /// `name, name`
    pub arguments: String,
}

impl Signature {
    pub fn of(sources: &Sources, params: &[Param]) -> Signature {
        Signature::within(sources, params, false)
    }

    /// The same where, if tokens borrow, an item around the function declares [`INPUT`].
    pub fn within(sources: &Sources, params: &[Param], borrows: bool) -> Signature {
        let mut lifetimes = lifetimes(sources, params.iter().map(|param| param.ty));
        lifetimes.retain(|&name| !borrows || name != INPUT);
        let declare =
            |param: &Param| format!(", {}: {}", param.name, super::one_line(sources, param.ty));
        Signature {
            generics: if lifetimes.is_empty() {
                String::new()
            } else {
                format!("<{}>", lifetimes.join(", "))
            },
            lifetimes: lifetimes.iter().map(|lifetime| format!("{lifetime}, ")).collect(),
            params: params.iter().map(declare).collect(),
            arguments: params
                .iter()
                .map(|param| param.name.as_str())
                .collect::<Vec<_>>()
                .join(", "),
        }
    }
}

/// The lifetimes that `types` need declared, each once.
pub fn lifetimes(sources: &Sources, types: impl IntoIterator<Item = Span>) -> Vec<&str> {
    let mut found = Vec::new();
    for ty in types {
        let code = Snippet::rust(sources, ty);
        let is_lifetime = |&at: &usize| code.kind(at) == Some(Kind::Lifetime);
        // In `for<'x> Fn(&'x str)`, the type declares the lifetime itself.
        let binder = |at: usize| (at + 2..code.len()).step_by(2).take_while(is_lifetime);
        let binders = (0..code.len()).filter(|&at| code.is(at, "for")).flat_map(binder);
        let own: FxHashSet<&str> = binders.map(|at| code.text(at)).collect();
        let all = (0..code.len()).filter(is_lifetime).map(|at| code.text(at));
        found.extend(all.filter(|name| !own.contains(name)));
    }
    found.retain(|name| !matches!(*name, "'static" | "'_"));
    found.sort_unstable();
    found.dedup();
    found
}
