%{
#include "y.tab.h"
%}
%%
if       return IF;
else     return ELSE;
while    return WHILE;
[a-z]+   return ID;
[0-9]+   return NUM;
[ \t\n]  ;
.        return yytext[0];
