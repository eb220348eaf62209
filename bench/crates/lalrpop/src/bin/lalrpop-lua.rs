#[path = "../../../../../examples/lua/src/ast.rs"]
mod ast;
#[path = "../../../../specs/chunks.rs"]
mod chunks;
lalrpop_util::lalrpop_mod!(lua);

use logos::Logos;
use peer_logos::lua::Token;

fn main() {
    chunks::report(|text| {
        let tokens = Token::lexer(text).spanned();
        let tokens = tokens.map(|(token, span)| token.map(|token| (span.start, token, span.end)));
        lua::BlockParser::new().parse(tokens).unwrap()
    });
}
