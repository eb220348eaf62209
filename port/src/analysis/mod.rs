//! Decides how each pointer and string is held in Rust.

mod access;
mod aliases;
mod charset;
mod flow;
mod nan;
mod pointers;
mod text;
mod written;

use crate::hir::Program;
use crate::problem::Remark;

pub use access::Accesses;
pub use aliases::Hazard;
pub use charset::{Charset, Charsets};
pub use flow::{Flow, flows};
pub use nan::may_make_nan;
pub use pointers::{Pointer, Pointers};
pub use text::{Passing, Sameness, Texts};
pub use written::{Written, written_slots};

pub struct Analysis {
    pub accesses: Accesses,
    pub written: Written,
    pub pointers: Pointers,
    pub charsets: Charsets,
    pub texts: Texts,
    pub hazards: Vec<Hazard>,
    pub remarks: Vec<Remark>,
}

/// Changes nothing, and takes any typed program; before `normalize` it only finds more hazards.
/// Each line uses only those above it. Afterwards every slot that is a pointer or a string has a
/// form, and each place where that form would not act as the C does is a hazard or a remark.
pub fn analyse(program: &Program) -> Analysis {
    let flows = flows(program);
    let written = written_slots(program);
    let accesses = Accesses::of(program, &written);
    let pointers = Pointers::of(program, &flows, &accesses, &written);
    let charsets = Charsets::of(program, &flows, &written);
    let texts = Texts::of(program, &flows, &written, &charsets, pointers.argv);
    let (hazards, remarks) = aliases::check(program, &flows, &written, &accesses);
    Analysis { accesses, written, pointers, charsets, texts, hazards, remarks }
}
