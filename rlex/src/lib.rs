//! lex for Rust. Build scripts use it through the `ryacc` crate.
//!
//! The stages serve the `rlex` and `ryacc` commands. They are not a public interface, and change
//! without notice.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automaton;
#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod link;
#[doc(hidden)]
pub mod optimise;
#[doc(hidden)]
pub mod patterns;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod runtime;

mod emit;
