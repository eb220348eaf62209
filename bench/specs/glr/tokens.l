%%
"int"     { VALUE = 0; return INT; }
[a-z_]+   { VALUE = LENGTH; return NAME; }
[0-9]+    { VALUE = LENGTH; return NUMBER; }
[ \n]+    ;
.         return yytext[0];
