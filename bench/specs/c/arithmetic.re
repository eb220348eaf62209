YY_DECL {
    SCAN
    /*!re2c
    [0-9]+ ("." [0-9]+)?   { ON_NUMBER TOKEN(NUMBER) }
    [ \t]+                 { goto skip; }
    *                      { TOKEN(*start) }
    */
}
