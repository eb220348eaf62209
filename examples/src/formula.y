/* Arithmetic. Parsing stops at the first error, which `yyparse` returns. */
%define api.value.type {f64}
%define parse.error detailed

%token NUMBER "number"

%left '+' '-'
%left '*' '/'
%precedence NEGATE

%%

expr : NUMBER
     | expr '+' expr           { $$ = $1 + $3; }
     | expr '-' expr           { $$ = $1 - $3; }
     | expr '*' expr           { $$ = $1 * $3; }
     | expr '/' expr           { $$ = $1 / $3; }
     | '-' expr %prec NEGATE   { $$ = -$2; }
     | '(' expr ')'            { $$ = $2; }
     ;

%%

pub mod lex_yy;

/// Without this, errors would be printed as well as returned.
fn yyerror(_error: &SyntaxError) {}
