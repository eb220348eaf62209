fn main() {
    let mut scanner = Scanner::new(std::io::stdin());
    let (mut tokens, mut sum) = (0u64, 0u64);
    loop {
        let kind = scanner.yylex();
        if kind == 0 {
            break;
        }
        tokens += 1;
        sum += kind as u64 * scanner.yyleng() as u64;
    }
    println!("{} tokens, sum {}", tokens, sum);
}
