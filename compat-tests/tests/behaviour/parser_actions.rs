//! The words of a grammar's actions. Their order and recovery are held against bison elsewhere.

use crate::{prints, program};

const SCANNER: &str = r#"%grammar "g.y"
%%
[0-9]+  { yylval.NUMBER = yytext.parse().unwrap(); return NUMBER; }
[A-Z]+  { yylval.WORD = yytext.to_string(); return WORD; }
[ \n]   ;
.       return yytext[0];
"#;

const MAIN: &str = r#"
%%
mod lex_yy;
fn yyerror(error: &SyntaxError) { print!("<{}:{} {error}>", error.line, error.column); }
fn main() { print!(" {}", yyparse(lex_yy::Scanner::new(std::io::stdin())).is_ok()); }
"#;

#[test]
fn values_are_named_by_number_label_and_symbol() {
    let grammar = r#"
%token <i32> NUMBER
%token <String> WORD
%type <String> below some.name
%type <i32> unset
%%
s : 'a' WORD NUMBER below          { print!("{} {} {}", $2, $3, $4); }
  | 'b' WORD[w] <usize>{ $w.push('!'); $$ = $w.len(); }[length] some.name
                                   { print!("{} {} {}", $w, $length, $[some.name]); }
  | 'c' { $<(u8, u8)>$ = (1, 2); } NUMBER { print!("{}", $<(u8, u8)>2.1 as i32 - $NUMBER); }
  | 'd' unset                      { print!("{}", $unset); }
  | 'e' NUMBER NUMBER              { print!("{:?} {} {}", $2..$3, @NUMBER_.first_column, @$.last_column); }
  | 'f' NUMBER                     { print!("$1 @1 yyerrok YYERROR {}", r"$$"); /* $9 */ // @9 YYABORT
                                     let digit @ 0..=9 = $2 else { YYABORT };
                                     macro_rules! twice { ($x:expr) => { $x * 2 }; }
                                     print!("{}", twice!(digit)); }
  ;
below : %empty { $<i32>0 += 1; $<String>-1.push('?'); $$ = $<String>-1.clone(); } ;
some.name[result] : WORD { $result = $WORD + "."; } ;
unset : %empty ;
"#;
    let grammar =
        grammar.replace("NUMBER NUMBER    ", "NUMBER NUMBER[b] ").replace("@NUMBER_", "@b");
    prints(
        &program(&(grammar + MAIN), SCANNER),
        &[
            ("a X 1", "X? 2 X? true"),
            ("b XY Z", "XY! 3 Z. true"),
            ("c 5", "-3 true"),
            ("d", "0 true"),
            ("e 1  23", "1..23 6 8 true"),
            ("f 4", "$1 @1 yyerrok YYERROR $$8 true"),
        ],
    );
}

#[test]
fn classic_words_do_what_they_do_in_yacc() {
    let grammar = r#"
%token <i32> NUMBER
%token <String> WORD
%%
list : | list s ;
s : 'a' WORD       { print!("{yytext} {} {yylineno} {}", yyleng, yytext == "AB"); }
  | 'b' NUMBER     { yyerror(format!("bad {}", $2)); yyerror("again"); }
  | 'c'            { YYACCEPT }
  | 'd'            { YYABORT }
  | 'e'            { match 1 { 0 => yyerrok, 1 => YYERROR, _ => yyclearin } }
  | error ';'      { print!("{} {yynerrs} ", YYRECOVERING()); yyerrok; print!("{}", YYRECOVERING()); }
  | 'f' peek 'g'
  | 'h' swap 'i'   { print!("swapped"); }
  | 'j' NUMBER     { $2.checked_sub(i32::MAX).and_then(|n| n.checked_sub(9)).ok_or(ParseError::Aborted)?; }
  ;
peek : '?' | %empty { print!("{:?}", yychar == Some(Token::from('g'))); } ;
swap : '?' | %empty { yychar = Some(Token::from('i')); } | '!' { yychar = Token::from('i'); }
     | '-' skip ;
skip : '?' | %empty { yychar = YYEMPTY; } ;
"#;
    prints(
        &program(&format!("{grammar}{MAIN}"), SCANNER),
        &[
            ("\na AB", "AB 2 2 true true"),
            ("b 7", "<1:3 bad 7><1:3 again> true"),
            ("c ???", " true"),
            ("d", " false"),
            ("e 1 2 ;", "true 1 false true"),
            ("1 ; 2 ;", "<1:1 syntax error>true 1 false<1:5 syntax error>true 2 false true"),
            ("f g", "true true"),
            ("h z", "swapped true"),
            ("h !", "swapped true"),
            ("h - z i", "swapped true"),
            ("j 1", " false"),
        ],
    );
}

#[test]
fn every_value_is_dropped_exactly_once_however_the_parse_ends() {
    let grammar = r#"
%{ use std::rc::Rc; %}
%define api.value.type {Option<Rc<()>>}
%%
list : | list item | list error ';' ;
item : 'a' 'b' | 'a' { $$ = $1.clone(); } 'c' { $$ = $3; } | 'a' 'e' { YYERROR; }
     | 'a' 'x' { YYABORT; } | 'a' 'y' { YYACCEPT; } | '(' list ')' ;
%%
fn yyerror(_: &SyntaxError) {}
fn main() {
    let counter = Rc::new(());
    for text in ["abac", "(ab(aa;ab))", "(ae;)", "((ax", "(ab(ay", "((a"] {
        let mut bytes = text.bytes();
        drop(yyparse(|yylval: &mut YYSTYPE| {
            *yylval = Some(counter.clone());
            Token::from(bytes.next().unwrap_or(0))
        }));
        print!("{}", Rc::strong_count(&counter));
    }
}"#;
    prints(&program(grammar, ""), &[("", "111111")]);
}

#[test]
fn lookahead_correction_holds_back_only_the_reductions_that_look_at_the_token() {
    let grammar = r#"
%define parse.lac full
%token <i32> NUMBER
%token <String> WORD
%%
s : sum ';' | '!' bad ';' ;
sum : NUMBER { print!("sum"); } | NUMBER '+' WORD ;
bad : error { print!("bad"); } ;
"#;
    prints(
        &program(&format!("{grammar}{MAIN}"), SCANNER),
        &[("1 2", "<1:3 syntax error> false"), ("! 1 ;", "<1:3 syntax error>badbad true")],
    );
}

#[test]
fn messages_are_bisons_with_an_exact_list() {
    let grammar = r#"
%define parse.error verbose
%token <i32> NUMBER "number"
%token <String> WORD
%%
s : sum ';' | 'x' many ;
sum : term | sum '+' term ;
term : NUMBER | term '*' NUMBER ;
many : 'a' | 'b' | 'c' | 'd' | WORD ;
"#;
    prints(
        &program(&format!("{grammar}{MAIN}"), SCANNER),
        &[
            ("1 2", "<1:3 syntax error, unexpected number, expecting ';' or '+' or '*'> false"),
            ("1 +\n", "<2:1 syntax error, unexpected end of file, expecting number> false"),
            ("x #", "<1:3 syntax error, unexpected invalid token> false"),
        ],
    );
}
