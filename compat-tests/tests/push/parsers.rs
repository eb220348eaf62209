//! A push parser does what `yyparse` does, however its tokens arrive.

use compat_tests::Scratch;

const GRAMMAR: &str = r#"%define api.push-pull both
%parse-param { log: &mut Vec<String>, prefix: &'p str }
%initial-action { log.push("start".into()); }
%token <String> NAME
%type <Vec<(&'p str, String)>> block
%type <String> call
%start block call
%%
block : %empty { $$ = Vec::new(); }
      | block call ';'  { log.push(format!("{} at {:?}", $2, @2)); $1.push((prefix, $2)); }
      | block '{' block '}'  { $1.append(&mut $3); }
      | block error ';'  { log.push(format!("error {} at {:?}", yynerrs, @2)); }
      ;
call  : NAME | call '(' call ')'  { $$ = format!("{}({})", $1, $3); } ;
%%
pub mod lex_yy { include!("SCANNER"); }

fn yyerror(error: &SyntaxError, log: &mut Vec<String>, _: &str) {
    log.push(format!("{}:{} {} {:?}", error.line, error.column, error, error.expected));
}

fn sent<T: Send>(value: T) -> T { value }

/// Gives whether the input has an error.
pub fn compare(input: &str) -> bool {
    use self::lex_yy::Scanner;
    let log = &mut Vec::new();
    let outcome = yyparse(Scanner::from_text(input), log, "p");
    log.push(format!("{:?}", outcome.map_err(|error| error.to_string())));

    // The same parser serves twice.
    let (mut parser, mut scanner) = (sent(YYPushParser::new()), Scanner::from_text(input));
    let (pushed, mut yylval) = (&mut Vec::new(), YYSTYPE::default());
    let outcome = loop {
        let (expected, token) = (parser.expected(), scanner.yylex(&mut yylval));
        let is_clean = !pushed.iter().any(|it: &String| it.contains("syntax"));
        let outcome = parser.push_at(token, &mut yylval, scanner.yylloc(), pushed, "p");
        if is_clean && EAGER {
            assert_eq!(expected.contains(&token), !pushed.iter().any(|it| it.contains("syntax")), "{}", input);
        }
        if let Some(outcome) = outcome.transpose() { break outcome }
    };
    pushed.push(format!("{:?}", outcome.map_err(|error| error.to_string())));
    assert_eq!(pushed, log, "{}", input);

    let (fed, mut scanner, mut bytes) = (&mut Vec::new(), Scanner::from_chunks(), input.bytes());
    let outcome = loop {
        if let Some(outcome) = parser.pull(&mut scanner, fed, "p").transpose() { break outcome }
        match bytes.next() { Some(byte) => scanner.feed([byte]), None => scanner.finish() }
    };
    fed.push(format!("{:?}", outcome.map_err(|error| error.to_string())));
    assert_eq!(fed, log, "{}", input);

    let mut parser = YYPushParser::new_call();
    assert_eq!(parser.expected(), [Token::NAME]);
    let value: Option<String> = parser.pull(Scanner::from_text("f(x)"), fed, "").unwrap();
    assert_eq!(value.unwrap(), "f(x)");
    assert!(matches!(yyparse(Scanner::from_chunks(), fed, ""), Err(ParseError::Pending)));
    log.iter().any(|it| it.contains("syntax"))
}
"#;

const SCANNER: &str = "%option push\n%%\n[a-z]+ { yylval.NAME = yytext.to_string(); return NAME; }
[ \\n]+ ;\n. return yytext[0];\n";

#[test]
fn tokens_and_chunks_parse_as_the_whole_does() {
    let folder = Scratch::new();
    let kinds = [("error", "direct"), ("repair", "direct"), ("panic", "tables")];
    for (recover, form) in kinds {
        // Repair and panic mode report an error only once they have the tokens that they look at.
        let eager = format!("const EAGER: bool = {};", recover == "error");
        folder.write("g.y", GRAMMAR.replace("SCANNER", &format!("{recover}_lex.rs")) + &eager);
        let defines = [format!("-Dparse.recover={recover}"), format!("-Dparse.code={form}")];
        folder
            .command("ryacc")
            .args(defines)
            .args([&format!("-o{recover}.rs"), "g.y"])
            .run()
            .clean();
        folder.write("s.l", format!("%grammar \"g.y\"\n{SCANNER}"));
        folder.rlex(&[&format!("-o{recover}_lex.rs"), "s.l"]).clean();
    }
    let main = "mod error; mod repair; mod panic;
        fn main() {
            for line in std::io::stdin().lines().map(Result::unwrap) {
                print!(\"{}\", [error::compare, repair::compare, panic::compare].map(|it| it(&line))[0] as u8);
            }
        }";
    let random = &mut fastrand::Rng::with_seed(1);
    let input = |_| {
        let parts = ["ab;", "f(xy);", "{ g(h(i)); }", " {}", "k (l)(m) ;"];
        let mut line = String::from_iter((0..6).map(|_| parts[random.usize(..parts.len())]));
        for _ in 0..random.usize(..3) {
            let at = random.usize(..line.len());
            line.replace_range(at..=at, ["", "(", ";", "} ", "?"][random.usize(..5)]);
        }
        line + "\n"
    };
    let inputs = String::from_iter((0..80).map(input));
    let errors = folder.write("main.rs", main).rustc("main.rs", &[]).run(inputs).clean().stdout;
    assert!(errors.matches('0').count() > 20 && errors.matches('1').count() > 20, "{errors}");
}

/// Also a parser without `yyparse`, with tokens that borrow, and `YYBACKUP`.
#[test]
fn a_parser_can_back_up_and_survive_a_panic() {
    let grammar = r#"%define api.push-pull push
        %define api.value.type {&'input str}
        %token WORD OLD
        %%
        s : WORD WORD { assert!($2 != "boom"); println!("{} {} {}", $1, $2, @$.end); }
          | OLD { YYBACKUP(Token::WORD, &$1[1..]); }
          | '!' { YYBACKUP(Token::WORD, ""); } | '!' '!' ;
        %%
        fn yyerror(error: &SyntaxError) { println!("{}", error); }
        fn main() {
            std::panic::set_hook(Box::new(|_| println!("panic")));
            let (text, mut parser) = (String::from("_a boom"), YYPushParser::default());
            let (old, word, end) = (Token::OLD, Token::WORD, (Token::YYEOF, ""));
            let tokens = [(word, "x"), (word, &text[3..]), (old, &text[..2]), (word, "b"), end, ('!'.into(), ""), end];
            for (at, &(token, mut value)) in tokens.iter().enumerate() {
                let location = YYLTYPE { end: at, ..Default::default() };
                let push = std::panic::AssertUnwindSafe(|| parser.push_at(token, &mut value, location));
                if let Ok(Ok(Some(value))) = std::panic::catch_unwind(push) { println!("= {}", value); }
            }
        }"#;
    let output = Scratch::new().write("g.y", grammar).build(&["g.y"]).run("").clean().stdout;
    assert_eq!(output, "panic\na b 3\n= a\nsyntax error: cannot back up\n");
}
