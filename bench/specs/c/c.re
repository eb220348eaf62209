/* The rules of testdata/c11/c11.l. */
YY_DECL {
    SCAN
    /*!re2c
    hex      = [0-9A-Fa-f];
    ucn      = "\\u" hex{4} | "\\U" hex{8};
    long     = "l" | "L" | "ll" | "LL";
    integer  = ([1-9][0-9]* | "0" [0-7]* | "0" [xX] hex+) ([uU] long? | long [uU]?)?;
    exponent = [eE] [-+]? [0-9]+;
    decimal  = ([0-9]* "." [0-9]+ | [0-9]+ ".") exponent? | [0-9]+ exponent;
    binary   = "0" [xX] (hex* "." hex+ | hex+ "."?) [pP] [-+]? [0-9]+;
    escape   = "\\" ['"?\\abfnrtv0-7] | "\\x" hex | ucn;

    "auto"             { TOKEN(AUTO) }
    "break"            { TOKEN(BREAK) }
    "case"             { TOKEN(CASE) }
    "char"             { TOKEN(CHAR) }
    "const"            { TOKEN(CONST) }
    "continue"         { TOKEN(CONTINUE) }
    "default"          { TOKEN(DEFAULT) }
    "do"               { TOKEN(DO) }
    "double"           { TOKEN(DOUBLE) }
    "else"             { TOKEN(ELSE) }
    "enum"             { TOKEN(ENUM) }
    "extern"           { TOKEN(EXTERN) }
    "float"            { TOKEN(FLOAT) }
    "for"              { TOKEN(FOR) }
    "goto"             { TOKEN(GOTO) }
    "if"               { TOKEN(IF) }
    "inline"           { TOKEN(INLINE) }
    "int"              { TOKEN(INT) }
    "long"             { TOKEN(LONG) }
    "register"         { TOKEN(REGISTER) }
    "restrict"         { TOKEN(RESTRICT) }
    "return"           { TOKEN(RETURN) }
    "short"            { TOKEN(SHORT) }
    "signed"           { TOKEN(SIGNED) }
    "sizeof"           { TOKEN(SIZEOF) }
    "static"           { TOKEN(STATIC) }
    "struct"           { TOKEN(STRUCT) }
    "switch"           { TOKEN(SWITCH) }
    "typedef"          { TOKEN(TYPEDEF) }
    "union"            { TOKEN(UNION) }
    "unsigned"         { TOKEN(UNSIGNED) }
    "void"             { TOKEN(VOID) }
    "volatile"         { TOKEN(VOLATILE) }
    "while"            { TOKEN(WHILE) }
    "_Alignas"         { TOKEN(ALIGNAS) }
    "_Alignof"         { TOKEN(ALIGNOF) }
    "_Atomic"          { TOKEN(ATOMIC) }
    "_Bool"            { TOKEN(BOOL) }
    "_Complex"         { TOKEN(COMPLEX) }
    "_Generic"         { TOKEN(GENERIC) }
    "_Noreturn"        { TOKEN(NORETURN) }
    "_Static_assert"   { TOKEN(STATIC_ASSERT) }
    "_Thread_local"    { TOKEN(THREAD_LOCAL) }

    ([A-Za-z_] | ucn) ([A-Za-z_0-9] | ucn)*              { TOKEN(ON_NAME) }
    integer | (decimal | binary) [fFlL]?                 { TOKEN(CONSTANT) }
    [LuU]? ['] ([^'\\\n\x00] | escape)+ [']              { TOKEN(CONSTANT) }
    ("u8" | [LuU])? ["] ([^"\\\n\x00] | escape)* ["]     { TOKEN(STRING_LITERAL) }
    [-+*/%&^|] "=" | "<<=" | ">>="                       { TOKEN(COMPOUND_ASSIGN) }

    "..."              { TOKEN(ELLIPSIS) }
    "->"               { TOKEN(ARROW) }
    "++"               { TOKEN(INCREMENT) }
    "--"               { TOKEN(DECREMENT) }
    "<<"               { TOKEN(SHIFT_LEFT) }
    ">>"               { TOKEN(SHIFT_RIGHT) }
    "<="               { TOKEN(LE) }
    ">="               { TOKEN(GE) }
    "=="               { TOKEN(EQ) }
    "!="               { TOKEN(NE) }
    "&&"               { TOKEN(AND) }
    "||"               { TOKEN(OR) }
    "<:"               { TOKEN('[') }
    ":>"               { TOKEN(']') }
    "<%"               { TOKEN('{') }
    "%>"               { TOKEN('}') }

    [ \t\v\f\r\n]+                                       { goto skip; }
    "//" [^\n\x00]*                                      { goto skip; }
    "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/"           { goto skip; }
    *                                                    { TOKEN(*start) }
    */
}
