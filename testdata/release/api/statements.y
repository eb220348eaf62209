%define api.value.type {String}
%token ID NUM
%%
list : %empty | list stmt { $1 += &$2; } ;
stmt : ID '=' e ';' { $$ = format!("{}={};", $1, $3); } | '{' list '}' { $$ = format!("{{{}}}", $2); } ;
e    : NUM | ID | ID '[' e ']' { $$ = format!("{}[{}]", $1, $3); } | '(' e ')' { $$ = $2; } ;
%%
fn yyerror(message: &str) {
    println!("  {message}");
}

pub fn show(text: &str) {
    let mut words = text.split(' ');
    let result = yyparse(|yylval: &mut YYSTYPE| {
        let Some(word) = words.next() else { return Token::YYEOF };
        *yylval = word.to_owned();
        match word.as_bytes()[0] {
            b'a'..=b'z' => Token::ID,
            b'0'..=b'9' => Token::NUM,
            other => Token::from(other),
        }
    });
    println!("{text}: {:?}", result.ok());
}
