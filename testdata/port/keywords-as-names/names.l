%option noyywrap
%{
#include "y.tab.h"
%}
%%
[0-9]+  { int input = atoi(yytext); yylval.type = input; return num; }
match   return match;
[ \n]   ;
.       return *yytext;
