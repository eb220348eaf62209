%{
/* Strings with more than one name: what is written through one shows through the others. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char temp[16];
int temps;

/* Every temporary is the same buffer, so earlier ones change. */
char *new_temp(void) {
    sprintf(temp, "t%d", temps++);
    return temp;
}

char *spell(int number) {
    static char digits[12];
    sprintf(digits, "%d", number);
    return digits;
}

struct label { char *name; struct label *next; } *labels;

void add_label(char *name) {
    struct label *label = malloc(sizeof *label);
    label->name = name;
    label->next = labels;
    labels = label;
}

void capitalize(char *text) {
    for (; *text; text++) *text = toupper(*text);
}

void mark_and_show(char *marked, char *shown) {
    marked[0] = '#';
    puts(shown);
}
%}
%union { char *text; }
%token <text> ID
%type <text> expr
%left '+'
%left '*'
%%
lines : | lines expr '\n' { printf("= %s\n", $2); } ;
expr  : ID
      | expr '+' expr { $$ = new_temp(); printf("%s = %s + %s\n", $$, $1, $3); }
      | expr '*' expr { $$ = new_temp(); printf("%s = %s * %s\n", $$, $1, $3); }
      ;
%%
int main(void) {
    char name[9], word[] = "word";
    char *first = strdup("abc"), *second = first, *copy = strdup(first);
    int status = yyparse();
    printf("%s %s\n", spell(1), spell(2));
    for (int i = 0; i < 3; i++) {
        sprintf(name, "L%d", i);
        add_label(name);
    }
    for (struct label *label = labels; label; label = label->next) puts(label->name);
    second[0] = 'x';
    capitalize(first);
    printf("%s %s %d %d\n", first, second, first == second, first == copy);
    mark_and_show(word, word);
    return status;
}
