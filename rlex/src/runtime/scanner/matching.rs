//! How a `Scanner` takes its next token, and what else the generated `yylex` asks of it.
//!
//! There are three ways to match, each a fallback for the one before: direct code, the table
//! without backing up ([`plain`]), and the careful matcher ([`longest`]), which alone can read, back
//! up, cut trailing context and notice an error. Whatever the first two must not overlook sets
//! [`Input::careful`].

// if never
use std::io;

use super::super::automaton::{Automaton, Rule, State};
use super::super::failure::{Failure, ScanError};
use super::super::input::Input;
use super::super::matcher::{Match, choices, choose, longest, plain};
use super::super::output::Output;
use super::super::stream::Stream;
use super::{Lexeme, Scanner};
use shared::runtime::location::Location;
use shared::runtime::text::Text;

// end
/// In place of a rule: the input has ended.
pub const END: Rule = 0x7FFF;
/// In place of a rule: `take_error` has an error.
const FAILED: Rule = END + 1;
// if direct
/// From direct code: it leaves this token to the table.
const GIVE_UP: Rule = END + 2;
// end
// if direct || reject
/// From direct code: the buffer ends too soon. In place of a rule: it has been refilled.
pub const STARVED: Rule = END + 3;
// end

impl<'a, S: Stream> Scanner<'a, S> {
    pub fn yy_new(input: Input<'a, S>, conditions: i32) -> Self {
        Scanner {
            yy_location: input.location(), // if yylloc
            yy_is_located: true, // if yylloc
            yy_input: input,
            yy_suspended: Vec::new(),
            yy_switches: 0, // if ends
            yy_condition: 0,
            yy_condition_stack: Vec::new(),
            yy_condition_count: conditions,
            yy_error: None,
            yy_lanes: [0; 16], // if vectors || pairs
            // if yymore
            yy_more: false,
            yy_kept: 0, // if uncounted
            // end
            yy_rejects: Rejects::default(), // if reject
            yy_still: (0, Vec::new()),      // if still
            // if manual
            #[cfg(false)] // if never
            yy_lineno: 1,
            // end
            yy_debug: true, // if debug
        }
    }

    /// `token`, unless it is the one that stands for a failure and there has been one.
    #[inline]
    pub fn yy_check<T: PartialEq>(&mut self, token: T, failure: T) -> Result<T, Failure> {
        if token == failure { self.take_error().map_or(Ok(token), Err) } else { Ok(token) }
    }

    /// The token that has just been found, unless it is `end`.
    pub fn yy_lexeme<T: PartialEq, V>(
        &self,
        found: Result<T, Failure>,
        end: T,
        value: V,
    ) -> Option<Result<Lexeme<T, V>, Failure>> {
        match found {
            Ok(token) if token == end => None,
            Ok(_) if self.is_waiting() => None, // if push
            Ok(token) => Some(Ok(Lexeme {
                token,
                value,
                text: Text::from(self.yy_spanned()).to_string(),
                span: self.span(),
            })),
            Err(error) => Some(Err(error)),
        }
    }

    #[inline]
    fn yy_start_state(&self, dfa: &impl Automaton) -> State {
        let index = 2 * self.yy_condition as usize;
        let index = index + usize::from(self.yy_at_bol()); // if anchored
        dfa.start(index)
    }

    // if direct
    /// Takes the token at `at`, which direct code has left for the reason `why`.
    #[allow(dead_code)] // if never
    #[cold]
    #[inline(never)]
    fn yy_match_rarely(&mut self, dfa: &impl Automaton, at: usize, why: Rule) -> Rule {
        // if yymore
        if self.yy_more {
            return self.yy_match(dfa);
        }
        // end
        (self.yy_input.start, self.yy_input.next) = (at, at);
        if why != GIVE_UP && self.yy_error.is_none() && self.yy_input.is_cheap_to_rescan() {
            match self.yy_input.refill() {
                Ok(true) => return STARVED,
                Ok(false) => {}
                Err(error) => self.yy_fail(error),
            }
        }
        self.yy_match(dfa)
    }

    // end
    /// Takes the next token by table, and gives its rule.
    // if plain
    #[inline]
    pub fn yy_match(&mut self, dfa: &impl Automaton) -> Rule {
        let (start, input) = (self.yy_start_state(dfa), &mut self.yy_input);
        match (input.next >= input.careful).then(|| plain(dfa, &input.buffer, input.next, start)) {
            Some(Some((rule, end))) => {
                (input.start, input.next) = (input.next, end);
                rule
            }
            _ => self.yy_match_carefully(dfa, start),
        }
    }
    // else
    #[cfg(false)] // if never
    fn yy_match(&mut self, dfa: &impl Automaton) -> Rule {
        self.yy_match_carefully(dfa, self.yy_start_state(dfa))
    }
    // end

    // if push
    /// Goes on with the match that has waited for a chunk.
    #[cold]
    pub fn yy_resume(&mut self, dfa: &impl Automaton) -> Rule {
        self.yy_match_carefully(dfa, self.yy_start_state(dfa))
    }

    // end
    #[inline(never)]
    fn yy_match_carefully(&mut self, dfa: &impl Automaton, start: State) -> Rule {
        let kept = self.yy_kept_start(); // if yymore
        self.yy_input.start = self.yy_input.next;
        self.yy_input.start = kept.unwrap_or(self.yy_input.start); // if yymore
        if self.yy_error.is_some() {
            return FAILED;
        }
        self.yy_input.careful = 0; // if plain
        let found = longest(dfa, &mut self.yy_input, start);
        let found = found.map(|best| self.yy_move_on(dfa, best, start)); // if still
        match found {
            Ok(Some((rule, length))) => {
                self.yy_input.next += length;
                rule
            }
            // if push
            Ok(None) if self.is_waiting() => {
                self.yy_more = kept.is_some(); // if yymore
                FAILED
            }
            // end
            Ok(None) => {
                self.yy_input.start = self.yy_input.next; // if yymore
                END
            }
            Err(error) => {
                self.yy_fail(error);
                FAILED
            }
        }
    }
    // if yymore

    /// Where the text that `yymore` has kept starts in the buffer, if there is any.
    fn yy_kept_start(&mut self) -> Option<usize> {
        std::mem::take(&mut self.yy_more).then(|| {
            self.yy_input.release();
            self.yy_kept = self.span().end; // if uncounted
            self.yy_input.start
        })
    }
    // end
    // if still

    /// A match that consumes nothing is taken once in each condition; then the next best is.
    fn yy_move_on(
        &mut self,
        dfa: &impl Automaton,
        mut best: Option<Match>,
        start: State,
    ) -> Option<Match> {
        let mut rest = None;
        while best?.1 == 0 && !self.yy_may_stand_still() {
            let text = &self.yy_input.buffer[self.yy_input.next..];
            best = choose(dfa, text, rest.get_or_insert_with(|| choices(dfa, text, start)));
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

    /// The rule that `REJECT` has chosen, if it has. Else notes what it would have to know of the
    /// match that comes next.
    #[inline]
    pub fn yy_before_match(&mut self, dfa: &impl Automaton) -> Option<Rule> {
        if self.yy_rejects.chosen.is_none() {
            self.yy_rejects = Rejects { start: self.yy_start_state(dfa), ..Rejects::default() };
            self.yy_rejects.prefix = if self.yy_more { self.yyleng() } else { 0 }; // if yymore
        }
        self.yy_rejects.chosen.take()
    }

    /// `REJECT`: takes the next best match in place of that of `rule`.
    pub fn yy_reject(&mut self, dfa: &impl Automaton, rule: Rule) {
        let (input, rejects) = (&mut self.yy_input, &mut self.yy_rejects);
        let (start, taken) = (rejects.start, input.length().saturating_sub(rejects.prefix));
        input.release();
        let origin = (input.start + rejects.prefix).min(input.buffer.len());
        let text = &input.buffer[origin..];
        let rest = rejects.rest.get_or_insert_with(|| {
            let all = choices(dfa, text, start);
            let mut rest = all.clone();
            // Everything down to the match that was taken has had its turn.
            while choose(dfa, text, &mut rest).is_some_and(|choice| choice != (rule, taken)) {}
            if rest.is_empty() { all[..all.len().saturating_sub(1)].to_vec() } else { rest }
        });
        let next = std::iter::from_fn(|| choose(dfa, text, rest)).find(|choice| choice.1 > 0);
        let (rule, length) = next.unwrap_or((END, 0));
        (input.next, rejects.chosen) = (origin + length, Some(rule));
    }
    // end
    // if wraps

    /// `input()` where there is a `yywrap`, which may go on to another input.
    pub fn yy_input_until(&mut self, mut is_over: impl FnMut(&mut Self) -> bool) -> u8 {
        loop {
            match self.next_byte() {
                Some(byte) => return byte,
                None if is_over(self) => return 0,
                None => {}
            }
        }
    }
    // end
    // if stretches

    /// Extends the default rule's text over the bytes that lead straight to `unmatched`, the state
    /// in which nothing else can match, so that they are written in one piece.
    pub fn yy_take_unmatched(&mut self, dfa: &impl Automaton, unmatched: State) {
        while let Some(&byte) = self.yy_input.buffer.get(self.yy_input.next) {
            if dfa.next(self.yy_start_state(dfa), byte) != unmatched {
                break;
            }
            self.yy_input.next += 1;
        }
    }
    // end
    // if holds

    /// `yyout` in a quiet action.
    #[inline]
    pub fn yy_out(&mut self) -> &mut Output<S> {
        self.yy_input.output.may_hold = true;
        &mut self.yy_input.output
    }

    /// `ECHO` in a quiet action.
    #[inline]
    pub fn yy_echo(&mut self) {
        let input = &mut self.yy_input;
        match input.buffer.get(input.start..) {
            Some(onward) => input.output.sink.hold(onward, input.next - input.start),
            None => self.echo(),
        }
    }

    // if puts
    /// `print!` or `println!` in a quiet action.
    #[inline]
    pub fn yy_put(&self, text: std::fmt::Arguments<'_>, ends_line: bool) {
        self.yy_input.output.sink.print(text, ends_line);
    }

    // end
    /// Comes before code that may print in any other way, or end the program.
    #[inline]
    pub fn yy_release(&self) {
        self.yy_input.output.sink.release();
    }
    // end
    // if jams

    /// The default rule under `nodefault`.
    #[cold]
    pub fn yy_jam(&mut self) {
        let text = Text::from(self.yy_spanned());
        self.yy_refuse(format!("no rule matches {:?} at byte {}", text, self.span().start));
    }
    // end
    // if jams || nostd

    /// Stops at the last token, which is the input's fault.
    fn yy_refuse(&mut self, message: String) {
        // if grammar
        #[cfg(false)] // if never
        let error = {
            let (mut error, text) =
                (super::SyntaxError::at(self.yylloc(), message), self.yy_spanned());
            (error.text, error.bytes) = (Text::from(text).to_string(), text.to_vec());
            error.yylineno = self.yylineno();
            error
        };
        // else
        let error = ScanError { message, span: self.span() };
        // end
        // if !typed
        let error = io::Error::new(io::ErrorKind::InvalidData, error); // if !nostd
        // end
        self.yy_fail(error);
    }
    // end
    // if grammar
    // if !typed

    /// Unmatched input comes as an `Io` only where it might have come from a reader.
    #[cfg(false)] // if never
    #[cold]
    pub fn yy_for_parser(&self, error: io::Error) -> super::ParseError {
        match self.yy_input.string {
            "" => super::ParseError::Io(error),
            _ => error.downcast::<super::SyntaxError>().map_or_else(From::from, From::from),
        }
    }
    // end
    // end
    // if uncounted

    /// Takes the default rule's newlines out of the count, as flex 2.6.4 does.
    pub fn yy_uncount_lines(&mut self) {
        let text = self.yy_input.text().iter();
        let text = text.skip(self.yy_kept.saturating_sub(self.span().start)); // if yymore
        let lines = text.filter(|&&byte| byte == b'\n').count();
        self.yy_input.uncounted += lines;
    }
    // end
    // if lines

    #[allow(clippy::let_and_return)] // if never
    #[inline]
    pub fn yy_locate(&self) -> Location {
        let at = self.yy_input.location();
        let input = &self.yy_input; // if splits
        let at = Location { start: input.boundary(at.start), end: input.boundary(at.end), ..at }; // if splits
        at
    }
    // end
    // if ends

    /// What changes when an `<<EOF>>` action has made progress. A new input is, even an empty one.
    pub fn yy_situation(&self) -> (i32, usize, usize, bool) {
        let is_over = self.yy_input.is_exhausted() && self.yy_error.is_none();
        (self.yy_condition, self.yy_condition_stack.len(), self.yy_switches, is_over)
    }
    // end
    // if debug

    /// `lines` has the line of each rule in the spec.
    pub fn yy_trace(&self, rule: Rule, lines: &[usize]) {
        match lines.get(rule) {
            _ if !self.yy_debug || rule > END => {}
            Some(line) => eprintln!("--accepting rule at line {} (\"{}\")", line, self.yytext()),
            None if rule == END => eprintln!("--EOF (start condition {})", self.yy_condition),
            None => eprintln!("--accepting default rule (\"{}\")", self.yytext()),
        }
    }
    // end
}

// if groups
/// Runs `actions` as a function of their own, which keeps a large scanner quick to compile.
#[inline(never)]
pub fn apart<T>(actions: impl FnOnce() -> T) -> T {
    actions()
}

// end
// if holds
/// Releases the output when the scanner returns to its caller, even by a panic.
#[allow(dead_code)] // if never
pub(super) struct Returning<'s, 'a, S: Stream>(pub(super) &'s mut Scanner<'a, S>);

impl<S: Stream> Drop for Returning<'_, '_, S> {
    #[inline]
    fn drop(&mut self) {
        self.0.yy_input.output.sink.release();
    }
}

// end
// if reject
/// What `REJECT` must know of the last match.
#[derive(Default)]
pub struct Rejects {
    start: State,
    /// How much of the text `yymore` kept.
    prefix: usize,
    /// The matches that have not had their turn, the best last; found on the first `REJECT`.
    rest: Option<Vec<(Rule, usize)>>,
    /// The rule whose action is to run next, without a new match.
    chosen: Option<Rule>,
}

// end
