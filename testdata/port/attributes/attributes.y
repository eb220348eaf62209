%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "attributes.h"
void *text(int size) { return malloc(size); }
YYSTYPE combine(YYSTYPE a, char *op, YYSTYPE b) {
    static int temps;
    YYSTYPE result = { .is_constant = a.is_constant && b.is_constant };
    int length;
    sprintf(result.place, "t%d", temps++);
    result.code = text(strlen(a.code) + strlen(b.code) + 40);
    length = sprintf(result.code, "%s%s", a.code, b.code);
    sprintf(result.code + length, "%s = %s %s %s\n", result.place, a.place, op, b.place);
    return result;
}
%}
%token ATOM
%left '+'
%left '*'
%%
all : | all e '\n' { printf("%s-> %s%s\n", $2.code, $2.place, $2.is_constant ? " (constant)" : ""); } ;
e : ATOM | e '+' e { $$ = combine($1, "+", $3); } | e '*' e { $$ = combine($1, "*", $3); } ;
