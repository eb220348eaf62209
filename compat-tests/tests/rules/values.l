%grammar "values.y"
%%
[0-9]+   { yylval.number = yytext.parse().unwrap(); return N; }
[A-Z]+   { yylval.W = yytext.to_string(); return W; }
" "+     ;
.|\n     return yytext[0];
