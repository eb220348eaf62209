use std::cell::RefCell;
use std::fmt;
use std::ops::Deref;
use std::ops::Index;
use std::ops::IndexMut;

/// A C string that is filled a character at a time, or need not be UTF-8. It grows as needed, and
/// derefs to the bytes before its first 0.
#[derive(Clone, Debug, Default)]
pub struct Chars(pub Vec<u8>);

impl Chars {
    pub fn of(text: impl AsRef<[u8]>) -> Chars {
        Chars(text.as_ref().to_vec())
    }

    /// The text that starts at `start`.
    pub fn text_from(&self, start: usize) -> &[u8] {
        let rest = self.0.get(start..).unwrap_or_default();
        rest.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    /// The `count` bytes at `start`, whatever they are.
    pub fn bytes_at(&self, start: usize, count: usize) -> Vec<u8> {
        (start..start + count).map(|index| self[index]).collect()
    }

    /// Copies `text` to `start` and ends the string after it, as `strcpy` does.
    pub fn put(&mut self, start: usize, text: impl AsRef<[u8]>) {
        self.put_exactly(start, &text, text.as_ref().len() + 1);
    }

    /// Sets the `count` bytes at `start` to those of `text` and then zeros, as `strncpy` does.
    pub fn put_exactly(&mut self, start: usize, text: impl AsRef<[u8]>, count: usize) {
        (0..count).for_each(|index| self[start + index] = char_at(&text, index));
    }

    /// Appends `text`, as `strcat` does.
    pub fn push_text(&mut self, text: impl AsRef<[u8]>) {
        self.put(self.len(), text);
    }
}

impl Deref for Chars {
    type Target = [u8];
    fn deref(&self) -> &[u8] {
        self.text_from(0)
    }
}

impl AsRef<[u8]> for Chars {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Index<usize> for Chars {
    type Output = u8;
    fn index(&self, index: usize) -> &u8 {
        self.0.get(index).unwrap_or(&0)
    }
}

impl IndexMut<usize> for Chars {
    fn index_mut(&mut self, index: usize) -> &mut u8 {
        if index >= self.0.len() {
            self.0.resize(index + 1, 0);
        }
        &mut self.0[index]
    }
}

impl<T: AsRef<[u8]> + ?Sized> PartialEq<T> for Chars {
    fn eq(&self, other: &T) -> bool {
        **self == *other.as_ref()
    }
}

/// Formats bytes that need not be UTF-8, such as half of an `é`. Each stray byte stands as a
/// private-use character, which `raw_bytes` turns back. Widths count bytes, as in C.
pub struct Raw<T>(pub T);

impl<T: AsRef<[u8]>> fmt::Display for Raw<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = first_bytes(self.0.as_ref(), f.precision().unwrap_or(usize::MAX));
        let stand_in = |byte: u8| char::from_u32(0xF700 + u32::from(byte)).unwrap_or_default();
        let text: String = match std::str::from_utf8(bytes) {
            Ok(text) if !bytes.contains(&0xEF) => text.into(),
            _ => bytes.iter().map(|&b| if b < 128 { char::from(b) } else { stand_in(b) }).collect(),
        };
        let padding = " ".repeat(f.width().unwrap_or(0).saturating_sub(bytes.len()));
        match f.align() {
            Some(fmt::Alignment::Right) => write!(f, "{padding}{text}"),
            _ => write!(f, "{text}{padding}"),
        }
    }
}

/// The bytes of formatted text, with those that `Raw` formatted as they were.
pub fn raw_bytes(text: impl fmt::Display) -> Vec<u8> {
    let bytes = |c: char| match c {
        '\u{F780}'..='\u{F7FF}' => vec![c as u8],
        _ => c.to_string().into_bytes(),
    };
    text.to_string().chars().flat_map(bytes).collect()
}

/// Standard output, for a `write!` that has `Raw` arguments.
pub struct RawStdout;

impl RawStdout {
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) {
        let _ = std::io::Write::write_all(&mut std::io::stdout(), &raw_bytes(text));
    }
}

/// Standard error, for a `write!` that has `Raw` arguments.
pub struct RawStderr;

impl RawStderr {
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) {
        let _ = std::io::Write::write_all(&mut std::io::stderr(), &raw_bytes(text));
    }
}

thread_local! {
    static UNSPLIT: RefCell<Vec<u8>> = RefCell::default();
}

/// The next piece of `text`, or else of the text last given, between any of the `separators`.
pub fn strtok(text: Option<&mut Chars>, separators: impl AsRef<[u8]>) -> Option<Chars> {
    let rest = text.as_ref().map_or_else(|| UNSPLIT.take(), |text| text.to_vec());
    let start = strspn(&rest, &separators);
    let end = start + strcspn(&rest[start..], &separators);
    UNSPLIT.set(rest.get(end + 1..).unwrap_or_default().to_vec());
    if let Some(text) = text {
        text[end] = 0;
    }
    (start < end).then(|| Chars::of(&rest[start..end]))
}
