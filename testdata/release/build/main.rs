pub mod sum {
    include!(concat!(env!("OUT_DIR"), "/sum/y_tab.rs"));
}
pub mod words {
    include!(concat!(env!("OUT_DIR"), "/words/lex_yy.rs"));
}

fn main() {
    let value: Result<i32, sum::ParseError> = sum::yyparse(sum::lex_yy::Scanner::from_bytes(b"8-2-1"));
    println!("{value:?} {}", words::Scanner::from_bytes(b"a bc d").tokens().count());
}
