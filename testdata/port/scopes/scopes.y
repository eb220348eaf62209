%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
extern int yylineno, column;
struct scope { char *names[8]; int count; struct scope *outer; } global, *current = &global;
int failures;

void complain(char *what, char *name) {
    char message[80];
    sprintf(message, "%s `%s'", what, name);
    yyerror(message);
}
int depth_of(char *name) {
    int depth = 0;
    for (struct scope *s = current; s; s = s->outer, depth++)
        for (int i = 0; i < s->count; i++)
            if (!strcmp(s->names[i], name)) return depth;
    return -1;
}
%}
%error-verbose
%union { char *name; }
%token LET
%token <name> NAME
%%
items : %empty | items item ;
item : LET NAME[new] ';' { if (depth_of($new) == 0) complain("repeated", $new); else current->names[current->count++] = $new; }
     | NAME ';' { int d = depth_of($1); d < 0 ? complain("unknown", $1) : (void)printf(" %s^%d\n", $1, d); }
     | '{' { struct scope *s = calloc(1, sizeof(struct scope)); s->outer = current; current = s; }
       items '}' { current = current->outer; }
     ;
%%
int yyerror(const char *s) { printf("\n%d:%d: %s\n", yylineno, column, s); return ++failures; }
int main() { yyparse(); printf("%d global\n", global.count); return failures; }
