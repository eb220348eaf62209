YY_DECL {
    SCAN
    /*!re2c
    integer   = "0" | [1-9][0-9]*;
    fraction  = "." [0-9]+;
    exponent  = [eE] [-+]? [0-9]+;
    character = [^"\\\x00-\x1f] | "\\" ["\\/bfnrt] | "\\u" [0-9A-Fa-f]{4};

    "null"                             { TOKEN(NIL) }
    "true"                             { TOKEN(TRUE) }
    "false"                            { TOKEN(FALSE) }
    "-"? integer fraction? exponent?   { ON_NUMBER TOKEN(NUMBER) }
    ["] character* ["]                 { ON_STRING TOKEN(STRING) }
    [ \t\r\n]+                         { goto skip; }
    *                                  { TOKEN(*start) }
    */
}
