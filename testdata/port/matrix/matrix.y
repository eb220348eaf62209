%{
#include <stdio.h>
#include <string.h>
%}
%code requires {
#define N 4
typedef struct { int rows, columns; int at[N][N]; } matrix;
}
%code {
static void multiply(const matrix *a, const matrix *b, matrix *out) {
    memset(out, 0, sizeof *out);
    out->rows = a->rows;
    out->columns = b->columns;
    for (int i = 0; i < a->rows; i++)
        for (int j = 0; j < b->columns; j++)
            for (int k = 0; k < a->columns; k++)
                out->at[i][j] += a->at[i][k] * b->at[k][j];
}
static void print_row(int row[], int length) {
    for (int j = 0; j < length; j++) printf("%4d%s", row[j], j + 1 < length ? "," : "\n");
}
}
%union { int number; matrix value; }
%token <number> NUMBER
%type <value> e rows row
%left '*'
%%
all : | all e '\n' { for (int i = 0; i < $2.rows; i++) print_row($2.at[i], $2.columns); } ;
e : '[' rows ']' { $$ = $2; }
  | e '*' e {
        if ($1.columns != $3.rows) { printf("%d columns against %d rows\n", $1.columns, $3.rows); YYABORT; }
        multiply(&$1, &$3, &$$);
    }
  ;
rows : row | rows ';' row { memcpy($$.at[$$.rows++], $3.at[0], sizeof $3.at[0]); } ;
row : NUMBER { $$ = (matrix){ 1, 1, {{ $1 }} }; } | row NUMBER { $$.at[0][$$.columns++] = $2; } ;
