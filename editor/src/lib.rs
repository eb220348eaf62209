//! What an editor needs of a spec: a language server, and a formatter. This crate is internal: it
//! promises nothing to other users. Files, processes and threads belong to its [`Host`].
//!
//! - A *document* is a spec as the editor has it, saved or not, or else as it is on disk.
//! - A *mention* is a place where a *name* is written, and a document's *index* holds all of them. It
//!   is made from the tree alone, so it is there for any text, and needs no tables.
//! - A *family* is a grammar with its scanners, which share the names of tokens.
//! - A *check* finds the problems of one spec. It is a [`Job`] for the host, which ends it when it is
//!   stale. All else is a *feature*: a function from a request to its answer, which waits for no job.
//!
//! Messages are `serde_json` values, of which only the fields that are used are looked at.

mod document;
mod features;
pub mod format;
mod glossary;
mod index;
mod job;
mod protocol;
mod server;
mod text;
mod uri;
mod workspace;

use std::path::{Path, PathBuf};

pub use job::{Job, JobId};
pub use protocol::{Unreadable, read_message, write_message};
pub use server::{Event, Server};
pub use syntax::code::words::Tool;

/// The world outside the server.
pub trait Host {
    fn send(&self, message: serde_json::Value);
    /// Its end comes back as an [`Event::Checked`].
    fn start(&self, id: JobId, job: &Job);
    /// The job's result is no longer wanted.
    fn cancel(&self, id: JobId);
    /// The kind of spec that a file's name stands for.
    fn tool(&self, path: &Path) -> Option<Tool>;
    fn read(&self, path: &Path) -> Option<Vec<u8>>;
    /// The specs in `folder`, and if `is_deep` those below it.
    fn specs(&self, folder: &Path, is_deep: bool) -> Vec<PathBuf>;
    /// See [`format::Rustfmt`].
    fn rustfmt(&self, code: &str, width: usize) -> Option<String>;
}
