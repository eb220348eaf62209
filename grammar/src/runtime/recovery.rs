//! yacc's rules for errors: which are reported, and which tokens are thrown away. LR parsers,
//! recursive descent and `trace` all follow these; only how they unwind differs.

// if never
use super::errors::{ParseError, SyntaxError};
use super::symbols::{END, ERROR, Symbol, UNDEFINED};

// end
/// Why a parser cannot go on as usual.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)] // As wide as a rule, or `Step` sets off `variant_size_differences`.
pub enum Trouble {
    /// The lookahead does not fit.
    Syntax,
    /// `YYERROR`
    Raised,
    // if backs
    /// `YYBACKUP`
    Backup,
    // end
    TooDeep,
    Endless, // if cyclic
}

impl Trouble {
    /// The error that ends the parse at once, if there is one. `failure` gives the lexer's.
    pub fn fatal<F: FnOnce() -> Option<ParseError>>(self, failure: F) -> Option<ParseError> {
        match self {
            Trouble::TooDeep => Some(ParseError::TooDeep),
            Trouble::Endless => Some(ParseError::Endless), // if cyclic
            _ => failure(),
        }
    }
}

/// What comes before the search for a rule with `error`.
#[derive(Clone, Copy, PartialEq)]
pub enum Response {
    Report,
    /// The lookahead has failed straight after `error`, and is thrown away.
    Discard,
    Nothing,
}

#[derive(Default)]
pub struct Recovery {
    /// How many tokens must be shifted before errors are reported again.
    pub quiet: u8,
    /// `yynerrs`
    pub count: usize,
    pub last: Option<SyntaxError>,
}

impl Recovery {
    /// `quiet`, once `error` has been shifted.
    pub const QUIET: u8 = 3;

    #[inline(always)]
    pub fn respond(&mut self, to: Trouble, token: &mut Symbol) -> Result<Response, ParseError> {
        let is_unfit = to == Trouble::Syntax && *token != ERROR;
        if *token == ERROR {
            // The scanner has reported this one itself.
            *token = UNDEFINED;
        }
        self.count += usize::from(to == Trouble::Raised || (is_unfit && self.quiet == 0));
        match self.quiet {
            0 if is_unfit => Ok(Response::Report),
            Recovery::QUIET if is_unfit && *token == END => self.fail(),
            Recovery::QUIET if is_unfit => Ok(Response::Discard),
            _ => Ok(Response::Nothing),
        }
    }
    // if error_rules

    /// Counts a token that has been shifted.
    #[inline(always)]
    pub fn shifted(&mut self) {
        self.quiet = self.quiet.saturating_sub(1);
    }
    // end

    // if resumes
    /// `yyerrok`
    pub fn resume(&mut self) {
        self.quiet = 0;
    }

    // end
    // if recovering
    /// `YYRECOVERING()`
    pub fn is_on(&self) -> bool {
        self.quiet > 0
    }

    // end
    #[cold]
    pub fn fail<T>(&mut self) -> Result<T, ParseError> {
        Err(self.last.take().map_or(ParseError::Aborted, ParseError::from))
    }
}
