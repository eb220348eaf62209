//! Where output goes, and the text that is held back so that it costs one write for each block.
//!
//! `print!` writes at each line end, and cannot be told not to. So the actions that
//! [`syntax::code::noise`] finds to be quiet print here instead, and the text is released before
//! anything else could be seen: before other code of the user's runs, before a read, on a return to
//! the caller, and when the scanner is dropped.

// if never
use std::cell::RefCell;
use std::io;

use super::stream::Stream;

// end
/// Standard output or a writer. It writes through `&self`, since `yytext` may be borrowed.
pub struct Sink<S: Stream> {
    pub writer: Option<S>,
    held: RefCell<Pending>, // if holds
}
// if holds

#[derive(Default)]
struct Pending {
    text: Vec<u8>,
    /// Whether some of it is for `yyout`. If there is a writer, all of it then is.
    is_echoed: bool,
    /// How much may be held; settled by the first release.
    limit: Option<usize>,
    /// Why a release has failed, until somebody is told.
    error: Option<io::Error>,
}
// end

impl<S: Stream> Sink<S> {
    pub fn standard() -> Sink<S> {
        Sink {
            writer: None,
            held: RefCell::default(), // if holds
        }
    }

    /// Lends the writer of `yyout`.
    pub fn write<T>(
        &self,
        with: impl FnOnce(&mut dyn io::Write) -> io::Result<T>,
    ) -> io::Result<T> {
        self.settle()?; // if holds
        match self.writer {
            Some(ref writer) => with(&mut *writer.lend()),
            None => with(&mut io::stdout()),
        }
    }
    // if holds

    /// Holds the first `length` bytes of `onward` for `yyout`.
    #[inline]
    pub fn hold(&mut self, onward: &[u8], length: usize) {
        if !self.held.get_mut().is_echoed && self.writer.is_some() {
            self.release();
        }
        let held = self.held.get_mut();
        held.is_echoed = true;
        let end = held.text.len() + length;
        // A copy of a fixed size needs no call.
        match onward.first_chunk::<16>() {
            Some(chunk) if length <= 16 => held.text.extend_from_slice(chunk),
            _ => held.text.extend_from_slice(&onward[..length]),
        }
        held.text.truncate(end);
        if end > held.limit.unwrap_or(0) {
            self.write_held();
        }
    }

    // if puts
    /// `print!`, or `println!`.
    #[inline(never)]
    pub fn print(&self, text: std::fmt::Arguments<'_>, ends_line: bool) {
        if self.writer.is_some() && self.held.borrow().is_echoed {
            self.release();
        }
        let mut held = self.held.borrow_mut();
        assert!(std::fmt::write(&mut *held, text).is_ok(), "a formatting trait has failed");
        if ends_line {
            held.text.push(b'\n');
        }
        if held.text.len() > held.limit.unwrap_or(0) {
            drop(held);
            self.write_held();
        }
    }

    // end
    #[inline]
    pub fn release(&self) {
        if !self.held.borrow().text.is_empty() {
            self.write_held();
        }
    }

    /// Releases, and tells whether all that was held has been written.
    pub fn settle(&self) -> io::Result<()> {
        self.release();
        self.held.borrow_mut().error.take().map_or(Ok(()), Err)
    }

    #[cold]
    #[inline(never)]
    fn write_held(&self) {
        // A panic that aborts would lose the text, and a test would capture only some of it.
        let may_hold =
            || cfg!(panic = "unwind") && !cfg!(test) && !io::IsTerminal::is_terminal(&io::stdout());
        let held = &mut *self.held.borrow_mut();
        held.limit = held.limit.or_else(|| Some(if may_hold() { 64 * 1024 } else { 0 }));
        let (mut text, is_echoed) =
            (std::mem::take(&mut held.text), std::mem::take(&mut held.is_echoed));
        let result = match self.writer {
            Some(ref writer) if is_echoed => writer.lend().write_all(&text),
            // if puts
            // Only `print!` is captured in tests. It panics if it fails, and a second panic would abort.
            _ if !is_echoed && !std::thread::panicking() => {
                std::str::from_utf8(&text).map(|text| print!("{}", text)).map_err(io::Error::other)
            }
            // end
            _ => io::Write::write_all(&mut io::stdout(), &text),
        };
        text.clear();
        (held.text, held.error) = (text, held.error.take().or(result.err()));
    }
    // end
}
// if puts

impl std::fmt::Write for Pending {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.text.extend_from_slice(text.as_bytes());
        Ok(())
    }

    fn write_char(&mut self, character: char) -> std::fmt::Result {
        if !character.is_ascii() {
            return self.write_str(character.encode_utf8(&mut [0; 4]));
        }
        self.text.push(character as u8);
        Ok(())
    }
}
// end
// if holds

impl<S: Stream> Drop for Sink<S> {
    fn drop(&mut self) {
        self.release();
    }
}
// end
