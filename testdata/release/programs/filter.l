%%
ab{2}  print!("<{}>", yytext);
\n     ECHO;
