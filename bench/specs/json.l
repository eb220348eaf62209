INTEGER    0|[1-9][0-9]*
FRACTION   "."[0-9]+
EXPONENT   [eE][-+]?[0-9]+
CHARACTER  [^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4}

%%

null                                return NIL;
true                                return TRUE;
false                               return FALSE;
-?{INTEGER}{FRACTION}?{EXPONENT}?   { ON_NUMBER return NUMBER; }
\"{CHARACTER}*\"                    { ON_STRING return STRING; }
[ \t\r\n]+                          ;
.                                   return yytext[0];
