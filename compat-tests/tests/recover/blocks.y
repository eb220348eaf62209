// A language of blocks in the manner of Lua. Its value is the program, with its structure drawn.
%union { text: String }
%param { log: &mut Vec<String> }

%token <text> NAME
%token DO END IF THEN ELSE WHILE FUNCTION RETURN REPEAT UNTIL
%type <String> chunk block stats last stat otherwise expr items

%left '+'
%left '*'

%%

chunk: block | '<' block '>' '.'            { $$ = $2; }
     ;
block: stats last                           { $1 += &$2; }
     ;
stats: %empty
     | stats stat                           { $1 += &$2; $1 += "; "; }
     ;
last : %empty
     | RETURN expr                          { $$ = format!("return {}", $2); }
     ;
stat : NAME '=' expr                        { $$ = format!("{}={}", $1, $3); }
     | DO { log.push("open".into()); } block { log.push("close".into()); } END
                                            { $$ = format!("do[{}]", $3); }
     | IF expr THEN block otherwise END     { $$ = format!("if {}[{}]{}", $2, $4, $5); }
     | WHILE expr DO block END              { $$ = format!("while {}[{}]", $2, $4); }
     | REPEAT block UNTIL expr              { $$ = format!("repeat[{}]{}", $2, $4); }
     | FUNCTION NAME '(' ')' block END      { $$ = format!("fn {}[{}]", $2, $5); }
     ;
otherwise: %empty
     | ELSE block                           { $$ = format!("else[{}]", $2); }
     ;
expr : NAME
     | expr '+' expr                        { $$ = format!("({}+{})", $1, $3); }
     | expr '*' expr                        { $$ = format!("({}*{})", $1, $3); }
     | '(' expr ')'                         { $$ = $2; }
     | '{' items '}'                        { $$ = format!("{{{}}}", $2); }
     ;
items: %empty
     | items expr ','                       { $1 += &$2; $1 += ","; }
     ;

%%

fn yyerror(error: &SyntaxError, log: &mut Vec<String>) {
    log.push(error.to_string());
}

pub fn parse(input: &str) -> String {
    let (mut words, mut log) = (input.split_whitespace(), Vec::new());
    let lexer = |yylval: &mut YYSTYPE| {
        let Some(word) = words.next() else { return Token::YYEOF };
        let keyword = (259..269).map(Token::from).find(|it| format!("{it:?}") == word.to_uppercase());
        keyword.unwrap_or_else(|| match word.as_bytes()[0] {
            b'a'..=b'z' => {
                yylval.text += word;
                Token::NAME
            }
            byte => Token::from(byte),
        })
    };
    let outcome = match yyparse(lexer, &mut log) {
        Ok(program) => format!("Ok: {program}"),
        Err(error) => format!("Err: {error}"),
    };
    log.push(outcome);
    log.join(" | ")
}
