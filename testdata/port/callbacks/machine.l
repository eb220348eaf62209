%option noyywrap
%{
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef void (*Instruction)(void);
static Instruction program[64], *next = program;
static double stack[16];
static int depth, length;

static void one(void) { stack[depth++] = 1; }
static void twice(void) { stack[depth - 1] *= 2; }
static void show(void) { printf("%g\n", stack[depth - 1]); }

struct word { char *text; struct word *next; };
static struct word *words;
static int letters;

static void count(struct word *word) { letters += strlen(word->text); }
static void print(struct word *word) { printf("[%s]", word->text); }
static void each(void (*visit)(struct word *), void (*then)(struct word *)) {
    for (struct word *word = words; word; word = word->next) {
        (*visit)(word);
        if (then != NULL) then(word);
    }
}

static double deepest(double x) { return x + depth; }
static struct { const char *name; double (*apply)(double); } builtins[] = { {"root", sqrt}, {"deep", &deepest}, {0, 0} };

static int backwards(const void *a, const void *b) { return *(const int *) b - *(const int *) a; }
%}
%%
"1"      program[length++] = one;
"*"      program[length++] = twice;
"!"      program[length++] = show;
[a-z]+   {
             struct word *word = malloc(sizeof *word);
             word->text = strdup(yytext);
             word->next = words;
             words = word;
             for (int at = 0; builtins[at].apply; at++)
                 if (!strcmp(builtins[at].name, yytext)) printf("%g\n", builtins[at].apply(9));
         }
.|\n     ;
%%
int main(void) {
    int sizes[] = {1, 3, 2};
    yylex();
    while (*next) (*next++)();
    each(print, count);
    each(count, NULL);
    fprintf(stderr, "%p\n", (void *) words);
    qsort(sizes, 3, sizeof(int), backwards);
    printf(" %d %d\n", letters, sizes[0]);
    return 0;
}
