//! The conversions of `Token` that are the same for every grammar.

// if never
use super::symbols::{Symbol, UNDEFINED};

/// Stands in for the generated enum, and for what is generated to go with it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[allow(clippy::upper_case_acronyms)]
pub enum Token {
    YYEOF,
    YYUNDEF,
}

pub const TOKEN: &[Token] = &[Token::YYEOF; 3];
pub const NAME: &[&str] = &["end of file"];
const SPELLING: &[&str] = &["YYEOF"];
const NUMBERS: usize = 258;

const fn beyond_numbers(_: usize) -> Option<Symbol> {
    None
}

const fn of_character(_: char) -> Option<Token> {
    None
}

// end
/// The first symbol with each number. The markers of start symbols repeat that of `YYUNDEF`.
const BY_NUMBER: [u16; NUMBERS] = {
    let (mut symbols, mut symbol) = ([UNDEFINED as u16; NUMBERS], TOKEN.len());
    while symbol > 0 {
        symbol -= 1;
        if (TOKEN[symbol] as usize) < NUMBERS {
            symbols[TOKEN[symbol] as usize] = symbol as u16;
        }
    }
    symbols
};

const BY_BYTE: [Token; 256] = {
    let (mut tokens, mut byte) = ([Token::YYEOF; 256], 0);
    while byte < 256 {
        tokens[byte] = TOKEN[numbered(byte)];
        byte += 1;
    }
    tokens
};

#[inline(always)]
const fn numbered(number: usize) -> Symbol {
    // if large_numbers
    if let Some(symbol) = beyond_numbers(number) {
        return symbol;
    }
    // end
    if number < NUMBERS { BY_NUMBER[number] as Symbol } else { UNDEFINED }
}

/// For scanners, which can often look a symbol up without going by its token.
#[doc(hidden)]
impl Token {
    #[inline(always)]
    pub const fn yy_symbol(self) -> usize {
        numbered(self as usize)
    }

    #[inline(always)]
    pub fn yy_symbol_of_byte(byte: u8) -> usize {
        numbered(byte.into())
    }

    pub const fn yy_paired(self) -> (Token, u16) {
        (self, self.yy_symbol() as u16)
    }
}

/// Shows the name that messages use.
impl std::fmt::Display for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(NAME[self.yy_symbol()])
    }
}

/// Shows the variant's name, or a literal as the grammar spells it.
impl std::fmt::Debug for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(SPELLING[self.yy_symbol()])
    }
}

/// By yacc's number. Any below 1 is the end of input, and any unknown one is `YYUNDEF`.
impl From<i32> for Token {
    #[inline]
    fn from(number: i32) -> Token {
        TOKEN[numbered(number.max(0) as usize)]
    }
}

impl From<u8> for Token {
    #[inline(always)]
    fn from(byte: u8) -> Token {
        BY_BYTE[usize::from(byte)]
    }
}

impl From<char> for Token {
    #[inline(always)]
    fn from(character: char) -> Token {
        token_of(character)
    }
}

#[inline(always)]
const fn token_of(character: char) -> Token {
    // if characters
    if let Some(token) = of_character(character) {
        return token;
    }
    // end
    if (character as usize) < 256 { BY_BYTE[character as usize] } else { Token::YYUNDEF }
}
// if literals

/// `YYChar::<'+'>::TOKEN` is the token of a character, as a constant that a pattern can name.
#[derive(Clone, Copy, Debug)]
pub enum Char<const C: char> {}

impl<const C: char> Char<C> {
    /// It does not compile if the grammar lacks the character.
    pub const TOKEN: Token = match token_of(C) {
        Token::YYUNDEF => panic!("the grammar has no token for this character"),
        token => token,
    };
}
// end

impl From<Token> for i32 {
    fn from(token: Token) -> i32 {
        token as i32
    }
}
