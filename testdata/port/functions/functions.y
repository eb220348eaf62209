%{
#include <math.h>
#include <stdio.h>
#include <string.h>
static double twice(double x) { return 2 * x; }
static struct { const char *name; double (*apply)(); } functions[] = {
    "sin", sin, "exp", exp, "abs", fabs, "twice", twice, 0, 0
};
const char *ordinals[] = { "first", "second", "later" };
int answers;
int find(const char *name) {
    for (int i = 0; functions[i].name; i++)
        if (strcmp(functions[i].name, name) == 0) return i;
    return -1;
}
%}
%union { double value; int index; }
%token <value> NUMBER
%token <index> FUNCTION
%type <value> e
%%
all : | all e '\n' { printf("%s: %lf\n", ordinals[answers < 2 ? answers++ : 2], $2); } ;
e : NUMBER | '-' e { $$ = -$2; } | FUNCTION e { $$ = (*functions[$1].apply)($2); } ;
