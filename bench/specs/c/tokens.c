#include "common.h"
#include "kinds.h"

#define ON_NAME IDENTIFIER
#define ON_NUMBER
#define ON_STRING
#include "scanner.c"

int main(void) {
    uint64_t tokens = 0, sum = 0;
    for (int kind; (kind = yylex(NULL)) != 0; tokens++) sum += (uint64_t)kind * LAST_LENGTH;
    printf("%" PRIu64 " tokens, sum %" PRIu64 "\n", tokens, sum);
}
