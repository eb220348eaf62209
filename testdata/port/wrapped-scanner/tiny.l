%option noyywrap
%{
#include "String.h"
#include "y.tab.h"
%}
%%
[0-9]+   { yylval = atoi(yytext); return NUMBER; }
[a-z]+   return WORD;
[ \n]    ;
.        return yytext[0];
%%
int next_token(void) {
    int token = yylex();
    if (token == WORD || token == NUMBER) strncpy(lexeme, yytext, 31);
    return token;
}
