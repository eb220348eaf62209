/* C's declarations and casts against its expressions. The scanner is never told which names are
   types: the parser follows both readings, and keeps both where the syntax allows both. */
%{
use std::rc::Rc;

/// Readings share their names and subexpressions, so those are cheap to clone.
type Text = Rc<str>;

macro_rules! text {
    ($($format:tt)*) => { Text::from(format!($($format)*)) };
}
%}
%glr-parser
%define parse.error detailed
%token <String> NAME NUMBER
%token INT "int"
%type <Text> statement declarator type type_name expr unary postfix arguments
%expect-rr 3
%right '='
%left '+' '-'
%left '*'

%%

program    : %empty
           | program statement                         { println!("{}: {}", @2.first_line, $2); }
           | program error ';'                         { yyerrok; }
           ;
/* As in C++, what can be a declaration is one. */
statement  : type declarator ';' %dprec 2              { $$ = text!("declare {} as {}", $2, $1); }
           | type declarator '=' expr ';' %dprec 2     { $$ = text!("declare {} as {}, from {}", $2, $1, $4); }
           | expr ';' %dprec 1                         { $$ = text!("evaluate {}", $1); }
           ;
type       : "int"                                     { $$ = text!("int"); }
           | NAME                                      { $$ = $1.into(); }
           ;
declarator : NAME                                      { $$ = $1.into(); }
           | '*' declarator                            { $$ = text!("*{}", $2); }
           | '(' declarator ')'                        { $$ = $2; }
           ;
type_name  : type
           | type_name '*'                             { $$ = text!("{}*", $1); }
           ;
/* `(a) - b` is a cast or a difference, which is for a later pass to tell. */
expr       : unary %merge <either>
           | expr '=' expr %merge <either>             { $$ = text!("({} = {})", $1, $3); }
           | expr '+' expr %merge <either>             { $$ = text!("({} + {})", $1, $3); }
           | expr '-' expr %merge <either>             { $$ = text!("({} - {})", $1, $3); }
           | expr '*' expr %merge <either>             { $$ = text!("({} * {})", $1, $3); }
           ;
unary      : postfix %merge <either>
           | '-' unary %merge <either>                 { $$ = text!("-{}", $2); }
           | '*' unary %merge <either>                 { $$ = text!("*{}", $2); }
           | '(' type_name ')' unary %merge <either>   { $$ = text!("({} as {})", $4, $2); }
           ;
postfix    : NAME                                      { $$ = $1.into(); }
           | NUMBER                                    { $$ = $1.into(); }
           | '(' expr ')'                              { $$ = $2; }
           | postfix '(' arguments ')'                 { $$ = text!("{}({})", $1, $3); }
           ;
arguments  : expr
           | arguments ',' expr                        { $$ = text!("{}, {}", $1, $3); }
           ;

%%

mod lex_yy;

fn either(one: Text, other: Text) -> Text {
    text!("{{{} or {}}}", one.as_ref().min(&other), one.as_ref().max(&other))
}

fn yyerror(error: &SyntaxError) {
    eprintln!("{}: {}", error.line, error);
}

fn main() {
    let _ = yyparse(lex_yy::Scanner::new(std::io::stdin()));
}
