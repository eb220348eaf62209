%grammar "tree.y" tree
%%
[a-z]+   { *seen += 1; yylval.T_NAME = Name(yytext.to_string()); return T_NAME; }
[0-9]+   { yylval.T_NUM = yytext.parse().unwrap(); return 300; }
"<="     return "<=";
"=<"     return Token::T_LE;
"!"      return YYerror;
[ \n]    ;
.        return yytext[0];
