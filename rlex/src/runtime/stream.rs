//! What a scanner reads from and writes to, beside slices and standard output.
//!
//! A reader need not be `Send`, so a scanner that could hold one is not. Whether it could is therefore
//! part of its type.

// if never
use std::cell::RefCell;
use std::io::{self, Read};

// end
// if !nostd
type Lent<'w> = std::cell::RefMut<'w, dyn io::Write + 'w>;

// end
/// What sets the scanners of `Scanner::from_text` apart from the others.
pub trait Stream {
    /// Whether such a scanner can have been made from a string.
    const MAY_BE_TEXT: bool = true;
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;
    fn lend(&self) -> Lent<'_>; // if !nostd
}
// if generic || !streams

/// For a scanner that has neither a reader nor a writer, and is `Send`.
#[derive(Clone, Copy, Debug)]
pub enum NoStream {}

impl Stream for NoStream {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        match *self {}
    }
    // if !nostd

    fn lend(&self) -> Lent<'_> {
        match *self {}
    }
    // end
}
// end
// if streams

/// Any reader, or any writer.
pub struct Boxed<'a>(pub(super) Box<dyn Read + 'a>, pub(super) Box<dyn Lends + 'a>);

/// Hides the cell, which would make the scanner invariant in its lifetime.
pub(super) trait Lends {
    fn lend(&self) -> Lent<'_>;
}

impl<W: io::Write> Lends for RefCell<W> {
    fn lend(&self) -> Lent<'_> {
        self.borrow_mut()
    }
}

impl Stream for Boxed<'_> {
    const MAY_BE_TEXT: bool = false; // if generic

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(ref error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }

    fn lend(&self) -> Lent<'_> {
        self.1.lend()
    }
}

impl std::fmt::Debug for Boxed<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Boxed")
    }
}
// end
