%%
.  { system(yytext); }
