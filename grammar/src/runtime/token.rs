//! The conversions of `Token` that are the same for every grammar.

// if never
/// Stands in for the generated enum, and for the tables that go with it.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(clippy::upper_case_acronyms)]
pub enum Token {
    YYEOF,
}

static NAME: [&str; 1] = ["end of file"];
static SPELLING: [&str; 1] = ["YYEOF"];

pub static TOKEN: [Token; 3] = [Token::YYEOF; 3];

pub const fn symbol_of(token: Token) -> usize {
    token as usize
}

const fn numbered(_: i32) -> Token {
    Token::YYEOF
}

fn of_character(character: char) -> Token {
    of_byte(character as u8)
}

// end
#[inline(always)]
fn of_byte(byte: u8) -> Token {
    const BY_BYTE: [Token; 256] = {
        let (mut tokens, mut byte) = ([Token::YYEOF; 256], 0);
        while byte < 256 {
            tokens[byte] = numbered(byte as i32);
            byte += 1;
        }
        tokens
    };
    BY_BYTE[usize::from(byte)]
}

/// Symbols. A `match` would put one more hard-to-predict jump before the parser's own.
const BY_NUMBER: [u16; 1024] = {
    let (mut symbols, mut number) = ([0; 1024], 0);
    while number < 1024 {
        symbols[number] = symbol_of(numbered(number as i32)) as u16;
        number += 1;
    }
    symbols
};

#[inline(always)]
pub fn symbol(token: Token) -> usize {
    BY_NUMBER.get(token as usize).map_or_else(|| symbol_of(token), |&symbol| usize::from(symbol))
}

/// For scanners, which can often look a symbol up without going by its token.
#[doc(hidden)]
impl Token {
    #[inline(always)]
    pub fn yy_symbol(self) -> usize {
        symbol(self)
    }

    #[inline(always)]
    pub fn yy_symbol_of_byte(byte: u8) -> usize {
        usize::from(BY_NUMBER[usize::from(byte)])
    }

    pub const fn yy_paired(self) -> (Token, u16) {
        (self, symbol_of(self) as u16)
    }
}

/// What messages call a token.
pub fn token_name(token: Token) -> &'static str {
    NAME[symbol(token)]
}

/// Shows the name that messages use.
impl std::fmt::Display for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(token_name(*self))
    }
}

/// Shows the variant's name, or a literal as the grammar spells it.
impl std::fmt::Debug for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(SPELLING[symbol(*self)])
    }
}

/// By yacc's number. Any below 1 is the end of input, and any unknown one is `YYUNDEF`.
impl From<i32> for Token {
    #[inline]
    fn from(number: i32) -> Token {
        numbered(number)
    }
}

impl From<u8> for Token {
    #[inline(always)]
    fn from(byte: u8) -> Token {
        of_byte(byte)
    }
}

impl From<char> for Token {
    #[inline(always)]
    fn from(character: char) -> Token {
        of_character(character)
    }
}

impl From<Token> for i32 {
    fn from(token: Token) -> i32 {
        token as i32
    }
}
