%option noyywrap
%{
#include "y.tab.h"
extern int find(const char *);
%}
%%
[0-9.]+  { yylval.value = strtod(yytext, NULL); return NUMBER; }
[a-z]+   { if ((yylval.index = find(yytext)) >= 0) return FUNCTION; printf("no function %s\n", yytext); return 0; }
" "      ;
.|\n     return *yytext;
