//! Several start symbols.

use compat_tests::{Scratch, have};

use crate::{FORMS, all_print, refused};

#[test]
fn each_start_symbol_has_its_function_and_its_type() {
    let grammar = r#"%define api.prefix {calc}
%param { seen: &mut Vec<usize> }
%{ #[derive(Debug)] pub struct Bare; %}
%token <i32> N
%type <i32> sum more
%type <Vec<i32>> row
%type <Bare> Bare.one
%start row sum
%start Bare.one lines sum
%%
row : %empty { $$ = Vec::new(); } | sum row { $2.insert(0, $1); $$ = $2; } ;
sum : N more { $$ = $1 + $2; seen.push(@$.end); } | '!' { $$ = 99; YYACCEPT; } ;
more : %empty { $$ = 0; } | '+' N more { $$ = $2 + $3; } ;
Bare.one : { println!("under {}", $<i32>0); } '!' { $$ = Bare; } ;
lines : %empty | line lines ;
line : N '+' | error '!' ;
%%
fn yyerror(error: &SyntaxError) { println!("{:?}", error.expected); }

fn lexer(text: &str) -> impl FnMut(&mut YYSTYPE) -> Token {
    let mut bytes = text.bytes();
    move |yylval| match bytes.next().unwrap_or(0) {
        digit @ b'0'..=b'9' => { yylval.N = i32::from(digit - b'0'); Token::N }
        other => other.into(),
    }
}

pub fn run() {
    let seen = &mut Vec::new();
    println!("{:?}", yyparse(lexer("1+23"), seen));
    println!("{:?} {:?}", yyparse_row(lexer(""), seen), yyparse_sum(lexer("4+5"), seen));
    println!("{:?} {:?}", calcparse_sum(lexer("!"), seen), yyparse_row(lexer("!"), seen));
    println!("{:?}", yyparse_Bare_one(lexer("!"), seen));
    println!("{:?}", yyparse_lines(lexer("!1+"), seen));
    drop(yyparse_sum(lexer("12"), seen));
    println!("{:?}", Token::from(259));
}"#;
    let expected = "Ok([3, 3])\nOk([]) Ok(9)\nOk(99) Ok([])\nunder 0\nOk(Bare)\n\
        [YYEOF, N]\nOk(())\n[YYEOF, '+']\nYYUNDEF\n";
    all_print(&FORMS, grammar, "", expected);
}

const AMBIGUOUS: &str = "%token N\n%start list sum\n%%\nlist : %empty | list sum ';' ;\n\
    sum : N | sum '+' sum ;\n";

#[test]
fn the_states_are_bisons() {
    if !have(&["bison"]) {
        return;
    }
    let folder = Scratch::new();
    folder.write("g.y", AMBIGUOUS);
    let moves = |file: &str| -> Vec<String> {
        let report = folder.read(file);
        let lines =
            report.lines().filter(|line| line.contains("go to") || line.ends_with("accept"));
        lines.map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
    };
    for method in ["lr.type=lalr", "lr.type=ielr", "lr.type=canonical-lr"] {
        folder.command("bison").args(["-v", "-D", method, "g.y"]).run().ok();
        folder.ryacc(&["-v", "-D", method, "g.y"]).ok();
        assert!(moves("y.output").len() > 12);
        assert_eq!(moves("y.output"), moves("g.output"), "{method}");
    }
}

#[test]
fn the_other_commands_know_them() {
    let folder = Scratch::new();
    let said = folder.write("g.y", AMBIGUOUS).ryacc(&["check", "g.y"]).ok().stderr;
    assert!(said.contains("ambiguous") && !said.contains("never"), "{said}");
    folder.ryacc(&["trace", "g.y", "--input", "N ;"]).ok();
    folder.ryacc(&["trace", "g.y", "--start", "sum", "--input", "N + N"]).ok();
    let said = folder.ryacc(&["explain", "g.y", "--start", "N"]).exits(1).stderr;
    assert!(said.contains("`%start list sum`"), "{said}");
    let rewritten = folder.ryacc(&["transform", "g.y"]).ok().stdout;
    assert!(rewritten.contains("%start list sum\n") && !rewritten.contains("YY_"), "{rewritten}");
}

#[test]
fn mistakes_are_named() {
    refused("%start a b\n%%\na : ;", "the start symbol `b` has no rules");
    refused("%start a b\n%%\na : ; b : b 'x' ;", "the start symbol `b` matches no input");
    let returns = "%start a b\n%type <u8> a\n%%\na : { return Ok(1); } ; b : ;";
    refused(returns, "`return Ok` is not supported with start symbols of several types");
}
