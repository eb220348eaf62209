/* What every C program uses. Each is one translation unit, so that gcc can inline the scanner. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The parsers are pure, which is a little faster than passing values in a global. */
union YYSTYPE;
#ifdef LOCATED
#include "located.h"
#else
#define YY_DECL int yylex(union YYSTYPE *value)
#endif
YY_DECL;

static void yyerror(const char *message) {
    fprintf(stderr, "%s\n", message);
}

static inline uint64_t bits(double value) {
    uint64_t result;
    memcpy(&result, &value, sizeof result);
    return result;
}

/* The shortcut that `yytext.parse()` has: up to 15 digits are exact in a double. */
static inline double parse_number(const char *text, size_t length) {
    bool negative = text[0] == '-';
    if (length - negative > 15) return strtod(text, NULL);
    int64_t digits = 0, scale = 1, step = 1;
    for (size_t at = negative; at < length; at++) {
        unsigned digit = text[at] - '0';
        if (digit <= 9) digits = digits * 10 + digit, scale *= step;
        else if (text[at] == '.') step = 10;
        else return strtod(text, NULL);
    }
    double value = step == 1 ? (double)digits : (double)digits / scale;
    return negative ? -value : value;
}
