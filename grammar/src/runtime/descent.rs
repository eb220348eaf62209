//! The state that the functions of a recursive-descent parser share, and how they stop.

// if never
use super::errors::{Lexer, ParseError, SyntaxError};
use super::recovery::{Recovery, Response, Trouble};
use super::symbols::{NONE, Symbol};
use super::token::{TOKEN, Token};
use shared::runtime::location::Location;

// end
/// Why a function has no value to give. `T` is the value of the start symbol.
pub enum Stop<T> {
    /// It has not been reported yet.
    Trouble(Trouble),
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
pub fn finish<R, T>(result: Result<T, ParseError>) -> Result<R, Stop<T>> {
    Err(Stop::Return(Box::new(result)))
}

/// For `YYERROR` and the like.
pub fn stop<R, T>(trouble: Trouble) -> Result<R, Stop<T>> {
    Err(Stop::Trouble(trouble))
}
// if error_rules

pub fn among(tokens: &[Token], token: Token) -> bool {
    tokens.contains(&token)
}

/// How things stand at the start of a rule.
#[derive(Clone, Copy)]
pub struct Mark {
    depth: usize,
    locations: usize, // if locations
}
// end

pub struct Descent<L, V> {
    pub lexer: L,
    pub yylval: V,
    /// The lookahead, once it has been read.
    pub token: Option<Token>,
    // if discards
    /// One that has been thrown away, whose value is dropped before the next is read.
    dropped: Option<Token>,
    pub discard: fn(&mut V, Symbol, Symbol),
    // end
    /// The sets of tokens that would have been taken in its place.
    passed: Vec<&'static [Token]>,
    // if locations
    /// Of the symbols that the rules in progress have read.
    pub locations: Vec<Location>,
    // end
    // if error_rules
    /// For each depth, what can follow the call that is in progress, and whether nothing can.
    contexts: Vec<(&'static [Token], bool)>,
    // if locations
    /// Of what recovery has thrown away.
    skipped: Location,
    // end
    // end
    // if entries
    /// The position of the start symbol.
    pub entry: usize,
    // end
    /// How many rules are in progress.
    pub depth: usize,
    max_depth: usize,
    /// The address at which the call stack began, and how many bytes of it may be used.
    stack: (usize, usize),
    pub errors: Recovery,
    // if debug
    /// `yydebug`, which has no effect.
    pub debug: bool,
    // end
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker) as usize
}

// if nostd
/// Nothing tells how large the stack is.
#[cfg(false)] // if never
fn usual_stack() -> usize {
    64 << 10
}
// else
/// Half of the stack that this thread has, unless someone has changed that.
fn usual_stack() -> usize {
    match (cfg!(unix), std::thread::current().name()) {
        (true, Some("main")) => 4 << 20,
        (true, _) => 1 << 20,
        (false, _) => 512 << 10,
    }
}
// end

impl<L: Lexer, V: Default> Descent<L, V> {
    pub fn new(lexer: L, max_depth: usize, max_stack: Option<usize>) -> Descent<L, V> {
        Descent {
            lexer,
            yylval: Default::default(),
            token: None,
            dropped: None,         // if discards
            discard: |_, _, _| {}, // if discards
            passed: Vec::new(),
            locations: vec![Location::START], // if locations
            // if error_rules
            contexts: Vec::new(),
            skipped: Location::START, // if locations
            // end
            entry: 0, // if entries
            depth: 0,
            max_depth,
            stack: (stack_address(), max_stack.unwrap_or_else(usual_stack)),
            errors: Recovery::default(),
            debug: false, // if debug
        }
    }

    /// Starts a rule, unless that would pass a limit.
    #[inline]
    pub fn enter<T>(&mut self) -> Result<(), Stop<T>> {
        self.depth += 1;
        if self.depth > self.max_depth || stack_address().abs_diff(self.stack.0) > self.stack.1 {
            return stop(Trouble::TooDeep);
        }
        Ok(())
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The lookahead, which `yylex` reads only when it is needed.
    #[inline(always)]
    pub fn look<F: FnOnce(&mut L, &mut V) -> Token>(&mut self, yylex: F) -> Token {
        if let Some(token) = self.token {
            return token;
        }
        // if discards
        if let Some(dropped) = self.dropped.take() {
            (self.discard)(&mut self.yylval, dropped.yy_symbol(), NONE);
        }
        // end
        *self.token.insert(yylex(&mut self.lexer, &mut self.yylval))
    }

    /// Moves past the lookahead, which is `token`, if that is the one in `wanted`.
    #[inline(always)]
    pub fn take<T>(&mut self, token: Token, wanted: &'static [Token; 1]) -> Result<(), Stop<T>> {
        if token != wanted[0] {
            return self.unexpected(wanted);
        }
        self.locations.push(self.lexer.location()); // if locations
        self.token = None;
        self.passed.clear();
        self.errors.shifted(); // if error_rules
        Ok(())
    }

    /// Throws the lookahead away.
    pub fn clear(&mut self) {
        self.dropped = self.token.or(self.dropped); // if discards
        self.token = None;
    }

    /// Notes that any of `tokens` would have done, in case the lookahead turns out to be wrong.
    #[inline]
    pub fn pass(&mut self, tokens: &'static [Token]) {
        self.passed.push(tokens);
    }

    #[cold]
    pub fn unexpected<R, T>(&mut self, wanted: &'static [Token]) -> Result<R, Stop<T>> {
        self.pass(wanted);
        stop(Trouble::Syntax)
    }

    /// Tells `yyerror` why a function has stopped. Fails if no rule with `error` may take over.
    #[cold]
    pub fn respond<T, F>(&mut self, stop: Stop<T>, yyerror: F) -> Result<(), Stop<T>>
    where
        F: FnOnce(&mut Self, SyntaxError),
    {
        let Stop::Trouble(trouble) = stop else { return Err(stop) };
        if let Some(fatal) = trouble.fatal(|| self.lexer.take_failure()) {
            if let Some(error) = fatal.yy_told(&self.lexer) {
                yyerror(self, error);
            }
            return Err(fatal.into());
        }
        let mut token = self.token.map_or(NONE, Token::yy_symbol);
        let response = self.errors.respond(trouble, &mut token)?;
        self.token = TOKEN.get(token).copied();
        if response == Response::Report {
            let mut expected = Vec::new();
            for token in self.passed.concat() {
                expected.push(token.yy_symbol());
            }
            expected.sort_unstable();
            expected.dedup();
            let error = SyntaxError::yy_unexpected(token, &expected).yy_at(&self.lexer);
            yyerror(self, error);
        } else if response == Response::Discard {
            self.clear();
        }
        Ok(())
    }

    /// What `yyparse` gives, once the function of the start symbol has ended.
    pub fn conclude<T, F>(&mut self, end: Result<T, Stop<T>>, yyerror: F) -> Result<T, ParseError>
    where
        F: FnOnce(&mut Self, SyntaxError),
    {
        match end.map_err(|stop| self.respond(stop, yyerror)) {
            Ok(value) => self.lexer.take_failure().map_or(Ok(value), Err),
            Err(Err(Stop::Return(result))) => *result,
            Err(_) => self.errors.fail(),
        }
    }
    // if error_rules

    pub fn mark(&self) -> Mark {
        Mark {
            depth: self.depth,
            locations: self.locations.len(), // if locations
        }
    }

    /// Gives up all that has begun since `mark`.
    pub fn unwind(&mut self, mark: Mark) {
        // if locations
        let location = self.lexer.location();
        let first = self.locations.get(mark.locations);
        self.skipped = first.map_or(location, |first| first.to(location));
        self.locations.truncate(mark.locations);
        // end
        self.depth = mark.depth;
    }

    pub fn match_error(&mut self) {
        // if locations
        self.locations.push(self.skipped);
        // end
        self.passed.clear();
        self.errors.quiet = Recovery::QUIET;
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
