%option noyywrap yylineno
%{
#include "decl.tab.h"
%}
%%
int|float|char  { yylval.s = strdup(yytext); return TYPE; }
[a-z]+          { yylval.s = strdup(yytext); return ID; }
[ \t\n]+
.               { return yytext[0]; }
