%%
[a-z]+  { yylval.name = strdup(yytext); return ID; }
