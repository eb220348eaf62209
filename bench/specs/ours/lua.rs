
mod ast;
mod chunks;

fn main() {
    chunks::report(|text| yyparse(lex_yy::Scanner::from_text(text), &mut Vec::new()).unwrap());
}
