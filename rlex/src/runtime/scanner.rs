//! `Scanner`: everything but the automaton and the actions.

// if never
use std::borrow::Cow;
use std::io::{self, Read};
use std::ops::Range;

use super::input::Input;
use super::matcher::{Automaton, Match, Rule, State, choices, choose, longest, plain};
use super::output::{Character, Output};
use shared::runtime::location::Location;
use shared::runtime::text::Text;

// end
/// What stands for a rule when the input has ended.
pub const END: Rule = 0x7FFF;
/// What stands for a rule when `take_error` has an error.
pub const FAILED: Rule = END + 1;
/// What direct code gives for a token that it leaves to the table.
pub const GIVE_UP: Rule = END + 2;
/// What direct code gives when the buffer ends too soon. From `yy_match_rarely`: it has been refilled.
pub const STARVED: Rule = END + 3;

/// A token, as iterating over a scanner gives it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lexeme<T, V> {
    pub token: T,
    /// `yylval`
    pub value: V,
    pub text: String,
    /// Byte offsets in the input.
    pub span: Range<usize>,
}

impl<T, V> Lexeme<T, V> {
    #[doc(hidden)]
    pub fn yy_new(scanner: &Scanner<'_>, token: T, value: V) -> Lexeme<T, V> {
        Lexeme { token, value, text: scanner.yytext().to_string(), span: scanner.span() }
    }
}

/// Cuts input into tokens. `'a` is how long its inputs and its output must live.
pub struct Scanner<'a> {
    pub(super) yy_input: Input<'a>,
    pub(super) yy_condition: i32,
    #[allow(dead_code)]
    yy_lanes: [u8; 16],
    yy_conditions: Vec<i32>,
    yy_condition_count: i32,
    /// The inputs that `yypush_buffer_state` has set aside.
    yy_suspended: Vec<Input<'a>>,
    /// How often the input has been changed for another.
    yy_switches: usize,
    yy_output: Output<'a>,
    yy_error: Option<io::Error>,
    yy_more: bool,
    /// The offset at which the text that `yymore` kept last ends.
    yy_kept: usize,
    // if still
    /// Where a rule last matched without consuming anything, and in which conditions.
    yy_still: (i64, Vec<i32>),
    // end
    // if manual
    yy_lineno: usize,
    // end
    // if yylloc
    pub(super) yy_location: Location,
    // end
    // if debug
    yy_debug: bool,
    // end
}

impl<'a> Scanner<'a> {
    #[doc(hidden)]
    pub fn yy_new(input: Input<'a>, conditions: i32) -> Scanner<'a> {
        Scanner {
            // if yylloc
            yy_location: input.location(),
            // end
            yy_input: input,
            yy_condition: 0,
            yy_lanes: [0; 16],
            yy_conditions: Vec::new(),
            yy_condition_count: conditions,
            yy_suspended: Vec::new(),
            yy_switches: 0,
            yy_output: Output(None),
            yy_error: None,
            yy_more: false,
            yy_kept: 0,
            // if still
            yy_still: (0, Vec::new()),
            // end
            // if manual
            yy_lineno: 1,
            // end
            // if debug
            yy_debug: true,
            // end
        }
    }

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
    pub fn span(&self) -> Range<usize> {
        self.yy_input.span()
    }
    // if lines

    /// The line of what is read next, from 1.
    pub fn yylineno(&self) -> usize {
        // if manual
        if !COUNTS_LINES {
            return self.yy_lineno;
        }
        // end
        self.yy_input.line()
    }

    pub fn yyset_lineno(&mut self, line: usize) {
        // if manual
        if !COUNTS_LINES {
            self.yy_lineno = line;
            return;
        }
        // end
        self.yy_input.set_line(line);
    }
    // if reject

    /// Takes the default rule's newlines out of the count, as flex 2.6.4 does.
    #[doc(hidden)]
    pub fn yy_uncount_lines(&mut self) {
        let kept = self.yy_kept.saturating_sub(self.span().start);
        let lines = self.yytext().iter().skip(kept).filter(|&&byte| byte == b'\n').count();
        self.yy_input.uncounted += lines;
    }
    // end

    /// Where the last token lies.
    #[inline]
    pub fn yylloc(&self) -> Location {
        // if yylloc
        if KEEPS_LOCATION {
            return self.yy_location;
        }
        // end
        self.yy_input.location()
    }
    // end

    /// The error that stopped the scanner, if one has.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.yy_error.take()
    }

    /// `BEGIN`
    #[inline]
    #[track_caller]
    pub fn begin(&mut self, condition: i32) {
        assert!(
            (0..self.yy_condition_count).contains(&condition),
            "there is no such start condition"
        );
        self.yy_condition = condition;
    }

    /// `YY_START`
    #[inline]
    pub fn yy_start(&self) -> i32 {
        self.yy_condition
    }

    #[track_caller]
    pub fn yy_push_state(&mut self, condition: i32) {
        self.yy_conditions.push(self.yy_condition);
        self.begin(condition);
    }

    /// With nothing pushed, the scanner stops with an error.
    pub fn yy_pop_state(&mut self) {
        match self.yy_conditions.pop() {
            Some(condition) => self.yy_condition = condition,
            None => self.yy_fail(io::Error::other("start-condition stack underflow")),
        }
    }

    /// The condition that `yy_pop_state` would return to; the current one if there is none.
    pub fn yy_top_state(&self) -> i32 {
        self.yy_conditions.last().map_or(self.yy_condition, |&condition| condition)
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

    pub fn yy_set_bol(&mut self, at_line_start: bool) {
        self.yy_input.set_line_start(at_line_start);
    }

    /// `ECHO`
    pub fn echo(&mut self) {
        if let Err(error) = self.yy_output.write_all(self.yy_input.text()) {
            self.yy_fail(error);
        }
    }

    pub fn yyout(&mut self) -> &mut Output<'a> {
        &mut self.yy_output
    }

    pub fn yyset_out<W: io::Write + 'a>(&mut self, writer: W) {
        if let Err(error) = self.yy_output.flush() {
            self.yy_fail(error);
        }
        self.yy_output = Output(Some(Box::new(writer)));
    }
    // if debug

    /// Switches the trace of `%option debug`, which starts on.
    pub fn yyset_debug(&mut self, on: bool) {
        self.yy_debug = on;
    }

    #[doc(hidden)]
    pub fn yy_trace(&self, rule: Rule, lines: &[usize]) {
        match lines.get(rule) {
            _ if !self.yy_debug || rule > END => {}
            Some(line) => eprintln!("--accepting rule at line {} (\"{}\")", line, self.yytext()),
            None if rule == END => eprintln!("--EOF (start condition {})", self.yy_condition),
            None => eprintln!("--accepting default rule (\"{}\")", self.yytext()),
        }
    }
    // end

    /// Goes on in `reader`, and drops the rest of the current input. Line numbers run on.
    pub fn yyrestart<R: Read + 'a>(&mut self, reader: R) {
        self.yy_replace(Input::of_reader(reader));
    }

    /// As `yyrestart`, on a slice.
    pub fn yy_scan_bytes(&mut self, bytes: &'a [u8]) {
        self.yy_replace(Input::of_slice(bytes));
    }

    /// As `yyrestart`, on a string of the scanner's own.
    pub fn yy_scan_string<S: Into<String>>(&mut self, text: S) {
        self.yy_replace(Input::new(Cow::Owned(text.into().into_bytes()), None));
    }

    /// Sets the current input aside, and goes on in `reader` at its line 1.
    pub fn yypush_buffer_state<R: Read + 'a>(&mut self, reader: R) {
        let outer = self.yy_switch(Input::of_reader(reader));
        self.yy_suspended.push(outer);
    }

    /// Returns to the input that was set aside last, and tells whether there was one.
    pub fn yypop_buffer_state(&mut self) -> bool {
        self.yy_suspended.pop().map(|outer| self.yy_switch(outer)).is_some()
    }

    fn yy_replace(&mut self, input: Input<'a>) {
        let _old = self.yy_switch(input);
        // if lines
        self.yy_input.set_line(_old.line());
        // end
    }

    fn yy_switch(&mut self, mut input: Input<'a>) -> Input<'a> {
        input.take_token(&mut self.yy_input);
        self.yy_kept = 0;
        self.yy_switches += 1;
        input.careful = usize::MAX;
        // if still
        self.yy_still.1.clear();
        // end
        std::mem::replace(&mut self.yy_input, input)
    }

    /// Keeps the first error. The scanner stops once it next matches carefully.
    #[doc(hidden)]
    #[cold]
    pub fn yy_fail(&mut self, error: io::Error) {
        self.yy_error.get_or_insert(error);
        self.yy_input.careful = usize::MAX;
    }

    /// Extends the default rule's text over the bytes that lead straight to `unmatched`, the state
    /// in which nothing else can match, so that they are written in one piece.
    #[doc(hidden)]
    pub fn yy_take_unmatched<A: Automaton>(&mut self, automaton: &A, unmatched: State) {
        while let Some(&byte) = self.yy_input.buffer.get(self.yy_input.next) {
            if automaton.next(self.yy_start_state(automaton), byte) != unmatched {
                break;
            }
            self.yy_input.next += 1;
        }
    }

    /// The default rule under `nodefault`.
    #[doc(hidden)]
    #[cold]
    pub fn yy_jam(&mut self) {
        let message = format!("no rule matches {:?} at byte {}", self.yytext(), self.span().start);
        self.yy_fail(io::Error::new(io::ErrorKind::InvalidData, message));
    }

    /// What changes when an `<<EOF>>` action has made progress. A new input is, even an empty one.
    #[doc(hidden)]
    pub fn yy_situation(&self) -> (i32, usize, usize, bool) {
        let is_over = self.yy_input.is_exhausted() && self.yy_error.is_none();
        (self.yy_condition, self.yy_conditions.len(), self.yy_switches, is_over)
    }

    #[doc(hidden)]
    #[inline]
    pub fn yy_start_state<A: Automaton>(&self, automaton: &A) -> State {
        automaton.start(2 * self.yy_condition as usize + usize::from(self.yy_at_bol()))
    }

    /// Takes the next token by table, and gives its rule.
    #[doc(hidden)]
    #[inline]
    pub fn yy_match<A: Automaton>(&mut self, automaton: &A) -> Rule {
        let (start, input) = (self.yy_start_state(automaton), &mut self.yy_input);
        match (input.next >= input.careful)
            .then(|| plain(automaton, &input.buffer, input.next, start))
        {
            Some(Some((rule, end))) => {
                (input.start, input.next) = (input.next, end);
                rule
            }
            _ => self.yy_match_carefully(automaton, start),
        }
    }

    /// Takes the token at `at`, which direct code has left for the reason `why`.
    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn yy_match_rarely<A: Automaton>(&mut self, automaton: &A, at: usize, why: Rule) -> Rule {
        if !self.yy_more {
            (self.yy_input.start, self.yy_input.next) = (at, at);
        }
        if why == STARVED
            && !self.yy_more
            && self.yy_error.is_none()
            && self.yy_input.is_cheap_to_rescan()
        {
            match self.yy_input.refill() {
                Ok(true) => return STARVED,
                Ok(false) => {}
                Err(error) => self.yy_fail(error),
            }
        }
        self.yy_match(automaton)
    }

    #[inline(never)]
    fn yy_match_carefully<A: Automaton>(&mut self, automaton: &A, start: State) -> Rule {
        self.yy_open_token();
        if self.yy_error.is_some() {
            return FAILED;
        }
        self.yy_input.careful = 0;
        let found = longest(automaton, &mut self.yy_input, start);
        // if still
        let found = found.map(|best| self.yy_move_on(automaton, best, start));
        // end
        match found {
            Ok(Some((rule, length))) => {
                self.yy_input.next += length;
                rule
            }
            Ok(None) => {
                self.yy_input.start = self.yy_input.next;
                END
            }
            Err(error) => {
                self.yy_fail(error);
                FAILED
            }
        }
    }

    fn yy_open_token(&mut self) {
        // if yymore
        if std::mem::take(&mut self.yy_more) {
            self.yy_input.release();
            self.yy_kept = self.span().end;
            return;
        }
        // end
        self.yy_input.start = self.yy_input.next;
    }
    // if still

    /// A match that consumes nothing is taken once in each condition; then the next best is.
    fn yy_move_on<A: Automaton>(
        &mut self,
        automaton: &A,
        mut best: Option<Match>,
        start: State,
    ) -> Option<Match> {
        let mut rest = None;
        while best?.1 == 0 && !self.yy_may_stand_still() {
            let text = &self.yy_input.buffer[self.yy_input.next..];
            best = choose(
                automaton,
                text,
                rest.get_or_insert_with(|| choices(automaton, text, start)),
            );
        }
        best
    }

    fn yy_may_stand_still(&mut self) -> bool {
        let here = self.yy_input.offset(self.yy_input.next);
        if std::mem::replace(&mut self.yy_still.0, here) != here {
            self.yy_still.1.clear();
        }
        let is_new = !self.yy_still.1.contains(&self.yy_condition);
        self.yy_still.1.extend(Some(self.yy_condition).filter(|_| is_new));
        is_new
    }
    // end
    // if reject

    /// What `REJECT` must know, taken before the match.
    #[doc(hidden)]
    #[inline]
    pub fn yy_before_match<A: Automaton>(&self, automaton: &A) -> Rejects {
        let prefix = if self.yy_more { self.yyleng() } else { 0 };
        Rejects { start: self.yy_start_state(automaton), prefix, rest: None }
    }

    /// Takes the next best match in place of that of `rule`, and gives its rule.
    #[doc(hidden)]
    pub fn yy_reject<A: Automaton>(
        &mut self,
        automaton: &A,
        rule: Rule,
        rejects: &mut Rejects,
    ) -> Rule {
        let (input, start) = (&mut self.yy_input, rejects.start);
        let taken = input.text().len() - rejects.prefix.min(input.text().len());
        input.release();
        let origin = (input.start + rejects.prefix).min(input.buffer.len());
        let text = &input.buffer[origin..];
        let rest = rejects.rest.get_or_insert_with(|| {
            let all = choices(automaton, text, start);
            let mut rest = all.clone();
            // Everything down to the match that was taken has had its turn.
            while choose(automaton, text, &mut rest).is_some_and(|choice| choice != (rule, taken)) {
            }
            if rest.is_empty() { all[..all.len().saturating_sub(1)].to_vec() } else { rest }
        });
        let (rule, length) = std::iter::from_fn(|| choose(automaton, text, rest))
            .find(|choice| choice.1 > 0)
            .unwrap_or((END, 0));
        input.next = origin + length;
        rule
    }
    // end
}
// if reject

#[doc(hidden)]
pub struct Rejects {
    start: State,
    /// How much of the text `yymore` kept.
    prefix: usize,
    rest: Option<Vec<(Rule, usize)>>,
}
// end
// if never

// The generator defines these wherever they are used.
const COUNTS_LINES: bool = true;
const KEEPS_LOCATION: bool = false;
// end
