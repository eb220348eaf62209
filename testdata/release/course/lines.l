%x NOTE
%%
[0-9]+      { yylval = atoi(yytext); return NUM; }
"<="        return LE;
"#"         BEGIN(NOTE);
<NOTE>\n    BEGIN(INITIAL);
<NOTE>.     ;
[ \n]       ;
.           return yytext[0];
