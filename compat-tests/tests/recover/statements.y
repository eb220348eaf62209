// Statements, with a lexer of its own that logs how far it has read. `Stmt` has no default.
%{
pub struct Stmt(String);
pub type Log = Vec<String>;
%}

%union { num: i64, name: String }
%param { log: &mut Log }
%locations

%token <num> NUM
%token <name> NAME
%type <String> expr
%type <Stmt> stmt
%type <Vec<Stmt>> stmts

%left '+'

%%

stmts: %empty                 { $$ = Vec::new(); }
     | stmts stmt             { $1.push($2); $$ = $1; }
     ;

stmt: NAME '=' expr ';'       { $$ = Stmt(format!("{}={}@{}..{}", $1, $3, @3.start, @3.end)); }
    | '{' { log.push("open".to_owned()); } stmts '}'
                              { $$ = Stmt(format!("{{{}}}", show(&$3))); }
    | '?' stmt                { $$ = Stmt(format!("?{}", $2.0)); }
    | '#' NAME ';'            { log.push(format!("read up to {}", yylloc.end)); $$ = Stmt($2); }
    | '!' '!' '!' '!' drop ';' { $$ = Stmt("!".to_owned()); }
    | '[' error ']'           { $$ = Stmt("error".to_owned()); }
    ;

// Throws away the token that recovery counts on.
drop: %empty                  { yyclearin; }
    | NUM
    ;

expr: NUM                     { $$ = format!("{}'{}'", $1, yytext); }
    | NAME
    | expr '+' expr           { $$ = format!("({}+{})", $1, $3); }
    | '(' expr ')'            { $$ = $2; }
    ;

%%

fn show(stmts: &[Stmt]) -> String {
    stmts.iter().map(|stmt| &stmt.0[..]).collect::<Vec<_>>().join(" ")
}

fn yyerror(error: &SyntaxError, log: &mut Log) {
    log.push(format!("{} at '{}' {:?}", error, error.text, error.span));
}

/// Each byte is a token. `~` is an error that the lexer reports, and `$` a failure to read.
struct Bytes<'a> {
    input: &'a [u8],
    start: usize,
    end: usize,
}

impl Lexer for Bytes<'_> {
    fn yylex(&mut self, yylval: &mut YYSTYPE, log: &mut Log) -> Token {
        self.start = self.end;
        let Some(&byte) = self.input.get(self.start) else { return Token::YYEOF };
        self.end += 1;
        match byte {
            b'0'..=b'9' => {
                yylval.num = i64::from(byte - b'0');
                Token::NUM
            }
            b'a'..=b'z' => {
                yylval.name = char::from(byte).to_string();
                Token::NAME
            }
            b'~' => {
                log.push("bad character".to_owned());
                Token::YYerror
            }
            b'.' => {
                log.push("lexer reached the dot".to_owned());
                Token::from(b';')
            }
            _ => Token::from(byte),
        }
    }

    fn text(&self) -> &[u8] {
        &self.input[self.start..self.end]
    }

    fn location(&self) -> YYLTYPE {
        YYLTYPE { start: self.start, end: self.end, ..Default::default() }
    }

    fn take_error(&mut self) -> Option<std::io::Error> {
        (self.text() == b"$").then(|| std::io::Error::other("cannot read"))
    }
}

pub fn parse(input: &str) -> String {
    let mut log = Log::new();
    let outcome = match yyparse(Bytes { input: input.as_bytes(), start: 0, end: 0 }, &mut log) {
        Ok(stmts) => format!("Ok: {}", show(&stmts)),
        Err(error) => format!("Err: {}", error),
    };
    log.push(outcome);
    log.join(" | ")
}
