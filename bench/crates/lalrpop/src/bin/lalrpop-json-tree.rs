#[path = "../../../../specs/answers.rs"]
mod answers;
lalrpop_util::lalrpop_mod!(
    #[allow(unused_braces, unused_imports)]
    json_tree
);

use logos::Logos;
use peer_logos::json::Token;

#[derive(Clone, Debug)]
pub struct Lexeme<'a>(Token, &'a [u8]);

fn main() {
    let input = peer_logos::input();
    let mut lexer = Token::lexer(&input);
    let tokens = std::iter::from_fn(|| Some(Lexeme(lexer.next()?.unwrap(), lexer.slice())));
    json_tree::DocumentParser::new().parse(tokens).unwrap().report();
}
