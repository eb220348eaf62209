//! `ryacc fmt` and `ryacc lsp`.

mod client;
mod diagnostics;
mod features;
mod format;
mod neovim;
mod protocol;
