%{
#include <stdio.h>
#include <string.h>
#define MAX 50
struct quad { char op[5], arg1[16], arg2[16], result[16]; } code[MAX];
int count, temps;

void emit(char op[], char a[], char b[], char out[])
{
    strcpy(code[count].op, op);
    strcpy(code[count].arg1, a);
    strcpy(code[count].arg2, b);
    if (out[0] == '\0')
        sprintf(out, "t%d", ++temps);
    strcpy(code[count++].result, out);
}
%}
%union { char text[16]; }
%token <text> ATOM
%type <text> e
%left '+' '-'
%left '*'
%%
program : | program ATOM '=' e ';' { emit("=", $4, "", $2); } ;
e : e '+' e { char t[16] = ""; emit("+", $1, $3, t); strcpy($$, t); }
  | e '-' e { char t[16]; t[0] = 0; emit("-", $1, $3, t); strcpy($$, t); }
  | e '*' e { char t[16] = {0}; emit("*", $1, $3, t); strcpy($$, t); }
  | '(' e ')' { strcpy($$, $2); }
  | ATOM
  ;
%%
int yyerror(char *s) { printf("%s after %d quadruples\n", s, count); return 0; }
int main()
{
    int i, status = yyparse();
    for (i = 0; i < count; i++)
        printf("%02d: %-3s %6s %-6s %.3s\n", i, code[i].op, code[i].arg1, code[i].arg2, code[i].result);
    return status;
}
