%option noyywrap
%{
typedef struct { int *items; size_t used, size; } List;
List numbers;
int *history = NULL, seen;

void append(List *list, int value)
{
    if (list->used == list->size) {
        list->size = list->size ? list->size * 2 : 2;
        list->items = realloc(list->items, list->size * sizeof(int));
    }
    list->items[list->used++] = value;
}
void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
void sort(int *a, int n)
{
    int i, j;
    for (i = 0; i < n; i++)
        for (j = 0; j < n - 1 - i; j++)
            if (a[j] > a[j + 1]) swap(&a[j], a + j + 1);
}
int sum(int *from, int *to) { int total = 0; while (from < to) total += *from++; return total; }
%}
%%
-?[0-9]+  { append(&numbers, atoi(yytext)); history = realloc(history, ++seen * sizeof *history); history[seen - 1] = yyleng; }
[ \n]     ;
.         { fprintf(stderr, "not a number\n"); return 1; }
%%
int main()
{
    int stopped = yylex();
    int copy[numbers.used + 1];
    sort(numbers.items, numbers.used);
    for (size_t i = 0; i < numbers.used; ++i) printf("%d ", copy[i] = numbers.items[i]);
    printf("\n%d digits, first %d\n", sum(history, history + seen), seen ? copy[0] : -1);
    free(numbers.items);
    return stopped;
}
