mod lex_yy;

fn mix(rule: u64, one: u64, other: u64) -> u64 {
    one.wrapping_mul(31).wrapping_add(other).wrapping_mul(7).wrapping_add(rule)
}

fn report(digest: u64) {
    println!("{}", digest);
}

fn main() {
    yyparse(lex_yy::Scanner::new(std::io::stdin())).unwrap();
}
