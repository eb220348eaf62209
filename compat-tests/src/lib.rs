//! A harness for tests that use the tools as people do: files in a folder, the real `ryacc` and
//! `rlex` commands, bare `rustc`, and a program with an input.
//!
//! Everything here panics, with what the command printed, when a step cannot be taken.

mod process;
mod scratch;
mod tools;

pub use process::{Outcome, Process};
pub use scratch::Scratch;
pub use tools::{binary, have, repository, rounds, testdata};
