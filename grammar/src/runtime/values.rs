//! What the code around actions calls. It stands among the spec's own names, where even `Ok` may
//! mean something else.

// if never
use super::errors::ParseError;
use super::recovery::Trouble;
use super::step::State;
use super::symbols::{NONE, Symbol};
use super::token::Token;
use shared::runtime::location::Location;

static STACK_OF: [u8; 1] = [0];

// end
// if tables || direct
/// What `yyparse` gives at the end of the input. `failure` is the lexer's.
pub fn accept<T>(value: T, failure: Option<ParseError>) -> Result<T, ParseError> {
    failure.map_or(Ok(value), Err)
}
// end
// if aborts

/// `YYABORT`
pub fn abort<T>() -> Result<T, ParseError> {
    Err(ParseError::Aborted)
}
// end
// if gives

/// For `yychar = ...`, which takes a `Token` or an `Option` of one.
pub fn given<T: Into<Option<Token>>>(token: T) -> Symbol {
    token.into().map_or(NONE, Token::yy_symbol)
}
// end
// if direct || stacks

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("the stacks are out of step")
}
// end
// if stacks

#[inline(always)]
pub fn pop<T>(values: &mut Vec<T>) -> T {
    values.pop().unwrap_or_else(|| out_of_step())
}

#[inline(always)]
pub fn drop_top<T>(values: &mut Vec<T>) {
    drop(values.pop());
}
// end
// if below

/// The value, in the stack numbered `stack`, that is `distance` below a rule. The last `own` of
/// `states` are the rule's, and their values are not in `values`.
#[inline]
pub fn beneath<'v, T>(
    values: &'v mut [T],
    states: &[State],
    own: usize,
    distance: usize,
    stack: usize,
) -> &'v mut T {
    let between = states.iter().skip(1).rev().skip(own).take(distance);
    // Places at or beneath the bottom have a value on every stack.
    let others = between.filter(|&&state| STACK_OF[state as usize] as usize != stack).count();
    &mut values[values.len() - 1 - (distance - others)]
}
// end
// if locations

// if offsets
/// What is stacked of a location, where actions read no lines or columns.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub start: usize,
    pub end: usize,
}

impl Place {
    pub fn span(self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    pub fn to(self, last: Place) -> Place {
        Place { start: self.start, end: last.end }
    }

    pub fn after(self) -> Place {
        Place { start: self.end, end: self.end }
    }
}

impl From<Location> for Place {
    #[inline(always)]
    fn from(location: Location) -> Place {
        Place { start: location.start, end: location.end }
    }
}
// else
#[cfg(false)] // if never
pub type Place = Location;
// end

/// What the last `length` of `locations` cover. There are more than that.
#[inline]
pub fn cover(locations: &[Place], length: usize) -> Place {
    let last = locations[locations.len() - 1];
    if length == 0 { last.after() } else { locations[locations.len() - length].to(last) }
}
// if tables || direct

/// Puts `whole` in the place of the last `length` of `locations`.
#[inline(always)]
pub fn replace(locations: &mut Vec<Place>, length: usize, whole: Place) {
    let first = locations.len() - length;
    match locations.get_mut(first) {
        Some(slot) => *slot = whole,
        None => locations.push(whole),
    }
    locations.truncate(first + 1);
}
// if error_rules || panic

/// Removes the locations from `first` on, and gives what they cover up to the end of `last`.
pub fn cut(locations: &mut Vec<Place>, first: usize, last: Location) -> Place {
    let last = Place::from(last); // if offsets
    let whole = locations.get(first).map_or(last, |first| first.to(last));
    locations.truncate(first);
    whole
}
// end
// end
// end
// if groups

/// What a group of actions asks of the main loop.
pub enum Exit<T> {
    Done,
    Trouble(Trouble),
    Return(Result<T, ParseError>),
}

/// Ends a group of actions without ending the parse. What it gives is ignored.
#[inline(always)]
pub fn leave<T>(
    exit: &mut Option<Option<Trouble>>,
    trouble: Option<Trouble>,
) -> Result<T, ParseError> {
    *exit = Some(trouble);
    Err(ParseError::Aborted)
}

/// Runs `actions` as a function of their own, which keeps a large parser quick to compile. Unless
/// they call `leave`, they give the result of the parse.
#[inline(never)]
pub fn apart<T, F: FnOnce(&mut Option<Option<Trouble>>) -> Result<T, ParseError>>(
    actions: F,
) -> Exit<T> {
    let mut exit = None;
    let result = std::mem::ManuallyDrop::new(actions(&mut exit));
    match exit {
        Some(trouble) => trouble.map_or(Exit::Done, Exit::Trouble),
        None => Exit::Return(std::mem::ManuallyDrop::into_inner(result)),
    }
}
// end
