//! One version of one spec. It is read when a request first needs that, and never changes.

use std::cell::OnceCell;
use std::path::PathBuf;

use serde_json::{Value, json};
use shared::{Edit, Sources, Span};

use crate::index::{Grammar, Index, Scanner};
use crate::protocol::{Error, failed};
use crate::text::{self, Encoding, Lines};
use crate::{Tool, uri};

pub struct Document {
    pub uri: String,
    pub path: PathBuf,
    pub tool: Tool,
    /// The only file of its own `Sources`, so that spans count from its start.
    pub sources: Sources,
    pub file: Span,
    pub lines: Lines,
    encoding: Encoding,
    index: OnceCell<Index>,
}

/// Where the text of a document comes from.
pub enum Content<'a> {
    Buffer(&'a str),
    Disk(&'a [u8]),
}

impl Document {
    /// Fails if it is too large, or no text.
    pub fn new(
        uri: &str,
        tool: Tool,
        content: Content,
        encoding: Encoding,
    ) -> Result<Document, Error> {
        let (path, mut sources) = (uri::key(uri), Sources::new());
        let (file, raw) = match content {
            Content::Buffer(raw) => (sources.add(&path, text::clean(raw).as_bytes()), Some(raw)),
            Content::Disk(bytes) => (sources.add(&path, bytes), None),
        };
        let file = file.map_err(|error| failed(error.message))?;
        let (lines, index) = (Lines::new(&sources, file, raw, encoding), OnceCell::new());
        Ok(Document { uri: uri.to_owned(), path, tool, sources, file, lines, encoding, index })
    }

    /// What it would be after `edits`.
    pub fn edited(&self, edits: &[Edit]) -> Result<Document, Error> {
        let text = Edit::apply(edits, &self.sources, self.file);
        Document::new(&self.uri, self.tool, Content::Buffer(&text), self.encoding)
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| match self.tool {
            Tool::Yacc => Index::Grammar(Grammar::of(&self.sources, self.file).into()),
            Tool::Lex => Index::Scanner(Scanner::of(&self.sources, self.file).into()),
        })
    }

    pub fn grammar(&self) -> Option<&Grammar> {
        if let Index::Grammar(grammar) = self.index() { Some(grammar) } else { None }
    }

    pub fn scanner(&self) -> Option<&Scanner> {
        if let Index::Scanner(scanner) = self.index() { Some(scanner) } else { None }
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.lines.range(span) })
    }
}
