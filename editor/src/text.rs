//! Between the protocol's lines and columns, and offsets.

use std::ops::Range;

use serde_json::{Value, json};
use shared::{Edit, Sources, Span};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub fn named(name: &Value) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|it| name == it.name())
    }

    fn units(self, c: char) -> usize {
        [c.len_utf8(), c.len_utf16(), 1][self as usize]
    }
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn read(value: &Value) -> Option<Position> {
        let number = |key: &str| usize::try_from(value[key].as_u64()?).ok();
        Some(Position { line: number("line")?, column: number("character")? })
    }

    pub fn read_range(value: &Value) -> Option<Range<Position>> {
        let (start, end) = (Position::read(&value["start"])?, Position::read(&value["end"])?);
        (start <= end).then_some(start..end)
    }

    fn json(self) -> Value {
        json!({ "line": self.line, "character": self.column })
    }

    /// Its offset in `text`, which may have any line ends. A position past the end of its line or of
    /// the text means that end, and one inside a character means its start.
    pub fn offset_in(self, text: &str, encoding: Encoding) -> usize {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let mut starts = [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let (start, mut units) = (starts.nth(self.line).unwrap_or(text.len()), 0);
        let length = text[start..].find(|c| {
            units += encoding.units(c);
            units > self.column || matches!(c, '\r' | '\n')
        });
        length.map_or(text.len(), |length| start + length)
    }
}

/// An editor's text with the line ends of [`Sources`], which has the same lines and columns.
pub fn clean(raw: &str) -> String {
    raw.replace("\r\n", "\n").replace('\r', "\n")
}

/// The positions of one file of a [`Sources`], each found in logarithmic time.
pub struct Lines {
    encoding: Encoding,
    file: Span,
    starts: Vec<usize>,
    /// The end of each character outside ASCII, and how many more bytes than units come before that.
    wide: Vec<(usize, usize)>,
    /// The units of a byte order mark, which `Sources` drops and an editor may not.
    mark: usize,
    /// The end of the editor's text. `Sources` adds a line end after it, if there is none.
    end: usize,
    is_dos: bool,
}

impl Lines {
    /// `raw` is the text as the editor has it, if it has.
    pub fn new(sources: &Sources, file: Span, raw: Option<&str>, encoding: Encoding) -> Lines {
        let (mut starts, mut wide, mut surplus) = (vec![file.start], Vec::new(), 0);
        for (at, c) in sources[file].char_indices() {
            if c == '\n' {
                starts.push(file.start + at + 1);
            } else if !c.is_ascii() {
                surplus += c.len_utf8() - encoding.units(c);
                wide.push((file.start + at + c.len_utf8(), surplus));
            }
        }
        let raw = raw.unwrap_or("\n");
        let mark = raw.chars().take_while(|&c| c == '\u{FEFF}').map(|c| encoding.units(c)).sum();
        let end = file.end - usize::from(!raw.trim_end_matches('\u{1A}').ends_with(['\n', '\r']));
        Lines { encoding, file, starts, wide, mark, end, is_dos: raw.contains("\r\n") }
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.clamp(self.file.start, self.end);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let units = |offset: usize| {
            let before = self.wide.partition_point(|&(end, _)| end <= offset);
            offset - self.wide[..before].last().map_or(0, |&(_, surplus)| surplus)
        };
        let mark = if line == 0 { self.mark } else { 0 };
        Position { line, column: units(offset) - units(self.starts[line]) + mark }
    }

    pub fn offset(&self, sources: &Sources, Position { line, column }: Position) -> usize {
        let start = self.starts.get(line).copied().unwrap_or(self.file.end);
        let column = column.saturating_sub(if line == 0 { self.mark } else { 0 });
        let rest = &sources[Span::new(start, self.file.end)];
        self.end.min(start + Position { line: 0, column }.offset_in(rest, self.encoding))
    }

    pub fn point(&self, offset: usize) -> Value {
        self.position(offset).json()
    }

    pub fn range(&self, span: Span) -> Value {
        json!({ "start": self.point(span.start), "end": self.point(span.end) })
    }

    /// A `TextEdit`, with the document's own line ends.
    pub fn edit(&self, Edit { span, text }: &Edit) -> Value {
        let text = if span.start > self.end { format!("\n{text}") } else { text.clone() };
        let text = if self.is_dos { text.replace('\n', "\r\n") } else { text };
        json!({ "range": self.range(*span), "newText": text })
    }
}

#[cfg(test)]
mod tests {
    use super::{Encoding, Lines, Position, clean};
    use shared::Sources;

    #[test]
    fn positions_are_the_editors_in_each_encoding() {
        let raw = "\u{FEFF}é x\r\n\r𐐀€ y\nz";
        let mut sources = Sources::new();
        sources.add("other", "ü".as_bytes()).unwrap();
        let file = sources.add("t", clean(raw).as_bytes()).unwrap();
        let cases =
            [(Encoding::Utf8, [6, 8]), (Encoding::Utf16, [3, 4]), (Encoding::Utf32, [3, 3])];
        for (encoding, [x, y]) in cases {
            let lines = Lines::new(&sources, file, Some(raw), encoding);
            for (c, line, column) in [('x', 0, x), ('y', 2, y), ('z', 3, 0)] {
                let (offset, position) =
                    (sources.text().find(c).unwrap(), Position { line, column });
                assert_eq!(lines.position(offset), position);
                assert_eq!(lines.offset(&sources, position), offset);
                assert_eq!(Some(position.offset_in(raw, encoding)), raw.find(c));
            }
            assert_eq!(lines.position(file.end), Position { line: 3, column: 1 });
            assert_eq!(
                Some(Position { line: 0, column: 99 }.offset_in(raw, encoding)),
                raw.find('\r')
            );
            assert_eq!(Position { line: 9, column: 0 }.offset_in(raw, encoding), raw.len());
        }
        assert_eq!(Position { line: 0, column: 1 }.offset_in("𐐀", Encoding::Utf16), 0);
    }
}
