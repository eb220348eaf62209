%{
/* One parse for each statement, until flex has read to the end of its input. */
#include <stdio.h>
extern FILE *yyin;
void yyerror(int *total, const char *message);
void raw_on(void);
void raw_off(void);
%}
%locations
%parse-param { int *total }
%token NUMBER QUOTE TEXT
%%
statement : | sum { *total += $1; } | QUOTE { raw_on(); } TEXT { raw_off(); } ;
sum       : NUMBER
          | sum '+' NUMBER { $$ = $1 + $3; printf("%d at %d:%d\n", $3, @3.first_line, @3.first_column); }
          ;
%%
/* Skips the rest of the statement, and parses the next. */
void yyerror(int *total, const char *message) {
    int skipped = 0;
    while (yylex()) skipped++;
    printf("%s after %d; %d skipped\n", message, *total, skipped);
    yyparse(total);
}

void main(void) {
    int total = 0;
    for (int i = 0; i < 3; i++) yyparse(&total);
    do {
        yyparse(&total);
        printf("total %d\n", total);
    } while (!feof(yyin));
    yyparse(&total);
}
