%{
#include <stdlib.h>
#include "y.tab.h"
%}
%x RAW
%%
[0-9]+  {
    yylval = atoi(yytext);
    yylloc.first_column = yylloc.last_column + 1;
    yylloc.last_column += yyleng;
    return NUMBER;
}
again   return NUMBER; /* yylval keeps the last number, even from another yyparse */
raw     return QUOTE;
<RAW>.+ { printf("[%s]\n", yytext); return TEXT; }
;       return 0;
[+?]    return *yytext;
.       ;
<*>\n   ;
%%
void raw_on(void) { BEGIN(RAW); }
void raw_off(void) { BEGIN(INITIAL); }
