%option noyywrap
%{
enum token { END, KEYWORD = 258, NAME, INTEGER, OTHER };
const char *keywords[] = { "if", "else", "return", NULL };
int yylval;
static int is_keyword(void) {
    const char **k;
    for (k = keywords; *k != NULL; k++)
        if (strcmp(*k, yytext) == 0) return 1;
    return 0;
}
static void skip_comment(void);
%}
%%
%{
    int blanks = 0;
%}
[a-z]+   return is_keyword() ? KEYWORD : NAME;
[0-9]+   { yylval = atoi(yytext) + blanks; return INTEGER; }
"/*"     skip_comment();
"++"     { yyless(1); return OTHER; }
"@"      { unput('1'); unput('4'); }
[ \n]    blanks++;
.        return OTHER;
%%
static void skip_comment(void) {
    int c, previous = 0;
    while ((c = input()) > 0 && !(previous == '*' && c == '/')) previous = c;
    if (c <= 0) printf("the comment does not end\n");
}

int main(int argc, char **argv)
{
    int token, counts[4] = {0};
    ++argv, --argc;
    yyin = argc > 0 ? fopen(argv[0], "r") : stdin;
    while ((token = yylex()) != END) {
        counts[token - KEYWORD]++;
        switch (token) {
        case INTEGER: printf("integer %d\n", yylval); break;
        case KEYWORD:
        case NAME: printf("%s %s\n", token == NAME ? "name" : "keyword", yytext); break;
        default: printf("other %c (%d)\n", *yytext, yyleng);
        }
    }
    printf("%d %d %d %d\n", counts[0], counts[1], counts[2], counts[3]);
    return 0;
}
