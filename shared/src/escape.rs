//! Backslash escapes: reading C's, and writing text safely into Rust.

/// What an escape, or a plain character, stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// Written as a number, in octal or hexadecimal.
    Byte(u8),
    Char(char),
}

/// Reads the escape whose backslash precedes `text`, and gives its length in `text`.
///
/// `Ok(None)` is a character that has no meaning as an escape.
pub fn read(text: &str) -> Result<Option<(Unit, usize)>, &'static str> {
    let digits = |from: usize, most: usize, radix: u32| {
        let count = text[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        (u32::from_str_radix(&text[from..from + count], radix).ok(), from + count)
    };
    let scalar = |value: Option<u32>, length: usize| match value.and_then(char::from_u32) {
        Some(c) => Ok(Some((Unit::Char(c), length))),
        None => Err("this escape is not a Unicode character"),
    };
    let simple = match text.as_bytes() {
        [b'0'..=b'7', ..] => {
            let (value, length) = digits(0, 3, 8);
            let byte = value.and_then(|value| u8::try_from(value).ok());
            return Ok(Some((Unit::Byte(byte.ok_or("an octal escape is at most \\377")?), length)));
        }
        [b'x', ..] => {
            let (value, length) = digits(1, 2, 16);
            return Ok(value.map(|value| (Unit::Byte(value as u8), length)));
        }
        [b'u', b'{', ..] => {
            let (value, length) = digits(2, 6, 16);
            return scalar(value.filter(|_| text[length..].starts_with('}')), length + 1);
        }
        [letter @ (b'u' | b'U'), ..] => {
            let count = if *letter == b'u' { 4 } else { 8 };
            let (value, length) = digits(1, count, 16);
            return if length == count + 1 { scalar(value, length) } else { Ok(None) };
        }
        [b'a', ..] => '\x07',
        [b'b', ..] => '\x08',
        [b'f', ..] => '\x0C',
        [b'n', ..] => '\n',
        [b'r', ..] => '\r',
        [b't', ..] => '\t',
        [b'v', ..] => '\x0B',
        [byte @ (b'\\' | b'\'' | b'"' | b'?'), ..] => char::from(*byte),
        _ => return Ok(None),
    };
    Ok(Some((Unit::Char(simple), 1)))
}

/// A byte as a grammar would write it: `'a'`, `'\n'`, `'\351'`.
pub fn yacc_character(byte: u8) -> String {
    match byte {
        b'\'' | b'\\' => format!("'\\{}'", char::from(byte)),
        7..=13 => format!("'\\{}'", char::from(b"abtnvfr"[usize::from(byte - 7)])),
        b' '..=b'~' => format!("'{}'", char::from(byte)),
        _ => format!("'\\{byte:03o}'"),
    }
}

/// A byte as a Rust literal.
pub fn rust_byte(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".to_owned(),
        b'\t' | b'\n' | b'\r' | b' '..=b'~' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("0x{byte:02X}"),
    }
}

/// `text` made fit for a `//` comment: one short line that cannot change direction or end early.
pub fn comment(text: &str) -> String {
    const MAX_LENGTH: usize = 160;
    let mut line = String::new();
    for c in text.chars().take(MAX_LENGTH) {
        match c {
            '\t' => line.push(' '),
            '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => line.extend(c.escape_unicode()),
            _ if c.is_control() => line.extend(c.escape_default()),
            _ => line.push(c),
        }
    }
    if text.chars().nth(MAX_LENGTH).is_some() {
        line.push_str("...");
    }
    line
}
