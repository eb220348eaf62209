//! The documents that are open, those on disk that they lead to, and which belong together.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::Value;

use crate::document::{Content, Document};
use crate::protocol::{Error, failed};
use crate::text::Encoding;
use crate::{Host, Tool, uri};

/// A document that the editor has open.
pub struct Buffer {
    pub uri: String,
    pub tool: Tool,
    pub version: Value,
    /// None after a change that could not be read, until the whole text is sent again.
    text: Option<String>,
    document: OnceCell<Result<Rc<Document>, Error>>,
}

pub const OUT_OF_STEP: &str = "a change to this file was lost; close it and open it again";

impl Buffer {
    pub fn new(uri: String, tool: Tool, version: Value, text: Option<String>) -> Buffer {
        Buffer { uri, tool, version, text, document: OnceCell::new() }
    }

    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Gives the text before.
    pub fn replace(&mut self, text: Option<String>) -> Option<String> {
        self.document.take();
        std::mem::replace(&mut self.text, text)
    }
}

/// A file as it was last read.
struct Saved {
    bytes: Vec<u8>,
    document: Option<Rc<Document>>,
    /// Whether that was for the present message.
    is_fresh: bool,
}

pub struct Workspace<'h> {
    pub host: &'h dyn Host,
    pub encoding: Encoding,
    pub roots: Vec<PathBuf>,
    pub buffers: BTreeMap<PathBuf, Buffer>,
    saved: RefCell<BTreeMap<PathBuf, Saved>>,
}

/// How far to look for the scanners of a grammar, beside those that are open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Folder,
    Project,
}

impl<'h> Workspace<'h> {
    pub fn new(host: &'h dyn Host) -> Workspace<'h> {
        let (roots, buffers, saved) = Default::default();
        Workspace { host, encoding: Encoding::default(), roots, buffers, saved }
    }

    /// Files may have changed on disk. They are read again, but indexed again only if they have.
    pub fn doubt_files(&mut self) {
        self.saved.get_mut().values_mut().for_each(|saved| saved.is_fresh = false);
    }

    pub fn close(&mut self, path: &Path) {
        self.buffers.remove(path);
        self.saved.get_mut().clear();
    }

    pub fn open_document(&self, path: &Path) -> Result<Rc<Document>, Error> {
        let not_open = || failed(format!("{} is not an open grammar or scanner", path.display()));
        let buffer = self.buffers.get(path).ok_or_else(not_open)?;
        let read = || {
            let content = Content::Buffer(buffer.text().ok_or(failed(OUT_OF_STEP))?);
            Document::new(&buffer.uri, buffer.tool, content, self.encoding).map(Rc::new)
        };
        buffer.document.get_or_init(read).clone()
    }

    fn document(&self, path: &Path, tool: Tool) -> Option<Rc<Document>> {
        if self.buffers.contains_key(path) {
            return self.open_document(path).ok().filter(|document| document.tool == tool);
        }
        let mut files = self.saved.borrow_mut();
        if !files.get(path).is_some_and(|saved| saved.is_fresh) {
            let bytes = self.host.read(path)?;
            let document = match files.remove(path) {
                Some(same) if same.bytes == bytes => same.document,
                _ => {
                    let content = Content::Disk(&bytes);
                    Document::new(&uri::of(path), tool, content, self.encoding).ok().map(Rc::new)
                }
            };
            files.insert(path.to_owned(), Saved { bytes, document, is_fresh: true });
        }
        files[path].document.clone().filter(|document| document.tool == tool)
    }

    /// The specs of one kind that are open or in `folder`.
    fn specs(&self, folder: Option<&Path>, is_deep: bool, tool: Tool) -> Vec<PathBuf> {
        let folder = folder.filter(|folder| folder.is_absolute());
        let mut paths = folder.map_or(Vec::new(), |folder| self.host.specs(folder, is_deep));
        paths.retain(|path| self.host.tool(path) == Some(tool));
        paths.extend(self.buffers.iter().filter(|it| it.1.tool == tool).map(|it| it.0.clone()));
        paths.sort();
        paths.dedup();
        paths
    }

    /// The grammar whose tokens a document has: for a grammar, itself.
    ///
    /// A scanner in C names none. Its grammar is one beside it that has some of its tokens: the one
    /// whose header it includes, or else the one of the same name, or else the one that has most.
    pub fn grammar_of(&self, document: &Rc<Document>) -> Option<Rc<Document>> {
        let Some(scanner) = document.scanner() else { return Some(document.clone()) };
        if let Some(path) = scanner.named_grammar(&document.path) {
            return self.document(&path, Tool::Yacc);
        } else if scanner.is_rust() {
            return None;
        }
        let mut paths = self.specs(document.path.parent(), false, Tool::Yacc);
        paths.retain(|path| path.parent() == document.path.parent());
        let closeness = |path: &Path| {
            let stem = path.file_stem().unwrap_or_default();
            let is_included = scanner.includes_header(&document.sources, &stem.to_string_lossy());
            (is_included, Some(stem) == document.path.file_stem())
        };
        let closest = paths.iter().map(|path| closeness(path)).max()?;
        let grammars = paths.iter().filter(|path| closeness(path) == closest);
        let scored = grammars.filter_map(|path| {
            let grammar = self.document(path, Tool::Yacc)?;
            Some((scanner.tokens_in(&document.sources, grammar.grammar()?), grammar))
        });
        let mut scored: Vec<_> = scored.filter(|(shared, _)| *shared > 0).collect();
        scored.sort_by_key(|(shared, _)| *shared);
        let (most, best) = scored.pop()?;
        scored.last().is_none_or(|(next, _)| *next < most).then_some(best)
    }

    fn scanners_near(&self, grammar: &Path, reach: Reach) -> impl Iterator<Item = Rc<Document>> {
        let root =
            self.roots.iter().find(|root| reach == Reach::Project && grammar.starts_with(root));
        let paths =
            self.specs(root.map(PathBuf::as_path).or(grammar.parent()), root.is_some(), Tool::Lex);
        paths.into_iter().filter_map(|path| self.document(&path, Tool::Lex))
    }

    pub fn scanners_of(&self, grammar: &Document, reach: Reach) -> Vec<Rc<Document>> {
        let name = grammar.path.file_name().unwrap_or_default().to_string_lossy();
        // Far away, only a `%grammar` can lead here, and few files need be indexed to see that.
        let may_belong = |scanner: &Rc<Document>| {
            scanner.path.parent() == grammar.path.parent()
                || scanner.sources.text().contains(&*name)
        };
        let belongs =
            |it: &Rc<Document>| self.grammar_of(it).is_some_and(|it| it.path == grammar.path);
        self.scanners_near(&grammar.path, reach).filter(may_belong).filter(belongs).collect()
    }

    /// The scanners with a `%grammar` for this path, whose problems depend on it.
    pub fn dependents(&self, grammar: &Path) -> Vec<PathBuf> {
        let names_it = |document: &Rc<Document>| {
            document.sources.text().contains("%grammar")
                && document.scanner().and_then(|it| it.named_grammar(&document.path)).as_deref()
                    == Some(grammar)
        };
        self.scanners_near(grammar, Reach::Folder)
            .filter(names_it)
            .map(|it| it.path.clone())
            .collect()
    }
}
