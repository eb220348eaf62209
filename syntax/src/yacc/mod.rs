//! Reads a `.y` file: its [`Tree`], the typed view of that which is a [`Spec`], its symbols, and
//! the vocabulary that a scanner needs.

mod directives;
mod kind;
mod lexer;
mod literal;
mod parser;
mod spec;
pub mod symbols;
mod view;
pub mod vocabulary;

pub use kind::Kind;
pub use spec::{
    Action, Alternative, Associativity, Builtin, Buried, Call, Callee, Declaration,
    DeclarationKind, Definition, Element, Entry, Expectation, ParamScope, Role, Rule, Settling,
    Spec, SymbolKey, SymbolRef, Target, Term, Word,
};

use shared::{Diagnostics, Sources, Span};

use crate::{code, recovery};

pub type Tree = crate::tree::Tree<Kind>;
pub type Node<'t> = crate::tree::Node<'t, Kind>;

/// Reads the grammar in `file`. After errors the result holds what could be understood.
pub fn read(sources: &Sources, file: Span, diagnostics: &mut Diagnostics) -> Spec {
    let mut found = Diagnostics::new();
    let (tree, language) = code::read_either(&sources[file], &mut found, |language, found| {
        let parse =
            |closers: &mut _, found: &mut _| parser::parse(sources, file, language, closers, found);
        (recovery::best_reading(found, parse), language)
    });
    let spec = view::spec(sources, tree, language, &mut found);
    let name = &sources.file(file.start).name;
    diagnostics.extend(found.unless_misdirected(name, ".l", "a scanner", "rlex"));
    for span in spec.code() {
        diagnostics.extend(code::pasted_characters(sources, span, spec.language));
    }
    spec
}
