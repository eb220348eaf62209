/* No rule takes a newline inside a comment, so flex copies it and does not count it. */
%option main yylineno
%x COMMENT
%%
[a-z]+         printf("%d:%s", yylineno, yytext);
\n             ECHO;
"/*"           BEGIN(COMMENT);
<COMMENT>{
  "*/"         BEGIN(INITIAL);
  .            ;
}
%%
