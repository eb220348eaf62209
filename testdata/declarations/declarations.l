%grammar "declarations.y"

%%

"int"                    return INT;
[A-Za-z_][A-Za-z_0-9]*   { yylval.NAME = yytext.to_string(); return NAME; }
[0-9]+                   { yylval.NUMBER = yytext.to_string(); return NUMBER; }
[ \t\n]+                 ;
.                        return yytext[0];
