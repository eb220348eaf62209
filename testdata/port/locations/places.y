%{
#include <stdio.h>
#include <string.h>
%}
%locations
%union { char *text; }
%token <text> WORD AGAIN
%type <text> words
%%
all : | all words ';' { printf("%s %d.%d-%d\n", $2, @2.first_line, @2.first_column, @2.last_column); }
    | all WORD AGAIN ';' { printf("%s\n", $3); }
    | all '!' { if (@2.first_line > 0) YYERROR; }
    | all error ';'
    ;
words : WORD | words ',' WORD { strcat($1, $3); } ;
%%
int yyerror(char *s) { printf("%d:%d: %s\n", yylloc.first_line, yylloc.first_column, s); }
int main() { yyparse(); printf("%d errors\n", yynerrs); return yynerrs; }
