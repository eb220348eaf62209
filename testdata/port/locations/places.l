%option noyywrap yylineno
%{
#include "y.tab.h"
int column = 1;
#define YY_USER_ACTION \
    yylloc.first_line = yylloc.last_line = yylineno; \
    yylloc.first_column = column; column += yyleng; yylloc.last_column = column - 1;
%}
%%
"again"  return AGAIN;
[a-z]+   { yylval.text = calloc(100, 1); strcpy(yylval.text, yytext); return WORD; }
\n       column = 1;
" "      ;
.        { if (yytext == "?") puts("never"); return *yytext; }
