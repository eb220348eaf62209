//! What ryacc and rlex both need. This crate is internal: it promises nothing to other users.
//!
//! All open specs live in one [`Sources`], so that a [`Span`] alone says where something is.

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
pub mod prelude;
pub mod report;
pub mod runtime;
pub mod source;
pub mod tokens;

pub use category::Lint;
pub use diagnostic::{Diagnostic, Diagnostics};
pub use edit::Edit;
pub use id::{Id, IdVec};
pub use source::{Sources, Span};
