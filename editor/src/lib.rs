//! What an editor needs of a spec. This crate is internal: it promises nothing to other users.

pub mod format;
