//! Why a scanner stops.

// if never
use std::io;
use std::ops::Range;

// end
// if typed || nostd
#[cfg(false)] // if never
pub type Failure = super::ParseError; // if grammar
#[cfg(false)] // if never
pub type Failure = ScanError; // if !grammar
// else
pub type Failure = io::Error;
// end
// if nostd

/// Nothing is read but slices, and nothing is written.
#[cfg(false)] // if never
mod io {
    use super::{Failure, yy_std};
    pub(super) type Result<T> = std::result::Result<T, Failure>;
}
// end
// if !grammar
// if jams || nostd

/// Input that a scanner cannot go on from. It displays as its message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScanError {
    /// What is wrong.
    pub message: String,
    /// The byte offsets of the text to blame.
    pub span: Range<usize>,
}

impl std::fmt::Display for ScanError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.message)
    }
}

impl std::error::Error for ScanError {}
// end
// end

// if nostd
#[cfg(false)] // if never
#[cold]
pub(super) fn fatal(error: &Failure) -> ! {
    panic!("scanner error: {}", error)
}
// else
/// Ends the program as a flex scanner does when it cannot go on; quietly for a closed pipe.
#[allow(dead_code)] // if never
#[cold]
pub(super) fn fatal(error: &Failure) -> ! {
    let cause: &dyn std::error::Error = error;
    let cause = cause.source().unwrap_or(cause); // if typed
    if cause.downcast_ref().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe) {
        eprintln!("scanner error: {}", error);
    }
    std::process::exit(2)
}
// end
