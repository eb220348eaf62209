%option noyywrap
%{
#include "y.tab.h"
%}
%%
[0-9]+          { yylval.i = atoi(yytext); return INT; }
[0-9]+"."[0-9]+ { yylval.f = atof(yytext); return REAL; }
"int"           return AS_INT;
"real"          return AS_REAL;
" "             ;
.|\n            return *yytext;
