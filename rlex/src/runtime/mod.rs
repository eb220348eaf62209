//! The run-time half of a generated scanner. See [`shared::runtime`] for the rules that it obeys.
//!
//! The files are pasted into one module, so each brings its siblings in within an `if never` region.

pub mod input;
pub mod lines;
pub mod matcher;
pub mod memo;
pub mod output;
pub mod scanner;
pub mod tables;
pub mod vector;

/// The files of every scanner.
pub const FILES: [&str; 7] = [
    include_str!("scanner.rs"),
    include_str!("matcher.rs"),
    include_str!("memo.rs"),
    include_str!("input.rs"),
    include_str!("lines.rs"),
    include_str!("output.rs"),
    include_str!("tables.rs"),
];

/// What direct code needs besides.
pub const VECTOR: &str = include_str!("vector.rs");
