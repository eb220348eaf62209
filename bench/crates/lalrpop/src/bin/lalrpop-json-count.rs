#[path = "../../../../specs/answers.rs"]
mod answers;
lalrpop_util::lalrpop_mod!(
    #[allow(unused_braces, unused_imports)]
    json_count
);

use logos::Logos;

fn main() {
    let (input, mut counts) = (peer_logos::input(), answers::Counts::default());
    let tokens = peer_logos::json::Token::lexer(&input).map(Result::unwrap);
    json_count::DocumentParser::new().parse(&mut counts, tokens).unwrap();
    println!("{counts}");
}
