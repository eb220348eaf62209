//! The text of the run-time files, for pasting.

pub const AHEAD: &str = include_str!("ahead.rs");
pub const AHEAD_PANIC: &str = include_str!("ahead_panic.rs");
pub const AHEAD_REPAIR: &str = include_str!("ahead_repair.rs");
pub const DESCENT: &str = include_str!("descent.rs");
pub const ERRORS: &str = include_str!("errors.rs");
pub const PANIC: &str = include_str!("panic.rs");
pub const PARSER: &str = include_str!("parser.rs");
pub const REPAIR: &str = include_str!("repair.rs");
pub const SIMULATE: &str = include_str!("simulate.rs");
pub const TABLES: &str = include_str!("tables.rs");
pub const TOKEN: &str = include_str!("token.rs");
pub const TRACE: &str = include_str!("trace.rs");
