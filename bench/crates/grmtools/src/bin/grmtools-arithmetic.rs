#[path = "../../../../specs/answers.rs"]
mod answers;
lrlex::lrlex_mod!("arithmetic.l");
lrpar::lrpar_mod!("arithmetic.y");

fn main() {
    let input = std::fs::read_to_string("/dev/stdin").unwrap();
    let scanner = arithmetic_l::lexerdef();
    println!("{}", arithmetic_y::parse(&scanner.lexer(&input)).0.unwrap());
}
