%option noyywrap
%{
#define LIMIT 12
char buffer[LIMIT + 1];
char *end;
int line = 1;
%}
%x STRING
%%
\"               { end = buffer; BEGIN(STRING); }
<STRING>\"       { *end = '\0'; printf("%d: <%s> %d\n", line, buffer, (int)(end - buffer)); BEGIN(INITIAL); }
<STRING>\\n      *end++ = '\n';
<STRING>\\[0-7]+ { int code; sscanf(yytext + 1, "%o", &code); *end++ = code; }
<STRING>\n       { printf("%d: open string\n", line++); BEGIN(INITIAL); }
<STRING>.        { if (end - buffer >= LIMIT) { puts("too long"); exit(1); } *end++ = *yytext; }
'[^'\n]*'        { yytext[yyleng - 1] = '\0'; printf("%d: quoted %s\n", line, yytext + 1); }
\n               line++;
.
