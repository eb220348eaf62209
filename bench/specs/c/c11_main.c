#define TOKEN_OF(name) (is_typedef[name] ? TYPEDEF_NAME : IDENTIFIER)
#define ON_ENTRY if (has_put_back) { has_put_back = false; return TOKEN_OF(value->name = put_back); }
#define ON_NAME TOKEN_OF(value->name = names_intern(TEXT, LENGTH))
#include "scanner.c"

int main(void) {
    if (yyparse()) return 1;
    printf("%zu declarations, %zu functions, %zu statements\n",
           counts.declarations, counts.functions, counts.statements);
}
