%option yylineno nodefault prefix="lines"
%%
[^ \n!]+  return 1;
[ \n]     ;
