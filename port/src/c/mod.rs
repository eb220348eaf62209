//! The C front end: from the code in specs and C files to a [`Program`].

pub mod format;
mod hints;
mod lex;
pub mod library;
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

/// Reads the project. Whatever cannot be read is in the program as an unsupported statement or
/// item.
pub fn read(project: &Project, files: &mut Files<'_>) -> Program {
    let preprocessed = preprocess::preprocess(project, files);
    let mut hints = Hints::default();
    loop {
        let program = parse::parse(project, &preprocessed, &hints);
        if !hints.learn(&program) {
            return program;
        }
    }
}
