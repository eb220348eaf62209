%option noyywrap
%{
int classify(int n)
{
    int score = 0;
    switch (n % 6) {
    case 0: score += 1;      /* falls through */
    case 1: score += 10;
            if (n > 10) break;
    default: score += 100;
    case 4: score += 1000; break;
    case 5: { int twice = n * 2; return twice; }
    }
    return score;
}

int collatz(long n)
{
    int steps = 0;
again:
    if (n == 1) goto done;
    n = n & 1 ? 3 * n + 1 : n >> 1;
    steps++;
    goto again;
done:
    return steps;
}

void table(int n)
{
    int i, j = 0;
    for (i = 1; i <= n; i++) {
        if (i % 2) continue;
        for (j = i; j > 0; j -= 2) {
            switch (j) { case 4: continue; case 6: goto out; }
            printf("%d ", j);
        }
    }
out:
    do { if (--i % 3 == 0) continue; printf("[%d]", i); } while (i > 2);
    do { if (j) break; printf(" no j"); } while (0);
    while (n--) if (n < 2) putchar('0' + n);
    for (;;) if (++n > 3) break;
    printf(" %d\n", n);
}

void dots(int n)
{
    int k;
    if (n % 2) { for (k = 0; k < 2; k++) printf(".%d", k); } else { k = n / 2; printf(":%d", k); }
}
%}
%%
[1-9][0-9]*  { int n = atoi(yytext); printf("%d %d ", classify(n), collatz(n)); dots(n); table(n); }
[ \n]        ;
.            { printf("bad: %s\n", yytext); return 0; }
