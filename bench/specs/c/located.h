/* What YY_USER_ACTION does for a parser that reads lines and columns, or only byte offsets. */
#ifdef OFFSETS
typedef struct YYLTYPE { size_t start, end; } YYLTYPE;
#define YYLTYPE_IS_DECLARED
#define YYLLOC_DEFAULT(whole, parts, n) \
    ((whole).start = (n) ? YYRHSLOC(parts, 1).start : YYRHSLOC(parts, 0).end, (whole).end = YYRHSLOC(parts, n).end)
#define YY_USER_ACTION place->start = place->end; place->end += yyleng;
#else
#define YY_USER_ACTION \
    place->first_line = place->last_line; \
    place->first_column = place->last_column; \
    for (int at = 0; at < yyleng; at++) { \
        if (yytext[at] == '\n') place->last_line++, place->last_column = 1; \
        else place->last_column++; \
    }
#endif

struct YYLTYPE;
#define YY_DECL int yylex(union YYSTYPE *value, struct YYLTYPE *place)
