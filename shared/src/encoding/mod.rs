//! Turns a file, as some editor saved it, into clean text.

mod legacy;
mod saved;

pub use saved::Saved;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    /// Windows-1252, wherever the bytes are not UTF-8.
    Western {
        /// Whether the result does not look like Western text.
        is_doubtful: bool,
    },
    /// Another code page. Only the commands know them, to spare build scripts their tables.
    #[cfg(feature = "cli")]
    Guessed(&'static encoding_rs::Encoding),
}

impl Encoding {
    /// Whether this is a code page, and not Unicode.
    pub fn is_legacy(self) -> bool {
        !matches!(self, Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be)
    }

    /// The inverse of decoding, unless `text` has a character that the code page lacks. A file that
    /// was partly UTF-8 comes out wholly in the code page.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Utf16Le => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Encoding::Western { .. } => {
                let byte = |c: char| {
                    let mut likely = u8::try_from(c).into_iter().chain(0x80..0xA0);
                    likely.find(|&byte| legacy::western(byte) == c)
                };
                text.chars().map(byte).collect()
            }
            #[cfg(feature = "cli")]
            Encoding::Guessed(page) => {
                let (bytes, _, is_lossy) = page.encode(text);
                (!is_lossy).then(|| bytes.into_owned())
            }
        }
    }
}

pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    pub saved: Saved,
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, &'static str> {
    let (text, encoding) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is UTF-32; save it as UTF-8");
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => {
            (utf16(bytes, u16::from_le_bytes)?, Encoding::Utf16Le)
        }
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, _, ..] => {
            (utf16(bytes, u16::from_be_bytes)?, Encoding::Utf16Be)
        }
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), Encoding::Utf8),
            Err(_) => legacy::decode(bytes),
        },
    };
    if text.contains('\0') {
        return Err("it holds a NUL byte (in a pattern or literal, write \\0)");
    }
    // Bytes that are partly UTF-8 and partly a code page have no way back.
    let is_mixed = encoding.is_legacy() && encoding.encode(&text).as_deref() != Some(bytes);
    let (text, saved) = Saved::clean(&text, is_mixed);
    Ok(Decoded { text, encoding, saved })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    const BROKEN: &str = "it starts as UTF-16, but is not valid UTF-16";
    let (pairs, []) = bytes.as_chunks::<2>() else { return Err(BROKEN) };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().or(Err(BROKEN))
}

#[cfg(test)]
mod tests {
    use super::{Decoded, decode};

    #[test]
    fn every_way_of_saving_gives_the_same_text_and_can_be_restored() {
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
            let Decoded { text, encoding, saved } = decode(bytes).unwrap();
            assert_eq!(text, clean, "{bytes:?}");
            assert_eq!(saved.bytes(clean, encoding).unwrap(), bytes);
        }
    }

    #[test]
    fn encoding_undoes_decoding() {
        for bytes in [&b"\x93\xE9\x94\n"[..], b"a\0\xE9\0\n\0", b"\0a\0\n", "é\n".as_bytes()] {
            let decoded = decode(bytes).unwrap();
            assert_eq!(decoded.encoding.encode(&decoded.text).unwrap(), bytes);
        }
        assert_eq!(decode(b"\xE9").unwrap().encoding.encode("я"), None);
    }

    #[test]
    fn western_text_is_never_taken_for_another_code_page() {
        let western = super::Encoding::Western { is_doubtful: false };
        for word in ["¡Error!", "£", "5 µs", "ç", "©2004 François", "ação", "\\\"café\\\"", "ÿ ñ"]
        {
            let text = format!("a print!(\"{word}\");\n");
            let decoded = decode(&western.encode(&text).unwrap()).unwrap();
            assert_eq!((decoded.text, decoded.encoding), (text, western));
        }
        let vowels = "[a-záéíóúñÁÉÍÓÚÑ]\n";
        assert_eq!(decode(&western.encode(vowels).unwrap()).unwrap().text, vowels);
    }

    #[cfg(feature = "cli")]
    #[test]
    fn other_code_pages_are_recognised_in_one_string() {
        use encoding_rs::*;
        for (page, words) in [
            (WINDOWS_1251, &["ошибка", "Деление на ноль"][..]),
            (KOI8_R, &["ошибка"]),
            (IBM866, &["ошибка"]),
            (GBK, &["错误", "除数为零"]),
            (BIG5, &["成功", "語法錯誤"]),
            (SHIFT_JIS, &["表", "能", "表示", "構文エラー", "ゼロ除算の可能"]),
            (EUC_JP, &["構文エラー"]),
            (EUC_KR, &["구문 오류", "0으로 나눔"]),
            (WINDOWS_1250, &["błąd", "chyba na řádku"]),
            (WINDOWS_1253, &["λάθος"]),
            (WINDOWS_1254, &["sözdizimi hatası"]),
        ] {
            for word in words {
                let text = format!("%%\na print!(\"{word}\");\n");
                let bytes = page.encode(&text).0;
                let decoded = decode(&bytes).unwrap();
                assert_eq!(decoded.text, text);
                assert_eq!(decoded.encoding.encode(&text).unwrap(), *bytes);
                let pasted = [&bytes, "// 错误 é\n".as_bytes()].concat();
                assert_eq!(decode(&pasted).unwrap().text, text + "// 错误 é\n");
            }
        }
    }

    #[test]
    fn binary_files_are_refused() {
        assert!(decode(b"\x7FELF\x02\x01\x01\0\0").is_err());
        assert!(decode(b"\xFF\xFEa\0b").is_err());
    }
}
