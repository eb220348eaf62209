%option noyywrap
%{
#include "y.tab.h"
%}
%%
[0-9]+  { yylval.number = atof(yytext); return NUMBER; }
[a-z]   { yylval.letter = *yytext - 'a'; return LETTER; }
[ \n]   ;
.       return *yytext;
