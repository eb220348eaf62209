%grammar "sum.y"
%%
[0-9]+  { yylval = yytext.parse().unwrap(); return NUM; }
.|\n    return yytext[0];
