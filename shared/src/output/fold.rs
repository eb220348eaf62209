//! Keeps lines within [`Writer::MAX_WIDTH`], by starting new ones between tokens.

use super::Writer;

/// Each fold moves the rest of the line, so a longer one than this is left as it is.
const MAX_FOLDED: usize = 1 << 16;

impl Writer<'_> {
    /// Notes the blanks in the generator's own code from `start` on, as far as no literal or comment
    /// can have begun.
    pub(super) fn find_folds(&mut self, start: usize) {
        let text = &self.file.text;
        if text.len() - start > Self::MAX_WIDTH / 4 {
            let end = ["\"", "' '", "//"].iter().filter_map(|it| text[start..].find(it)).min();
            let code = &text[start..end.map_or(text.len(), |end| start + end)];
            self.folds.extend(code.match_indices(' ').map(|(at, _)| start + at + 1));
        }
    }

    /// Ends the current line with `mark`, and likewise each line that it is folded into.
    pub(super) fn fold(&mut self, mark: &str) {
        let mut start = self.file.text.rfind('\n').map_or(0, |at| at + 1);
        let line = &self.file.text[start..];
        if (Self::MAX_WIDTH + 1..MAX_FOLDED).contains(&(line.len() + mark.len())) {
            let room = Self::MAX_WIDTH.saturating_sub(mark.chars().count());
            let mut first = start + line.len() - line.trim_start().len();
            let indent = " ".repeat((first - start + 4).min(Self::MAX_WIDTH / 2));
            // It goes before the blank at a fold, which then ends the indentation.
            let joint = format!("{mark}\n{}", &indent[1..]);
            let (mut folds, mut moved) =
                (std::mem::take(&mut self.folds).into_iter().peekable(), 0);
            while let Some((limit, _)) = self.file.text[start..].char_indices().nth(room) {
                while folds.next_if(|&at| at + moved <= first).is_some() {}
                let fitting =
                    std::iter::from_fn(|| folds.next_if(|&at| at + moved <= start + limit));
                let Some(at) = fitting.last().or_else(|| folds.next()) else { break };
                self.file.insert(at + moved - 1, &joint);
                moved += joint.len();
                (first, start) = (at + moved, at + moved - indent.len());
            }
        }
        self.folds.clear();
        self.file.text.extend([mark, "\n"]);
    }

    /// Appends a line that is a comment, as several if need be.
    pub(super) fn comment(&mut self, line: &str) {
        let (slashes, mut rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
        let room =
            Self::MAX_WIDTH.saturating_sub(4 * self.depth.min(Self::MAX_INDENT) + slashes.len());
        loop {
            let limit = rest.char_indices().nth(room).map(|(at, _)| at);
            let blank = limit.and_then(|limit| rest[..limit].rfind(' ')).filter(|&at| at > 0);
            let (head, tail) = rest.split_at(blank.unwrap_or(rest.len()));
            self.indent();
            self.file.text.extend([slashes, head, "\n"]);
            rest = tail;
            if rest.is_empty() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::output::Writer;
    use crate::{Edit, Sources, Span};

    #[test]
    fn long_lines_are_folded_between_tokens_and_keep_their_places() {
        let text = format!("{{ f({}$1); }}", r#""a b c", ' ', é + 1, "#.repeat(20));
        let mut sources = Sources::new();
        let file = sources.add("g.y", text.as_bytes()).unwrap();
        let dollar = file.start + text.find('$').unwrap();
        let mut out = Writer::new(&sources, true);
        out.code("", file, &[Edit::replace(Span::new(dollar, dollar + 2), "yy1")], "");
        let (pattern, comment) = ("Name | ".repeat(40) + "_ => \"x y\",", " word".repeat(50));
        out.line(&format!("{pattern}\n//{comment}"));
        let generated = out.finish();

        let lines: Vec<&str> = generated.text.lines().collect();
        assert!(lines.iter().all(|line| line.chars().count() <= 120), "{lines:#?}");
        assert!(lines[..4].iter().all(|line| line.ends_with(" // g.y:1")));
        assert_eq!(generated.text.matches(r#""a b c","#).count(), 20);
        let words = |text: &str| {
            text.replace("// g.y:1", "")
                .replace("//", "")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        };
        let whole = format!("{} {pattern}{comment}", text.replace("$1", "yy1"));
        assert_eq!(words(&generated.text), words(&whole));
        let plus = generated.text.rfind('+').unwrap();
        assert_eq!(
            generated.in_spec(plus..plus + 1).unwrap().start,
            file.start + text.rfind('+').unwrap()
        );
    }
}
