%{
#include <stdio.h>
int previous;
char *binary(int n)
{
    static char digits[33];
    int at = 32;
    digits[at] = 0;
    do digits[--at] = '0' + n % 2; while (n /= 2);
    return &digits[at];
}
%}
%token DIGIT BAD
%%
lines : | lines number '\n' { printf("%d = %s\n", $2, binary($2)); } ;
number : DIGIT { previous = $1; }
       | number DIGIT { $$ += $2 > previous ? $2 - 2 * previous : $2; previous = $2; if ($$ > 3999) { yyerror("too big"); YYERROR; } }
       ;
%%
int yyerror(char *s) { printf("%s\n", s); }
