//! Lexers that are iterators.

use crate::{FORMS, all_print, refused};

#[test]
fn an_iterator_gives_values_spans_and_errors() {
    let grammar = r#"%define api.lexer iterator
%define api.error.type {Problem}
%param { bonus: &'input str }
%{
#[derive(Debug)]
pub enum Op { Add }
#[derive(Debug)]
pub struct Problem;
%}
%token <&'input str> WORD
%token <Op> OP
%token IF
%type <Vec<(&'input str, YYLTYPE)>> words
%%
words : %empty { $$ = vec![(bonus, YYLTYPE::default())]; }
      | WORD words { $2.push(($1, @1)); $$ = $2; }
      | IF OP ';' words { print!("{:?} ", $2); $$ = $4; } ;
%%
fn yyerror(error: &SyntaxError) {
    let is_semicolon = matches!(error.token, Some(YYChar::<';'>::TOKEN));
    print!("{}:{} {:?} {is_semicolon} ", error.line, error.column, error.text);
}

fn lex(text: &str) -> impl Iterator<Item = (Result<YYToken<'_>, Problem>, std::ops::Range<usize>)> {
    text.split([' ', '\n']).map(|word| {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        let token = match word {
            "if" => Ok(YYToken::IF),
            "+" => Ok(YYToken::OP(Op::Add)),
            ";" => Ok(';'.into()),
            "!" => Err(Problem),
            _ => Ok(YYToken::WORD(word)),
        };
        (token, start..start + word.len())
    })
}

pub fn run() {
    let text = String::from("é b\nif + ; c");
    let words = yyparse(YYTokens::new(&text, lex(&text)), &text[..0]).unwrap();
    println!("{:?}", Vec::from_iter(words.iter().map(|(word, at)| format!("{word} {at}"))));
    let error = yyparse(YYTokens::new("a\n!", lex("a\n!")), "").unwrap_err();
    println!("{error} {:?}", error.span());
    drop(yyparse(YYTokens::new("é ;", lex("é ;")), ""));
    let bare = yyparse(YYTokens::new("", [(YYToken::WORD("w"), 5..6)]), "").unwrap();
    println!("{} {:?} {:?}", bare[1].1, bare[1].1.span(), YYToken::OP(Op::Add));
}"#;
    let expected = "Add [\" 0:0\", \"c 2:8\", \"b 1:3\", \"é 1:1\"]\n2:1: Problem Some(2..3)\n\
        1:3 \";\" true 0:0 5..6 OP\n";
    all_print(&FORMS, grammar, "", expected);
}

#[test]
fn a_token_without_a_variant_is_named() {
    refused("%define api.lexer iterator\n%%\ns : \"<=\" ;", "\"<=\" needs a name");
    refused("%define api.lexer iterator\n%token <u8> '+'\n%%\ns : '+' ;", "'+' needs a name");
}
