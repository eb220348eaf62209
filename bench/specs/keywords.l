%option caseless

%%

KEYWORDS
[a-z_][a-z0-9_]*     return NAME;
[0-9]+("."[0-9]+)?   return NUMBER;
'[^'\n]*'            return STRING;
[ \t\n]+             ;
.                    return yytext[0];
