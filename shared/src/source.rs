//! The text of all open specs, and positions in it.

use std::ops::{Index, Range};
use std::path::{Path, PathBuf};

use crate::Diagnostic;
use crate::encoding::{self, Encoding};

/// The largest spec, in bytes.
pub const MAX_SPEC_BYTES: usize = 8 << 20;

/// A range of bytes in [`Sources`]. All files share one address space, so a span names its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// Without `margin` bytes at each end: the inside of braces or quotes.
    pub fn inside(self, margin: usize) -> Span {
        let start = (self.start + margin).min(self.end);
        Span::new(start, self.end.saturating_sub(margin).max(start))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, offset: usize) -> bool {
        self.range().contains(&offset)
    }
}

/// One file within [`Sources`].
#[derive(Debug)]
pub struct File {
    /// The path as the user gave it.
    pub path: PathBuf,
    /// The same for showing. It may not lead to the file, since a path need not be UTF-8.
    pub name: String,
    pub span: Span,
    pub encoding: Encoding,
    pub(crate) line_starts: Vec<usize>,
}

impl File {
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
        let name = path.as_ref().display();
        if bytes.len() > MAX_SPEC_BYTES {
            let limit = MAX_SPEC_BYTES >> 20;
            return Err(Diagnostic::error(format!(
                "{name} is over the spec size limit of {limit} MiB"
            )));
        }
        let decoded = encoding::decode(bytes).map_err(|problem| {
            Diagnostic::error(format!("{name} is not a text file: {problem}"))
        })?;
        Ok(self.add_decoded(path.as_ref(), &decoded))
    }

    /// Text that is to be examined as it stands, whatever its size.
    pub fn of_generated(text: &str) -> (Sources, Span) {
        let mut sources = Sources::new();
        let span = sources.add_decoded(
            Path::new(""),
            &encoding::Decoded { text: text.to_owned(), encoding: Encoding::Utf8 },
        );
        (sources, span)
    }

    fn add_decoded(&mut self, path: &Path, decoded: &encoding::Decoded) -> Span {
        let start = self.text.len();
        self.text.push_str(&decoded.text);
        let span = Span::new(start, self.text.len());
        let after_newlines = decoded.text.match_indices('\n').map(|(at, _)| start + at + 1);
        let line_starts =
            std::iter::once(start).chain(after_newlines.filter(|&at| at < span.end)).collect();
        let (name, encoding) = (path.display().to_string(), decoded.encoding);
        self.files.push(File { path: path.to_owned(), name, span, encoding, line_starts });
        span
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

impl Index<Span> for Sources {
    type Output = str;
    fn index(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}
