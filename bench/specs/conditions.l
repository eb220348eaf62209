%x COMMENT QUOTE DIRECTIVE

%%

^[ \t]*"#"                 { BEGIN(DIRECTIVE); return HASH; }
"/*"                       BEGIN(COMMENT);
\"                         BEGIN(QUOTE);
[A-Za-z_][A-Za-z0-9_]*     return NAME;
[0-9]+                     return NUMBER;
[ \t]+|\n                  ;
.                          return yytext[0];

<COMMENT>[^*\n]+|"*"|\n    ;
<COMMENT>"*/"              BEGIN(INITIAL);

<QUOTE>[^"\\\n]+           return PIECE;
<QUOTE>\\(.|\n)?           return ESCAPE;
<QUOTE>\"|\n               BEGIN(INITIAL);

<DIRECTIVE>[^\\\n]+        return PIECE;
<DIRECTIVE>\\\n?           ;
<DIRECTIVE>\n              BEGIN(INITIAL);
