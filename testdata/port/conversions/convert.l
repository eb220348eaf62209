%option noyywrap
%{
#include <limits.h>
#include <math.h>
#include <stdbool.h>
int calls;
int next(void) { return ++calls; }
void report(int n)
{
    char c = n;
    unsigned char u = n;
    short s = n * 300;
    unsigned big = n;
    long wide = n;
    float f = n / 4;
    bool odd = n % 2;
    int a[3] = {1, 2}, i = 0;

    printf("%d %d %d %u %ld %.1f %d\n", c, u, s, big, wide * INT_MAX, f, odd + odd);
    printf("%d %d %d %d %d\n", n / 4, n % 4, -n >> 1, ~n & 0xff, !n + !!n);
    printf("%d %d %d\n", n < big, c == u, (n > 2) + (n > 100) * 2);
    f += 0.1; n *= 1.5; c += 100; u -= 201; big -= 7; s /= 3;
    printf("%f %d %d %d %u %hd %x\n", f, n, c, u, big, s, n);
    a[i++] += 5;
    a[++i] = i;
    printf("%d %d %d %d\n", a[0], a[1], i, (i = 7, i + 1));
    printf("%d %d %d\n", next(), next(), calls);
    printf("[%5.3d] [% d] [%-+5d] [%05d] [%3c] [%08.2f] [%G] [%%] {%lu}\n", n, n, n, n, 'x', f, f * 1e-7, sizeof a / sizeof a[0]);
    printf("%d %.0f %d\n", abs(n), floor(f) + fmod(f, 2), (int)round(f) && n || i);
}
%}
%%
-?[0-9]+  report(atoi(yytext));
\n|" "    ;
.         exit(yytext[0]);
