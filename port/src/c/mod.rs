//! The C front end: from the code in specs and C files to a [`Program`].

mod allocators;
pub mod format;
mod hints;
mod lex;
mod parse;
mod preprocess;
mod token;
pub mod typing;
pub mod unit;

use crate::files::Files;
use crate::hir::Program;
use hints::Hints;
use unit::Project;

pub use parse::USER_ACTION;

/// Reads the project. Afterwards no macro is left, each name is an id, each expression has its
/// type, and each conversion is a node. Whatever cannot be read is in the program as an unsupported
/// statement or item.
pub fn read(project: &Project, files: &mut Files<'_>) -> Program {
    let preprocessed = preprocess::preprocess(project, files);
    let mut hints = Hints::default();
    // C leaves some types open until a later use shows them, so it is parsed until none changes.
    loop {
        let mut program = parse::parse(project, &preprocessed, &hints);
        if !hints.learn(&program) {
            for (name, hook) in &preprocessed.hooks {
                if let Some(func) = program.function(name) {
                    program.funcs[func].name = (*hook).into();
                }
            }
            return program;
        }
    }
}
