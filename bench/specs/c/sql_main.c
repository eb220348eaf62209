#include <sys/stat.h>

static const uint16_t *next, *end;

int yylex(YYSTYPE *value) {
    return next < end ? *next++ : 0;
}

int main(void) {
    struct stat input;
    if (fstat(0, &input)) return 1;
    uint16_t *numbers = malloc(input.st_size);
    next = numbers;
    end = numbers + fread(numbers, 2, input.st_size / 2, stdin);
    uint64_t statements = 0;
    if (yyparse(&statements)) return 1;
    printf("%" PRIu64 " statements\n", statements);
}
