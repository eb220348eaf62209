#include "String.h"
char lexeme[32];

void *allocate(size_t bytes) {
    void *block = malloc(bytes);
    if (block == NULL) exit(2);
    memset(block, 0, bytes);
    return block;
}

int last_register(void) { return $ra; }
