/* C's declarations and casts against its expressions. The actions are both C and Rust. */
%glr-parser
%expect-rr 3
%token NAME NUMBER INT
%right '='
%left '+' '-'
%left '*'
%%
start      : program  { report($1); } ;
program    : %empty             { $$ = 0; }
           | program statement  { $$ = mix(1, $1, $2); }
           ;
statement  : type declarator ';'           %dprec 2  { $$ = mix(2, $1, $2); }
           | type declarator '=' expr ';'  %dprec 2  { $$ = mix($1, $2, $4); }
           | expr ';'                      %dprec 1
           ;
type       : INT | NAME ;
declarator : NAME
           | '*' declarator      { $$ = mix(3, $2, 0); }
           | '(' declarator ')'  { $$ = $2; }
           ;
type_name  : type
           | type_name '*'  { $$ = mix(4, $1, 0); }
           ;
expr       : postfix
           | '(' type_name ')' NAME  { $$ = mix(5, $2, $4); }
           | expr '=' expr           { $$ = mix(6, $1, $3); }
           | expr '+' expr           { $$ = mix(7, $1, $3); }
           | expr '-' expr           { $$ = mix(8, $1, $3); }
           | expr '*' expr           { $$ = mix(9, $1, $3); }
           ;
postfix    : NAME
           | NUMBER
           | '(' expr ')'               { $$ = $2; }
           | postfix '(' arguments ')'  { $$ = mix(10, $1, $3); }
           ;
arguments  : expr
           | arguments ',' expr  { $$ = mix(11, $1, $3); }
           ;
