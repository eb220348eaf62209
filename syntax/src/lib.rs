//! The languages of specs. This crate is internal: it promises nothing to other users.
//!
//! - A *spec* is a `.y` or `.l` file.
//! - *Code* is the Rust (or C) embedded in a spec, and an *action* is the code of one rule.
//! - The *vocabulary* is what a scanner must know of a grammar: its tokens and parameters.

pub mod code;
pub mod lex;
pub mod recovery;
pub mod tree;
pub mod yacc;
