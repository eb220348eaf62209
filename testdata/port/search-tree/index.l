%option noyywrap
%{
#include <ctype.h>
struct entry { char word[32]; int count; struct entry *left, *right; };
struct entry *root;

void insert(struct entry **at, const char *word)
{
    int order;
    if (*at == NULL) {
        *at = malloc(sizeof(struct entry));
        memset(*at, 0, sizeof(struct entry));
        strncpy((*at)->word, word, sizeof (*at)->word - 1);
    }
    order = strcmp(word, (*at)->word);
    if (order == 0) (*at)->count++;
    else insert(order < 0 ? &(*at)->left : &(*at)->right, word);
}

void measure(struct entry *e, int depth, int *deepest, int *total)
{
    if (!e) return;
    if (depth > *deepest) *deepest = depth;
    measure(e->left, depth + 1, deepest, total);
    printf("%3d %s\n", e->count, e->word);
    *total += e->count;
    measure(e->right, depth + 1, deepest, total);
}
%}
%%
[A-Za-z]+ { char *p; for (p = yytext; *p; p++) *p = tolower(*p); insert(&root, yytext); }
.|\n      ;
%%
int main(void)
{
    int deepest = 0, total = 0;
    yylex();
    measure(root, 1, &deepest, &total);
    printf("%d words, %d deep\n", total, deepest);
    return !total;
}
