//! A parser takes its tokens from logos.

use logos::Logos;

mod sums {
    include!(concat!(env!("OUT_DIR"), "/sums/y_tab.rs"));
}

use sums::{ParseError, YYToken, YYTokens};

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Word<'a> {
    #[regex("[a-z]+")]
    Name(&'a str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[regex("[=+]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

impl<'a> From<Word<'a>> for YYToken<'a> {
    fn from(word: Word<'a>) -> Self {
        match word {
            Word::Name(name) => YYToken::NAME(name),
            Word::Number(number) => YYToken::NUMBER(number),
            Word::Sign(sign) => sign.into(),
        }
    }
}

fn parse(text: &str) -> Result<(&str, u32), ParseError> {
    sums::yyparse(YYTokens::new(text, Word::lexer(text).spanned()))
}

#[test]
fn values_and_places_come_through() {
    assert_eq!(parse("total = 1 + 20 + 300").unwrap(), ("total", 321));
    let error = parse("total =\n  1 + x").unwrap_err();
    assert_eq!(error.to_string(), "2:7: syntax error, unexpected NAME, expecting NUMBER");
    assert_eq!(parse("a = 99999999999").unwrap_err().span(), Some(4..15));
}
