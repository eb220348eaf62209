//! Cuts Rust, C or C++ into tokens: enough to tell code from strings and comments.

use crate::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    /// C or C++.
    C,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or keyword, with its `r#` if it is raw.
    Word,
    Number,
    Str,
    Char,
    /// A lifetime or a label.
    Lifetime,
    Comment,
    Newline,
    /// Any other single character that is not ASCII white space.
    Punct(char),
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    /// Where a string that spans lines, or a comment that never ends, opens.
    pub fn runaway(self, sources: &Sources) -> Option<Span> {
        let text = &sources[self.span];
        let suspect = match self.kind {
            Kind::Str => text.contains('\n'),
            Kind::Comment => text.starts_with("/*") && !text.ends_with("*/"),
            _ => false,
        };
        suspect.then(|| Span::new(self.span.start, self.span.start + 1))
    }
}

/// An iterator over the tokens of a span. It never fails: what is left open ends with the span.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    language: Language,
}

impl<'a> Lexer<'a> {
    pub fn new(sources: &'a Sources, span: Span, language: Language) -> Lexer<'a> {
        Lexer { text: &sources.text()[..span.end], at: span.start, language }
    }

    fn measure(&self, rest: &str, first: char) -> (Kind, usize) {
        let rust = self.language == Language::Rust;
        match first {
            '\n' => (Kind::Newline, 1),
            '/' if rest.starts_with("//") => (Kind::Comment, line_comment(rest, rust)),
            '/' if rest.starts_with("/*") => (Kind::Comment, block_comment(rest, rust)),
            '"' => (Kind::Str, quoted(rest, rust)),
            '\'' if rust => rust_quote(rest),
            '\'' => (Kind::Char, quoted(rest, false)),
            '0'..='9' => (Kind::Number, number(rest, rust)),
            _ if is_word(first) => {
                let (word, after) = rest.split_at(word_length(rest));
                let literal =
                    if rust { rust_prefixed(word, after) } else { c_prefixed(word, after) };
                let (kind, more) = literal.unwrap_or((Kind::Word, 0));
                (kind, word.len() + more)
            }
            _ => (Kind::Punct(first), first.len_utf8()),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let rest = self.text[self.at..].trim_start_matches([' ', '\t', '\r', '\x0B', '\x0C']);
        let start = self.text.len() - rest.len();
        let (kind, length) = self.measure(rest, rest.chars().next()?);
        self.at = start + length;
        Some(Token { kind, span: Span::new(start, self.at) })
    }
}

fn is_word(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

fn word_length(text: &str) -> usize {
    text.find(|c| !is_word(c)).unwrap_or(text.len())
}

fn line_comment(text: &str, rust: bool) -> usize {
    let mut newlines = text.match_indices('\n').map(|(at, _)| at);
    newlines.find(|&at| rust || !text[..at].ends_with('\\')).unwrap_or(text.len())
}

fn block_comment(text: &str, nests: bool) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes()[at..] {
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            [b'/', b'*', ..] if nests => (at, depth) = (at + 2, depth + 1),
            [] => break,
            _ => at += 1,
        }
    }
    at
}

/// The length of the literal that the first byte opens. Unless `multiline`, a line end stops it.
fn quoted(text: &str, multiline: bool) -> usize {
    let bytes = text.as_bytes();
    let mut at = 1;
    while at < bytes.len() {
        match bytes[at] {
            b'\\' => at += 2,
            b'\n' if !multiline => return at,
            byte if byte == bytes[0] => return at + 1,
            _ => at += 1,
        }
    }
    bytes.len()
}

fn rust_quote(text: &str) -> (Kind, usize) {
    let mut chars = text[1..].chars();
    match (chars.next(), chars.next()) {
        (Some('\\'), _) => (Kind::Char, quoted(text, false)),
        (Some(c), Some('\'')) if c != '\n' => (Kind::Char, c.len_utf8() + 2),
        (Some(c), _) if is_word(c) => {
            let end = 1 + word_length(&text[1..]);
            // 'ab' is a mistake, and rustc has the better message for it.
            if text[end..].starts_with('\'') {
                (Kind::Char, end + 1)
            } else {
                (Kind::Lifetime, end)
            }
        }
        _ => (Kind::Punct('\''), 1),
    }
}

fn number(text: &str, rust: bool) -> usize {
    let mut end = word_length(text);
    // C++14 separates digits with apostrophes.
    while !rust && matches!(text.as_bytes()[end..], [b'\'', digit, ..] if digit.is_ascii_hexdigit())
    {
        end += 1 + word_length(&text[end + 1..]);
    }
    end
}

/// The rest of a Rust literal or raw identifier that `word` is the prefix of.
fn rust_prefixed(word: &str, after: &str) -> Option<(Kind, usize)> {
    match word {
        "b" if after.starts_with('\'') => Some(rust_quote(after)),
        "b" | "c" if after.starts_with('"') => Some((Kind::Str, quoted(after, true))),
        "r" | "br" | "cr" => {
            let body = after.trim_start_matches('#');
            let hashes = after.len() - body.len();
            if body.starts_with('"') {
                Some((Kind::Str, through(after, hashes + 1, &format!("\"{}", &after[..hashes]))))
            } else {
                (word == "r" && hashes == 1).then(|| (Kind::Word, 1 + word_length(body)))
            }
        }
        _ => None,
    }
}

/// The rest of a C++ raw string that `word` is the prefix of.
fn c_prefixed(word: &str, after: &str) -> Option<(Kind, usize)> {
    const MAX_DELIMITER: usize = 16;
    if !matches!(word, "R" | "LR" | "uR" | "UR" | "u8R") || !after.starts_with('"') {
        return None;
    }
    let open = after.bytes().take(MAX_DELIMITER + 2).position(|byte| byte == b'(')?;
    Some((Kind::Str, through(after, open, &format!("){}\"", &after[1..open]))))
}

fn through(text: &str, from: usize, closer: &str) -> usize {
    text[from..].find(closer).map_or(text.len(), |at| from + at + closer.len())
}
