%{
#include <stdio.h>
%}
%union { int whole; int total; char *name; char *text; }
%token NUMBER
%token <name> WORD
%%
lines : | lines line ;
line : who ':' { $<whole>$ = 100; } sum '\n' { printf("%s has %d of %d\n", $<name>1, $<total>4, $<whole>3); } ;
who : WORD ;
sum : term | sum '+' term { $<total>$ = $<total>1 + $<whole>3; } ;
term : NUMBER ;
%%
int yyerror(char *s) { printf("%s\n", s); }
int main() { return yyparse(); }
