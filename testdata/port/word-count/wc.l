/* Counts lines, words and characters. */
%{
#include <stdio.h>
unsigned lines, words;   /* totals */
long chars = 0;
static int longest;
%}
%%
[^ \t\n]+  { words++, chars += yyleng; if (yyleng > longest) longest = yyleng; }
\n         ++lines; ++chars;
.          chars++;
%%
main()
{
    yylex();
    printf("%7u%7u%7ld\nlongest: %-4d|mean: %5.2f\n", lines, words, chars, longest, (float)chars / words);
    return lines == 0;
}
