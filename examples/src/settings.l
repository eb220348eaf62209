%grammar "settings.y"
%option unicode

%%

[\p{L}0-9_.]+   { yylval.WORD = yytext.to_string(); return WORD; }
[][=;]          return yytext[0];
[ \t\r\n]+      ;
"#".*           ;
.               return YYUNDEF;
