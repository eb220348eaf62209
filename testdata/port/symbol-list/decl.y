%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
extern int yylineno;
typedef struct symbol {
    char *name;
    char *type;   /* NULL until the declaration ends */
    int line;
    struct symbol *next;
} symbol;
symbol *head = NULL;

symbol *find(const char *name) {
    symbol *p;
    for (p = head; p; p = p->next)
        if (!strcmp(p->name, name)) break;
    return p;
}

void declare(char *name) {
    symbol *s, *last = head;
    if ((s = find(name)) != NULL) {
        printf("line %d: %s was declared on line %d\n", yylineno, name, s->line);
        return;
    }
    s = (symbol *)malloc(sizeof(symbol));
    s->name = malloc(strlen(name) + 1);
    strcpy(s->name, name);
    s->type = NULL;
    s->line = yylineno;
    s->next = NULL;
    if (!head) { head = s; return; }
    while (last->next) last = last->next;
    last->next = s;
}
%}
%union { char *s; }
%token <s> TYPE ID
%%
all : | all decl ;
decl : TYPE names ';' { for (symbol *p = head; p != NULL; p = p->next) if (p->type == NULL) p->type = $1; }
     | error ';'
     ;
names : ID { declare($1); free($1); } | names ',' ID { declare($3); } ;
%%
void yyerror(const char *m) { printf("line %d: %s\n", yylineno, m); }
int main() {
    yyparse();
    while (head) {
        symbol *next = head->next;
        printf("%-8s %-8s %d\n", head->name, head->type ? head->type : "?", head->line);
        free(head);
        head = next;
    }
}
