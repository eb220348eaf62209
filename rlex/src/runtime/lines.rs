//! Line and column, worked out only when somebody asks, and in bulk.

/// The line and column of a position in the buffer. Pushing text back can take them below 1.
#[derive(Clone, Copy)]
pub struct Mark {
    pub at: usize,
    pub line: isize,
    pub column: isize,
}

impl Mark {
    /// The mark at the end of `text`, which starts at this one.
    #[inline]
    pub fn after(self, text: &[u8]) -> Mark {
        if text.len() > 32 {
            return self.after_long(text);
        }
        let mut mark = Mark { at: self.at + text.len(), ..self };
        for &byte in text {
            mark.line += isize::from(byte == b'\n');
            mark.column =
                if byte == b'\n' { 1 } else { mark.column + isize::from(starts_character(byte)) };
        }
        mark
    }

    #[inline(never)]
    fn after_long(self, text: &[u8]) -> Mark {
        let lines = count(text, |byte| byte == b'\n');
        let mut last_line = if lines == 0 { 0 } else { text.len() };
        while last_line > 0 && text[last_line - 1] != b'\n' {
            last_line -= 1;
        }
        let first = if lines == 0 { self.column } else { 1 };
        let column = first + count(&text[last_line..], starts_character);
        Mark { at: self.at + text.len(), line: self.line + lines, column }
    }

    /// The mark before `byte`, which ends at this one.
    pub fn before(self, byte: u8) -> Mark {
        let (lines, columns) = (isize::from(byte == b'\n'), isize::from(starts_character(byte)));
        Mark { at: self.at - 1, line: self.line - lines, column: self.column - columns }
    }
}

fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// Short sums fit in a byte, which lets the compiler count 16 or more at once.
fn count<F: Fn(u8) -> bool>(text: &[u8], wanted: F) -> isize {
    let in_block = |block: &[u8]| {
        block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(u8::from(wanted(byte))))
    };
    text.chunks(224).map(|block| isize::from(in_block(block))).sum()
}
