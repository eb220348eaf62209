use std::cell::RefCell;

/// The integer at the start of `text`, or 0.
pub fn parse_int(text: impl AsRef<[u8]>) -> i32 {
    strtol(text, 10).0 as i32
}

/// The number at the start of `text`, or 0.
pub fn parse_float(text: impl AsRef<[u8]>) -> f64 {
    strtod(text).0
}

/// The integer at the start of `text`, and where it ends. With base 0, a prefix gives the base.
pub fn strtol(text: impl AsRef<[u8]>, base: i32) -> (i64, usize) {
    let text = text.as_ref();
    let sign = text.iter().take_while(|&&byte| isspace(byte)).count();
    let start = sign + usize::from(matches!(text.get(sign), Some(b'+' | b'-')));
    let (start, base) = match (&text[start..], base) {
        ([b'0', b'x' | b'X', digit, ..], 0 | 16) if digit.is_ascii_hexdigit() => (start + 2, 16),
        ([b'0', ..], 0) => (start, 8),
        (_, 0) => (start, 10),
        _ => (start, base as u32),
    };
    let (mut value, mut end) = (0i64, start);
    while let Some(digit) = text.get(end).and_then(|&byte| char::from(byte).to_digit(base)) {
        let digit = if text[sign] == b'-' { -i64::from(digit) } else { i64::from(digit) };
        value = value.saturating_mul(i64::from(base)).saturating_add(digit);
        end += 1;
    }
    (value, if end == start { 0 } else { end })
}

/// The number at the start of `text`, and where it ends.
pub fn strtod(text: impl AsRef<[u8]>) -> (f64, usize) {
    let text = text.as_ref();
    let start = text.iter().take_while(|&&byte| isspace(byte)).count();
    let (whole, end) = strtol(text, 0);
    if text[..end].iter().any(|byte| matches!(byte, b'x' | b'X')) {
        return (whole as f64, end);
    }
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let longest = start + text[start..].iter().take_while(is_part).count();
    let parse = |end| Some((as_text(&text[start..end]).parse().ok()?, end));
    (start..=longest).rev().find_map(parse).unwrap_or((0.0, 0))
}

/// The whole part of `value`, or as on x86 the least `i32` if that does not fit.
pub fn to_i32(value: f64) -> i32 {
    if value.abs() < 2f64.powi(31) { value as i32 } else { i32::MIN }
}

/// The whole part of `value`, or as on x86 the least `i64` if that does not fit.
pub fn to_i64(value: f64) -> i64 {
    if value.abs() < 2f64.powi(63) { value as i64 } else { i64::MIN }
}

thread_local! {
    static RANDOM: RefCell<Vec<u32>> = RefCell::default();
}

/// Starts the sequence that `rand` gives with the GNU C library.
pub fn srand(seed: u32) {
    let mut words = vec![seed.max(1)];
    for i in 1..344 {
        words.push(match i {
            ..=30 => (16807 * i64::from(words[i - 1] as i32)).rem_euclid(2147483647) as u32,
            31..=33 => words[i - 31],
            _ => words[i - 31].wrapping_add(words[i - 3]),
        });
    }
    RANDOM.set(words.split_off(344 - 31));
}

/// A pseudo-random number that is not negative.
pub fn rand() -> i32 {
    if RANDOM.with_borrow(Vec::is_empty) {
        srand(1);
    }
    RANDOM.with_borrow_mut(|words| {
        let next = words[28].wrapping_add(words.remove(0));
        words.push(next);
        (next >> 1) as i32
    })
}

/// The seconds since 1970.
pub fn unix_time() -> i64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64)
}

/// The microseconds since the first call.
pub fn clock_ticks() -> i64 {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    START.get_or_init(std::time::Instant::now).elapsed().as_micros() as i64
}
