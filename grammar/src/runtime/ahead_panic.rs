//! `parse.recover panic`: skips the tokens that wait for the parser, and makes stand-in values.

// if never
use super::ahead::Ahead;
use super::errors::Lexer;
use super::panic_mode::{PANIC_REACH, Phrases, Resume, panic_mode};
use super::step::State;
use super::symbols::Symbol;
use super::tables::Lr;
use super::token::TOKEN;
use shared::runtime::location::Location;

static PHRASES_START: [u8; 1] = [0];
static PHRASES_END: [u8; 1] = [0];
static PHRASES: [u8; 1] = [0];
static STAND_IN: [u8; 1] = [0];

// end
/// Finds out at compile time whether the values on a stack have a default.
pub struct Maker<T>(std::marker::PhantomData<T>);

impl<T> Maker<T> {
    pub fn of(_stack: &[T]) -> Maker<T> {
        Maker(std::marker::PhantomData)
    }
}

impl<T: Default> Maker<T> {
    pub fn get(&self) -> Option<fn() -> T> {
        Some(T::default)
    }
}

/// Gives the `get` that rustc falls back on where the one above does not apply.
pub trait NoDefault<T> {
    fn get(&self) -> Option<fn() -> T> {
        None
    }
}

impl<T> NoDefault<T> for Maker<T> {}

/// For each stack of values, counted from 1, whether a value can be made for it.
struct StandIns<'m>(&'m [bool]);

impl Phrases for StandIns<'_> {
    fn gotos(&self, state: State) -> Vec<Symbol> {
        let (start, end) = (PHRASES_START[state as usize], PHRASES_END[state as usize]);
        PHRASES[start as usize..end as usize].iter().map(|&symbol| symbol as Symbol).collect()
    }

    fn can_stand_in(&self, nonterminal: Symbol) -> bool {
        let stack = (STAND_IN[nonterminal - TOKEN.len()] as usize).checked_sub(1);
        stack.is_some_and(|stack| self.0[stack])
    }
}

impl<L: Lexer, V: Default> Ahead<L, V> {
    // if push
    /// Whether `skip` would have to wait for a token.
    #[cold]
    pub fn skip_starves<F: FnMut(&mut L, &mut V) -> Symbol>(
        &mut self,
        stack: &[State],
        makeable: &[bool],
        symbol: Symbol,
        yylval: &mut V,
        yylex: F,
    ) -> bool {
        self.starves(symbol, yylval, yylex, |input| {
            let _ = panic_mode(&Lr, &StandIns(makeable), stack, input);
        })
    }

    // end
    /// Skips to where parsing can resume, and gives what to do to the stack and the place of what
    /// was skipped; the parser then reads again. If there is no such place, the offending token
    /// is still the lookahead, and of those after it only the last that was read is left.
    #[cold]
    #[inline(never)]
    pub fn skip<F: FnMut(&mut L, &mut V) -> Symbol>(
        &mut self,
        stack: &[State],
        makeable: &[bool],
        symbol: Symbol,
        yylval: &mut V,
        mut yylex: F,
    ) -> Option<(Resume, Location)> {
        if !self.put_back(symbol, yylval) {
            return None;
        }
        // The offending token's value is kept aside, in case the `error` rules have to take over.
        let first = self.queue.front_mut()?;
        let (start, carried) = (first.start(), (self.carry)(&first.value));
        *yylval = std::mem::replace(&mut first.value, carried);
        // Tokens too far back to resume at are dropped as the search goes on.
        let (mut dropped, mut skipped) = (0, start);
        let input = (0..).map_while(|index| {
            if index - dropped > PANIC_REACH + 1 {
                skipped = start.to(self.queue.pop_front()?.location);
                dropped += 1;
            }
            let lexeme = self.peek(index - dropped, &mut yylex);
            Some(lexeme.plain_symbol()).filter(|_| !lexeme.is_failure())
        });
        let found = panic_mode(&Lr, &StandIns(makeable), stack, input);

        let last = dropped + self.queue.len() - 1;
        let resume = match found {
            // The parser is left to meet the lexer's failure, which ends the parse.
            None if self.queue.back()?.is_failure() => {
                Resume { pop: 0, stand_in: None, skip: last }
            }
            None if last == 0 => {
                drop(self.replay());
                return None;
            }
            None => {
                drop(self.queue.drain(..last - dropped));
                return None;
            }
            Some(resume) => resume,
        };
        if let Some(lexeme) = self.queue.drain(..resume.skip - dropped).next_back() {
            skipped = start.to(lexeme.location);
        }
        let (next, offending) = (self.queue.front_mut()?, std::mem::take(yylval));
        next.fits = true;
        if resume.skip == 0 {
            next.value = offending;
        }
        Some((resume, skipped))
    }
}
