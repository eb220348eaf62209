%{
#include <stdio.h>
#include <ctype.h>
int line = 1;
double memory[26];
%}
%union { double value; int index; }
%token <value> NUMBER
%token <index> REGISTER
%type <value> exp
%%
input : | input line ;
line  : '\n'
      | exp '\n'              { printf("\t%.10g\n", $1); }
      | exp '=' REGISTER '\n' { memory[$3] = $1; }
      | error '\n'            { yyerrok; }
      ;
exp   : NUMBER
      | REGISTER      { $$ = memory[$1]; }
      | exp exp '+'   { $$ = $1 + $2; }
      | exp exp '*'   { $$ = $1 * $2; }
      | exp '~'       { $$ = -$1; }
      ;
%%
int yylex(void)
{
    int c;

    /* Skip blanks. */
    while ((c = getchar()) == ' ' || c == '\t')
        continue;
    if (c == '.' || isdigit(c)) {
        ungetc(c, stdin);
        scanf("%lf", &yylval.value);
        return NUMBER;
    }
    if (islower(c)) {
        yylval.index = c - 'a';
        return REGISTER;
    }
    if (c == '\n') line++;
    return c == EOF ? 0 : c;
}

void yyerror(char const *s) { printf("line %d: %s\n", line, s); }
int main(void) { return yyparse(); }
