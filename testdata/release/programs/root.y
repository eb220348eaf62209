%token DIGIT
%printer { write!(yyo, "<{}>", $$) } DIGIT
%initial-action { let _tracing: bool = yydebug; }
%%
sum : DIGIT | sum DIGIT { $$ = $1 + $2; } ;
