//! From a grammar as written to its tables, and the drivers that run them. This crate is internal:
//! it promises nothing to other users. It does no I/O.

pub mod analysis;
pub mod automaton;
pub mod conflicts;
pub mod digraph;
pub mod expand;
pub mod model;
pub mod read;
pub mod runtime;
pub mod sets;
pub mod tables;
pub mod topdown;
pub mod y_output;

mod intern;
