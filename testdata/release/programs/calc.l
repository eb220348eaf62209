/* The calculator's tokens. */
%grammar "calc.y"

DIGITS    [0-9]+
DECIMAL   {DIGITS}"."?|{DIGITS}?"."{DIGITS}
EXPONENT  [eE][-+]?{DIGITS}

%%

{DECIMAL}{EXPONENT}?     { yylval.number = yytext.parse().unwrap(); return NUMBER; }
[A-Za-z_][A-Za-z0-9_]*   { yylval.name = yytext.to_string(); return NAME; }
[ \t\r]+                 ;
\n                       return NEWLINE;
.                        return yytext[0];
