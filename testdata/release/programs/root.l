%grammar "root.y"
%%
[0-9]   { yylval = yytext.parse().unwrap(); return DIGIT; }
\n      ;
%%
mod helpers;
mod y_tab;

fn main() {
    let sum = y_tab::yyparse(Scanner::new(std::io::stdin())).unwrap();
    println!("{} {:?}", helpers::twice(sum), std::env::args().skip(1).collect::<Vec<_>>());
    std::process::exit(3);
}
