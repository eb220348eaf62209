%token NUM
%%
s : NUM { $$ = $1 + 1; } | '(' s ')' ;
