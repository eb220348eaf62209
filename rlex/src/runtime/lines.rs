//! Line and column, worked out only when somebody asks: once for each line, or in bulk.

/// The line and column of a position in the buffer. Pushing text back can take them below 1.
#[derive(Clone, Copy)]
pub struct Mark {
    pub at: usize,
    pub line: isize,
    pub column: isize,
    /// At least so many bytes from here on are plain: each is one column.
    pub plain: usize,
}

impl Mark {
    /// The mark at `at`, which is within the plain bytes or just after them. It knows of none.
    #[inline]
    pub fn on_to(self, at: usize) -> Mark {
        Mark { at, column: self.column + (at - self.at) as isize, plain: 0, ..self }
    }

    /// A mark, this one or a later, from which all is plain up to `at`.
    #[inline]
    pub fn covering(mut self, buffer: &[u8], at: usize) -> Mark {
        if at > self.at + self.plain + 128 {
            self = self.after(&buffer[self.at..at]);
        }
        while at > self.at + self.plain {
            let end = self.on_to(self.at + self.plain);
            let (byte, rest) = (buffer[end.at], &buffer[end.at + 1..]);
            let line = end.line + isize::from(byte == b'\n');
            let column =
                if byte == b'\n' { 1 } else { end.column + isize::from(starts_character(byte)) };
            self = Mark { at: end.at + 1, line, column, plain: plain_length(rest) };
        }
        self
    }

    /// The mark at the end of `text`, which starts at this one.
    #[inline(never)]
    fn after(self, text: &[u8]) -> Mark {
        let lines = count(text, |byte| byte == b'\n');
        let mut last_line = if lines == 0 { 0 } else { text.len() };
        while last_line > 0 && text[last_line - 1] != b'\n' {
            last_line -= 1;
        }
        let first = if lines == 0 { self.column } else { 1 };
        let column = first + count(&text[last_line..], starts_character);
        Mark { at: self.at + text.len(), line: self.line + lines, column, plain: 0 }
    }

    /// The mark before `byte`, which ends at this one.
    pub fn before(self, byte: u8) -> Mark {
        let (lines, columns) = (isize::from(byte == b'\n'), isize::from(starts_character(byte)));
        Mark { at: self.at - 1, line: self.line - lines, column: self.column - columns, plain: 0 }
    }
}

fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// How many bytes at the start of `text` are ASCII and no newline, or fewer. It takes eight at once,
/// and a bounded time, since `unput` can have it called for each token.
#[inline]
fn plain_length(text: &[u8]) -> usize {
    let (each, mut length) = (|byte: u8| u64::from_le_bytes([byte; 8]), 0);
    while let Some(&bytes) = text[length..].first_chunk().filter(|_| length < 256) {
        // A borrow spoils only the bytes after the first newline.
        let word = u64::from_le_bytes(bytes) ^ each(b'\n');
        let others = (word.wrapping_sub(each(1)) | word) & each(0x80);
        if others != 0 {
            return length + others.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length
}

/// Short sums fit in a byte, which lets the compiler count 16 or more at once.
fn count<F: Fn(u8) -> bool>(text: &[u8], wanted: F) -> isize {
    let in_block = |block: &[u8]| {
        block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(u8::from(wanted(byte))))
    };
    text.chunks(224).map(|block| isize::from(in_block(block))).sum()
}
