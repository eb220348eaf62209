//! The rules of specs/json.l, with the same token numbers.

#[derive(logos::Logos, Clone, Copy, Debug)]
#[logos(utf8 = false, skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("null")]
    Null = 258,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number,
    #[regex(r#"(?-u)"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)]
    String,
    #[token(",")]
    Comma = b',' as isize,
    #[token(":")]
    Colon = b':' as isize,
    #[token("[")]
    OpenBracket = b'[' as isize,
    #[token("]")]
    CloseBracket = b']' as isize,
    #[token("{")]
    OpenBrace = b'{' as isize,
    #[token("}")]
    CloseBrace = b'}' as isize,
}
