//! The generated interface, used from modules other than the specs' own.

mod actions;
mod bare;
mod descent;
mod lac;
mod lex_lines;
mod panic;
mod plain;
mod plain_scanner;
mod repair;
mod tree;
mod tree_scanner;
mod unicode;
mod words;

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Cursor, Read};
use std::ops::Range;

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("unplugged"))
    }
}

fn rest(scanner: &mut bare::Scanner<'_>) {
    let lexemes = scanner.tokens().map(Result::unwrap);
    let lexemes: Vec<(i32, String)> = lexemes.map(|lexeme| (lexeme.token, lexeme.text)).collect();
    println!("{lexemes:?}");
}

fn text() {
    let mut scanner = bare::Scanner::from_bytes(b"abc 1.5");
    let token: i32 = scanner.yylex();
    let text: bare::YYText<'_> = scanner.yytext();
    let (bytes, cow): (&[u8], std::borrow::Cow<str>) = (&text, text.to_str());
    let (length, span): (usize, Range<usize>) = (scanner.yyleng(), scanner.span());
    println!("{token} {text} {text:?} {text:>5} {bytes:?} {cow} {length} {span:?} {}", text[0]);
    println!("{:?}", [text == "abc", "abc" == text, text == *"abc", text == String::from("x"), text == b"abc"]);
    println!("{:?}", [text == text, text == bytes, text.starts_with(b"ab"), text.as_bytes() == text.as_ref()]);
    println!("{} {} {}", text.to_string(), String::from(text), text.to_str().into_owned());
    let token: io::Result<i32> = scanner.try_yylex();
    println!("{token:?} {:?} {}", scanner.yytext().parse::<f64>(), scanner.yytext().parse::<u8>().is_err());
    println!("{}", scanner.yylex());
}

fn methods() {
    let mut scanner = bare::Scanner::new(Cursor::new("abcd ef#g!"));
    scanner.yylex();
    scanner.yyless(2);
    scanner.echo();
    let byte: u8 = scanner.input();
    scanner.unput(b'x');
    scanner.unput('y');
    println!(" {byte} {} {}", scanner.yytext(), scanner.yy_at_bol());
    scanner.yy_push_state(bare::OTHER);
    println!("{} {} {}", scanner.yy_start(), scanner.yy_top_state() == bare::INITIAL, scanner.yylex());
    scanner.yy_pop_state();
    scanner.begin(bare::BOTH);
    let lexeme: Option<io::Result<bare::YYLexeme<i32, _>>> = scanner.next_token();
    let bare::YYLexeme { token, value, text, .. } = lexeme.unwrap().unwrap();
    println!("{token} {value:?} {text} {}", scanner.yylex());
    scanner.yy_set_bol(true);
    rest(&mut scanner);

    scanner.yyrestart(&b"one two"[..]);
    scanner.yylex();
    scanner.yypush_buffer_state(Cursor::new("12"));
    println!("{} {:?}", scanner.yylex(), [scanner.yypop_buffer_state(), scanner.yypop_buffer_state()]);
    rest(&mut scanner);
    scanner.yy_scan_string("string");
    rest(&mut scanner);
    scanner.yy_scan_string(String::from("owned"));
    rest(&mut scanner);
    scanner.yy_scan_bytes(b"bytes");
    rest(&mut scanner);
    scanner.yy_pop_state();
    println!("{}", scanner.try_yylex().is_err());

    let mut output = Vec::new();
    let mut scanner = bare::Scanner::from_bytes(b"a-b+");
    scanner.yyset_out(&mut output);
    rest(&mut scanner);
    write!(scanner.yyout(), "{}", 1).unwrap();
    drop(scanner);
    println!("{}", String::from_utf8(output).unwrap());
    println!("{}", bare::Scanner::new(Broken).try_yylex().unwrap_err());
}

fn lines() {
    let mut scanner = lex_lines::Scanner::from_bytes("a\n é cd\n!".as_bytes());
    let tokens = [scanner.lineslex(), scanner.yylex(), scanner.yylex()];
    let (line, at): (usize, _) = (scanner.yylineno(), scanner.yylloc());
    let places: [usize; 6] = [at.first_line, at.first_column, at.last_line, at.last_column, at.start, at.end];
    println!("{tokens:?} {line} {places:?} {at} {}", scanner.try_yylex().is_err());
}

fn scanner_actions() {
    let text = "0xff 1234 answer\nwhere jump 1 she mega-byte lessmore take! out loud quiet \"a()b\"\n\
                @ bol@ end\naabbc CaSe xy %\n B _ ABé+ include helper quiet skip skip skip ?";
    let (mut scanner, mut counts) = (actions::Scanner::from_bytes(text.as_bytes()), actions::Counts::default());
    println!("{:?}", scanner.next_token(&mut counts).map(|lexeme| lexeme.unwrap().span));
    println!("{} {}", scanner.yylex(&mut counts), counts.wraps);
    println!("{}", counts.actions);
    let mut scanner = unicode::Scanner::from_bytes(b"\xCE\xB1\xCE\xB2\xC3\x89T\xC3\xA9 \xFFzz");
    println!("{:?}", scanner.tokens().map(|lexeme| lexeme.unwrap().token).collect::<Vec<_>>());
}

fn tokens() {
    use plain::Token;
    let all = [
        Token::NUM, Token::r#if, Token::self_, Token::a_b, Token::YYEOF, Token::YYerror, Token::YYUNDEF,
        Token::from(b'('), Token::from(')'), Token::from(258), Token::from(b'?'), Token::from(999), Token::from(0),
    ];
    for token in all {
        println!("{} {} {token} {token:?}", token as i32, i32::from(token));
    }
    println!("{} {}", HashSet::from(all).len(), BTreeSet::from(all).len());
    println!("{} {:?} {}", tree::Token::T_NUM as i32, tree::Token::T_LE, tree::Token::T_LE);
}

struct Own(Vec<plain::Token>);

impl plain::Lexer for Own {
    fn yylex(&mut self, yylval: &mut plain::YYSTYPE) -> plain::Token {
        *yylval = 7;
        self.0.pop().unwrap_or(plain::Token::YYUNDEF)
    }
    fn text(&self) -> &[u8] {
        b"own"
    }
    fn location(&self) -> plain::YYLTYPE {
        plain::YYLTYPE { first_line: 1, first_column: 2, last_line: 3, last_column: 4, start: 5, end: 6 }
    }
    fn lineno(&self) -> usize {
        9
    }
    fn take_error(&mut self) -> Option<io::Error> {
        self.0.is_empty().then(|| io::Error::other("ran dry"))
    }
}

fn outcome(result: Result<i32, plain::ParseError>) {
    use plain::{ParseError, SyntaxError, Token};
    match result {
        Ok(value) => println!("{value}"),
        Err(ParseError::Syntax(error)) => {
            let SyntaxError { message, line, column, span, text, bytes, yylineno, token, expected, .. } = *error.clone();
            let fields: (String, usize, usize, Range<usize>, String, Vec<u8>, usize, Option<Token>, Vec<Token>) =
                (message, line, column, span, text, bytes, yylineno, token, expected);
            println!("{error}: {fields:?}");
        }
        Err(ParseError::Io(error)) => println!("io {error}"),
        Err(error @ (ParseError::Aborted | ParseError::TooDeep | ParseError::Endless)) => println!("{error:?}"),
    }
}

fn parsers() {
    use plain::{Lexer, ParseError, SyntaxError, Token, yyparse};
    use plain_scanner::Scanner;
    outcome(yyparse(Scanner::from_bytes(b"((1))")));
    outcome(yyparse(Scanner::new(&b"(\n 1 23"[..])));
    outcome(yyparse(Scanner::from_bytes(&[b'('; 30])));
    outcome(yyparse(Scanner::new(Broken)));
    let _ = yyparse(Scanner::from_bytes(b"(!"));
    outcome(yyparse(Own(vec![Token::NUM, Token::from(b')')])));
    outcome(yyparse(Own(vec![Token::from(b'(')])));
    outcome(yyparse(|_: &mut i32| Token::YYEOF));
    outcome(Err(SyntaxError::new(5).into()));
    outcome(Err(io::Error::other("converted").into()));
    let errors: [Box<dyn std::error::Error + Send + Sync>; 2] =
        [SyntaxError::new("a").into(), ParseError::Syntax(Box::new(SyntaxError::new("b"))).into()];
    println!("{} {} {}", errors[0], errors[1], SyntaxError::new("a") == SyntaxError::new("a"));

    let (mut scanner, mut yylval) = (Scanner::from_bytes(b"4"), plain::YYSTYPE::default());
    outcome(yyparse(&mut scanner));
    scanner.yy_scan_string("\n56 ( 7");
    let token: Token = scanner.yylex(&mut yylval);
    println!("{token:?} {yylval} {} {} {:?}", scanner.yylloc().first_column, scanner.yytext(), Lexer::text(&scanner));
    println!("{:?} {}", scanner.try_yylex(&mut yylval), scanner.yylineno() == Lexer::lineno(&scanner));
    for lexeme in scanner.tokens() {
        let lexeme = lexeme.unwrap();
        println!("{:?} {} {} {}", lexeme.token, lexeme.value, lexeme.text, lexeme == lexeme.clone());
    }

    for src in ["1-2-a^3^-4<=b; {x=<1;} ? name #", "1<=2<=3; ! ; a b;", "~"] {
        let (mut errors, mut seen) = (Vec::new(), 0);
        let result = tree::yyparse(tree_scanner::Scanner::from_bytes(src.as_bytes()), src, &mut errors, &mut seen);
        println!("{result:?} {seen} {:?}", errors.iter().map(ToString::to_string).collect::<Vec<_>>());
    }
    let mut yylval = tree::YYSTYPE::default();
    tree_scanner::Scanner::from_bytes(b"n").yylex(&mut yylval, &mut 0);
    println!("{:?} {}", yylval.T_NAME, yylval.T_NUM);
}

fn recovery() {
    for text in ["x = 1 y = 2 ;", "x = 1 ) ;", "x = a [ 1 ) ;", "{ x = ( 1"] {
        repair::show(text);
    }
    panic::show("x = 1 ; y = = = ; z = 3 ;");
    lac::show("x = a 1 ;");
}

fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("lr") => words::main(),
        Some("descent") => descent::main(),
        _ => [text, methods, lines, scanner_actions, tokens, parsers, recovery].iter().for_each(|part| part()),
    }
}
