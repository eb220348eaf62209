%option noyywrap caseless
%{
#include "y.tab.h"
int value_of(char);
%}
%%
[ivxlcdm]  { yylval = value_of(yytext[0]); return DIGIT; }
\n         return '\n';
.          return BAD;
%%
int value_of(char letter)
{
    static const char letters[] = "IVXLCDM";
    static const int values[] = { 1, 5, 10, 50, 100, 500, 1000 };
    return values[strchr(letters, letter & ~32) - letters];
}
int main(void)
{
    int Status = yyparse();
    if (Status != 0) printf("gave up\n");
    return Status;
}
