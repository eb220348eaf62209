%{
#include <string.h>
#include "y.tab.h"
%}
%%
[a-zA-Z_][a-zA-Z0-9_]*|[0-9]+  { strcpy(yylval.text, yytext); return ATOM; }
[ \t\n]   ;
.         return *yytext;
