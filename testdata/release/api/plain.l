%grammar "plain.y" crate::plain
%%
[0-9]+  { yylval = yytext.parse().unwrap(); return NUM; }
"!"     { yyerror("no bangs"); return YYerror; }
[ \n]   ;
.       return yytext[0];
