#[path = "../../../../specs/answers.rs"]
mod answers;
lrlex::lrlex_mod!("json_tree.l");
lrpar::lrpar_mod!("json_tree.y");

fn main() {
    let input = std::fs::read_to_string("/dev/stdin").unwrap();
    let scanner = json_tree_l::lexerdef();
    json_tree_y::parse(&scanner.lexer(&input)).0.unwrap().report();
}
