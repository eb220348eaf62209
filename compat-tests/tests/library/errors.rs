//! The user's own errors, their locations, and repairs as values.

use crate::{DESCENT, DIRECT, FORMS, REPAIR, all_print, refused};

#[test]
fn a_repair_is_a_list_of_edits_and_makes_up_no_value_that_has_no_default() {
    let grammar = r#"%define api.lexer iterator
%{ pub struct Name; %}
%token <Name> NAME "name"
%token <u8> N "number"
%token AND "and" LE "<=" LET "let"
%%
s : %empty | s N AND N LE N ';' | s LET NAME N AND N LE N ';' ;
%%
fn yyerror(error: &SyntaxError) {
    let edits = error.repairs.iter().map(|edit| match edit {
        YYRepair::Insert(token, at) => format!("+{token:?} {:?}", at.span()),
        YYRepair::Delete(token, at) => format!("-{token:?} {:?}", at.span()),
    });
    println!("{error} {:?}", Vec::from_iter(edits));
}

pub fn run() {
    for text in ["1=1<1;", "1&1 1;", "l1&1<1;"] {
        let token = |c| match c {
            '1' => Ok(YYToken::N(1)),
            '&' => Ok(YYToken::AND),
            '<' => Ok(YYToken::LE),
            'l' => Ok(YYToken::LET),
            ';' => Ok(c.into()),
            _ => Err(()),
        };
        let tokens = text.char_indices().filter(|it| it.1 != ' ');
        drop(yyparse(YYTokens::new(text, tokens.map(|(at, c)| (token(c), at..at + 1)))));
    }
}"#;
    let printed = crate::run(&[REPAIR], grammar, "").remove(0);
    let lines = Vec::from_iter(printed.lines());
    let wrong =
        r#"syntax error, expected 'and' instead of invalid token ["+AND 1..1", "-YYUNDEF 1..2"]"#;
    assert_eq!(lines, [wrong, r#"syntax error, missing '<=' ["+LE 4..4"]"#, "syntax error []"]);
}

#[test]
fn an_action_reports_and_fails_where_it_chooses() {
    let grammar = r#"%define api.error.type {Box<dyn std::error::Error + Send + Sync>}
%define api.lexer iterator
%initial-action { "1".parse::<u8>()?; }
%token N
%%
s : N N { yyerror(@1, "first"); yyerror(&@$, format_args!("{}", $2)); } tail ;
tail : '!' N { yyerror("last"); $$ = i32::from(u8::try_from($2)?) + (|| Some(Some(1)? + 1))().ok_or("none")?; } ;
%%
fn yyerror(error: &SyntaxError) { println!("{error} {}:{} {:?}", error.line, error.column, error.span); }

pub fn run() {
    let tokens = [(YYToken::N(1), 0..1), (YYToken::N(2), 2..3), ('!'.into(), 4..5), (YYToken::N(300), 5..8)];
    let error = yyparse(YYTokens::new("1\n2 !300", tokens)).unwrap_err();
    println!("{error} {:?}", error.span());
}"#;
    let expected = "first 1:1 0..1\n2 2:2 3..3\nlast 2:4 5..8\n\
        2:3: out of range integral type conversion attempted Some(4..8)\n";
    all_print(&FORMS, grammar, "", expected);
}

#[test]
fn custom_messages_and_a_location_type_of_ones_own() {
    let grammar = r#"%define parse.error custom
%parse-param { count: &mut u8 }
%type <Span> s
%%
s : 'a' { yyerror("plain"); } 'b' { $$ = @$.into(); } ;
%%
#[derive(Debug, Default)]
pub struct Span(pub u32, pub u32);

impl From<YYLTYPE> for Span {
    fn from(at: YYLTYPE) -> Span { Span(at.start as u32, at.end as u32) }
}

fn yyerror(message: &str) { println!("{message}"); }

fn yyreport_syntax_error(error: &SyntaxError, count: &mut u8) {
    *count += 1;
    println!("{count}: wanted {:?}", error.expected);
}

pub fn run() {
    for text in ["ab", "aa"] {
        let mut bytes = text.bytes();
        let result = yyparse(|_: &mut YYSTYPE| Token::from(bytes.next().unwrap_or(0)), &mut 0);
        println!("{:?}", result.map(|span| (span.0, span.1)).map_err(|it| std::error::Error::source(&it).is_some()));
    }
}"#;
    all_print(
        &[DIRECT, DESCENT],
        grammar,
        "",
        "plain\nOk((0, 0))\nplain\n1: wanted ['b']\nErr(true)\n",
    );
}

#[test]
fn an_error_type_cannot_borrow() {
    refused("%define api.error.type {&'input str}\n%%\ns : ;", "that borrows is not supported");
}
