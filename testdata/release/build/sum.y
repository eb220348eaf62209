%token NUM
%%
sum : NUM | sum '-' sum { $$ = $1 - $3; } ;
%%
pub mod lex_yy;
fn yyerror(_error: &SyntaxError) {}
