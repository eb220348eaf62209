/* The epilogue of a random scanner for flex. scan.rs is the same in Rust. */

static void show(int rule, int line) {
    printf("<%d@%d ", rule, line);
    fwrite(yytext, 1, yyleng, stdout);
    printf(">");
}

int main(int count, char **files) {
    for (int at = 1; at < count; at++) {
        int token;
        yyin = fopen(files[at], "rb");
        yylineno = 1;
#ifdef YYBISON
        token = yyparse();
#else
        while ((token = yylex()) == 7) printf("(7)");
#endif
        printf("(%d)\n", token);
        yylex_destroy();
    }
    return 0;
}
