%option noyywrap
%{
#include "y.tab.h"
%}
%%
-?[0-9]+  { yylval.number = atoi(yytext); return NUMBER; }
[ \t]     ;
.|\n      return yytext[0];
