//! The state that the functions of a recursive-descent parser share, and how they stop.

// if never
use super::errors::{ParseError, SyntaxError};
use super::token::{TOKEN, Token, symbol};
use shared::runtime::location::Location;

// end
pub type Symbol = usize;
const ERROR: Symbol = 1;
const UNDEFINED: Symbol = 2;

/// Why a function has no value to give. `T` is the value of the start symbol.
pub enum Stop<T> {
    /// The lookahead does not fit, which has not been reported yet.
    Syntax,
    /// `YYERROR`: recover without a message.
    Raised,
    TooDeep,
    /// What `yyparse` is to give.
    Return(Box<Result<T, ParseError>>),
}

/// For `?` in an action.
impl<T, E> From<E> for Stop<T>
where
    ParseError: From<E>,
{
    fn from(error: E) -> Stop<T> {
        Stop::Return(Box::new(Err(ParseError::from(error))))
    }
}

/// For `return` in an action.
#[cold]
pub fn finish<V, T>(result: Result<T, ParseError>) -> Result<V, Stop<T>> {
    Err(Stop::Return(Box::new(result)))
}

pub fn among(tokens: &[Token], token: Token) -> bool {
    tokens.contains(&token)
}

/// The depth and the number of locations at the start of a rule.
pub type Mark = (usize, usize);

pub struct Descent<L, V> {
    pub lexer: L,
    pub yylval: V,
    /// The lookahead, once it has been read.
    pub token: Option<Token>,
    /// The sets of tokens that would have been taken in its place.
    passed: Vec<&'static [Token]>,
    /// For each depth, what can follow the call that is in progress, and whether nothing can.
    contexts: Vec<(&'static [Token], bool)>,
    /// Of the symbols that the rules in progress have read. Kept only if an action uses `@`.
    pub locations: Vec<Location>,
    /// Of what recovery has thrown away.
    skipped: Location,
    /// How many rules are in progress.
    pub depth: usize,
    max_depth: usize,
    /// The address at which the call stack began, and how many bytes of it may be used.
    stack: (usize, usize),
    /// How many tokens must be matched before errors are reported again.
    pub quiet: u8,
    /// `yynerrs`
    pub errors: usize,
    pub last_error: Option<SyntaxError>,
    /// `yydebug`, which has no effect.
    pub debug: bool,
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    &marker as *const u8 as usize
}

/// Half of the stack that this thread has, unless someone has changed that.
fn usual_stack() -> usize {
    match (cfg!(unix), std::thread::current().name()) {
        (true, Some("main")) => 4 << 20,
        (true, _) => 1 << 20,
        (false, _) => 512 << 10,
    }
}

impl<L, V: Default> Descent<L, V> {
    pub fn new(lexer: L, max_depth: usize, max_stack: Option<usize>) -> Descent<L, V> {
        Descent {
            lexer,
            yylval: V::default(),
            token: None,
            passed: Vec::new(),
            contexts: Vec::new(),
            locations: vec![Location::START],
            skipped: Location::START,
            depth: 0,
            max_depth,
            stack: (stack_address(), max_stack.unwrap_or_else(usual_stack)),
            quiet: 0,
            errors: 0,
            last_error: None,
            debug: false,
        }
    }

    /// Starts a rule, unless that would pass a limit.
    #[inline]
    pub fn enter<T>(&mut self) -> Result<(), Stop<T>> {
        self.depth += 1;
        if self.depth > self.max_depth || stack_address().abs_diff(self.stack.0) > self.stack.1 {
            return Err(Stop::TooDeep);
        }
        Ok(())
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Moves past the lookahead.
    #[inline]
    pub fn advance(&mut self) {
        self.token = None;
        self.passed.clear();
        self.quiet = self.quiet.saturating_sub(1);
    }

    /// Notes that any of `tokens` would have done, in case the lookahead turns out to be wrong.
    #[inline]
    pub fn pass(&mut self, tokens: &'static [Token]) {
        self.passed.push(tokens);
    }

    #[cold]
    pub fn unexpected<R, T>(&mut self, wanted: &'static [Token]) -> Result<R, Stop<T>> {
        self.pass(wanted);
        Err(Stop::Syntax)
    }

    /// The error to report for `stop`, if any, and whether a rule with `error` may take over.
    #[cold]
    pub fn diagnose<T>(
        &mut self,
        stop: Stop<T>,
        failure: Option<std::io::Error>,
        detailed: bool,
    ) -> (Option<SyntaxError>, Result<(), Stop<T>>) {
        let fatal = |error: ParseError| (Some(SyntaxError::new(&error)), Err(Stop::from(error)));
        match (stop, failure, self.token.map(symbol)) {
            (stop @ Stop::Return(_), _, _) => return (None, Err(stop)),
            (Stop::TooDeep, _, _) => return fatal(ParseError::TooDeep),
            (_, Some(failure), _) => return fatal(ParseError::Io(failure)),
            // The scanner has reported this one itself.
            (_, _, Some(ERROR)) => self.token = Some(TOKEN[UNDEFINED]),
            (Stop::Syntax, _, _) if self.quiet == 0 => {
                self.errors += 1;
                let mut expected = self.passed.concat();
                expected.sort_by_key(|&token| symbol(token));
                expected.dedup();
                return (Some(SyntaxError::yy_unexpected(self.token, expected, detailed)), Ok(()));
            }
            (Stop::Syntax, _, Some(0)) if self.quiet == 3 => {
                return (None, Err(self.failure().into()));
            }
            (Stop::Syntax, _, _) if self.quiet == 3 => self.token = None,
            _ => {}
        }
        (None, Ok(()))
    }

    /// What `yyparse` gives when recovery fails.
    pub fn failure(&mut self) -> ParseError {
        self.last_error.take().map_or(ParseError::Aborted, ParseError::from)
    }
    // if recovery

    pub fn mark(&self) -> Mark {
        (self.depth, self.locations.len())
    }

    /// Gives up all that has begun since `mark`. `location` is that of the last token read.
    pub fn unwind(&mut self, mark: Mark, location: Location) {
        self.skipped = self.locations.get(mark.1).map_or(location, |first| first.to(location));
        self.locations.truncate(mark.1);
        self.depth = mark.0;
    }

    pub fn match_error(&mut self) {
        // if locations
        self.locations.push(self.skipped);
        // end
        self.passed.clear();
        self.quiet = 3;
    }

    /// Notes what follows the next call in its rule.
    pub fn before(&mut self, tokens: &'static [Token], may_end: bool) {
        self.contexts.resize(self.depth, (&[], true));
        self.contexts.push((tokens, may_end));
    }

    /// Whether `token` can follow the current nonterminal where it stands. An empty rule must know
    /// that, or it would carry an error out of the reach of a rule with `error`.
    pub fn can_follow(&mut self, token: Token) -> bool {
        self.contexts.truncate(self.depth);
        for &(tokens, may_end) in self.contexts.iter().rev() {
            self.passed.push(tokens);
            if tokens.contains(&token) || !may_end {
                return tokens.contains(&token);
            }
        }
        false
    }
    // end
}
