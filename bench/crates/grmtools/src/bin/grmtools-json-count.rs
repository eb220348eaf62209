#[path = "../../../../specs/answers.rs"]
mod answers;
lrlex::lrlex_mod!("json_count.l");
lrpar::lrpar_mod!("json_count.y");

fn main() {
    let input = std::fs::read_to_string("/dev/stdin").unwrap();
    let scanner = json_count_l::lexerdef();
    let counts = std::cell::RefCell::default();
    json_count_y::parse(&scanner.lexer(&input), &counts).0.unwrap();
    println!("{}", counts.into_inner());
}
