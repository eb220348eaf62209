/* The tokens of Lua 5.4, after section 3.1 of its manual. */
%grammar "lua.y"
%option nodefault
%x LONG

BLANK    [ \t\r\n\f\v]
REST     [^\r\n]*
HEX      [0-9a-fA-F]
DECIMAL  ([0-9]+"."?[0-9]*|"."[0-9]+)([eE][-+]?[0-9]+)?
NUMERAL  {DECIMAL}|0[xX]({HEX}+"."?{HEX}*|"."{HEX}+)([pP][-+]?[0-9]+)?
ESCAPE   \\(.|\n|\r\n|\n\r|z{BLANK}*)
QUOTED   \"([^"\\\r\n]|{ESCAPE})*
SINGLY   '([^'\\\r\n]|{ESCAPE})*

%%

and                           return AND;
break                         return BREAK;
do                            return DO;
else                          return ELSE;
elseif                        return ELSEIF;
end                           return END;
false                         return FALSE;
for                           return FOR;
function                      return FUNCTION;
goto                          return GOTO;
if                            return IF;
in                            return IN;
local                         return LOCAL;
nil                           return NIL;
not                           return NOT;
or                            return OR;
repeat                        return REPEAT;
return                        return RETURN;
then                          return THEN;
true                          return TRUE;
until                         return UNTIL;
while                         return WHILE;

"<="                          return "<=";
">="                          return ">=";
"~="                          return "~=";
"=="                          return "==";
"<<"                          return "<<";
">>"                          return ">>";
"//"                          return "//";
".."                          return "..";
"..."                         return "...";
"::"                          return "::";
[-+*/%^#&~|<>=(){}\[\];:,.]   return yytext[0];

[A-Za-z_][A-Za-z0-9_]*        { yylval.NAME = yystr; return NAME; }
{NUMERAL}                     { yylval.NUMERAL = yystr; return NUMERAL; }
{QUOTED}\"|{SINGLY}'          { yylval.STRING = yystr; return STRING; }
{BLANK}+                      ;
"--"([^\[\r\n]{REST}|"["=*([^\[=\r\n]{REST})?)?  ;

    /* The text grows until its end matches its start. */
"--"?"["=*"["                 { BEGIN(LONG); yymore(); }
<LONG>{
    [^\]]+|"]"                yymore();
    "]"=*"]"                  {
                                  if !is_closed(yystr) {
                                      yyless(yyleng - 1);
                                      yymore();
                                      continue;
                                  }
                                  BEGIN(INITIAL);
                                  if yystr.starts_with('[') {
                                      yylval.STRING = yystr;
                                      return STRING;
                                  }
                              }
    <<EOF>>                   { yyerror(yylloc, "a long string or comment is not closed"); yyterminate(); }
}

{NUMERAL}[A-Za-z0-9_.]+       { yyerror(yylloc, "malformed numeral"); yylval.NUMERAL = yystr; return NUMERAL; }
{QUOTED}|{SINGLY}             { yyerror(yylloc, "this string is not closed"); yylval.STRING = yystr; return STRING; }
[\x80-\xff]+|.                yyerror(yylloc, format!("stray `{yystr}`"));

%%

/// Whether the closing bracket has as many `=` as the opening one.
fn is_closed(text: &str) -> bool {
    text.split('[').nth(1) == text.rsplit(']').nth(1)
}
