lalrpop_util::lalrpop_mod!(
    #[allow(unused_braces, unused_imports)]
    c11
);
include!(concat!(env!("OUT_DIR"), "/names.rs"));

use std::cell::RefCell;

use logos::Logos;
use names::{Name, Names};
use peer_logos::c::Token;

#[derive(Clone, Debug)]
pub struct Lexeme(Token, Name);

#[derive(Default)]
pub struct Counts {
    declarations: usize,
    functions: usize,
    statements: usize,
}

fn main() {
    let (input, names) = (peer_logos::input(), RefCell::new(Names::default()));
    let mut lexer = Token::lexer(&input);
    let tokens = std::iter::from_fn(|| match lexer.next()?.unwrap() {
        Token::IDENTIFIER => {
            let mut names = names.borrow_mut();
            let name = names.intern(lexer.slice());
            Some(Lexeme(names.token(name), name))
        }
        Token::ATOMIC if !lexer.remainder().trim_ascii_start().starts_with(b"(") => {
            Some(Lexeme(Token::AtomicQualifier, Name::default()))
        }
        other => Some(Lexeme(other, Name::default())),
    });
    let mut counts = Counts::default();
    c11::UnitParser::new().parse(&names, &mut counts, tokens).unwrap();
    let Counts { declarations, functions, statements } = counts;
    println!("{declarations} declarations, {functions} functions, {statements} statements");
}
