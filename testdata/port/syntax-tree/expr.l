%option noyywrap
%{
#include "tree.h"
#include "y.tab.h"
%}
%%
[0-9]+  { yylval.node = leaf(atoi(yytext)); return LEAF; }
[a-z]+  { yylval.node = named(strdup(yytext)); return LEAF; }
[+*()\n] return *yytext;
" "     ;
.       yyerror("stray character");
