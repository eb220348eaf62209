/* No action uses a location or a classic word. */
%token NUM if self a.b
%define parse.max-depth 20
%%
s : NUM | '(' s ')' { $$ = $2 + 1; } | if self a.b ;
