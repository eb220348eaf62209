//! The text of all open specs, and positions in it.

use std::ops::Index;
use std::path::{Path, PathBuf};

use crate::encoding::{self, Decoded, Encoding, Saved};
use crate::{Diagnostic, Span};

/// The largest spec, in bytes.
pub const MAX_SPEC_BYTES: usize = 8 << 20;

/// One file within [`Sources`].
#[derive(Debug)]
pub struct File {
    /// The path as the user gave it.
    pub path: PathBuf,
    /// The same for showing. It may not lead to the file, since a path need not be UTF-8.
    pub name: String,
    pub span: Span,
    pub encoding: Encoding,
    saved: Saved,
    pub(crate) line_starts: Vec<usize>,
}

impl File {
    /// `text` as this file was saved: with its encoding, line ends and marks. For the file's own
    /// text these are the bytes that were read.
    ///
    /// None if that would lose something: the code page lacks a character, or the file mixes two
    /// encodings.
    pub fn bytes(&self, text: &str) -> Option<Vec<u8>> {
        self.saved.bytes(text, self.encoding)
    }

    /// The line that holds `offset`, from 0.
    pub(crate) fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).saturating_sub(1)
    }
}

/// Decoded files: UTF-8, with `\n` line ends and a final newline, however they were saved.
///
/// Files added one after another are adjacent, so `first.to(last)` is their concatenation.
#[derive(Debug, Default)]
pub struct Sources {
    text: String,
    files: Vec<File>,
}

impl Sources {
    pub fn new() -> Sources {
        Sources::default()
    }

    /// Decodes a file's bytes and returns where its text now lies.
    pub fn add(&mut self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Span, Diagnostic> {
        let decoded = decode(path.as_ref(), bytes)?;
        Ok(self.insert(self.files.len(), path.as_ref(), decoded))
    }

    /// Like [`Sources::add`], but the text takes the place and the memory of an earlier one for
    /// `path`. After an error that one stays.
    ///
    /// Spans in the files before it stay true. Those after it move: look them up again.
    pub fn replace(&mut self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Span, Diagnostic> {
        let decoded = decode(path.as_ref(), bytes)?;
        let index = self.position(path.as_ref()).unwrap_or(self.files.len());
        self.remove(&path);
        Ok(self.insert(index, path.as_ref(), decoded))
    }

    /// Forgets a file. The files after it move.
    pub fn remove(&mut self, path: impl AsRef<Path>) {
        let Some(index) = self.position(path.as_ref()) else { return };
        let gone = self.files.remove(index).span;
        self.text.replace_range(gone.range(), "");
        self.shift(index, |offset| offset - gone.range().len());
    }

    pub fn find(&self, path: impl AsRef<Path>) -> Option<&File> {
        self.position(path.as_ref()).map(|index| &self.files[index])
    }

    /// Text that is to be examined as it stands, whatever its size.
    pub fn of_generated(text: &str) -> (Sources, Span) {
        let (mut sources, (_, saved)) = (Sources::new(), Saved::clean("\n", false));
        let decoded = Decoded { text: text.to_owned(), encoding: Encoding::Utf8, saved };
        let span = sources.insert(0, Path::new(""), decoded);
        (sources, span)
    }

    fn position(&self, path: &Path) -> Option<usize> {
        self.files.iter().position(|file| file.path == path)
    }

    fn insert(&mut self, index: usize, path: &Path, decoded: Decoded) -> Span {
        let Decoded { text, encoding, saved } = decoded;
        let start = self.files.get(index).map_or(self.text.len(), |next| next.span.start);
        self.text.insert_str(start, &text);
        self.shift(index, |offset| offset + text.len());
        let span = Span::new(start, start + text.len());
        let after_newlines = text.match_indices('\n').map(|(at, _)| start + at + 1);
        let line_starts =
            std::iter::once(start).chain(after_newlines.filter(|&at| at < span.end)).collect();
        let (path, name) = (path.to_owned(), path.display().to_string());
        self.files.insert(index, File { path, name, span, encoding, saved, line_starts });
        span
    }

    /// Moves the files from `first` on.
    fn shift(&mut self, first: usize, moved: impl Fn(usize) -> usize) {
        for file in &mut self.files[first..] {
            file.span = Span::new(moved(file.span.start), moved(file.span.end));
            file.line_starts.iter_mut().for_each(|start| *start = moved(*start));
        }
    }

    /// The text of all files; a [`Span`] indexes it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file that holds `offset`.
    pub fn file(&self, offset: usize) -> &File {
        &self.files[self.files.partition_point(|file| file.span.start <= offset).saturating_sub(1)]
    }

    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The line of `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.file(offset).line_index(offset) + 1
    }

    /// The column of `offset` in characters, from 1.
    pub fn column(&self, offset: usize) -> usize {
        let file = self.file(offset);
        self.text[file.line_starts[file.line_index(offset)]..offset].chars().count() + 1
    }

    /// `span` without the white space at its ends.
    pub fn trim(&self, span: Span) -> Span {
        let text = &self[span];
        let start = span.end - text.trim_start().len();
        Span::new(start, start + text.trim().len())
    }
}

fn decode(path: &Path, bytes: &[u8]) -> Result<Decoded, Diagnostic> {
    let error = |problem: String| Diagnostic::error(format!("{} is {problem}", path.display()));
    if bytes.len() > MAX_SPEC_BYTES {
        return Err(error(format!("over the spec size limit of {} MiB", MAX_SPEC_BYTES >> 20)));
    }
    encoding::decode(bytes).map_err(|problem| error(format!("not a text file: {problem}")))
}

impl Index<Span> for Sources {
    type Output = str;
    fn index(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}

#[cfg(test)]
mod tests {
    use super::Sources;

    #[test]
    fn ten_thousand_replacements_take_no_more_memory_than_the_first_hundred() {
        let mut sources = Sources::new();
        let first = sources.add("first", b"a\n").unwrap();
        let size = |sources: &Sources| {
            let lines = sources.files.iter().map(|file| file.line_starts.capacity());
            (sources.text.capacity(), sources.files.capacity(), lines.sum::<usize>())
        };
        let mut early = None;
        for edit in 0..10_000 {
            let text = "é line\n".repeat(1 + edit % 100);
            let edited = sources.replace("edited", text.as_bytes()).unwrap();
            sources.replace("last", b"x\ny z").unwrap();
            assert_eq!((&sources[first], &sources[edited]), ("a\n", text.as_str()));
            let z = sources.find("last").unwrap().span.end - 2;
            assert_eq!(
                (sources.file(z).name.as_str(), sources.line(z), sources.column(z)),
                ("last", 2, 3)
            );
            if edit % 100 == 99 {
                assert_eq!(*early.get_or_insert(size(&sources)), size(&sources));
            }
        }
        assert!(sources.replace("edited", b"\0").is_err() && sources.find("edited").is_some());
        sources.remove("edited");
        assert_eq!(sources.text(), "a\nx\ny z\n");
        assert_eq!(sources.line(sources.find("last").unwrap().span.end - 1), 2);
    }

    #[test]
    fn every_short_file_is_written_back_as_it_was() {
        let pieces = ["a", "\n", "\r", "\u{FEFF}", "\u{1A}"];
        let choices = |mut number: usize| {
            let next = move || {
                number = number.checked_sub(1)?;
                let piece = pieces[number % pieces.len()];
                number /= pieces.len();
                Some(piece)
            };
            std::iter::from_fn(next).collect::<String>()
        };
        let mut sources = Sources::new();
        for raw in (0..20_000).map(choices) {
            let file = sources.replace("t", raw.as_bytes()).unwrap();
            let text = &sources[file];
            assert!(text.ends_with('\n') && !text.contains("\r\n"), "{raw:?}");
            assert_eq!(sources.files[0].bytes(text).unwrap(), raw.as_bytes(), "{raw:?}");
        }
    }

    #[test]
    fn changed_text_is_saved_in_the_same_way_or_not_at_all() {
        let saved = |raw: &[u8], text: &str| {
            let mut sources = Sources::new();
            sources.add("t", raw).unwrap();
            sources.files[0].bytes(text)
        };
        assert_eq!(saved(b"\xEF\xBB\xBFa\r\n", "a\nb\n").unwrap(), b"\xEF\xBB\xBFa\r\nb\r\n");
        assert_eq!(saved(b"a\r\nb\nc\r\nd\r\n", "x\ny\nz\n").unwrap(), b"x\r\ny\r\nz\r\n");
        assert_eq!(saved(b"\xE9\rb", "é\nç\n\n").unwrap(), b"\xE9\r\xE7\r");
        assert_eq!(saved(b"\xE9\n", "я\n"), None);
        assert_eq!(saved(b"\xE9\n\xC3\xA9\n", "é\né\n"), None);
    }
}
