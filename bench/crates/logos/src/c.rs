//! The rules of testdata/c11/c11.l, with the same token numbers.

#[derive(logos::Logos, Clone, Copy, Debug)]
#[logos(utf8 = false)]
#[logos(subpattern hex = "[0-9A-Fa-f]")]
#[logos(subpattern ucn = r"\\u(?&hex){4}|\\U(?&hex){8}")]
#[logos(subpattern long = "l|L|ll|LL")]
#[logos(subpattern exponent = "[eE][-+]?[0-9]+")]
#[logos(subpattern escape = r#"\\['"?\\abfnrtv0-7]|\\x(?&hex)|(?&ucn)"#)]
#[logos(skip r"[ \t\v\f\r\n]+")]
#[logos(skip(r"(?-u)//[^\n]*", allow_greedy = true))]
#[logos(skip r"(?-u)/\*([^*]|\*+[^*/])*\*+/")]
#[allow(non_camel_case_types)]
pub enum Token {
    #[regex("(?-u).", priority = 0)]
    Other = 0,
    /// Only for LALRPOP.
    AtomicQualifier,
    #[regex(r"([A-Za-z_]|(?&ucn))([A-Za-z_0-9]|(?&ucn))*")]
    IDENTIFIER = 258,
    TYPEDEF_NAME,
    #[regex(r"([1-9][0-9]*|0[0-7]*|0[xX](?&hex)+)([uU](?&long)?|(?&long)[uU]?)?")]
    #[regex(r"(([0-9]*\.[0-9]+|[0-9]+\.)(?&exponent)?|[0-9]+(?&exponent))[fFlL]?")]
    #[regex(r"0[xX]((?&hex)*\.(?&hex)+|(?&hex)+\.?)[pP][-+]?[0-9]+[fFlL]?")]
    #[regex(r"(?-u)[LuU]?'([^'\\\n]|(?&escape))+'")]
    CONSTANT,
    #[regex(r#"(?-u)(u8|[LuU])?"([^"\\\n]|(?&escape))*""#)]
    STRING_LITERAL,
    #[token("...")]
    ELLIPSIS,
    #[token("->")]
    ARROW,
    #[token("++")]
    INCREMENT,
    #[token("--")]
    DECREMENT,
    #[token("<<")]
    SHIFT_LEFT,
    #[token(">>")]
    SHIFT_RIGHT,
    #[token("<=")]
    LE,
    #[token(">=")]
    GE,
    #[token("==")]
    EQ,
    #[token("!=")]
    NE,
    #[token("&&")]
    AND,
    #[token("||")]
    OR,
    #[regex(r"[-+*/%&^|]=|<<=|>>=")]
    COMPOUND_ASSIGN,
    #[token("auto")]
    AUTO,
    #[token("break")]
    BREAK,
    #[token("case")]
    CASE,
    #[token("char")]
    CHAR,
    #[token("const")]
    CONST,
    #[token("continue")]
    CONTINUE,
    #[token("default")]
    DEFAULT,
    #[token("do")]
    DO,
    #[token("double")]
    DOUBLE,
    #[token("else")]
    ELSE,
    #[token("enum")]
    ENUM,
    #[token("extern")]
    EXTERN,
    #[token("float")]
    FLOAT,
    #[token("for")]
    FOR,
    #[token("goto")]
    GOTO,
    #[token("if")]
    IF,
    #[token("inline")]
    INLINE,
    #[token("int")]
    INT,
    #[token("long")]
    LONG,
    #[token("register")]
    REGISTER,
    #[token("restrict")]
    RESTRICT,
    #[token("return")]
    RETURN,
    #[token("short")]
    SHORT,
    #[token("signed")]
    SIGNED,
    #[token("sizeof")]
    SIZEOF,
    #[token("static")]
    STATIC,
    #[token("struct")]
    STRUCT,
    #[token("switch")]
    SWITCH,
    #[token("typedef")]
    TYPEDEF,
    #[token("union")]
    UNION,
    #[token("unsigned")]
    UNSIGNED,
    #[token("void")]
    VOID,
    #[token("volatile")]
    VOLATILE,
    #[token("while")]
    WHILE,
    #[token("_Alignas")]
    ALIGNAS,
    #[token("_Alignof")]
    ALIGNOF,
    #[token("_Atomic")]
    ATOMIC,
    #[token("_Bool")]
    BOOL,
    #[token("_Complex")]
    COMPLEX,
    #[token("_Generic")]
    GENERIC,
    #[token("_Noreturn")]
    NORETURN,
    #[token("_Static_assert")]
    STATIC_ASSERT,
    #[token("_Thread_local")]
    THREAD_LOCAL,
    #[token("(")]
    OpenParen = b'(' as isize,
    #[token(")")]
    CloseParen = b')' as isize,
    #[token("[")]
    #[token("<:")]
    OpenBracket = b'[' as isize,
    #[token("]")]
    #[token(":>")]
    CloseBracket = b']' as isize,
    #[token("{")]
    #[token("<%")]
    OpenBrace = b'{' as isize,
    #[token("}")]
    #[token("%>")]
    CloseBrace = b'}' as isize,
    #[token(".")]
    Dot = b'.' as isize,
    #[token(",")]
    Comma = b',' as isize,
    #[token(";")]
    Semicolon = b';' as isize,
    #[token(":")]
    Colon = b':' as isize,
    #[token("?")]
    Question = b'?' as isize,
    #[token("=")]
    Assign = b'=' as isize,
    #[token("<")]
    Less = b'<' as isize,
    #[token(">")]
    Greater = b'>' as isize,
    #[token("+")]
    Plus = b'+' as isize,
    #[token("-")]
    Minus = b'-' as isize,
    #[token("*")]
    Star = b'*' as isize,
    #[token("/")]
    Slash = b'/' as isize,
    #[token("%")]
    Percent = b'%' as isize,
    #[token("&")]
    Ampersand = b'&' as isize,
    #[token("|")]
    Bar = b'|' as isize,
    #[token("^")]
    Caret = b'^' as isize,
    #[token("~")]
    Tilde = b'~' as isize,
    #[token("!")]
    Not = b'!' as isize,
}
