%{
#include <stdio.h>
%}
%union { int i; float f; }
%token INT REAL AS_INT AS_REAL
%%
lines : | lines line '\n' ;
line : AS_INT value  { printf("%d\n", $<i>2 * 2); }
     | AS_REAL value { printf("%f\n", $<f>2 / 3); } ;
value : INT | REAL | '(' value ')' { $<f>$ = $<f>2; } ;
%%
int yyerror(char *s) { printf("%s after %d\n", s, yylval.i); }
int main() { return yyparse(); }
