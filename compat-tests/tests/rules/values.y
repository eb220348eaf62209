/* Each statement starts with a letter of its own, so the grammar is LL(1) too. */
%{
#[derive(Debug)]
pub struct Word(#[allow(dead_code)] String);

type Log = Vec<String>;

fn at(place: YYLTYPE) -> String {
    format!("{}..{}", place.start, place.end)
}
%}
%union { number: i64 }
%parse-param { log: &mut Log }
%token <number> N
%token <String> W
%type <i64> sign

%rule pair(A, B) <(A, B)> : A '=' B  { $pair = ($A, $B); } ;
%rule %inline sign : '+' { log.push("plus".into()); $$ = 1; } | '-' { $$ = -1; } ;
%rule %inline signed(X) <X> : sign X  { $$ = $sign * $X; } | X ;
%rule counted(X) <usize> : X*[all]  { $$ = $all.len(); } ;
%rule kept(X) <Vec<X>> : X <Vec<X>>{ $$ = vec![$1.clone()]; } X  { $2.push($3); $$ = $2; } ;
%rule %inline noted(X) <String> : '<' X { log.push(format!("saw {} at {}", $2, at(@2))); } '>'  { $$ = at(@$); } ;
%rule %inline wide <()> : '~'  { @$.end += 100; $$ = (); } ;
%%
line : statement  { log.push($1); } ;

word <Word> : W  { $$ = Word($1); } ;

statement <String>
    : 'a' N? word* '!'+             { $$ = format!("{:?} {:?} {:?}", $N, $word, $4); }
    | 'b' separated_list(',', pair(W, N+)) ';'  { $$ = format!("{:?}", $2); }
    | 'c' delimited('(', separated_nonempty_list(',', word), ')') preceded(':', N) terminated(N, '.')?
                                    { $$ = format!("{:?} {} {:?}", $2, $3, $4); }
    | 'd' signed(N)[x] ioption(W) signed(N)* ';'
                                    { $$ = format!("{} {:?} {:?} {} {} {}", $x, $3, $4, at(@2), at(@3), at(@4)); }
    | 'e' counted(N) counted(W)     { $$ = format!("{} {}", $2, $3); }
    | 'f' kept(W) kept(N)           { $$ = format!("{:?} {:?}", $2, $3); }
    | 'g' sign N { log.push(format!("early {} {}", $2 * $3, at(@2))); } N  { $$ = format!("{} {}", $2, $5); }
    | 'h' ioption(N) W { log.push(format!("{} {}", $3, at(@2))); } ioption(N) ';'  { $$ = format!("{:?} {:?}", $2, $5); }
    | 'i' noted(N) noted(W) wide    { $$ = format!("{} {} {}", $2, $3, at(@4)); }
    | 'j' preceded('.', last)       { $$ = $2; }
    | 'k' list(option_of(N))        { $$ = format!("{:?}", $2); }
    | 'l' N* ';'                    { $$ = format!("{} {}", $2.len(), $2.iter().sum::<i64>()); }
    ;

last <String> : either ioption(N) ;

%rule %inline either <String> : W | '?'  { $$ = "unknown".into(); } ;

%rule option_of(X) <Option<X>> : '(' X? ')'  { $$ = $2; } ;
%%
fn yyerror(_: &SyntaxError) {}

pub mod lex_yy;

pub fn run(line: &str) -> String {
    let mut log = Vec::new();
    let result = yyparse(lex_yy::Scanner::from_bytes(line.as_bytes()), &mut log);
    log.extend(result.err().map(|_| "error".to_owned()));
    log.join("; ")
}
