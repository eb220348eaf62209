%define api.value.type {uint64_t}
%define api.pure
%code top {
#include <inttypes.h>
#include <stdio.h>
}
%code {
#define YY_DECL static int yylex(YYSTYPE *value)
#define VALUE *value
#include "scanner.c"

static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
static uint64_t mix(uint64_t rule, uint64_t one, uint64_t other) { return (one * 31 + other) * 7 + rule; }
static void report(uint64_t digest) { printf("%" PRIu64 "\n", digest); }
int main(void) { return yyparse(); }
}
