//! yacc for Rust.

// The stages serve the `ryacc` command and this repository's tests. They are not a public
// interface, and change without notice.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automaton;
#[doc(hidden)]
pub mod conflicts;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod runtime;
#[doc(hidden)]
pub mod sets;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod y_output;

mod digraph;
mod intern;
