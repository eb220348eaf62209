//! Reads a `.y` file: its syntax, its symbols, and the vocabulary that a scanner needs.
//!
//! This lives here, and not in ryacc, because rlex and the C translator read grammars too.

mod declarations;
mod lexer;
mod parser;
pub mod references;
mod spec;
pub mod symbols;
pub mod vocabulary;

pub use spec::{
    Action, Alternative, Associativity, Declaration, DeclarationKind, Element, Entry, Expectation,
    ParamScope, Role, Rule, Spec, SymbolKey, SymbolRef, Target, Word,
};

use shared::{Diagnostics, Sources, Span};

use crate::code;

/// Reads the grammar in `file`. After errors the result holds what could be understood.
pub fn read(sources: &Sources, file: Span, diagnostics: &mut Diagnostics) -> Spec {
    let mut found = Diagnostics::new();
    let spec = code::read_either(&sources[file], &mut found, |language, diagnostics| {
        parser::parse(sources, file, language, diagnostics)
    });
    diagnostics.extend(found.unless_misdirected(sources, file, ".l", "a scanner", "rlex"));
    for span in spec.code() {
        diagnostics.extend(code::pasted_characters(sources, span, spec.language));
    }
    spec
}
