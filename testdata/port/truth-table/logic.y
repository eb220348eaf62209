%{
#include <stdio.h>
#include <string.h>
typedef int bool;
#define true 1
#define false 0
char formula[80], *cursor;
int row;
bool last;
%}
%token VARIABLE
%left '|'
%left '&'
%right '!'
%%
whole : e { last = $1; } ;
e : VARIABLE | '(' e ')' { $$ = $2; } | '!' e { $$ = !$2; } | e '&' e { $$ = $1 && $3; } | e '|' e { $$ = $1 || $3; } ;
%%
yylex()
{
    while (*cursor == ' ') cursor++;
    if (*cursor >= 'p' && *cursor <= 'r') {
        yylval = row >> (*cursor++ - 'p') & 1;
        return VARIABLE;
    }
    return *cursor ? *cursor++ : 0;
}
yyerror(char *s) { printf("%s before \"%s\"\n", s, cursor); }
main()
{
    int rows;
    while (scanf("%d %79[^\n]", &rows, formula) == 2) {
        bool always = true;
        for (row = 0; row < rows; row++) {
            cursor = formula;
            if (yyparse()) return 1;
            putchar("FT"[last]);
            always &= last;
        }
        puts(always ? " tautology" : "");
    }
    return 0;
}
