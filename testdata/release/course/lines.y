%token NUM
%token LE "<="
%left "<="
%%
lines : %empty | lines line ;
line  : e ';' { printf("%d\n", $1); } | error ';' { yyerrok; } ;
e     : NUM | e "<=" e | '(' { depth++; } e ')' ;
