struct attribute {
    char place[8];
    char *code;
    int is_constant;
};
#define YYSTYPE struct attribute
