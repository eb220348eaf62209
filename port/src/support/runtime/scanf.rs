use std::io;

/// What a `scanf` conversion can be stored in.
pub trait Scanned {
    /// `base` is that of an integer conversion; -1 stands for `%f`, and 1 for text.
    fn store(&mut self, text: &[u8], base: i32);
}

macro_rules! scanned_numbers {
    ($($ty:ty),*) => {$(
        impl Scanned for $ty {
            fn store(&mut self, text: &[u8], base: i32) {
                *self = match base {
                    -1 => parse_float(text) as $ty,
                    1 => text[0] as $ty,
                    _ => strtol(text, base).0 as $ty,
                };
            }
        }
    )*};
}

scanned_numbers!(u8, i16, u16, i32, u32, i64, u64, usize, f32, f64);

impl Scanned for String {
    fn store(&mut self, text: &[u8], _: i32) {
        *self = String::from_utf8_lossy(text).into_owned();
    }
}

impl Scanned for Chars {
    fn store(&mut self, text: &[u8], _: i32) {
        self.put(0, text);
    }
}

/// The same as `fscanf`, reading `text`.
pub fn sscanf(text: impl AsRef<[u8]>, format: &str, places: &mut [&mut dyn Scanned]) -> i32 {
    fscanf(&Stream::over(io::Cursor::new(text.as_ref().to_vec()), io::sink()), format, places)
}

/// Reads values as C's `format` says. Returns how many it stored, or -1 if the input ended first.
pub fn fscanf(input: &Stream, format: &str, places: &mut [&mut dyn Scanned]) -> i32 {
    let (mut format, mut stored) = (format.as_bytes(), 0);
    while let [first, rest @ ..] = format {
        format = rest;
        if isspace(*first) {
            read_while(input, usize::MAX, |_, byte| isspace(byte));
            continue;
        }
        let (text, base) = match *first {
            b'%' => read_conversion(input, &mut format),
            _ => (read_while(input, 1, |_, byte| byte == *first), None),
        };
        if text.is_empty() {
            return if stored == 0 && input.eof() { -1 } else { stored as i32 };
        }
        if let Some(base) = base {
            places[stored].store(&text, base);
            stored += 1;
        }
    }
    stored as i32
}

/// Reads at most `limit` bytes, while `fits` holds for those read so far and the next.
fn read_while(input: &Stream, limit: usize, fits: impl Fn(&[u8], u8) -> bool) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < limit {
        let code = input.getc();
        if code == -1 || !fits(&text, code as u8) {
            input.ungetc(code);
            break;
        }
        text.push(code as u8);
    }
    text
}

/// Reads what the conversion that starts `format` asks for. It has a base if it is to be stored.
fn read_conversion(input: &Stream, format: &mut &[u8]) -> (Vec<u8>, Option<i32>) {
    let (options, rest) = format.split_at(strspn(*format, "*0123456789hlLz"));
    let letter = char_at(rest, 0);
    let limit = match parse_int(&options[strspn(options, "*")..]) {
        0 if letter == b'c' => 1,
        0 => usize::MAX,
        width => width as usize,
    };
    let excludes = rest.starts_with(b"[^");
    let set_start = 1 + usize::from(excludes);
    let set_end =
        if letter == b'[' { set_start + 1 + strcspn(&rest[set_start + 1..], "]") } else { 0 };
    *format = rest.get(set_end + 1..).unwrap_or_default();
    if !b"c[".contains(&letter) {
        read_while(input, usize::MAX, |_, byte| isspace(byte));
    }
    let base = match letter {
        b'd' | b'u' => 10,
        b'x' | b'X' => 16,
        b'o' => 8,
        b'i' => 0,
        b'f' | b'e' | b'g' | b'E' | b'G' => -1,
        _ => 1,
    };
    let length = |text: &[u8]| if base == -1 { strtod(text).1 } else { strtol(text, base).1 };
    let mut text = read_while(input, limit, |text, byte| match letter {
        b'c' => true,
        b's' => !isspace(byte),
        b'%' => text.is_empty() && byte == b'%',
        b'[' => {
            let set = &rest[set_start..set_end];
            let is_listed = byte != b'-' && set.contains(&byte)
                || set.starts_with(&[byte])
                || set.ends_with(&[byte]);
            let is_in_range =
                set.windows(3).any(|it| it[1] == b'-' && (it[0]..=it[2]).contains(&byte));
            (is_listed || is_in_range) != excludes
        }
        // A byte belongs to a number if one more digit would complete it.
        _ => !isspace(byte) && length(&[text, &[byte, b'0']].concat()) == text.len() + 2,
    });
    if base != 1 && length(&text) == 0 {
        text.clear();
    }
    (text, (letter != b'%' && !options.contains(&b'*')).then_some(base))
}
