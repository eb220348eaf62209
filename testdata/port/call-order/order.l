%option noyywrap
%{
#include <ctype.h>
int stack[20], top;
char word[40];
int pop(void) { return top ? stack[--top] : -1; }
void push(int value) { stack[top++] = value; }
char *shout(char *s) { for (char *p = s; *p; ++p) *p = toupper(*p); return s; }
int capitals(char *s) { int n = 0; while (*s) n += !!isupper(*s++); return n; }
int overwritten(int scratch, unsigned char step) { scratch = top; step++; return scratch; }
void spread(int *to, int *from, int n) { for (int i = 1; i < n; i++) to[i] = from[i - 1]; }
%}
%%
[0-9]+  push(atoi(yytext));
"-"     push(pop() - pop());
"p"     printf("%d %d %d\n", pop(), top, pop());
"d"     stack[top] = pop(), top++, printf("%d\n", overwritten(0, 1));
"s"     { int a[3] = { top, 8, 9 }; spread(a, a, 3); printf("%d\n", a[2]); }
[a-z]{2,30} { strcpy(word, yytext); printf("%s %d\n", shout(word), capitals(word)); }
.|\n    ;
