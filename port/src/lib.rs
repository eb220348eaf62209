//! Translates a lex and yacc project from C to Rust. This crate is internal: it promises nothing to
//! other users.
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

use std::path::Path;

use shared::{Diagnostics, Sources, Span};

/// Enough for the deepest nesting that the parser admits.
pub const STACK_BYTES: usize = 256 << 20;

/// The files to port, already in the [`Sources`].
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub grammar: Option<Span>,
    pub scanner: Option<Span>,
    pub c_files: Vec<Span>,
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
pub fn port(
    sources: &mut Sources,
    inputs: &Inputs,
    read: &ReadFile,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Output>> {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, || translate(sources, inputs, read, diagnostics));
        thread
            .expect("a thread can be started")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn translate(
    sources: &mut Sources,
    inputs: &Inputs,
    read: &ReadFile,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Output>> {
    let specs = specs::Specs::read(sources, inputs, diagnostics)?;
    let project = specs.project(sources, &inputs.c_files);
    let mut program = c::read(&project, &mut files::Files::new(sources, read));
    let tags = normalize::normalize(&mut program, &project);
    let analysis = analysis::analyse(&program);
    let names = names::Names::of(&program, &project);
    let mut context = lower::Context::new(&program, &project, &analysis, &names, sources);
    let lowered = context.lower();
    Some(assemble::assemble(&context, &lowered, &specs, &tags, diagnostics))
}
