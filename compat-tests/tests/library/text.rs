//! `Scanner::from_text`, and the values and errors that a scanner gives its parser.

use compat_tests::Scratch;

use crate::{DIRECT, FORMS, all_print, refused};

#[test]
fn tokens_borrow_and_need_no_default() {
    let grammar = r#"%define api.error.type {Problem}
%param { spare: &'input str }
%{
mod ast {
    #[derive(Debug)]
    pub struct Name<'a>(pub &'a str);
    #[derive(Debug, Default)]
    pub struct Count(pub u8);
}
use ast::{Count, Name};
type Problem = std::num::ParseIntError;
%}
%union { raw: &'input [u8] }
%token <Name<'input>> NAME
%token <Count> COUNT
%token <raw> RAW
%token <&'input str> ODD
%type <Vec<&'input str>> list
%%
list : %empty { $$ = vec![spare]; }
     | NAME list { $2.push($1.0); $$ = $2; }
     | COUNT list { print!("{} ", $1.0); $$ = $2; }
     | RAW list { $2.push(std::str::from_utf8($1).unwrap()); $$ = $2; }
     | '=' ODD ODD list { $4.extend([$3, $2]); $$ = $4; } ;
%%
mod lex_yy;

fn yyerror(error: &SyntaxError) { print!("{error} {:?} {:?}; ", error.span, error.text); }

fn sent<T: Send>(value: T) -> T { value }

pub fn run() {
    for text in ["ab 7 <x> c! =é", "a 300 b", "a\n ü"] {
        let owned = text.to_owned();
        let result = yyparse(sent(lex_yy::Scanner::from_text(&owned)), &owned[..1]);
        let cause = result.as_ref().err().and_then(std::error::Error::source).is_some();
        println!("{:?} {cause}", result.map_err(|error| (error.to_string(), error.span())));
    }
    let mut scanner = lex_yy::Scanner::from_text("x 999");
    let first = scanner.next_token("").unwrap().unwrap();
    println!("{:?} {:?}", first.value.NAME, first.value.COUNT);
    assert!(matches!(scanner.next_token(""), Some(Err(ParseError::User(_, at))) if at.span() == (2..5)));
}"#;
    let scanner = r#"%option nodefault
%x ODDS
%{
fn name<'a>(scanner: &mut Scanner<'a>) -> Name<'a> { Name(scanner.yystr()) }
%}
%%
[a-z]+    { yylval.NAME = name(yyscanner); return NAME; }
[a-z]"!"  { let c = input(); unput(c); yyerror(yylloc.after(), "bang"); yylval.NAME = Name(yystr); return NAME; }
[0-9]+    { yylval.COUNT = Count(yystr.parse()?); return COUNT; }
"<"."> "  { yyless(3); yylval.raw = yybytes; return RAW; }
"="       { BEGIN(ODDS); return '='; }
<ODDS>.|\n  { yylval.ODD = yystr; return ODD; }
[ \n]     ;
"#;
    let expected = r#"bang 11..11 ""; 7 Ok(["a", "", "é", "c!", "<x>", "ab"]) false
Err(("1:3: number too large to fit in target type", Some(2..5))) true
no rule matches "ü" at byte 3 3..5 "ü"; Err(("2:2: no rule matches \"ü\" at byte 3", Some(3..5))) true
Some(Name("x")) Count(0)
"#;
    all_print(&FORMS, grammar, scanner, expected);
}

#[test]
fn any_scanner_takes_text_and_tells_unmatched_input_from_a_failed_read() {
    let grammar = r#"%%
s : 'a' | s 'a' ;
%%
mod lex_yy;
use lex_yy::{Scanner, YYTextScanner};

fn yyerror(_: &SyntaxError) {}

pub fn run() {
    let show = |result: Result<i32, ParseError>| {
        let error = result.unwrap_err();
        println!("{} {:?}", matches!(error, ParseError::Io(_)), error.span());
    };
    let scanner: YYTextScanner<'static> = Scanner::from_text("aé");
    show(std::thread::spawn(|| yyparse(scanner)).join().unwrap());
    show(yyparse(&mut Scanner::from_text("a€")));
    show(yyparse(Scanner::from_bytes(b"aa?")));
    struct Broken(std::rc::Rc<()>);
    impl std::io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> { Err(std::io::Error::other(format!("{:?}", self.0))) }
    }
    show(yyparse(Scanner::new(Broken(Default::default()))));
}"#;
    let scanner = "%option nodefault\n%%\na { assert_eq!(yyscanner.span().len(), yybytes.len()); return 'a'; }\n\
        \\xE2 return yytext[0];\n";
    let expected = "false Some(1..3)\nfalse Some(1..4)\ntrue Some(2..3)\ntrue None\n";
    all_print(&[DIRECT], grammar, scanner, expected);
}

#[test]
fn what_cannot_be_borrowed_is_named() {
    refused("%token <&'a str> W\n%%\ns : W ;", "a token's value can borrow only for `'input`");
    let folder = Scratch::new();
    folder.write("g.y", "%token <&'input str> W\n%%\ns : W ;");
    for (action, message) in [
        ("yyrestart(f());", "`yyrestart` is not supported where tokens borrow from the input"),
        ("yy_scan_string(\"a\");", "`yy_scan_string` is not supported where tokens borrow"),
        ("f()?;", "this `?` has no type of error to convert to"),
    ] {
        folder.write("s.l", format!("%grammar \"g.y\"\n%%\n.|\\n {{ {action} return W; }}"));
        let said = folder.rlex(&["s.l"]).exits(1).stderr;
        assert!(said.contains(message), "{said}");
    }
}
