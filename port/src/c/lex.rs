//! Splits C into tokens.

use shared::Span;

use super::token::{Reference, Token, TokenKind};
use crate::hir::Trivia;

/// Longer ones first.
const PUNCTUATORS: [&str; 48] = [
    "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##", "#", "[", "]", "(", ")", "{", "}", ".", "&",
    "*", "+", "-", "~", "!", "/", "%", "<", ">", "^", "|", "?", ":", ";", "=", ",",
];

/// The tokens of `text`, which stands at `origin`. The last is `End`.
pub fn lex(text: &[u8], origin: Span) -> Vec<Token> {
    let mut lexer = Lexer { text, origin, at: 0 };
    let mut tokens = Vec::new();
    loop {
        let before = lexer.at;
        let (trivia, new_line) = lexer.skip_space();
        let start = lexer.at;
        let kind = lexer.token();
        let done = kind == TokenKind::End;
        let starts_line = new_line || tokens.is_empty() || done;
        tokens.push(Token {
            kind,
            span: lexer.span(start),
            starts_line,
            follows_space: start > before,
            trivia,
        });
        if done {
            return tokens;
        }
    }
}

struct Lexer<'a> {
    text: &'a [u8],
    origin: Span,
    at: usize,
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Lexer<'a> {
    fn span(&self, start: usize) -> Span {
        Span { start: self.origin.start + start, end: self.origin.start + self.at }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &[u8]) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_splice(&mut self) -> bool {
        self.eat(b"\\\n")
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> String {
        let taken: Vec<u8> = self.rest().iter().copied().take_while(|byte| test(*byte)).collect();
        self.at += taken.len();
        String::from_utf8_lossy(&taken).into_owned()
    }

    /// Skips space and comments, and tells whether a line ended.
    fn skip_space(&mut self) -> (Vec<(Trivia, Span)>, bool) {
        let (mut trivia, mut new_line, mut newlines) = (Vec::new(), false, 0);
        let at_start = self.at == 0;
        loop {
            let start = self.at;
            if self.eat(b"\n") {
                new_line = true;
                newlines += 1;
                if newlines == 2 {
                    trivia.push((Trivia::BlankLine, self.span(start)));
                }
            } else if self.skip_comment() {
                let text = String::from_utf8_lossy(&self.text[start..self.at]).into_owned();
                trivia.push((
                    Trivia::Comment { text, trailing: !new_line && !at_start },
                    self.span(start),
                ));
                newlines = 0;
            } else if !self.eat_splice() {
                match self.rest().first() {
                    Some(b' ' | b'\t' | b'\r' | 0x0b | 0x0c) => self.at += 1,
                    _ => return (trivia, new_line),
                }
            }
        }
    }

    fn skip_comment(&mut self) -> bool {
        if self.eat(b"//") {
            while self.rest().first().is_some_and(|byte| *byte != b'\n') {
                self.at += usize::from(!self.eat_splice());
            }
            return true;
        }
        let Some(body) = self.rest().strip_prefix(b"/*") else { return false };
        let Some(length) = body.windows(2).position(|pair| pair == b"*/") else { return false };
        self.at += length + 4;
        true
    }

    fn token(&mut self) -> TokenKind {
        match self.rest() {
            [] => TokenKind::End,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [first, ..] if is_word(*first) => TokenKind::Name(self.take_while(is_word)),
            [b'"', ..] => self
                .quoted(b'"')
                .map_or(TokenKind::Invalid("this string does not end"), TokenKind::Str),
            [b'\'', ..] => self
                .quoted(b'\'')
                .map_or(TokenKind::Invalid("this quote is not closed"), TokenKind::Char),
            [b'$', ..] => {
                self.reference().map_or(TokenKind::Invalid("a stray `$`"), TokenKind::Value)
            }
            [b'@', ..] => {
                self.reference().map_or(TokenKind::Invalid("a stray `@`"), TokenKind::Location)
            }
            _ => match PUNCTUATORS.into_iter().find(|punct| self.eat(punct.as_bytes())) {
                Some(punct) => TokenKind::Punct(punct),
                None => {
                    self.at += 1;
                    self.take_while(|byte| !byte.is_ascii());
                    TokenKind::Invalid("this character is not C")
                }
            },
        }
    }

    fn number(&mut self) -> TokenKind {
        let mut text = self.take_while(|byte| is_word(byte) || byte == b'.');
        if text.ends_with(['e', 'E'])
            && !text.contains(['x', 'X'])
            && matches!(self.rest(), [b'+' | b'-', ..])
        {
            text.push(char::from(self.rest()[0]));
            self.at += 1;
            text += &self.take_while(is_word);
        }
        TokenKind::Number(text)
    }

    fn reference(&mut self) -> Option<Reference> {
        self.at += 1;
        let mut tag = None;
        if self.eat(b"<") {
            tag = Some(self.take_while(|byte| !matches!(byte, b'>' | b'\n')).trim().to_string());
            self.eat(b">").then_some(())?;
        }
        let name = if self.eat(b"$") {
            "$".to_string()
        } else if self.eat(b"[") {
            let name = self.take_while(|byte| !matches!(byte, b']' | b'\n'));
            self.eat(b"]").then_some(name)?
        } else if self.eat(b"-") {
            format!("-{}", self.take_while(|byte| byte.is_ascii_digit()))
        } else if self.rest().first()?.is_ascii_digit() {
            self.take_while(|byte| byte.is_ascii_digit())
        } else {
            self.take_while(is_word)
        };
        (!name.is_empty()).then_some(Reference { tag, name })
    }

    fn quoted(&mut self, quote: u8) -> Option<Vec<u8>> {
        self.at += 1;
        let mut bytes = Vec::new();
        loop {
            if self.eat_splice() {
                continue;
            }
            let byte = *self.rest().first().filter(|byte| **byte != b'\n')?;
            self.at += 1;
            match byte {
                _ if byte == quote => return Some(bytes),
                b'\\' => self.escape(&mut bytes)?,
                _ => bytes.push(byte),
            }
        }
    }

    fn digits(&mut self, radix: u32, most: usize) -> u32 {
        let digits =
            self.rest().iter().take(most).map_while(|byte| char::from(*byte).to_digit(radix));
        digits.fold(0u32, |value, digit| {
            self.at += 1;
            value.wrapping_mul(radix).wrapping_add(digit)
        })
    }

    fn escape(&mut self, bytes: &mut Vec<u8>) -> Option<()> {
        let letter = *self.rest().first()?;
        if (b'0'..=b'7').contains(&letter) {
            bytes.push(self.digits(8, 3) as u8);
            return Some(());
        }
        self.at += 1;
        match letter {
            b'x' => bytes.push(self.digits(16, usize::MAX) as u8),
            b'u' | b'U' => {
                let code = char::from_u32(self.digits(16, if letter == b'u' { 4 } else { 8 }))?;
                bytes.extend(code.encode_utf8(&mut [0; 4]).bytes());
            }
            _ => {
                let known = b"abefnrtv".iter().position(|known| *known == letter);
                bytes.push(known.map_or(letter, |index| b"\x07\x08\x1b\x0c\n\r\t\x0b"[index]));
            }
        }
        Some(())
    }
}
