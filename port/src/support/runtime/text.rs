/// A C `char` is signed: as a number, a byte above 127 is negative.
pub fn signed(byte: u8) -> i32 {
    i32::from(byte as i8)
}

/// The character with this code, or U+FFFD if it is not ASCII.
pub fn as_char(code: i32) -> char {
    if (0..128).contains(&code) { char::from(code as u8) } else { char::REPLACEMENT_CHARACTER }
}

/// The byte at `index`, or the 0 that ends a C string.
pub fn char_at(text: impl AsRef<[u8]>, index: usize) -> u8 {
    text.as_ref().get(index).copied().unwrap_or(0)
}

/// Bytes that are known to be UTF-8, as a string.
pub fn as_text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).expect("this text is UTF-8")
}

/// At most the first `count` bytes.
pub fn first_bytes(text: &[u8], count: usize) -> &[u8] {
    &text[..count.min(text.len())]
}

/// The command-line argument at `index`, or nothing if there are too few.
pub fn arg_at(argv: &[String], index: usize) -> &str {
    argv.get(index).map_or("", String::as_str)
}

/// The difference between the first bytes that differ.
pub fn strcmp(left: impl AsRef<[u8]>, right: impl AsRef<[u8]>) -> i32 {
    let (left, right) = (left.as_ref(), right.as_ref());
    let same = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    i32::from(char_at(left, same)) - i32::from(char_at(right, same))
}

/// The same as `strcmp`, ignoring case.
pub fn strcasecmp(left: impl AsRef<[u8]>, right: impl AsRef<[u8]>) -> i32 {
    strcmp(left.as_ref().to_ascii_lowercase(), right.as_ref().to_ascii_lowercase())
}

/// Where `wanted` first occurs. A 0 is found at the end.
pub fn strchr(text: impl AsRef<[u8]>, wanted: u8) -> Option<usize> {
    text.as_ref().iter().chain(&[0]).position(|&byte| byte == wanted)
}

/// Where `wanted` last occurs. A 0 is found at the end.
pub fn strrchr(text: impl AsRef<[u8]>, wanted: u8) -> Option<usize> {
    (0..=text.as_ref().len()).rfind(|&index| char_at(&text, index) == wanted)
}

/// Where `wanted` first occurs.
pub fn strstr(text: impl AsRef<[u8]>, wanted: impl AsRef<[u8]>) -> Option<usize> {
    let text = text.as_ref();
    (0..=text.len()).find(|&index| text[index..].starts_with(wanted.as_ref()))
}

/// How many bytes at the start are in `set`.
pub fn strspn(text: impl AsRef<[u8]>, set: impl AsRef<[u8]>) -> usize {
    text.as_ref().iter().take_while(|byte| set.as_ref().contains(byte)).count()
}

/// How many bytes at the start are not in `set`.
pub fn strcspn(text: impl AsRef<[u8]>, set: impl AsRef<[u8]>) -> usize {
    text.as_ref().iter().take_while(|byte| !set.as_ref().contains(byte)).count()
}

/// Unlike Rust's, C's white space includes the vertical tab.
pub fn isspace(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

/// The upper case of a letter; anything else, `EOF` included, as it is.
pub fn toupper(code: i32) -> i32 {
    if as_char(code).is_ascii_lowercase() { code - 32 } else { code }
}

/// The lower case of a letter; anything else, `EOF` included, as it is.
pub fn tolower(code: i32) -> i32 {
    if as_char(code).is_ascii_uppercase() { code + 32 } else { code }
}
