%{
#include <stdio.h>
#include <stdlib.h>
%}
%token A B NL
%%
line: s NL { printf("valid, n = %d\n", $1); return 0; }
s: A s B { $$ = $2 + 1; } | { $$ = 0; }
%%
int yyerror()
{
    puts("invalid");
    exit(2);
}
void main()
{
    printf("Enter a string\n");
    yyparse();
    exit(0);
}
