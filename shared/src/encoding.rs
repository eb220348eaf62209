//! Turns a file, as some editor saved it, into clean text.

pub struct Decoded {
    pub text: String,
    /// Whether some bytes were read as Windows-1252.
    pub legacy: bool,
}

/// Windows-1252 from 0x80 to 0x9F; the rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn decode(bytes: &[u8]) -> Result<Decoded, &'static str> {
    let (text, legacy) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is UTF-32; save it as UTF-8");
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => (utf16(bytes, u16::from_le_bytes)?, false),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, _, ..] => (utf16(bytes, u16::from_be_bytes)?, false),
        _ => utf8_or_legacy(bytes),
    };
    // DOS editors end a file with control-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.contains('\0') {
        return Err("it holds a NUL byte (in a pattern or literal, write \\0)");
    }
    let mut text = if text.contains('\n') {
        let lines: Vec<&str> = text.split('\n').map(|line| line.trim_end_matches('\r')).collect();
        lines.join("\n")
    } else {
        text.replace('\r', "\n")
    };
    if !text.ends_with('\n') {
        text.push('\n');
    }
    Ok(Decoded { text, legacy })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    const BROKEN: &str = "it starts as UTF-16, but is not valid UTF-16";
    let (pairs, []) = bytes.as_chunks::<2>() else { return Err(BROKEN) };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().or(Err(BROKEN))
}

fn utf8_or_legacy(bytes: &[u8]) -> (String, bool) {
    let mut text = String::with_capacity(bytes.len());
    let mut legacy = false;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            legacy = true;
            text.push(
                WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte)),
            );
        }
    }
    (text, legacy)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let clean = "%% “é”\nx\n";
        let little: Vec<u8> = clean.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = clean.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let saved: [&[u8]; 9] = [
            "\u{FEFF}%% “é”\nx\n".as_bytes(),
            "%% “é”\r\nx\r\n\u{1A}".as_bytes(),
            "%% “é”\rx\r".as_bytes(),
            "%% “é”\nx".as_bytes(),
            b"%% \x93\xE9\x94\nx\n",
            &little,
            &big,
            &[&[0xFF, 0xFE], &little[..]].concat(),
            &[&[0xFE, 0xFF], &big[..]].concat(),
        ];
        for bytes in saved {
            assert_eq!(decode(bytes).unwrap().text, clean, "{bytes:?}");
        }
    }

    #[test]
    fn binary_files_are_refused() {
        assert!(decode(b"\x7FELF\x02\x01\x01\0\0").is_err());
        assert!(decode(b"\xFF\xFEa\0b").is_err());
    }
}
