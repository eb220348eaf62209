%{
#include "y.tab.h"
%}
%%
[a-z0-9]+  { yylval = strdup(yytext); return ID; }
" "        ;
.|\n       return yytext[0];
