%option noyywrap
%{
#include "y.tab.h"
%}
%%
[0-9]+    { yylval.whole = atoi(yytext); return NUMBER; }
[a-z]+    { yylval.text = strdup(yytext); yylval.text[0] -= 'a' - 'A'; return WORD; }
[ \t]     ;
.|\n      return *yytext;
