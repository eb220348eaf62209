%{
#include "common.h"

static struct { size_t literals, numbers, strings, arrays, objects; } counts;
%}

%pure-parser
%union { char unused; }

%token NIL TRUE FALSE NUMBER STRING

%%

value    : NIL                       { counts.literals += 1; }
         | TRUE                      { counts.literals += 1; }
         | FALSE                     { counts.literals += 1; }
         | NUMBER                    { counts.numbers += 1; }
         | STRING                    { counts.strings += 1; }
         | '[' ']'                   { counts.arrays += 1; }
         | '[' elements ']'          { counts.arrays += 1; }
         | '{' '}'                   { counts.objects += 1; }
         | '{' members '}'           { counts.objects += 1; }
         ;

elements : value
         | elements ',' value
         ;

members  : STRING ':' value
         | members ',' STRING ':' value
         ;

%%

#define ON_NUMBER
#define ON_STRING
#include "scanner.c"

int main(void) {
    if (yyparse()) return 1;
    printf("%zu literals, %zu numbers, %zu strings, %zu arrays, %zu objects\n",
           counts.literals, counts.numbers, counts.strings, counts.arrays, counts.objects);
}
