%grammar "repl.y"
%option push

%%

[0-9]+("."[0-9]+)?   { yylval.NUMBER = yytext.parse().unwrap(); return NUMBER; }
[A-Za-z_]+           { yylval.NAME = yytext.to_string(); return NAME; }
[ \t\r\n]+           ;
.                    return yytext[0];
