//! `Scanner`, and the methods that actions and other modules call.

// if never
pub mod matching;

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, Read};
use std::ops::Range;

use super::failure::Failure;
use super::input::Input;
use super::output::{Character, Output};
use super::stream::{Boxed, Stream};
use matching::Rejects;
use shared::runtime::location::Location;
use shared::runtime::text::Text;

// end
// if streams
type Usual<'a> = Boxed<'a>;
// else
#[cfg(false)] // if never
type Usual<'a> = NoStream;
// end

/// Cuts input into tokens. `'a` is how long its inputs and its output must live.
/// `S` is left out, except in the type of `Scanner::from_text`.
pub struct Scanner<'a, S: Stream = Usual<'a>> {
    yy_input: Input<'a, S>,
    /// The inputs that `yypush_buffer_state` has set aside.
    yy_suspended: Vec<Input<'a, S>>,
    // if ends
    /// How often the input has been changed for another.
    yy_switches: usize,
    // end
    yy_condition: i32,
    yy_condition_stack: Vec<i32>,
    yy_condition_count: i32,
    yy_error: Option<Failure>,
    // if vectors || pairs
    /// Room for direct code to compare 16 bytes in.
    #[allow(dead_code)] // if never
    yy_lanes: [u8; 16],
    // end
    // if yymore
    yy_more: bool,
    // if uncounted
    /// The offset at which the text that `yymore` kept last ends.
    yy_kept: usize,
    // end
    // end
    yy_rejects: Rejects, // if reject
    // if still
    /// Where a rule last matched without consuming anything, and in which conditions.
    yy_still: (i64, Vec<i32>),
    // end
    // if manual
    #[cfg(false)] // if never
    yy_lineno: usize,
    // end
    // if yylloc
    #[allow(dead_code)] // if never
    pub(super) yy_location: Location,
    /// Whether that has been filled in for this token.
    #[allow(dead_code)] // if never
    pub(super) yy_is_located: bool,
    // end
    yy_debug: bool, // if debug
}

impl<'a, S: Stream> Scanner<'a, S> {
    /// The text of the last token.
    #[inline]
    pub fn yytext(&self) -> Text<'_> {
        let Input { ref buffer, start, next, .. } = self.yy_input;
        match buffer.get(start..next) {
            Some(bytes) => Text::yy_within(bytes, &buffer[start..]),
            None => Text::from(self.yy_input.held_text()),
        }
    }

    /// The length of the last token in bytes.
    #[inline]
    pub fn yyleng(&self) -> usize {
        self.yy_input.length()
    }

    /// The byte offsets of the last token in its input.
    #[allow(clippy::let_and_return)] // if never
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let span = self.yy_input.span();
        let span = self.yy_input.boundary(span.start)..self.yy_input.boundary(span.end); // if splits
        span
    }

    /// The same as `yytext`, but for whole characters of a string.
    #[doc(hidden)]
    #[inline]
    pub fn yy_spanned(&self) -> &[u8] {
        // if splits
        if S::MAY_BE_TEXT && self.span() != self.yy_input.span() {
            return &self.yy_input.string.as_bytes()[self.span()];
        }
        // end
        self.yy_input.text()
    }

    // if borrows
    /// The text of the last token, for as long as the input lives.
    #[inline]
    #[track_caller]
    pub fn yybytes(&self) -> &'a [u8] {
        self.yy_input.lasting()
    }

    // end
    // if strings
    /// The same as a string.
    #[inline]
    #[track_caller]
    pub fn yystr(&self) -> &'a str {
        let Input { ref buffer, string, start, next, .. } = self.yy_input;
        match (buffer, string.get(start..next)) {
            (Cow::Borrowed(_), Some(text)) => text,
            _ => self.yy_str_rarely(),
        }
    }

    #[cold]
    #[track_caller]
    fn yy_str_rarely(&self) -> &'a str {
        let (input, start) = (&self.yy_input, self.yy_input.span().start);
        &input.string[input.boundary(start)..input.boundary(start + input.lasting().len())]
    }

    // end

    // if manual
    /// Whatever the actions have made it.
    #[cfg(false)] // if never
    pub fn yylineno(&self) -> usize {
        self.yy_lineno
    }

    /// Assigns to `yylineno`.
    #[cfg(false)] // if never
    pub fn yyset_lineno(&mut self, line: usize) {
        self.yy_lineno = line;
    }

    // else
    // if lines
    /// The line of what is read next, from 1.
    #[inline]
    pub fn yylineno(&self) -> usize {
        self.yy_input.line()
    }

    /// Counts on from `line`.
    pub fn yyset_lineno(&mut self, line: usize) {
        self.yy_input.set_line(line);
    }

    // end
    // end
    // if yylloc
    /// Where the last token lies, as the actions have left it.
    #[cfg(false)] // if never
    #[inline]
    pub fn yylloc(&self) -> Location {
        if self.yy_is_located { self.yy_location } else { self.yy_locate() }
    }

    // else
    // if lines
    /// Where the last token lies.
    #[inline]
    pub fn yylloc(&self) -> Location {
        self.yy_locate()
    }

    // end
    // end
    // if push
    /// Adds `chunk` to the input, which may be cut anywhere. After the end has been scanned, this starts
    /// more input, in which lines and offsets run on.
    ///
    /// # Panics
    ///
    /// Unless the scanner is from `from_chunks`, and still has that input.
    #[track_caller]
    pub fn feed<C: AsRef<[u8]>>(&mut self, chunk: C) {
        self.yy_fed().feed(chunk.as_ref());
    }

    /// Says that the input ends after the last chunk.
    ///
    /// # Panics
    ///
    /// As `feed` does.
    #[track_caller]
    pub fn finish(&mut self) {
        self.yy_fed().is_open = false;
    }

    /// Whether the last call found no token, and needs `feed` or `finish` to tell what comes next.
    #[inline]
    pub fn is_waiting(&self) -> bool {
        self.yy_input.pending.is_some()
    }

    #[track_caller]
    fn yy_fed(&mut self) -> &mut Input<'a, S> {
        let input = self.yy_suspended.first_mut().unwrap_or(&mut self.yy_input);
        assert!(input.is_fed, "only the input of `Scanner::from_chunks` can be fed");
        input
    }

    // end
    /// The error that stopped the scanner, if one has.
    pub fn take_error(&mut self) -> Option<Failure> {
        // if holds
        if let Err(unwritten) = self.yy_input.output.sink.settle() {
            self.yy_fail(unwritten);
        }
        // end
        self.yy_error.take()
    }

    /// `BEGIN`
    #[inline]
    #[track_caller]
    pub fn begin(&mut self, condition: i32) {
        let is_known = (0..self.yy_condition_count).contains(&condition);
        assert!(is_known, "there is no such start condition");
        self.yy_condition = condition;
    }

    /// `YY_START`
    #[inline]
    pub fn yy_start(&self) -> i32 {
        self.yy_condition
    }

    /// As `begin`, until `yy_pop_state`.
    #[track_caller]
    pub fn yy_push_state(&mut self, condition: i32) {
        self.yy_condition_stack.push(self.yy_condition);
        self.begin(condition);
    }

    /// With nothing pushed, the scanner stops with an error.
    pub fn yy_pop_state(&mut self) {
        match self.yy_condition_stack.pop() {
            Some(condition) => self.yy_condition = condition,
            None => self.yy_fail(io::Error::other("start-condition stack underflow")), // if !nostd
            #[cfg(false)] // if never
            None => self.yy_refuse("start-condition stack underflow".to_owned()), // if nostd
        }
    }

    /// The condition that `yy_pop_state` would return to; the current one if there is none.
    pub fn yy_top_state(&self) -> i32 {
        *self.yy_condition_stack.last().unwrap_or(&self.yy_condition)
    }

    /// Keeps the first `length` bytes of the token, and scans the rest again.
    #[inline]
    #[track_caller]
    pub fn yyless(&mut self, length: usize) {
        assert!(length <= self.yyleng(), "yyless cannot keep more than yyleng bytes");
        self.yy_input.keep(length);
    }

    // if yymore
    /// Makes the next token's text start with this one's.
    pub fn yymore(&mut self) {
        self.yy_more = true;
        self.yy_input.careful = usize::MAX;
    }

    // end
    /// Takes the next byte of input; 0 at the end.
    pub fn input(&mut self) -> u8 {
        self.next_byte().unwrap_or(0)
    }

    /// As `input`, but tells a NUL byte from the end.
    pub fn next_byte(&mut self) -> Option<u8> {
        self.yy_input.next_byte().map_err(|error| self.yy_fail(error)).ok()?
    }

    /// Makes a byte or a character the next to be scanned.
    pub fn unput<C: Character>(&mut self, character: C) {
        character.last_byte_first(&mut |byte| self.yy_input.push_back(byte));
    }

    /// Whether rules with `^` apply to the next token.
    #[inline]
    pub fn yy_at_bol(&self) -> bool {
        self.yy_input.at_line_start()
    }

    /// Sets `yy_at_bol`.
    pub fn yy_set_bol(&mut self, at_line_start: bool) {
        self.yy_input.set_line_start(at_line_start);
    }

    // if !nostd
    /// `ECHO`
    pub fn echo(&mut self) {
        let (text, sink) = (self.yy_input.text(), &self.yy_input.output.sink);
        let result = sink.write(|writer| writer.write_all(text));
        if let Err(error) = result {
            self.yy_fail(error);
        }
    }

    /// Where `ECHO` writes.
    pub fn yyout(&mut self) -> &mut Output<S> {
        self.yy_input.output.may_hold = false; // if holds
        &mut self.yy_input.output
    }

    // end
    // if debug
    /// Switches the trace of `%option debug`, which starts on.
    pub fn yyset_debug(&mut self, on: bool) {
        self.yy_debug = on;
    }

    // end
    // if !strings
    /// Goes on in `bytes`, and drops the rest of the current input. Line numbers run on.
    pub fn yy_scan_bytes(&mut self, bytes: &'a [u8]) {
        self.yy_replace(Input::of_slice(bytes));
    }

    // end
    // if !borrows
    /// As `yy_scan_bytes`, on a string of the scanner's own.
    pub fn yy_scan_string<T: Into<String>>(&mut self, text: T) {
        self.yy_replace(Input::new(Cow::Owned(text.into().into_bytes())));
    }

    // end
    /// Returns to the input that was set aside last, and tells whether there was one.
    pub fn yypop_buffer_state(&mut self) -> bool {
        self.yy_suspended.pop().map(|outer| self.yy_switch(outer)).is_some()
    }

    // if !strings
    fn yy_replace(&mut self, input: Input<'a, S>) {
        let _old = self.yy_switch(input);
        self.yy_input.set_line(_old.line()); // if lines
    }

    // end
    /// Gives the old input. Its token stays the current one.
    fn yy_switch(&mut self, mut input: Input<'a, S>) -> Input<'a, S> {
        input.take_token(&mut self.yy_input);
        input.careful = usize::MAX; // if plain
        self.yy_switches += 1; // if ends
        // if yymore
        self.yy_kept = 0; // if uncounted
        // end
        self.yy_still.1.clear(); // if still
        std::mem::replace(&mut self.yy_input, input)
    }

    /// Keeps the first error. The scanner stops once it next matches carefully.
    #[cold]
    pub(super) fn yy_fail<E: Into<Failure>>(&mut self, error: E) {
        self.yy_error = self.yy_error.take().or(Some(error.into()));
        self.yy_input.careful = usize::MAX; // if plain
    }
}

// if streams
impl<'a> Scanner<'a> {
    /// Goes on in `reader`, and drops the rest of the current input. Line numbers run on.
    pub fn yyrestart<R: Read + 'a>(&mut self, reader: R) {
        self.yy_replace(Input::of_reader(reader));
    }

    /// Sets the current input aside, and goes on in `reader` at its line 1.
    pub fn yypush_buffer_state<R: Read + 'a>(&mut self, reader: R) {
        let outer = self.yy_switch(Input::of_reader(reader));
        self.yy_suspended.push(outer);
    }

    /// Flushes `yyout`, and replaces it.
    pub fn yyset_out<W: io::Write + 'a>(&mut self, writer: W) {
        if let Err(error) = self.yyout().flush() {
            self.yy_fail(error);
        }
        self.yyout().sink.writer =
            Some(Boxed(Box::new(io::empty()), Box::new(RefCell::new(writer))));
    }
}

// end
impl<S: Stream> std::fmt::Debug for Scanner<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scanner").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// A token, as iterating over a scanner gives it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lexeme<T, V> {
    /// What `yylex` returned.
    pub token: T,
    /// `yylval`
    pub value: V,
    /// `yytext`
    pub text: String,
    /// Byte offsets in the input.
    pub span: Range<usize>,
}
