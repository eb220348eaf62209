/* Micro's tokens. */
%grammar "micro.y"

%%

begin                   return BEGIN;
end                     return END;
read                    return READ;
write                   return WRITE;
[A-Za-z][A-Za-z0-9_]*   return ID;
[0-9]+                  return INTLIT;
":="                    return ASSIGN;
[ \t\r\n]+              ;
.                       return yytext[0];
