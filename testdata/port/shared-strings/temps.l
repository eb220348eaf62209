%{
#include <string.h>
#include "y.tab.h"
%}
%%
[a-z]+   { yylval.text = strdup(yytext); return ID; }
[-+*\n]  return *yytext;
.        ;
