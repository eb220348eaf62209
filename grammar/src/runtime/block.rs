//! Trees as text: the tokens, and under them a bar for each phrase.

/// A phrase that is not taken apart shows at most this many tokens.
const MAX_WORDS: usize = 7;

/// Lines of text, the tokens first.
#[derive(Clone, Default)]
pub struct Block {
    pub rows: Vec<String>,
    /// In characters. No row is longer.
    width: usize,
}

impl Block {
    pub fn text(text: &str) -> Block {
        Block { rows: vec![text.to_owned()], width: text.chars().count() }
    }

    pub fn words(mut words: Vec<&str>) -> Block {
        if words.len() > MAX_WORDS {
            drop(words.splice(MAX_WORDS / 2..words.len() - MAX_WORDS / 2, ["..."]));
        }
        if words.is_empty() { Block::text("%empty") } else { Block::text(&words.join(" ")) }
    }

    /// With a bar that is named `label` under all of it.
    pub fn over(mut self, label: &str) -> Block {
        let length = label.chars().count();
        self.width = self.width.max(length + 2);
        let inside = self.width - 2;
        let spare = inside - length;
        let (left, right) = (spare / 2, spare - spare / 2);
        self.rows.push(match left {
            0 | 1 => format!("[{:left$}{label}{:right$}]", "", ""),
            _ => format!("[{} {label} {}]", "-".repeat(left - 1), "-".repeat(right - 1)),
        });
        self
    }

    pub fn beside(blocks: impl IntoIterator<Item = Block>) -> Block {
        let mut whole = Block::default();
        for block in blocks {
            let start = whole.width + usize::from(whole.width > 0);
            whole.rows.resize(whole.rows.len().max(block.rows.len()), String::new());
            for (row, part) in whole.rows.iter_mut().zip(&block.rows) {
                row.extend(std::iter::repeat_n(' ', start - row.chars().count()));
                row.push_str(part);
            }
            whole.width = start + block.width;
        }
        whole
    }
}

impl std::fmt::Display for Block {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let rows: Vec<&str> = self.rows.iter().map(|row| row.trim_end()).collect();
        f.write_str(&rows.join("\n"))
    }
}
