%option noyywrap
%{
#include "y.tab.h"
%}
%%
while   return WHILE;
if      return IF;
print   return PRINT;
[a-z]   { yylval.number = yytext[0] - 'a'; return NAME; }
[0-9]+  { yylval.number = strtol(yytext, NULL, 0); return NUMBER; }
[ \t\n] ;
.       return yytext[0];
