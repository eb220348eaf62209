%option noyywrap
%{
#include "attributes.h"
#include "y.tab.h"
%}
%%
[a-z]+|[0-9]+  { snprintf(yylval.place, 8, "%s", yytext); yylval.code = ""; yylval.is_constant = yytext[0] <= '9'; return ATOM; }
" "            ;
.|\n           return *yytext;
