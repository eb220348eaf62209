//! How a scanner, a parser and their caller talk. The programs assert; the tests run them.

use crate::{prints, program};

#[test]
fn tokens_have_yaccs_numbers_and_any_kind_of_lexer_gives_them() {
    let grammar = r#"
%token A B 300 C "see"
%token STOP 0 "the end"
%%
s : A '+' B C 'é' { $$ = $1 + $3; } ;
%%
mod lex_yy;

struct Own(Vec<Token>);
impl Lexer for Own {
    fn yylex(&mut self, yylval: &mut YYSTYPE) -> Token {
        *yylval = 4;
        self.0.pop().unwrap_or(Token::YYEOF)
    }
}

fn nothing(_: &mut YYSTYPE) -> Token { Token::YYEOF }
fn yyerror(_: &SyntaxError) {}

fn main() {
    assert_eq!([Token::A, Token::B, Token::C].map(|token| token as i32), [302, 300, 303]);
    assert_eq!((Token::from(b'+') as i32, Token::from(300), Token::STOP), (43, Token::B, Token::YYEOF));
    assert_eq!([Token::from(b'-'), Token::from(9999), Token::from('ü')], [Token::YYUNDEF; 3]);
    assert_eq!(Token::from(-1), Token::YYEOF);
    assert_eq!(format!("{0:?} {0} {1:?}", Token::C, Token::from('+')), "C see '+'");

    let tokens = vec![Token::from('é'), Token::C, Token::B, Token::from('+'), Token::A];
    assert_eq!(yyparse(Own(tokens.clone())).unwrap(), 8);
    let mut rest = tokens;
    assert_eq!(yyparse(|yylval: &mut YYSTYPE| { *yylval = 1; rest.pop().unwrap_or(Token::YYEOF) }).unwrap(), 2);
    assert!(yyparse(nothing).is_err());

    let mut scanner = lex_yy::Scanner::from_bytes("a+bcé;a+bCé".as_bytes());
    assert_eq!(yyparse(&mut scanner).unwrap(), 12);
    assert_eq!(yyparse(scanner).unwrap(), 12);

    let mut scanner = lex_yy::Scanner::from_bytes(b"a b");
    let found: Vec<_> = scanner.tokens().map(Result::unwrap).map(|t| (t.token, t.value, t.text, t.span)).collect();
    assert_eq!(found, [(Token::A, 5, "a".to_string(), 0..1), (Token::B, 7, "b".to_string(), 2..3)]);
}"#;
    let scanner = r#"%grammar "g.y"
%%
a    { yylval = 5; return A; }
b    { yylval = 7; return 300; }
c    return "see";
C    return Token::C;
"+"  return b'+';
"é"  return 'é';
" "
;    return STOP;
.|\n ECHO;
"#;
    prints(&program(grammar, scanner), &[("", "")]);
}

#[test]
fn values_are_union_members_or_rust_types_and_need_no_traits() {
    let grammar = r#"
%{
#[derive(Default)]
pub struct Pair { left: u8, right: u8 }
/// Neither `Clone` nor `Default`.
pub struct Node(String);
%}
%union {
    /// A token carries this one.
    pair: Pair,
    node: Node, // and none this
    r#type: &'static str;
}
%token <pair> PAIR
%token <type> WORD
%token <Vec<u8>> BYTES
%type <node> node
%type <Vec<Node>> nodes
%type <Box<dyn Fn(usize) -> (usize, [u8; 2])>> all
%%
all   : nodes { $$ = Box::new(move |at| ($1[at].0.len(), [1, 2])); } ;
nodes : /* Default::default() */ | nodes node { $1.push($2); } ;
node  : PAIR  { $$ = Node("x".repeat(usize::from($1.left + $1.right))); }
      | BYTES { $$ = Node(String::from_utf8($1).unwrap()); }
      | WORD  { $$ = Node($1.into()); } ;
%%
mod lex_yy;
fn main() {
    let length = yyparse(lex_yy::Scanner::from_bytes(b"pbbbbw")).ok().unwrap();
    print!("{:?}", [0, 1, 2].map(|at| length(at).0));
}"#;
    let scanner = r#"%grammar "g.y"
%%
p   { yylval.pair.left = 1; yylval.pair.right = 2; return PAIR; }
b+  { yylval.BYTES = yytext.to_vec(); return BYTES; }
w   { yylval.r#type = "seven.."; return WORD; }
.|\n ECHO;
"#;
    prints(&program(grammar, scanner), &[("", "[3, 4, 7]")]);
}

#[test]
fn parameters_reach_the_parser_the_scanner_or_both() {
    let grammar = r#"
%define api.value.type {f64}
%param { log: &mut Vec<String> }
%parse-param { mut scale: f64 } { names: &'n [&'n str] }
%lex-param { offset: f64 }
%token N
%%
s : N { log.push(names[0].into()); scale *= 2.0; $$ = $1 * scale; } ;
%%
mod lex_yy;
fn yyerror(error: &SyntaxError, log: &mut Vec<String>, scale: f64, _: &[&str]) {
    log.push(format!("{error} {scale}"));
}
fn main() {
    let mut log = Vec::new();
    let value = yyparse(lex_yy::Scanner::from_bytes(b"1"), &mut log, 3.0, &["reduced"], 0.5).unwrap();
    let failed = yyparse(lex_yy::Scanner::from_bytes(b""), &mut log, 3.0, &[], 0.5).is_err();
    print!("{value} {failed} {log:?}");
}"#;
    let scanner = "%grammar \"g.y\"\n%%\n1 { log.push(\"scanned\".into()); yylval = 1.0 + offset; return N; }\n.|\\n ECHO;";
    prints(
        &program(grammar, scanner),
        &[("", r#"9 true ["scanned", "reduced", "syntax error 3"]"#)],
    );
}

#[test]
fn a_scanner_finds_its_grammar_in_a_named_module() {
    let folder = compat_tests::Scratch::new();
    folder.write("specs/g.y", "%token A\n%%\ns : A { $$ = 3; } ;");
    folder.write("specs/s.l", "%grammar \"g.y\" crate::parser\n%%\na return A;\n.|\\n ECHO;");
    folder.ryacc(&["specs/g.y", "-o", "parser.rs"]).clean();
    folder.rlex(&["specs/s.l", "-o", "lexer.rs"]).clean();
    let main = "mod parser; mod lexer;
        fn main() { print!(\"{:?}\", parser::yyparse(lexer::Scanner::from_bytes(b\"a\"))); }";
    prints(folder.write("main.rs", main).rustc("main.rs", &[]), &[("", "Ok(3)")]);

    let scanner = "%grammar \"g.y\"\n%%\na return A;\n.|\\n ECHO;\n%%\nmod y_tab;
        fn main() { print!(\"{:?}\", yyparse(Scanner::from_bytes(b\"a\"))); }";
    assert_eq!(
        folder.write("specs/s.l", scanner).ryacc(&["run", "specs/s.l"]).clean().stdout,
        "Ok(3)"
    );
}

#[test]
fn errors_are_values_with_places_and_go_to_standard_error_without_yyerror() {
    let grammar = r#"
%token NAME
%%
list : NAME | list ',' NAME ;
%%
mod lex_yy;
fn parse(text: &str) -> Result<i32, Box<dyn std::error::Error + Send + Sync>> {
    Ok(yyparse(lex_yy::Scanner::new(text.as_bytes()))?)
}
fn main() {
    let failure = parse("a,\n  größe né").unwrap_err();
    let Some(ParseError::Syntax(error)) = failure.downcast_ref() else { panic!() };
    assert_eq!((error.line, error.column, error.span.clone(), &*error.text), (2, 9, 13..16, "né"));
    assert_eq!((error.token, &error.expected[..]), (Some(Token::NAME), &[Token::YYEOF, Token::from(',')][..]));
    assert_eq!(error.to_string(), "syntax error");
}"#;
    let scanner = "%grammar \"g.y\"\n%%\n[^ ,\\n]+ return NAME;\n, return ',';\n[ \\n] ;";
    assert_eq!(program(grammar, scanner).run("").ok().stderr, "2:9: syntax error\n");
}

#[test]
fn locations_are_right_wherever_the_reads_fall() {
    let grammar = r#"
%param { text: &str }
%token WORD
%%
words : { $$ = 0; } | words WORD { check(text, @2); $$ = $1 + 1; assert_eq!(@$.end, @2.end); } ;
%%
mod lex_yy;
fn check(text: &str, at: YYLTYPE) {
    let place = |offset: usize| {
        let before = &text[..offset];
        (before.matches('\n').count() + 1, before.rsplit('\n').next().unwrap().chars().count() + 1)
    };
    assert_eq!((at.first_line, at.first_column), place(at.start));
    assert_eq!((at.last_line, at.last_column), place(at.end));
    assert!(text[at.start..at.end].starts_with(['w', '"']) && text[at.end..].starts_with([' ', '\n']));
}
struct Pieces<'a>(&'a [u8], usize);
impl std::io::Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}
fn main() {
    let word = |n: usize| match n % 5 {
        0 => format!("\"{}\"\n", "é\n".repeat(n % 7)),
        1 => format!("w{}{}", "é".repeat(n % 40), " ".repeat(1 + n % 50)),
        _ => format!("w{}", ["\n\n", " ", " \n "][n % 3]),
    };
    let text: String = (0..600).map(word).collect();
    assert_eq!(yyparse(lex_yy::Scanner::from_bytes(text.as_bytes()), &text).unwrap(), 600);
    for size in [1, 7, 100, usize::MAX] {
        assert_eq!(yyparse(lex_yy::Scanner::new(Pieces(text.as_bytes(), size)), &text).unwrap(), 600);
    }
}"#;
    let scanner = "%grammar \"g.y\"\n%%\nw[^ \\n]*|\\\"[^\"]*\\\" return WORD;\n[ \\n]+ ;\n. ECHO;";
    prints(&program(grammar, scanner), &[("", "")]);
}

#[test]
fn a_read_error_reaches_the_caller_and_is_not_the_end_of_input() {
    let grammar = r#"
%token A
%%
list : | list A | list error ;
%%
mod lex_yy;
use std::io::{Error, ErrorKind, Read};

/// Gives its bytes, is interrupted, and then fails.
struct Failing(&'static [u8], bool);
impl Read for Failing {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        match self.0.read(buffer)? {
            0 if std::mem::replace(&mut self.1, true) => Err(Error::other("disk on fire")),
            0 => Err(ErrorKind::Interrupted.into()),
            count => Ok(count),
        }
    }
}
fn yyerror(_: &SyntaxError) {}
fn main() {
    for text in ["", "a a", "a ", "a #comment"] {
        let result = yyparse(lex_yy::Scanner::new(Failing(text.as_bytes(), false)));
        assert!(matches!(&result, Err(ParseError::Io(e)) if e.to_string() == "disk on fire"), "{:?}", result);
        let mut scanner = lex_yy::Scanner::new(Failing(text.as_bytes(), false));
        assert!(scanner.tokens().take(5).any(|token| token.is_err()));
    }
    lex_yy::Scanner::new(Failing(b"", true)).yylex(&mut 0);
}"#;
    let scanner =
        "%grammar \"g.y\"\n%%\na+ return A;\n\" \" ;\n# while input() != 0 {}\n.|\\n ECHO;";
    let outcome = program(grammar, scanner).run("").exits(2);
    assert_eq!(outcome.stderr, "scanner error: disk on fire\n");
}
