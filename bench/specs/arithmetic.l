%%

[0-9]+("."[0-9]+)?   { ON_NUMBER return NUMBER; }
[ \t]+               ;
.|\n                 return yytext[0];
