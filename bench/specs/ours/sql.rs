fn main() {
    let input = std::fs::read("/dev/stdin").unwrap();
    let mut numbers = input.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
    let lexer = |_: &mut YYSTYPE| Token::from(i32::from(numbers.next().unwrap_or(0)));
    let mut statements = 0;
    yyparse(lexer, &mut statements).unwrap();
    println!("{} statements", statements);
}
