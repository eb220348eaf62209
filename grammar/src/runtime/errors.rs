//! The errors of a parse, as values.

// if never
use super::ambiguity::Ambiguity;
use super::symbols::Symbol;
use super::token::{TOKEN, Token};
use super::user::{UserError, show_user, user_source};
use shared::runtime::location::Location;

// end
// if borrows
/// The part of the parser's own `Lexer` that has nothing to do with values, nor with their lifetime.
pub trait Lexer {
    fn text(&self) -> &[u8];
    fn location(&self) -> Location;
    fn lineno(&self) -> usize;
    fn take_failure(&mut self) -> Option<ParseError>;
}

// end
/// A syntax error, or what an action passed to `yyerror`. It displays as its message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub message: String,
    /// The line of the last token read, from 1; or 0 if the lexer does not say.
    pub line: usize,
    /// Its column, likewise.
    pub column: usize,
    /// Its byte offsets.
    pub span: std::ops::Range<usize>,
    /// Its text, with U+FFFD for what is not UTF-8.
    pub text: String,
    /// Its text as it stands in the input.
    pub bytes: Vec<u8>,
    /// The scanner's `yylineno`, which is past that token.
    pub yylineno: usize,
    /// The token that did not fit. `None` for a message from an action.
    pub token: Option<Token>,
    /// Every token that would have fitted.
    pub expected: Vec<Token>,
    // if repair
    /// What the parser has done to the input in order to go on, from left to right.
    pub repairs: Vec<Repair>,
    // end
}
// if repair

/// One edit of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repair {
    /// The token was missing at this empty location, where the next one starts.
    Insert(Token, Location),
    /// The token at this location was left out.
    Delete(Token, Location),
}
// end

impl SyntaxError {
    /// An error at no place, for calling `yyerror` yourself.
    #[cold]
    pub fn new<M: std::fmt::Display>(message: M) -> SyntaxError {
        SyntaxError::yy_saying(&message)
    }

    /// An error at `location`. Its `text` and `bytes` are empty.
    #[cold]
    pub fn at<L: std::borrow::Borrow<Location>, M: std::fmt::Display>(
        location: L,
        message: M,
    ) -> SyntaxError {
        SyntaxError::yy_saying(&message).yy_placed(*location.borrow())
    }

    fn yy_placed(self, at: Location) -> SyntaxError {
        let (line, column) = (at.first_line, at.first_column);
        SyntaxError { line, column, span: at.span(), yylineno: line, ..self }
    }

    /// Compiled once, and not for each type of message.
    #[inline(never)]
    fn yy_saying(message: &dyn std::fmt::Display) -> SyntaxError {
        SyntaxError {
            message: message.to_string(),
            line: 0,
            column: 0,
            span: 0..0,
            text: String::new(),
            bytes: Vec::new(),
            yylineno: 0,
            token: None,
            expected: Vec::new(),
            repairs: Vec::new(), // if repair
        }
    }

    #[cold]
    #[doc(hidden)]
    pub fn yy_unexpected(token: Symbol, expected: &[Symbol]) -> SyntaxError {
        let mut error = SyntaxError::yy_saying(&"syntax error");
        let Some(&token) = TOKEN.get(token) else { return error };
        error.token = Some(token);
        for &symbol in expected {
            error.expected.push(TOKEN[symbol]);
        }
        // if detailed
        error.message = format!("{}, unexpected {}", error, token);
        let mut joint = ", expecting";
        for token in if expected.len() <= 4 { &error.expected[..] } else { &[] } {
            error.message = format!("{}{} {}", error, joint, token);
            joint = " or";
        }
        // end
        error
    }

    #[doc(hidden)]
    #[cold]
    pub fn yy_at<L: Lexer>(self, lexer: &L) -> SyntaxError {
        let text = lexer.text();
        SyntaxError {
            text: String::from_utf8_lossy(text).into_owned(),
            bytes: text.to_vec(),
            yylineno: lexer.lineno(),
            ..self.yy_placed(lexer.location())
        }
    }
    // if prints_errors

    /// What is done with errors when the grammar has no `yyerror`.
    #[doc(hidden)]
    pub fn yy_print(&self) {
        // if !nostd
        use std::io::Write;
        let place =
            if self.line == 0 { String::new() } else { format!("{}:{}: ", self.line, self.column) };
        drop(writeln!(std::io::stderr(), "{}{}", place, self.message));
        // end
    }
    // end
}

impl std::fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// Why `yyparse` has no value to give.
#[derive(Debug)]
#[non_exhaustive]
pub enum ParseError {
    /// The input is wrong, and there was no going on. This is the error that was reported last.
    Syntax(Box<SyntaxError>),
    /// `YYABORT`; or `YYERROR`, with no way to recover and nothing reported.
    Aborted,
    /// The input nests more deeply than `parse.max-depth` allows.
    TooDeep,
    /// A nonterminal derives itself, and the parser would reduce for ever.
    Endless,
    // if push
    /// The lexer has no token yet. `YYPushParser::pull` waits instead of giving this.
    Pending,
    // end
    // if glr
    /// A phrase has two readings, and nothing chooses between them.
    Ambiguous(Box<Ambiguity>),
    /// The readings that are undecided take more room than `parse.max-forest` allows.
    TooAmbiguous,
    // end
    // if !nostd
    /// The scanner could not read or write, or had no rule for the bytes that it read.
    Io(std::io::Error),
    // end
    // if user
    /// A `?` in an action has failed: in the phrase, or the token, at this location.
    User(UserError, Location),
    // end
}

impl ParseError {
    /// The byte offsets of what is wrong in the input. A failure to read or write has none.
    pub fn span(&self) -> Option<std::ops::Range<usize>> {
        match self {
            ParseError::User(_, location) => Some(location.span()), // if user
            ParseError::Ambiguous(error) => Some(error.span.clone()), // if glr
            _ => self.yy_syntax().map(|error| error.span.clone()),
        }
    }

    fn yy_syntax(&self) -> Option<&SyntaxError> {
        match self {
            ParseError::Syntax(error) => Some(error),
            ParseError::Io(error) => error.get_ref()?.downcast_ref(), // if !nostd
            _ => None,
        }
    }

    // if user
    /// For `?` in an action.
    #[doc(hidden)]
    #[cold]
    pub fn yy_user<E>(error: E, location: Location) -> ParseError
    where
        UserError: From<E>,
    {
        ParseError::User(From::from(error), location)
    }

    // end
    /// What `yyerror` is told, if this ends the parse at once.
    #[doc(hidden)]
    #[cold]
    pub fn yy_told<L: Lexer>(&self, lexer: &L) -> Option<SyntaxError> {
        match self {
            ParseError::User(..) => None, // if user
            _ => Some(
                self.yy_syntax()
                    .cloned()
                    .unwrap_or_else(|| SyntaxError::yy_saying(self).yy_at(lexer)),
            ),
        }
    }
}

impl std::fmt::Display for ParseError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            ParseError::Syntax(error) if error.line > 0 => {
                write!(f, "{}:{}: {}", error.line, error.column, error)
            }
            ParseError::Syntax(error) => write!(f, "{}", error),
            // if glr
            ParseError::Ambiguous(error) if error.line > 0 => {
                write!(f, "{}:{}: {}", error.line, error.column, error)
            }
            ParseError::Ambiguous(error) => write!(f, "{}", error),
            ParseError::TooAmbiguous => f.write_str("the input has too many undecided readings"),
            // end
            ParseError::Pending => f.write_str("the input has not all arrived"), // if push
            ParseError::Aborted => f.write_str("parsing was aborted"),
            ParseError::TooDeep => f.write_str("the input is nested too deeply"),
            ParseError::Endless => f.write_str("the grammar loops without reading a token"),
            ParseError::Io(error) => write!(f, "{}", error), // if !nostd
            ParseError::User(error, at) => show_user(error, *at, f), // if user
        }
    }
}

impl std::error::Error for ParseError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            ParseError::Syntax(error) => Some(&**error),
            ParseError::Io(error) => Some(error), // if !nostd
            ParseError::Ambiguous(error) => Some(&**error), // if glr
            ParseError::User(error, _) => user_source(error), // if user
            _ => None,
        }
    }
}

impl From<SyntaxError> for ParseError {
    fn from(error: SyntaxError) -> ParseError {
        ParseError::Syntax(Box::new(error))
    }
}
// if !nostd

impl From<std::io::Error> for ParseError {
    fn from(error: std::io::Error) -> ParseError {
        ParseError::Io(error)
    }
}
// end
