%{
#include <stdio.h>
#include "String.h"
static int yylex(void);
int yyerror(const char *message);
int fresh();

struct operand { int kind; union { int number; struct { int row, column; } cell; } as; };
struct node { int value; struct node *next; };
static struct node *first;

static struct node *head(void) {
    if (!first) first = allocate(sizeof *first);
    return first;
}

static int emit(int code) { return printf("code %d\n", code); }
%}
%token NUMBER WORD
%%
items : %empty | items item ';' ;
item  : WORD    { char *copy = allocate(strlen(lexeme) + 1); strcpy(copy, lexeme); printf("%s %d\n", copy, fresh()); }
      | NUMBER  {
                    struct operand at = { .kind = 1, .as.cell.row = $1, .as.cell.column = __LINE__ };
                    struct node *node = allocate(sizeof(struct node));
                    node->next = $1 > 9 ? head() : node;
                    if ($1 > 0 && node->next == head()) puts("linked");
                    switch (at.as.cell.row % 3) {
                    case 0: emit(at.as.cell.column); break;
                    case 1: emit(last_register()); break;
                    }
                }
      ;
%%
static int yylex(void) { return next_token(); }
int yyerror(const char *message) { return printf("%s: %s at %s\n", __FILE__, message, lexeme); }
int fresh(int unused) { static intptr_t count; return ++count; }
int main(void) { return yyparse(); }
