%{
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
struct node { int type; struct node *l, *r; };
struct constant { int type; double value; };
struct variable { int type; int slot; struct node *value; };
static double slots[26];
void yyerror(char *format, ...);

struct node *pair(int type, struct node *l, struct node *r) {
    struct node *n = malloc(sizeof(struct node));
    n->type = type; n->l = l; n->r = r;
    return n;
}
struct node *constant(double value) {
    struct constant *c = malloc(sizeof(struct constant));
    c->type = 'K'; c->value = value;
    return (struct node *)c;
}
struct node *variable(int slot, struct node *value) {
    struct variable *v = malloc(sizeof(struct variable));
    v->type = value ? '=' : 'V'; v->slot = slot; v->value = value;
    return (struct node *)v;
}
double run(struct node *n) {
    double result, divisor;
    switch (n->type) {
    case 'K': result = ((struct constant *)n)->value; break;
    case 'V': result = slots[((struct variable *)n)->slot]; break;
    case '=': result = slots[((struct variable *)n)->slot] = run(((struct variable *)n)->value); break;
    case '-': result = run(n->l) - run(n->r); break;
    case '/':
        if ((divisor = run(n->r)) == 0) {
            yyerror("%g %c 0 has no value", run(n->l), n->type);
            result = 0;
            break;
        }
        result = run(n->l) / divisor;
    }
    return result;
}
%}
%union { struct node *tree; double number; int letter; }
%token <number> NUMBER
%token <letter> LETTER
%type <tree> e
%right '='
%left '-'
%left '/'
%%
all : | all e ';' { printf("= %4.4g\n", run($2)); } ;
e : NUMBER { $$ = constant($1); }
  | LETTER { $$ = variable($1, NULL); }
  | LETTER '=' e { $$ = variable($1, $3); }
  | e '-' e { $$ = pair('-', $1, $3); }
  | e '/' e { $$ = pair('/', $1, $3); } ;
%%
void yyerror(char *format, ...) {
    va_list args;
    va_start(args, format);
    printf("error: ");
    vprintf(format, args);
    va_end(args);
    putchar('\n');
}
int main() { return yyparse(); }
