//! What an editor adds to a text in saving it, which readers never see and a formatter must keep.

use super::Encoding;

/// All that it takes, with the encoding, to make a file's bytes again from its clean text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Saved {
    /// Byte order marks.
    before: String,
    /// The most common one.
    line_end: &'static str,
    /// The other line ends but the last, as a line from 0 and the number of its `\r`s.
    odd_lines: Vec<(usize, usize)>,
    lines: usize,
    /// What the final newline stands for: it may be missing, or be followed by DOS's control-Z.
    after: String,
    is_mixed: bool,
}

impl Saved {
    /// The text with `\n` line ends, a final one and nothing around it, and what that has changed.
    pub(crate) fn clean(raw: &str, is_mixed: bool) -> (String, Saved) {
        let inner = raw.trim_start_matches('\u{FEFF}');
        let before = raw[..raw.len() - inner.len()].to_owned();
        let body = inner.trim_end_matches('\u{1A}');
        let is_mac = !body.contains('\n') && body.contains('\r');
        let body = if is_mac {
            body.strip_suffix('\r').unwrap_or(body)
        } else {
            let body = body.trim_end_matches('\r');
            body.strip_suffix('\n').unwrap_or(body).trim_end_matches('\r')
        };
        let after = inner[body.len()..].to_owned();

        let (mut text, mut returns) = (String::with_capacity(body.len() + 1), Vec::new());
        for line in body.split(if is_mac { '\r' } else { '\n' }) {
            let clean = line.trim_end_matches('\r');
            returns.push(line.len() - clean.len());
            text.push_str(clean);
            text.push('\n');
        }
        let lines = returns.len();
        returns.pop();
        let with_return = returns.iter().filter(|&&count| count > 0).count();
        let is_dos = 2 * with_return + usize::from(after.starts_with("\r\n")) > returns.len();
        let line_end = if is_mac {
            "\r"
        } else if is_dos {
            "\r\n"
        } else {
            "\n"
        };
        let odd =
            returns.into_iter().enumerate().filter(|&(_, count)| count != usize::from(is_dos));
        (text, Saved { before, line_end, odd_lines: odd.collect(), lines, after, is_mixed })
    }

    /// Clean `text`, saved in this way. Odd line ends are kept if there are as many lines as before.
    pub(crate) fn bytes(&self, text: &str, encoding: Encoding) -> Option<Vec<u8>> {
        let lines: Vec<&str> = text.strip_suffix('\n').unwrap_or(text).split('\n').collect();
        let mut odd = self.odd_lines.iter().filter(|_| lines.len() == self.lines).peekable();
        let mut raw = self.before.clone();
        for (number, line) in lines.iter().enumerate() {
            raw += line;
            match odd.next_if(|(odd, _)| *odd == number) {
                Some(&(_, returns)) => raw += &("\r".repeat(returns) + "\n"),
                None if number + 1 == lines.len() => raw += &self.after,
                None => raw += self.line_end,
            }
        }
        encoding.encode(&raw).filter(|_| !self.is_mixed)
    }
}
