%code requires {
#define YYSTYPE char *
}
%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
char *join(char *a, char *b, char op)
{
    char *out = (char *)malloc(strlen(a) + strlen(b) + 4);
    int n;
    strcpy(out, a);
    strcat(strcat(out, " "), b);
    n = strlen(out);
    out[n++] = ' ';
    out[n++] = op;
    out[n] = '\0';
    return out;
}
%}
%token ID
%left '+' '-'
%left '*' '/'
%%
lines : | lines e '\n' { printf("%s (%zu)\n", $2, strlen($2)); } ;
e : e '+' e { $$ = join($1, $3, '+'); }
  | e '-' e { $$ = join($1, $3, '-'); }
  | e '*' e { $$ = join($1, $3, '*'); }
  | e '/' e { asprintf(&$$, "%s %s /", $1, $3); }
  | '(' e ')' { $$ = $2; }
  | ID
  ;
