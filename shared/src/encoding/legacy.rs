//! Which code page a file is in, when it is not UTF-8.
//!
//! A spec has few such bytes, and on a few bytes a statistical detector is often wrong. So what is
//! plainly Western stays Windows-1252, and any other reading comes with a warning.

use super::Encoding;

/// Windows-1252 from 0x80 to 0x9F; the rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Spanish, Portuguese, French, Italian, and German with its northern neighbours.
const ALPHABETS: [&str; 5] =
    ["áéíóúüñ¿¡", "áàâãçéêíóôõú", "àâçéèêëîïôùûüÿœ", "àèéìòù", "äöüßåæøé„"];
const SIGNS: &str = "‘’“”«»–—…•·°ºª£€©®µ×½¬§±²\u{A0}";

pub fn western(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

pub fn decode(bytes: &[u8]) -> (String, Encoding) {
    let runs = || bytes.split(u8::is_ascii).filter(|run| str::from_utf8(run).is_err());
    let is_in = |alphabet: &str| {
        let has = |c: char| c.to_lowercase().all(|lower| alphabet.contains(lower));
        runs().flatten().all(|&byte| SIGNS.contains(western(byte)) || has(western(byte)))
    };
    let is_cut = lines(bytes).any(has_backslash_in_a_character);
    let is_western = !is_cut && ALPHABETS.into_iter().any(is_in);
    #[cfg(feature = "cli")]
    if !is_western && let Some(page) = detect(bytes, is_cut) {
        return (in_page(bytes, page), Encoding::Guessed(page));
    }
    // Western text has few accented letters in a row; Cyrillic or Chinese read as Western has many.
    let is_doubtful = match runs().map(<[u8]>::len).max() {
        Some(4..) => true,
        Some(2..) => !is_western,
        _ => is_cut || (!is_western && !cfg!(feature = "cli")),
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(western));
    }
    (text, Encoding::Western { is_doubtful })
}

/// The lines that are not UTF-8. No code page uses a line end's byte within a character.
fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .filter(|line| str::from_utf8(line).is_err())
}

/// In Shift-JIS, GBK and Big5, the second byte of a character can be that of `\`. Taken for a
/// backslash, it starts an escape that does not exist, or leaves a string open.
fn has_backslash_in_a_character(line: &[u8]) -> bool {
    let count = |part: &[u8]| line.windows(part.len()).filter(|window| *window == part).count();
    let is_open = (count(b"\"") - count(b"\\\"")) % 2 == 1;
    line.windows(3).any(|bytes| {
        matches!(bytes, [0x81..=0xFE, b'\\', next] if !next.is_ascii() || (*next == b'"' && is_open))
    })
}

/// The likely code page, unless it is Windows-1252.
#[cfg(feature = "cli")]
fn detect(bytes: &[u8], is_cut: bool) -> Option<&'static encoding_rs::Encoding> {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1252};

    let sample: Vec<u8> = lines(bytes).flatten().copied().collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let fits = |page: &&'static encoding_rs::Encoding| {
        page.decode_without_bom_handling_and_without_replacement(&sample).is_some()
    };
    let wide = [SHIFT_JIS, GBK, BIG5].into_iter().filter(|_| is_cut && guess.is_single_byte());
    wide.chain([guess]).find(fits).filter(|&page| page != WINDOWS_1252)
}

/// Lines in UTF-8, as another editor left them, stay so. But two bytes of a two-byte code page are
/// often UTF-8 by chance.
#[cfg(feature = "cli")]
fn in_page(bytes: &[u8], page: &'static encoding_rs::Encoding) -> String {
    let is_meant = |text: &&str| page.is_single_byte() || text.chars().any(|c| c.len_utf8() > 2);
    let line = |line| match str::from_utf8(line).ok().filter(is_meant) {
        Some(text) => text.into(),
        None => page.decode_without_bom_handling(line).0,
    };
    bytes.split_inclusive(|byte| b"\r\n".contains(byte)).map(line).collect()
}
