//! Line and column, worked out only when somebody asks, and in bulk.

// if lines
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
        let mut mark = Mark { at: self.at + text.len(), ..self };
        let mut last_line = text;
        if text.len() > 32 {
            let lines = count(text, |byte| byte == b'\n');
            if lines > 0 {
                last_line = text.rsplit(|&byte| byte == b'\n').next().unwrap_or(text);
                (mark.line, mark.column) = (mark.line + lines, 1);
            }
            mark.column += count(last_line, starts_character);
            return mark;
        }
        for &byte in last_line {
            mark.line += isize::from(byte == b'\n');
            mark.column =
                if byte == b'\n' { 1 } else { mark.column + isize::from(starts_character(byte)) };
        }
        mark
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

/// Counting in lanes of single bytes lets the compiler use vector instructions.
fn count<F: Fn(u8) -> bool>(text: &[u8], wanted: F) -> isize {
    let mut total = 0;
    for block in text.chunks(32 * 255) {
        let mut lanes = [0u8; 32];
        let rows = block.chunks_exact(32);
        total += rows.remainder().iter().filter(|&&byte| wanted(byte)).count();
        for row in rows {
            for (lane, &byte) in lanes.iter_mut().zip(row) {
                *lane += u8::from(wanted(byte));
            }
        }
        total += lanes.iter().map(|&lane| usize::from(lane)).sum::<usize>();
    }
    total as isize
}
// end
