//! Actions mean the same when a large spec has them compiled in groups.

use crate::{prints, program};

/// Makes an action heavier than those that fill the main function.
const HEAVY: &str = r#"let _ = (format!("a"), format!("b"), format!("c"), format!("d"));"#;
const LIGHT: &str = r#"{ let _ = (format!("a"), format!("b")); }"#;

#[test]
fn a_grammars_actions_still_leave_fail_and_move() {
    let grammar = r#"%{
macro_rules! bail { () => { return Ok(-1) } }
%}
%define api.error.type {std::num::ParseIntError}
%parse-param { seen: &mut Vec<usize> }
%%
s : 'q' { HEAVY $$ = "x".parse::<i32>()?; }
  | 'v' 'v' { HEAVY seen.push(@2.first_column); $$ = "7".parse::<i32>()?; }
  | 'r' { HEAVY if seen.is_empty() { return Ok(3); } $$ = 0; }
  | 'm' { HEAVY if seen.is_empty() { bail!(); } $$ = 0; }
  | 'a' { HEAVY $$ = 4; YYACCEPT; }
  | 'b' { HEAVY YYABORT; }
  | 'e' { HEAVY YYERROR; }
  | error { HEAVY $$ = 5; }
  | 'z' LIGHT 'z'
  ;
%%
mod lex_yy;
fn main() {
    let mut seen = Vec::new();
    let result = yyparse(lex_yy::Scanner::new(std::io::stdin()), &mut seen);
    print!("{:?} {seen:?}", result.map_err(|error| error.span()));
}"#;
    let grammar = grammar.replace("HEAVY", HEAVY).replace("LIGHT", &LIGHT.repeat(90));
    for form in ["direct", "tables"] {
        let grammar = format!("%define parse.code {form}\n{grammar}");
        let program = program(&grammar, "%grammar \"g.y\"\n%%\n.|\\n return yytext[0];");
        let text = program.read("y_tab.rs");
        assert!(text.find("yy::apart").unwrap() < text.rfind("\"x\".parse").unwrap());
        let cases = [
            ("q", "Err(Some(0..1)) []"),
            ("vv", "Ok(7) [2]"),
            ("r", "Ok(3) []"),
            ("m", "Ok(-1) []"),
            ("a", "Ok(4) []"),
            ("b", "Err(None) []"),
            ("e", "Ok(5) []"),
        ];
        prints(&program, &cases);
    }
}

#[test]
fn a_scanners_actions_still_return_go_on_and_share_variables() {
    let rules = r#"%%
    let mut count = 0;
    let kept = String::from("k");
a    { HEAVY count += 1; if count == 2 { return count; } }
b    { HEAVY if count == 0 { continue; } print!("b{count} "); }
c    { HEAVY if count == 0 { break; } yyterminate(); }
dd   { HEAVY yyless(1); print!("{yytext} "); }
m    { HEAVY drop(kept); return 9; }
d    ;
"#;
    let light = String::from_iter((0..90).map(|at| format!("z{at} {LIGHT}\n")));
    let main = "%%\nfn main() {\n    let mut scanner = Scanner::new(std::io::stdin());\n    \
        while let token @ 1.. = scanner.yylex() { print!(\"={token} \"); }\n}";
    let program = program("", &(rules.replace("HEAVY", HEAVY) + &light + main));
    let text = program.read("lex_yy.rs");
    assert!(text.find("yy_scanner::apart").unwrap() < text.find("b{count}").unwrap());
    prints(&program, &[("bcabaddm", "b1 =2 d =9 "), ("acm", "")]);
}
