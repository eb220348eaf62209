%option noyywrap
%{
#include <errno.h>
#include <stdarg.h>
char *words[20];
int count;
const char *TITLE = "Sorted";

int by_text(const void *a, const void *b) { return strcmp(*(char **)a, *(char **)b); }

char *format(const char *pattern, ...)
{
    char *text;
    size_t size;
    va_list args;
    FILE *stream = open_memstream(&text, &size);
    va_start(args, pattern);
    vfprintf(stream, pattern, args);
    va_end(args);
    fclose(stream);
    return text;
}
%}
%%
[a-z]+      words[count++] = format("%s/%d", yytext, yyleng);
[0-9][^ \n]* { char *end; long n = strtol(yytext, &end, 10); printf("%ld%s\n", n, end == yytext + yyleng ? "" : " and more"); }
.|\n        ;
%%
int main(int argc, char **argv)
{
    YY_BUFFER_STATE extra;
    if (freopen(argv[1], "r", stdin) == NULL || fopen("missing", "r")) return 1;
    printf("%s\n", strerror(errno));
    fseek(stdin, 0, SEEK_END);
    printf("%ld bytes\n", ftell(stdin));
    rewind(stdin);
    yylex();
    extra = yy_scan_string("zebra aardvark");
    yylex();
    yy_delete_buffer(extra);
    qsort(words, count, sizeof words[0], by_text);
    for (int i = 0; i < count; i++) printf("%s %s\n", TITLE, words[i]);
    freopen("elsewhere.out", "w", stdout);
    puts("not shown");
    return 0;
}
