%{
#include "common.h"

static uint64_t lines, sum;
%}

%pure-parser
%union { double number; }

%token <number> NUMBER
%type <number> expr

%left '+' '-'
%left '*' '/'
%right NEGATE

%%

lines : /* empty */
      | lines expr '\n'         { lines += 1; sum += bits($2); }
      ;

expr  : NUMBER
      | expr '+' expr           { $$ = $1 + $3; }
      | expr '-' expr           { $$ = $1 - $3; }
      | expr '*' expr           { $$ = $1 * $3; }
      | expr '/' expr           { $$ = $1 / $3; }
      | '-' expr %prec NEGATE   { $$ = -$2; }
      | '(' expr ')'            { $$ = $2; }
      ;

%%

#define ON_NUMBER value->number = parse_number(TEXT, LENGTH);
#include "scanner.c"

int main(void) {
    if (yyparse()) return 1;
    printf("%" PRIu64 " lines, sum %" PRIu64 "\n", lines, sum);
}
