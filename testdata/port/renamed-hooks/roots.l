%option noyywrap
%{
#include <stdlib.h>
#include "y.tab.h"
#define YY_DECL int raw_token(void)
%}
%%
[0-9]+   { yylval = atoi(yytext); return NUMBER; }
[ \n]    ;
.        return yytext[0];
