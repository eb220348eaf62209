//! `yyout`, and the conversions that let actions be written as in C.

// if never
use std::io;

use super::sink::Sink;
use super::stream::Stream;

// end
// if !nostd
/// Where `ECHO` writes. At first it is standard output, in order with `print!`.
pub struct Output<S: Stream> {
    pub(super) sink: Sink<S>,
    // if holds
    /// Whether it is lent to an action that prints in no other way.
    pub(super) may_hold: bool,
    // end
}

/// These work without `use std::io::Write`.
impl<S: Stream> Output<S> {
    pub(super) fn new() -> Output<S> {
        Output {
            sink: Sink::standard(),
            may_hold: false, // if holds
        }
    }

    /// Writes all of `bytes`.
    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::Write::write_all(self, bytes)
    }

    /// For `write!(yyout, ...)`.
    pub fn write_fmt(&mut self, arguments: std::fmt::Arguments<'_>) -> io::Result<()> {
        io::Write::write_fmt(self, arguments)
    }

    /// Writes what has been held back.
    pub fn flush(&mut self) -> io::Result<()> {
        io::Write::flush(self)
    }
}

impl<S: Stream> io::Write for Output<S> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // if holds
        if self.may_hold {
            self.sink.hold(bytes, bytes.len());
            return Ok(bytes.len());
        }
        // end
        self.sink.write(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.write(|writer| writer.flush())
    }
}

impl<S: Stream> std::fmt::Debug for Output<S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("yyout")
    }
}

// end
/// What `unput` takes.
pub trait Character {
    #[doc(hidden)]
    fn last_byte_first(self, each: &mut dyn FnMut(u8));
}

impl Character for u8 {
    fn last_byte_first(self, each: &mut dyn FnMut(u8)) {
        each(self);
    }
}

impl Character for i32 {
    fn last_byte_first(self, each: &mut dyn FnMut(u8)) {
        each(self as u8);
    }
}

impl Character for char {
    fn last_byte_first(self, each: &mut dyn FnMut(u8)) {
        self.encode_utf8(&mut [0; 4]).bytes().rev().for_each(each);
    }
}
// if !grammar

/// What a scanner without a grammar may return.
#[allow(dead_code)] // if never
pub(super) struct Number(pub(super) i32);

impl From<i32> for Number {
    fn from(number: i32) -> Number {
        Number(number)
    }
}

impl From<u8> for Number {
    fn from(byte: u8) -> Number {
        Number(byte.into())
    }
}

impl From<char> for Number {
    fn from(character: char) -> Number {
        Number(character as i32)
    }
}
// end
