/* Micro's tokens. */
%grammar "micro.y"

%%

begin                   return BEGIN;
end                     return END;
read                    return READ;
write                   return WRITE;
[A-Za-z][A-Za-z0-9_]*   { yylval.text = yytext.to_string(); return ID; }
[0-9]+                  { yylval.text = yytext.to_string(); return INTLIT; }
":="                    return ASSIGN;
[ \t\r\n]+              ;
.                       return yytext[0];
