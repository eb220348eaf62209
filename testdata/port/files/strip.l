%{
#include <stdio.h>
int comments, files;
%}
%x BLOCK
%%
"/*"         { BEGIN(BLOCK); comments++; }
<BLOCK>"*/"  BEGIN(INITIAL);
<BLOCK>.|\n  ;
"//".*       { comments++; fprintf(yyout, "/* %d */", comments); }
%%
int yywrap(void)
{
    if (files++ > 0) return 1;
    fclose(yyin);
    yyin = fopen("extra.txt", "r");
    return yyin == NULL;
}

int main(int argc, char *argv[])
{
    char line[16];
    int number = 0;
    FILE *back;
    if (argc < 2 || !(yyin = fopen(argv[1], "r"))) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 1;
    }
    yyout = fopen("stripped.txt", "w");
    yylex();
    fclose(yyout);
    if ((back = fopen("stripped.txt", "r")) == NULL) return 2;
    while (fgets(line, sizeof line, back) != NULL) {
        line[strcspn(line, "\n")] = 0;
        printf("%2d|%s|\n", ++number, line);
    }
    printf("%d comments, end %d\n", comments, feof(back) != 0);
    return fopen("missing/file", "r") ? 5 : 0;
}
