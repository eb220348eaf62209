//! The languages of specs. This crate is internal: it promises nothing to other users.
//!
//! - A *spec* is a `.y` or `.l` file.
//! - A spec's [`tree`] holds every byte of it in a *token*, and its structure in *nodes*. *Trivia* are
//!   the tokens that mean nothing, and *damage* is text that could not be understood; [`recovery`]
//!   keeps damage small.
//! - A *view* is a tree with types and without trivia or damage: [`yacc::Spec`], and rlex's `Spec`.
//! - *Code* is the Rust (or C) embedded in a spec, and an *action* is the code of one rule.
//! - The *vocabulary* is what a scanner must know of a grammar: its tokens and parameters.

pub mod code;
pub mod lex;
pub mod recovery;
pub mod tree;
pub mod yacc;
