%grammar "formula.y"

%%

[0-9]+("."[0-9]+)?   { yylval = yytext.parse().unwrap(); return NUMBER; }
[ \t\r\n]+           ;
.                    return yytext[0];
