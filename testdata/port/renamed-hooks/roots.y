%{
#include <math.h>
#include <stdio.h>
#define yylex skip_commas
#define yyerror complain
int raw_token(void);
typedef double (unary)(double);
unary *root = sqrt;

int skip_commas(void) {
    int token;
    while ((token = raw_token()) == ',') puts("comma");
    return token;
}

void complain(const char *message) { printf("complaint: %s\n", message); }
%}
%token NUMBER
%%
all : %empty | all NUMBER  { printf("%g\n", root($2)); } | all ',' ;
%%
int main(void) { return yyparse(); }
