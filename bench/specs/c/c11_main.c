#define ON_NAME TOKEN_OF(value->name = names_intern(TEXT, LENGTH))
#include "scanner.c"

int main(void) {
    if (yyparse()) return 1;
    printf("%zu declarations, %zu functions, %zu statements\n",
           counts.declarations, counts.functions, counts.statements);
}
