/* The sample language's tokens. */
%grammar "sample.y"

LETTER  [A-Za-z]
DIGIT   [0-9]

%%

begin                           return BEGIN;
end                             return END;
read                            return READ;
write                           return WRITE;
if                              return IF;
then                            return THEN;
else                            return ELSE;
while                           return WHILE;
do                              return DO;

{LETTER}({LETTER}|{DIGIT}|_)*   { yylval.name = yytext.to_string(); return NAME; }
{DIGIT}+                        {
                                    match yytext.parse() {
                                        Ok(number) => yylval.number = number,
                                        Err(_) => yyerror(format!("{yytext} is too large")),
                                    }
                                    return NUMBER;
                                }

":="                            return ASSIGN;
"<>"                            return NE;
"<="                            return LE;
">="                            return GE;
[-+*/^=<>(),;]                  return yytext[0];

"--".*                          ;
[ \t\r\n]+                      ;
.                               return YYUNDEF;
