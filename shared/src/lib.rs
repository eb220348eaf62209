//! What ryacc and rlex both need. This crate is internal: it promises nothing to other users.
//!
//! - A *spec* is a `.y` or `.l` file; all open specs live in one [`Sources`].
//! - *Code* is the Rust (or C) embedded in a spec, and an *action* is the code of one rule.
//! - The *vocabulary* is what a scanner must know of a grammar: its tokens and parameters.

#[cfg(feature = "cli")]
pub mod cli;
pub mod code;
pub mod console;
pub mod diagnostic;
mod encoding;
pub mod escape;
pub mod files;
pub mod graph;
pub mod id;
pub mod lint;
pub mod names;
pub mod output;
pub mod pack;
pub mod prelude;
pub mod report;
pub mod runtime;
pub mod source;
pub mod yacc;

pub use diagnostic::{Diagnostic, Diagnostics};
pub use id::{Id, IdVec};
pub use lint::Lint;
pub use source::{Sources, Span};
