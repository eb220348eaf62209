//! The values of numbers and of quoted symbols.

use shared::escape::{self, Unit};
use shared::{Diagnostic, Span, names};

use super::SymbolKey;

pub fn number(text: &str) -> Option<i32> {
    let hex = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    hex.map_or(text.parse(), |digits| i32::from_str_radix(digits, 16)).ok()
}

pub struct Quoted {
    /// With its quotes. Without the second, it takes the rest of its line.
    pub length: usize,
    pub is_closed: bool,
    pub key: Result<SymbolKey, Diagnostic>,
}

/// Reads the literal that `text`, which lies at `start`, opens with.
pub fn quoted(text: &str, start: usize) -> Quoted {
    let quote = char::from(text.as_bytes()[0]);
    let span = |from: usize, to: usize| Span::new(start + from, start + to);
    let (mut at, mut units, mut problem, mut pasted) = (1, Vec::new(), None, None);
    while let Some(c) = text[at..].chars().next().filter(|&c| c != '\n') {
        let here = at;
        at += c.len_utf8();
        if c == quote {
            let key = problem.map_or_else(|| key(quote, &units, span(0, at)), Err);
            return Quoted { length: at, is_closed: true, key };
        } else if c != '\\' {
            pasted = pasted.or_else(|| names::pasted_character(c, start + here));
            units.push(Unit::Char(c));
            continue;
        }
        match escape::read(&text[at..]).and_then(|escape| escape.ok_or("unknown escape")) {
            Ok((unit, length)) => {
                units.push(unit);
                at += length;
            }
            Err(message) => problem = Some(Diagnostic::error(message).at(span(here, at))),
        }
    }
    let unclosed = Diagnostic::error(format!("this {quote} is not closed on its line"));
    Quoted { length: at, is_closed: false, key: Err(pasted.unwrap_or(unclosed.at(span(0, 1)))) }
}

fn key(quote: char, units: &[Unit], span: Span) -> Result<SymbolKey, Diagnostic> {
    match (quote, units) {
        ('"', _) => Ok(SymbolKey::Alias(string(units))),
        (_, [Unit::Byte(0) | Unit::Char('\0')]) => {
            let error = Diagnostic::error("'\\0' cannot be a token");
            Err(error.label(span, "token 0 is the end of input, YYEOF").replace(span, "YYEOF"))
        }
        (_, &[unit]) => Ok(unit.into()),
        _ => Err(Diagnostic::error("a token in single quotes is exactly one character")
            .at(span)
            .help("give a longer token a name and an alias: `%token LE \"<=\"`")),
    }
}

/// UTF-8 if it can be, and otherwise Latin-1.
fn string(units: &[Unit]) -> String {
    let mut bytes = Vec::new();
    for unit in units {
        match *unit {
            Unit::Byte(byte) => bytes.push(byte),
            Unit::Char(c) => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect())
}
