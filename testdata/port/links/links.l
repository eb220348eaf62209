%{
/* Pointers to links, arrays with two pointers to them, and a file that is read twice. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct node { int value; struct node *next, *left, *right; } Node;
Node *head, *root;
Node **tail = &head;
char words[8][12];
int word_count, is_second_pass;

void append(int value) {
    Node *node = calloc(1, sizeof(Node));
    node->value = value;
    *tail = node;
    tail = &node->next;
}

void delete(int value) {
    Node **link = &head;
    while (*link && (*link)->value != value) link = &(*link)->next;
    if (*link) *link = (*link)->next;
}

void insert(int value) {
    Node **link = &root;
    while (*link != NULL) link = value < (*link)->value ? &(*link)->left : &(*link)->right;
    *link = calloc(1, sizeof **link);
    (*link)->value = value;
}

void show(Node *tree) {
    if (!tree) return;
    show(tree->left);
    printf("%d ", tree->value);
    show(tree->right);
}

int by_text(const void *one, const void *other) { return strcmp((char *)one, (char *)other); }
int by_value(const void *one, const void *other) { return *(int *)one - *(int *)other; }

struct row { int *cells; };

int middle(int a, int b, int c) {
    struct row row;
    int *cells = malloc(4 * sizeof(int)), count = 0;
    row.cells = cells;
    memset(row.cells, 0, 4 * sizeof(int));
    cells[count++] = a;
    cells[count++] = b;
    cells[count++] = c;
    qsort(cells, 3, sizeof(int), by_value);
    memmove(row.cells + 1, row.cells, 3 * sizeof(int));
    return cells[2];
}
%}
%%
[0-9]+     {
    int value = atoi(yytext), power = pow(2, value);
    if (is_second_pass) printf("%d %d\n", power, middle(9, value, 4));
    else { append(value); insert(value); }
}
-[0-9]+    if (is_second_pass) delete(atoi(yytext + 1));
[a-z]{1,9} if (!is_second_pass && word_count < 8) strcpy(words[word_count++], yytext);
.|\n       ;
%%
int main(int argc, char **argv) {
    if (!argv[1] || argv[2]) return 2;
    yyin = fopen(argv[1], "r");
    yylex();
    rewind(yyin);
    is_second_pass = 1;
    yylex();
    for (Node *node = head; node; node = node->next) printf("%d ", node->value);
    show(root);
    qsort(words, word_count, sizeof words[0], by_text);
    printf(word_count == 1 ? "%d word\n" : "%d words\n", word_count);
    for (int i = 0; i < word_count; i++) puts(words[i]);
    return 0;
}
