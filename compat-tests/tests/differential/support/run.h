/* What the C form of a random grammar calls. parse.rs is the same in Rust. */
#include <stdio.h>

#define YYMAXDEPTH 4000

static int tokens[4096], length, position, actions;

static int yylex(void);

static void yyerror(const char *message) { printf("deep "); }

static int act(int number, const int *arguments) {
    int value = number;
    printf("r%d(", number);
    for (; *arguments >= 0; arguments++) {
        printf("%d,", *arguments);
        value = (value * 31 + *arguments) % 1009;
    }
    printf(") ");
    actions++;
    return value;
}

static int is_spent(void) { return actions > 150; }

static int steers(int value) { return (value + actions) % 3 != 0 && printf("! "); }

#define PARSER(set_value)                                                           \
    static int yylex(void) {                                                        \
        int token = position < length ? tokens[position] : 0, value = ++position;   \
        set_value;                                                                  \
        yylloc.first_line = 10 * position;                                          \
        yylloc.last_line = 10 * position + 5;                                       \
        printf("t%d ", token);                                                      \
        return token;                                                               \
    }                                                                               \
    static int number(int kind) {                                                   \
        int token = 0;                                                              \
        while (kind > YYSYMBOL_YYUNDEF && YYTRANSLATE(token) != kind) token++;      \
        return kind == YYSYMBOL_YYUNDEF ? YYUNDEF : token;                          \
    }                                                                               \
    static int yyreport_syntax_error(const yypcontext_t *context) {                 \
        yysymbol_kind_t expected[64];                                               \
        int count = yypcontext_expected_tokens(context, expected, 64);              \
        int token = yypcontext_token(context);                                      \
        printf("e%d[", token == YYSYMBOL_YYEMPTY ? -1 : number(token));             \
        for (int at = 0; at < count; at++) printf("%d,", number(expected[at]));     \
        printf(count < 0 ? "deep] " : "] ");                                        \
        return 0;                                                                   \
    }                                                                               \
    int main(void) {                                                                \
        while (scanf("%d", &tokens[length]) == 1) {                                 \
            if (tokens[length++] != 0) continue;                                    \
            yylloc.first_line = yylloc.last_line = 1;                               \
            printf("=%d\n", yyparse());                                             \
            length = position = actions = yynerrs = 0;                              \
        }                                                                           \
        return 0;                                                                   \
    }
