%{
#include <stdio.h>
#include "tree.h"
%}
%union { struct Node *node; }
%token <node> LEAF
%type <node> e
%left '+'
%left '*'
%%
all : | all e '\n' { show(fold($2), 0); } ;
e : LEAF | '(' e ')' { $$ = $2; }
  | e '+' e { $$ = branch('+', $1, $3); }
  | e '*' e { $$ = branch('*', $1, $3); } ;
%%
int yyerror(char *s) { printf("error: %s\n", s); }
int main() { return yyparse(); }
