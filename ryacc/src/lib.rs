//! yacc for Rust. As a library, this crate is for build scripts: see [`build`].
//!
//! Depend on it with `default-features = false`, which leaves out the command and all that only it
//! needs. Generated code depends on nothing but `std`.

pub use cargo::{BuildError, build};

// The stages serve the `ryacc` command and this repository's tests. They are not a public
// interface, and change without notice.
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod semantics;

mod cargo;
