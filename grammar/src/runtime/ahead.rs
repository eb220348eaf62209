//! Reads ahead of a parser that has met an error, and replays what was read. On correct input it
//! holds nothing, and costs one test for each token.

// if never
use super::errors::{Lexer, ParseError};
use super::symbols::{ERROR, Symbol, UNDEFINED};
use shared::runtime::location::Location;

// end
/// A token, and what the lexer said about it when it was read.
pub struct Lexeme<V> {
    pub symbol: Symbol,
    pub value: V,
    pub text: Vec<u8>,
    pub location: Location,
    pub lineno: usize,
    pub error: Option<ParseError>,
    // if repair || panic
    /// Recovery has found that it can be shifted. If it still causes an error, an action has
    /// interfered, and recovering again might never end.
    pub fits: bool,
    // end
}

impl<V> Lexeme<V> {
    pub fn of<L: Lexer>(lexer: &mut L, symbol: Symbol, value: V) -> Lexeme<V> {
        Lexeme {
            symbol,
            value,
            text: lexer.text().to_vec(),
            location: lexer.location(),
            lineno: lexer.lineno(),
            error: lexer.take_failure(),
            fits: false, // if repair || panic
        }
    }
    // if repair || panic

    /// What a search takes it for: the scanner's `YYerror` must not match an `error` rule.
    pub fn plain_symbol(&self) -> Symbol {
        if self.symbol == ERROR { UNDEFINED } else { self.symbol }
    }

    /// Whether the lexer has failed here, so that there is no reading on.
    pub fn is_failure(&self) -> bool {
        self.symbol == UNDEFINED && self.error.is_some()
    }

    /// The empty place where it starts.
    pub fn start(&self) -> Location {
        let at = self.location;
        Location { last_line: at.first_line, last_column: at.first_column, end: at.start, ..at }
    }
    // end
}

/// The lexer of a parser with `parse.recover`, or of a GLR parser whose actions ask about it.
pub struct Ahead<L, V> {
    pub lexer: L,
    /// The last token given to the parser, if `lexer` is not there. Its value is in `yylval`.
    pub current: Option<Box<Lexeme<V>>>,
    /// The tokens after it. Empty while there is no `current`.
    pub queue: std::collections::VecDeque<Lexeme<V>>,
    /// The value that the lexer starts a token with, given that of the token before.
    pub carry: fn(&V) -> V,
}

impl<L: Lexer, V: Default> Ahead<L, V> {
    pub fn new(lexer: L, carry: fn(&V) -> V) -> Ahead<L, V> {
        Ahead { lexer, current: None, queue: std::collections::VecDeque::new(), carry }
    }

    /// The next token of the queue, if there is one.
    #[cold]
    #[inline(never)]
    pub fn replay(&mut self) -> Option<(Symbol, V)> {
        self.current = self.queue.pop_front().map(Box::new);
        self.current.as_mut().map(|lexeme| (lexeme.symbol, std::mem::take(&mut lexeme.value)))
    }
    // if repair || panic

    /// Puts the offending token back at the front of the queue. False if it is past recovering.
    pub fn put_back(&mut self, symbol: Symbol, yylval: &mut V) -> bool {
        let lexer = &mut self.lexer;
        let current =
            self.current.get_or_insert_with(|| Box::new(Lexeme::of(lexer, symbol, V::default())));
        if current.fits || current.is_failure() {
            return false;
        }
        let (value, text, error) =
            (std::mem::take(yylval), current.text.clone(), current.error.take());
        self.queue.push_front(Lexeme { symbol, value, text, error, ..**current });
        true
    }

    /// The token at `index` in the queue, which is not empty, or one past its end.
    pub fn peek<F: FnMut(&mut L, &mut V) -> Symbol>(
        &mut self,
        index: usize,
        yylex: &mut F,
    ) -> &Lexeme<V> {
        if index == self.queue.len() {
            let mut value = (self.carry)(&self.queue[index - 1].value);
            let symbol = yylex(&mut self.lexer, &mut value);
            self.queue.push_back(Lexeme::of(&mut self.lexer, symbol, value));
        }
        &self.queue[index]
    }
    // if push

    /// Lets `search` read ahead from the offending `symbol`, to see whether it would have to wait. If
    /// so, that token is left to be read again; else it is the lookahead as before.
    pub fn starves<
        F: FnMut(&mut L, &mut V) -> Symbol,
        S: FnOnce(&mut dyn Iterator<Item = Symbol>),
    >(
        &mut self,
        symbol: Symbol,
        yylval: &mut V,
        mut yylex: F,
        search: S,
    ) -> bool {
        if !self.put_back(symbol, yylval) {
            return false;
        }
        search(&mut (0..).map_while(|index| {
            let lexeme = self.peek(index, &mut yylex);
            Some(lexeme.plain_symbol()).filter(|_| !lexeme.is_failure())
        }));
        let starves =
            matches!(self.queue.back(), Some(Lexeme { error: Some(ParseError::Pending), .. }));
        if starves {
            drop(self.queue.pop_back());
        } else if let Some((_, value)) = self.replay() {
            *yylval = value;
        }
        starves
    }
    // end
    // end
}
