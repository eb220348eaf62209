%{
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct tree { int op, value, count; struct tree *kids[1]; } tree;
tree *node(int op, int count, ...);
tree *atom(int op, int value);
int run(tree *t);
%}
%union { int number; struct tree *tree; }
%token <number> NAME NUMBER
%token WHILE IF PRINT
%type <tree> stmt stmts e
%left '<'
%left '+' '-'
%left '*' '%'
%%
program : stmts { run($1); } ;
stmts : { $$ = node(';', 0); } | stmts stmt { $$ = node(';', 2, $1, $2); } ;
stmt : NAME '=' e ';' { $$ = node('=', 1, $3); $$->value = $1; }
     | PRINT e ';' { $$ = node(PRINT, 1, $2); }
     | WHILE e '{' stmts '}' { $$ = node(WHILE, 2, $2, $4); }
     | IF e '{' stmts '}' { $$ = node(IF, 2, $2, $4); } ;
e : NUMBER { $$ = atom(NUMBER, $1); } | NAME { $$ = atom(NAME, $1); }
  | e '+' e { $$ = node('+', 2, $1, $3); } | e '-' e { $$ = node('-', 2, $1, $3); }
  | e '*' e { $$ = node('*', 2, $1, $3); } | e '%' e { $$ = node('%', 2, $1, $3); }
  | e '<' e { $$ = node('<', 2, $1, $3); } ;
%%
tree *node(int op, int count, ...) {
    va_list ap;
    tree *t = malloc(sizeof(tree) + count * sizeof(tree *));
    t->op = op;
    t->count = count;
    va_start(ap, count);
    for (int i = 0; i < count; i++) t->kids[i] = va_arg(ap, tree *);
    va_end(ap);
    return t;
}
tree *atom(int op, int value) { tree *t = node(op, 0); t->value = value; return t; }
#define KID(n) run(t->kids[n])
int run(tree *t) {
    static int vars[26];
    int i;
    switch (t->op) {
    case NUMBER: return t->value;
    case NAME: return vars[t->value];
    case '=': return vars[t->value] = KID(0);
    case PRINT: printf("%d\n", KID(0)); break;
    case WHILE: while (KID(0)) KID(1); break;
    case IF: if (KID(0)) KID(1); break;
    case ';': for (i = 0; i < t->count; i++) KID(i); break;
    case '+': return KID(0) + KID(1);
    case '-': return KID(0) - KID(1);
    case '*': return KID(0) * KID(1);
    case '%': return KID(0) % KID(1);
    case '<': return KID(0) < KID(1);
    }
    return 0;
}
