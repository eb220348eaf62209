//! The Rust that is written: statements as a tree, and expressions as text that knows its
//! precedence.

mod code;
mod literal;
mod print;
mod stmt;
mod tidy;
mod wrap;

pub use code::{Code, Prec};
pub use literal::{byte, bytes, character, comment, escape, string};
pub use print::Printer;
pub use stmt::{Arm, Counter, Head, Local, LocalId, Locals, Loop, Stmt, Value, diverges};
pub use tidy::{end_with_value, is_read_first, is_read_unset, tidy};
pub use wrap::indent;
