// An LL(1) grammar whose values keep accounts. Its lexer appends to `yylval`, so that whatever an
// earlier token has left there shows. Rules that start with `/*LR*/` are not for recursive descent.
%union { word: Vec<Coin>, other: Vec<Coin>, count: usize }
%parse-param { log: &mut Vec<String> }

%token <word> WORD TWIN
%token <other> OTHER
%token <count> COUNT
%type <Purse> list statement item tail clear

%%

list : %empty                   { $$ = Purse::real(); }
     | statement list           { $$ = $1.join($2, log); }
     ;

statement
     : item tail ';'            { $$ = $1.join($2, log); }
     | '{' { log.push("open".into()); } list '}'  { $$ = $3; }
     | 'e' item                 { log.push("raise".into()); if $2.is_real { YYERROR; } $$ = $2; }
     | 'a' item                 { log.push("accept".into()); if $2.is_real { YYACCEPT; } $$ = $2; }
     | 'b' item                 { if $2.is_real { YYABORT; } $$ = $2; }
     | 'q' item                 { $$ = $2.refuse()?; }
     | 'c' item clear           { $$ = $2.join($3, log); }
     | 'C' item clear_and_raise { $$ = $2; }
/*LR*/ | 'y' item retype        { $$ = $2; }
     | error ';'                { $$ = Purse::real(); yyerrok; }
     ;

tail : %empty                   { $$ = Purse::real(); }
     | '+' item tail            { $$ = $2.join($3, log); }
     ;

item : WORD                     { $$ = own($1, @1, log); }
     | TWIN                     { $$ = own($1, @1, log); }
     | OTHER                    { $$ = own($1, @1, log); }
     | COUNT                    { assert!($1 == @1.end || @1.start == @1.end); $$ = Purse::real(); }
     | '(' item tail ')'        { $$ = $2.join($3, log); }
     ;

// Each has a second rule, so that the lookahead has been read when its action runs.
clear: %empty                   { $$ = Purse::real(); if clears(yychar, log) { yyclearin; } }
     | '+' item                 { $$ = $2; }
     ;
clear_and_raise
     : %empty                   { if clears(yychar, log) { yyclearin; YYERROR; } }
     | '+'
     ;
/*LR*/ retype: '+' | %empty {
/*LR*/     log.push("retype".into());
/*LR*/     match yychar {
/*LR*/         Some(Token::WORD) => yychar = Token::TWIN,
/*LR*/         Some(Token::TWIN) => yychar = Token::from(b'{'),
/*LR*/         Some(Token::OTHER) => yychar = YYEMPTY,
/*LR*/         _ => {}
/*LR*/     }
/*LR*/ } ;
/*MORE*/
%%

use crate::ledger::{Coin, Purse};

fn own(coins: Vec<Coin>, at: YYLTYPE, log: &[String]) -> Purse {
    Purse::of_token(coins, at.start..at.end, log)
}

fn clears(token: Option<Token>, log: &mut Vec<String>) -> bool {
    log.push("clear".into());
    token != Some(Token::YYEOF)
}

fn yyerror(error: &SyntaxError, log: &mut Vec<String>) {
    log.push(format!("{} at {}", error, error.span.start));
}

struct Bytes<'a> {
    input: &'a [u8],
    read: usize,
}

impl Lexer for Bytes<'_> {
    fn yylex(&mut self, yylval: &mut YYSTYPE) -> Token {
        assert!(yylval.word.is_empty() && yylval.other.is_empty(), "a value has leaked");
        assert_eq!(yylval.count, self.read, "the lexer's own state is lost");
        self.read += 1;
        yylval.count += 1;
        let (purse, token) = match self.input.get(self.read - 1) {
            None => return Token::YYEOF,
            Some(b'n') => return Token::COUNT,
            Some(b'w') => (&mut yylval.word, Token::WORD),
            Some(b't') => (&mut yylval.word, Token::TWIN),
            Some(b'o') => (&mut yylval.other, Token::OTHER),
            Some(b'?') => (&mut yylval.word, Token::YYUNDEF),
            Some(b'!') => (&mut yylval.other, Token::YYerror),
            Some(&byte) => return Token::from(byte),
        };
        purse.push(Coin::new(self.read - 1));
        token
    }

    fn location(&self) -> YYLTYPE {
        YYLTYPE { start: self.read.saturating_sub(1), end: self.read, ..Default::default() }
    }
}

pub fn parse(input: &str) -> String {
    // The lexer reports these errors itself.
    let mut log = Vec::from_iter(input.contains('!').then(|| "syntax error, missing".to_owned()));
    let outcome = yyparse(Bytes { input: input.as_bytes(), read: 0 }, &mut log);
    crate::ledger::settle(outcome.map_err(|error| error.to_string()), log)
}
