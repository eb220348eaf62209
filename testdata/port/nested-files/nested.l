%option noyywrap yylineno
%{
#define DEPTH 4
YY_BUFFER_STATE outer[DEPTH];
int lines[DEPTH], depth;
int enter(char *name);
%}
%%
"@"[a-z.]+  { char name[20]; strcpy(name, yytext + 1); if (!enter(name)) return 1; }
[a-z]+      printf("%d:%d %s\n", depth, yylineno, yytext);
.|\n        ;
<<EOF>>     {
                if (depth == 0) yyterminate();
                yy_delete_buffer(YY_CURRENT_BUFFER);
                yy_switch_to_buffer(outer[--depth]);
                yylineno = lines[depth];
            }
%%
int enter(char *name)
{
    FILE *file = fopen(name, "r");
    if (!file || depth == DEPTH) { printf("line %d: cannot read %s\n", yylineno, name); return 0; }
    lines[depth] = yylineno;
    outer[depth++] = YY_CURRENT_BUFFER;
    yy_switch_to_buffer(yy_create_buffer(file, YY_BUF_SIZE));
    yylineno = 1;
    return 1;
}

int main(void) { return yylex(); }
