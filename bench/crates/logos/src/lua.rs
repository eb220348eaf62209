use logos::{FilterResult, Lexer, Logos};

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n\f\v]+")]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#")] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("<=")] AtMost,
    #[token(">=")] AtLeast,
    #[token("~=")] Unequal,
    #[token("==")] Equal,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("//")] Floor,
    #[token("..")] Dots,
    #[token("...")] Varargs,
    #[token("::")] Colons,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    #[regex(r"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][-+]?[0-9]+)?")]
    Numeral(&'a str),
    #[regex(r#""([^"\\\r\n]|\\([^z]|z[ \t\r\n]*))*""#)]
    #[regex(r"'([^'\\\r\n]|\\([^z]|z[ \t\r\n]*))*'")]
    #[regex(r"\[=*\[", long)]
    #[regex(r"--(\[=*\[)?", comment)]
    String(&'a str),
}

fn long<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a str> {
    let closer = lexer.slice().trim_start_matches('-').replace('[', "]");
    lexer.bump(lexer.remainder().find(&closer)? + closer.len());
    Some(lexer.slice())
}

fn comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> FilterResult<&'a str, ()> {
    if lexer.slice().len() > 2 {
        return long(lexer).map_or(FilterResult::Error(()), |_| FilterResult::Skip);
    }
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
    FilterResult::Skip
}
