/* JSON's tokens. Patterns match characters, so only well-formed UTF-8 gets into a string. */
%grammar "json.y"
%option unicode

INTEGER    0|[1-9][0-9]*
FRACTION   "."[0-9]+
EXPONENT   [eE][-+]?[0-9]+
CHARACTER  [^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4}

%%

null                                return NULL;
true                                return TRUE;
false                               return FALSE;
-?{INTEGER}{FRACTION}?{EXPONENT}?   { yylval.text = yytext.to_string(); return NUMBER; }
\"{CHARACTER}*\"                    { yylval.text = unquoted(&yytext.to_string()); return STRING; }
[][{}:,]                            return yytext[0];
[ \t\r\n]+                          ;
.                                   return YYUNDEF;

%%

/// The value of a string that matched the pattern above. Half a surrogate pair becomes U+FFFD.
fn unquoted(literal: &str) -> String {
    let mut rest = &literal[1..literal.len() - 1];
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0a, 1),
            b'f' => (0x0c, 1),
            b'r' => (0x0d, 1),
            b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap(), 5),
            other => (u16::from(other), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    String::from_utf16_lossy(&units) + rest
}
