%option unicode caseless noyylineno code="tables"
%%
\p{Greek}+  return 1;
été         return 2;
\P{L}       return 3;
.           { yylineno += 1; return yylineno as i32 + 100; }
