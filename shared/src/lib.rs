//! What ryacc and rlex both need. This crate is internal: it promises nothing to other users.
//!
//! - [`Sources`] holds the *text* of all open specs: UTF-8 with `\n` line ends, however each was
//!   *saved*. A [`Span`] is a range of that text, and so also names its file.
//! - A [`Diagnostic`] is a problem as data. A *label* is one of its places, a [`Lint`] its category
//!   for `-W`, and a *fix* a list of [`Edit`]s that mends it. A *report* is diagnostics as printed.
//! - An [`Id`] is an index that fits only its own [`IdVec`].

mod category;
#[cfg(feature = "cli")]
pub mod cli;
pub mod code_page;
pub mod console;
pub mod diagnostic;
mod edit;
pub mod encoding;
pub mod escape;
pub mod files;
#[cfg(feature = "cli")]
pub mod flags;
pub mod graph;
pub mod id;
pub mod lint;
pub mod names;
pub mod output;
pub mod pack;
pub mod report;
pub mod runtime;
pub mod source;
mod span;
mod spelling;
pub mod tokens;

pub use category::Lint;
pub use diagnostic::{Diagnostic, Diagnostics};
pub use edit::Edit;
pub use id::{Id, IdVec};
pub use source::Sources;
pub use span::Span;
