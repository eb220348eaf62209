//! Translates a lex and yacc project from C to Rust. This crate is internal: it promises nothing to
//! other users. It does no I/O: headers come through a function that the caller gives.
//!
//! | Pass | Makes |
//! | --- | --- |
//! | `specs` | the pieces of C in the `.y` and `.l`, and what their `$` references mean |
//! | `c` | one typed program (`hir`) |
//! | `normalize` | the same without `...`, casts between structs, walking or shared `char *`s, pointers to links and loose tags |
//! | `analysis` | a Rust form for each pointer and string |
//! | `lower` | Rust statements, which `rust` tidies and prints |
//! | `assemble` | the specs with Rust where the C stood, and the helpers of `support` that they use |
//!
//! - A *slot* is anything declared with a type: a variable, parameter, member or function result.
//! - The *state* is the struct that holds the globals, and an *arena* for each type that is pointed to.
//! - A *flow* is a value that goes into a slot: by assignment, as an argument or as a result.
//! - *Text* is a `char *` or `char[]` that is used as a string. A *cursor* is one that walks along it.
//! - A *hazard* is a place where two pointers to one string would not act like two copies of it.
//! - A *failure* becomes an error and a `todo!`; a *remark* becomes a warning.
//! - The *parser's side* is the grammar's actions, `yyerror`, and all that they call.
//! - A *hook* is a function that lex, yacc or Rust calls: `main`, `yyerror`, `yywrap`, a hand-written `yylex`.

mod analysis;
mod assemble;
mod c;
mod files;
mod hir;
mod lower;
mod names;
mod normalize;
mod problem;
mod rust;
mod specs;
mod support;
mod words;

use std::path::{Path, PathBuf};

use shared::{Diagnostics, Sources, Span};

pub use files::is_generated;

/// The passes recurse on the C's nesting. This much stack is enough for the deepest that the parser
/// admits, which is more than a thread has unless it asks.
pub const STACK_BYTES: usize = 256 << 20;

/// The files to port, already in the [`Sources`].
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub grammar: Option<Span>,
    pub scanner: Option<Span>,
    pub c_files: Vec<Span>,
    /// As after the C compiler's `-D`.
    pub defines: Vec<String>,
    /// As after its `-I`.
    pub folders: Vec<PathBuf>,
}

pub struct Ported {
    pub outputs: Vec<Output>,
    /// Why places are left, with the number for each reason. The commonest come first.
    pub causes: Vec<(String, usize)>,
}

/// One file of the ported project.
#[derive(Clone, Debug)]
pub struct Output {
    pub name: String,
    pub text: String,
}

/// Reads a header, if there is one at that path.
pub type ReadFile = dyn Fn(&Path) -> Option<Vec<u8>> + Sync;

/// The ported files, unless a spec cannot be read. Each error besides that is a `todo!` in them.
/// It needs [`STACK_BYTES`] of stack.
pub fn port(
    sources: &mut Sources,
    inputs: &Inputs,
    read: &ReadFile,
    diagnostics: &mut Diagnostics,
) -> Option<Ported> {
    let specs = specs::Specs::read(sources, inputs, diagnostics)?;
    let project = specs.project(sources, inputs);
    let mut program = c::read(&project, &mut files::Files::new(sources, &inputs.folders, read));
    let tags = normalize::normalize(&mut program, &project);
    let analysis = analysis::analyse(&program);
    let names = names::Names::of(&program, &project);
    let mut context = lower::Context::new(&program, &project, &analysis, &names, sources);
    let lowered = context.lower();
    Some(assemble::assemble(&context, &lowered, &specs, &tags, diagnostics))
}
