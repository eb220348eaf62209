//! One source of input: a window on a reader, or a whole slice.
//!
//! Always `next <= buffer.len()`, and `start <= next` unless the token is held. The byte before
//! `next`, if there is one, is a newline exactly when `^` applies. Everything that writes to the
//! buffer holds the token first, so `yytext` is never spoilt.

// if never
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::ops::Range;

use super::automaton::{Rule, State};
use super::lines::Mark;
use super::memo::Memo;
use super::output::Output;
use super::stream::{Boxed, Stream};
use shared::runtime::location::Location;

// end
/// The value of `start` while the token's text is kept in `held`.
const HELD: usize = usize::MAX;
const MAX_READ: usize = 64 * 1024;

/// A window on a reader, or a whole slice.
pub struct Input<'a, S: Stream> {
    /// From the byte before the token, which `^` looks at, to the last byte read.
    pub buffer: Cow<'a, [u8]>,
    /// The token is `buffer[start..next]`, unless it is held.
    pub start: usize,
    pub next: usize,
    // if plain
    /// Before this position, only the careful matcher may run.
    pub careful: usize,
    // end
    pub memo: Memo, // if memo
    // if !nostd
    /// Handed on from each input to the next, since a prompt must be seen before the wait for its answer.
    pub output: Output<S>,
    // end
    /// Gone once it has ended.
    reader: Option<Source<'a, S>>,
    // if streams
    is_stdin: bool, // if !flush
    // end
    /// The whole input if it is a string, and else empty.
    pub string: &'a str,
    // if borrows
    /// The whole input.
    whole: &'a [u8],
    // end
    // if push
    /// Whether it is fed in chunks, and whether more of them may come.
    pub is_fed: bool,
    pub is_open: bool,
    /// The match that has stopped at the end of the last chunk.
    pub pending: Option<Unfinished>,
    // end
    /// How much the last read brought.
    last_read: usize,
    /// The offset of `buffer[0]` in the whole input.
    base: i64,
    held: Held,
    // if lines
    /// The first is at or before the token's start; the second is the last that was needed.
    marks: [Cell<Mark>; 2],
    // if uncounted
    /// Newlines that `yylineno` leaves out.
    pub uncounted: usize,
    // end
    // end
}

// if push
/// How far a match has got, so that no byte is scanned again however small the chunks are.
pub struct Unfinished {
    /// The offset and the state that it started from. With others it is of no use.
    pub from: (i64, State),
    pub state: State,
    pub length: usize,
    pub best: Option<(Rule, usize)>,
    pub trail: Vec<(i64, State)>, // if memo
}

// end
/// Where more input comes from.
pub enum Source<'a, S> {
    Slice(&'a [u8]),
    Stream(S),
}

/// A token that has been copied aside, so that the buffer can move on or be written to.
#[derive(Clone, Default)]
struct Held {
    text: Vec<u8>,
    span: Range<usize>,
    location: Location, // if lines
}

// if streams
impl<'a> Input<'a, Boxed<'a>> {
    pub fn of_reader<R: Read + 'a>(reader: R) -> Self {
        Input {
            reader: Some(Source::Stream(Boxed(
                Box::new(reader),
                Box::new(RefCell::new(io::sink())),
            ))),
            is_stdin: std::any::type_name::<R>().contains("::Stdin"), // if !flush
            ..Input::new(Cow::Owned(Vec::new()))
        }
    }
}

// end
impl<'a, S: Stream> Input<'a, S> {
    pub fn new(buffer: Cow<'a, [u8]>) -> Self {
        Input {
            buffer,
            start: 0,
            next: 0,
            careful: 0,            // if plain
            memo: Memo::default(), // if memo
            output: Output::new(), // if !nostd
            reader: None,
            // if streams
            is_stdin: false, // if !flush
            // end
            string: "",
            whole: &[], // if borrows
            // if push
            is_fed: false,
            is_open: false,
            pending: None,
            // end
            last_read: 1024,
            base: 0,
            held: Held::default(),
            // if lines
            marks: [0; 2].map(|at| Cell::new(Mark { at, line: 1, column: 1, plain: 0 })),
            uncounted: 0, // if uncounted
                          // end
        }
    }

    pub fn of_slice(bytes: &'a [u8]) -> Self {
        Input {
            whole: bytes, // if borrows
            ..Input::new(Cow::Borrowed(bytes))
        }
    }

    pub fn of_text(string: &'a str) -> Self {
        Input { string, ..Input::of_slice(string.as_bytes()) }
    }

    /// The first offset from `at` on that is not within a character of a string. A character that
    /// tokens share thus belongs to the first of them.
    #[inline]
    pub fn boundary(&self, mut at: usize) -> usize {
        while S::MAY_BE_TEXT
            && self.string.as_bytes().get(at).is_some_and(|byte| byte & 0xC0 == 0x80)
        {
            at += 1;
        }
        at
    }

    // if borrows
    /// The token, as a part of the whole input.
    #[inline]
    #[track_caller]
    pub fn lasting(&self) -> &'a [u8] {
        match self.buffer {
            Cow::Borrowed(all) if self.start != HELD => &all[self.start..self.next],
            _ => (self.whole.get(self.span()).filter(|&found| found == self.text()))
                .expect("a token that does not stand so in the input cannot be borrowed from it"),
        }
    }

    // end
    #[inline]
    pub fn text(&self) -> &[u8] {
        match self.buffer.get(self.start..self.next) {
            Some(text) => text,
            None => self.held_text(),
        }
    }

    #[cold]
    #[inline(never)]
    pub fn held_text(&self) -> &[u8] {
        &self.held.text
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.next.checked_sub(self.start).unwrap_or_else(|| self.held_text().len())
    }

    // if direct
    /// Whether a token can be matched afresh after the next read, with time still linear.
    pub fn is_cheap_to_rescan(&self) -> bool {
        self.buffer.len() - self.next <= 4 * self.last_read
    }

    // end
    /// The offset of a position in the whole input.
    #[inline]
    pub fn offset(&self, at: usize) -> i64 {
        self.base + at as i64
    }

    #[inline]
    pub fn span(&self) -> Range<usize> {
        if self.start == HELD {
            return self.held.span.clone();
        }
        self.offset(self.start).max(0) as usize..self.offset(self.next).max(0) as usize
    }

    #[inline]
    pub fn at_line_start(&self) -> bool {
        self.buffer.get(self.next.wrapping_sub(1)).is_none_or(|&byte| byte == b'\n')
    }

    // if ends
    pub fn is_exhausted(&self) -> bool {
        self.next == self.buffer.len() && self.reader.is_none()
    }

    // end
    /// Drops what is done with, and reads once. Tells whether there was more.
    pub fn refill(&mut self) -> io::Result<bool> {
        self.output.sink.settle()?; // if holds
        if self.reader.is_none() {
            return Ok(false);
        }
        // if streams
        // if flush
        #[cfg(false)] // if never
        drop(io::Write::flush(&mut io::stdout()));
        // else
        // A reader of files does not wait for the lock, which another thread may be keeping.
        if self.is_stdin {
            drop(io::Write::flush(&mut io::stdout()));
        }
        // end
        // end
        let filled = self.drop_done();
        let (Some(reader), buffer) = (&mut self.reader, self.buffer.to_mut()) else {
            return Ok(false);
        };
        // New room has to be zeroed, so a reader that gives little is offered little.
        buffer.resize(filled + (4 * self.last_read).clamp(256, MAX_READ.max(filled / 2)), 0);
        let result = match reader {
            Source::Stream(stream) => stream.read(&mut buffer[filled..]),
            Source::Slice(rest) => {
                let (part, after) = rest.split_at(rest.len().min(buffer.len() - filled));
                buffer[filled..][..part.len()].copy_from_slice(part);
                *rest = after;
                Ok(part.len())
            }
        };
        let count = *result.as_ref().unwrap_or(&0);
        buffer.truncate(filled + count);
        self.last_read = count;
        if count == 0 {
            self.reader = None;
        }
        result.map(|count| count > 0)
    }

    /// Moves what is still needed to the front, if that frees half of the buffer. Gives its length.
    fn drop_done(&mut self) -> usize {
        let (done, filled) = (self.start.min(self.next).saturating_sub(1), self.buffer.len());
        if done < filled - done {
            return filled;
        }
        self.renumber(done, 0);
        self.buffer.to_mut().copy_within(done.., 0);
        filled - done
    }

    // if push
    pub fn of_chunks() -> Self {
        Input { is_fed: true, is_open: true, ..Input::new(Cow::Owned(Vec::new())) }
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        let filled = self.drop_done();
        self.buffer.to_mut().truncate(filled);
        self.buffer.to_mut().extend_from_slice(chunk);
        // if memo
        if !self.is_open {
            // It may have counted on the end.
            self.memo = Memo::default();
        }
        // end
        self.is_open = true;
    }

    // end
    /// Adjusts every position for `dropped` bytes fewer, and `added` more, at the front.
    fn renumber(&mut self, dropped: usize, added: usize) {
        let moved = |at: usize| if at == HELD { at } else { at.saturating_sub(dropped) + added };
        // if lines
        let mark = self.mark(self.start.min(self.next));
        self.set_marks(Mark { at: moved(mark.at), ..mark });
        // end
        (self.start, self.next) = (moved(self.start), moved(self.next));
        self.careful = moved(self.careful); // if plain
        self.base += dropped as i64 - added as i64;
    }

    /// Replaces what is before `next` with `added` spare bytes.
    fn add_room(&mut self, added: usize) {
        let (dropped, mut buffer) = (self.next, vec![0; added]);
        self.renumber(dropped, added);
        match self.buffer {
            Cow::Owned(ref old) => buffer.extend_from_slice(&old[dropped..]),
            // A slice cannot be written to, so the rest of it becomes a stream.
            Cow::Borrowed(slice) => {
                self.reader = Some(Source::Slice(&slice[dropped..]));
                self.memo = Memo::default(); // if memo
            }
        }
        self.buffer = Cow::Owned(buffer);
    }

    fn hold(&mut self) {
        if self.start != HELD {
            self.held.span = self.span();
            self.held.location = self.location(); // if lines
            self.held.text.clear();
            self.held.text.extend_from_slice(&self.buffer[self.start..self.next]);
            self.start = HELD;
        }
    }

    // if yymore || reject
    /// Puts a held token back in the buffer, just before what is read next.
    pub fn release(&mut self) {
        if self.start == HELD {
            let length = self.held.text.len();
            self.keep(0);
            self.start = self.next;
            self.next += length;
        }
    }

    // end
    /// Keeps `length` bytes of the token, and returns the others to the input.
    #[inline]
    pub fn keep(&mut self, length: usize) {
        if self.start != HELD {
            self.next = self.start + length;
            return;
        }
        for at in (length..self.held.text.len()).rev() {
            self.push_back(self.held.text[at]);
        }
        self.held.text.truncate(length);
        self.held.span.end = self.held.span.start + length;
        if let Some(&last) = self.held.text.last() {
            self.set_line_start(last == b'\n');
        }
    }

    /// Lets the token of `other` remain the current one, and takes its output over.
    pub fn take_token(&mut self, other: &mut Self) {
        other.hold();
        (self.start, self.held) = (HELD, other.held.clone());
        other.output.sink.release(); // if holds
        std::mem::swap(&mut self.output, &mut other.output); // if !nostd
    }

    pub fn next_byte(&mut self) -> io::Result<Option<u8>> {
        self.hold();
        if self.next == self.buffer.len() && !self.refill()? {
            return Ok(None);
        }
        self.next += 1;
        Ok(Some(self.buffer[self.next - 1]))
    }

    pub fn push_back(&mut self, byte: u8) {
        let at_line_start = self.at_line_start();
        self.make_room();
        self.set_marks(self.mark(self.next).before(byte)); // if lines
        self.next -= 1;
        self.buffer.to_mut()[self.next] = byte;
        self.buffer.to_mut()[self.next - 1] = if at_line_start { b'\n' } else { 0 };
    }

    pub fn set_line_start(&mut self, at_line_start: bool) {
        if at_line_start != self.at_line_start() {
            self.make_room();
            self.set_marks(self.mark(self.next)); // if lines
            self.buffer.to_mut()[self.next - 1] = if at_line_start { b'\n' } else { 0 };
        }
    }

    /// Makes sure of two bytes before `next` that may be overwritten.
    fn make_room(&mut self) {
        self.pending = None; // if push
        self.hold();
        match self.buffer {
            Cow::Owned(_) if self.next >= 2 => {}
            Cow::Owned(ref buffer) => self.add_room(64 + buffer.len() / 2),
            Cow::Borrowed(_) => self.add_room(64),
        }
        self.memo.forget_before(self.offset(self.next)); // if memo
    }
    // if lines

    /// The line and column at `at`, counted from the nearest known place before it.
    #[inline]
    fn mark(&self, at: usize) -> Mark {
        let last = self.marks[1].get();
        if at.wrapping_sub(last.at) <= last.plain { last.on_to(at) } else { self.seek(at) }
    }

    #[inline(never)]
    fn seek(&self, at: usize) -> Mark {
        let known = self.marks[usize::from(self.marks[1].get().at <= at)].get();
        let mark = known.covering(&self.buffer, at);
        if at >= self.marks[1].get().at || at > self.start {
            self.marks[1].set(mark);
        }
        if mark.at <= self.start {
            self.marks[0].set(mark);
        } else if known.at <= self.start {
            self.marks[0].set(known);
        }
        mark.on_to(at)
    }

    fn set_marks(&self, mark: Mark) {
        self.marks[0].set(mark);
        self.marks[1].set(mark);
    }

    #[inline]
    pub fn line(&self) -> usize {
        let line = self.mark(self.next).line;
        let line = line - self.uncounted as isize; // if uncounted
        line.max(0) as usize
    }

    pub fn set_line(&mut self, line: usize) {
        self.uncounted = 0; // if uncounted
        let shift = line as isize - self.mark(self.next).line;
        for mark in &mut self.marks {
            mark.get_mut().line += shift;
        }
    }

    #[inline]
    pub fn location(&self) -> Location {
        let last = self.marks[1].get();
        // Most tokens lie on a stretch that is known to be plain, where columns go with offsets.
        let is_plain =
            self.start.wrapping_sub(last.at) <= last.plain && self.next <= last.at + last.plain;
        if !is_plain || (self.base | (last.line - 1) as i64 | (last.column - 1) as i64) < 0 {
            return self.locate();
        }
        let (line, base) = (last.line as usize, self.base as usize);
        Location {
            first_line: line,
            first_column: last.on_to(self.start).column as usize,
            last_line: line,
            last_column: last.on_to(self.next).column as usize,
            start: base + self.start,
            end: base + self.next,
        }
    }

    #[inline(never)]
    fn locate(&self) -> Location {
        if self.start == HELD {
            return self.held.location;
        }
        let (first, last, span) = (self.mark(self.start), self.mark(self.next), self.span());
        let from_one = |count: isize| count.max(1) as usize;
        Location {
            first_line: from_one(first.line),
            first_column: from_one(first.column),
            last_line: from_one(last.line),
            last_column: from_one(last.column),
            start: span.start,
            end: span.end,
        }
    }
    // end
}
