#[path = "../../../../specs/answers.rs"]
mod answers;
lalrpop_util::lalrpop_mod!(
    #[allow(unused_braces, unused_imports)]
    arithmetic
);

use logos::Logos;

#[derive(Logos, Clone, Debug)]
#[logos(utf8 = false, skip r"[ \t]+")]
pub enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| answers::parse_number(lexer.slice()))]
    Number(f64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("\n")]
    Newline,
}

fn main() {
    let (input, mut total) = (peer_logos::input(), answers::Total::default());
    let tokens = Token::lexer(&input).map(Result::unwrap);
    arithmetic::LinesParser::new().parse(&mut total, tokens).unwrap();
    println!("{total}");
}
