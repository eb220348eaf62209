//! yacc for Rust. As a library, this crate is for build scripts: see [`build`].
//!
//! Depend on it with `default-features = false`, which leaves out the command and all that only it
//! needs. Generated code depends on nothing but `std`.

// Words that the stages use, beside those of the `grammar` and `syntax` crates:
//
// - The *semantics* of a grammar are what its actions mean: the symbol and the type behind each `$n`.
// - A *site* is a rule's action with the symbols that it can name, and a *use* is one `$n` in it.
// - The *interface* is what generated code offers: `yyparse`, `Token`, `YYSTYPE`, `Lexer`, the errors.
// - *Direct code* has a `match` arm for each state, where a *table parser* looks its moves up. A
//   *descent* parser has a function for each nonterminal.
// - The *run time* is the code that is the same in every parser, and is pasted into each.
// - The *goal* is what becomes of a grammar's code: it is generated from, only checked, or stripped.

#[doc(inline)]
pub use cargo::{Build, BuildError, build};

// The stages serve the `ryacc` command and this repository's tests. They are not a public
// interface, and change without notice.
#[doc(hidden)]
pub mod cargo;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod semantics;
