%option noyywrap
%{
#include "y.tab.h"
int column = 1;
#define YY_USER_ACTION column += yyleng;
#define TOKEN(t) do { if (trace) printf("<" #t ">"); return t; } while (0)
#ifdef QUIET
int trace = 0;
#else
int trace = 1;
#endif
%}
%%
let     TOKEN(LET);
[a-z]+  { yylval.name = strdup(yytext); TOKEN(NAME); }
\n      { yylineno++; column = 1; }
" "     ;
.       return yytext[0];
