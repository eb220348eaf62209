//! The requests about one document, each a function from a [`Request`] to its answer.

mod colours;
mod completion;
mod hover;
mod navigation;
mod outline;
mod pattern;
mod types;

pub use colours::legend;
pub use completion::TRIGGERS;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use serde_json::{Value, json};
use shared::{Edit, Span};

use crate::document::Document;
use crate::index::{self, Grammar, Mention};
use crate::protocol::{Answer, Error, field, list};
use crate::text::Position;
use crate::workspace::Workspace;

pub fn find(method: &str) -> Option<fn(&Request) -> Answer> {
    Some(match method.strip_prefix("textDocument/")? {
        "definition" => navigation::definition,
        "declaration" => navigation::declaration,
        "references" => navigation::references,
        "documentHighlight" => navigation::highlights,
        "prepareRename" => navigation::prepare_rename,
        "rename" => navigation::rename,
        "hover" => hover::hover,
        "inlayHint" => hover::hints,
        "completion" => completion::complete,
        "documentSymbol" => outline::symbols,
        "foldingRange" => outline::folds,
        "semanticTokens/full" | "semanticTokens/range" => colours::tokens,
        "formatting" => format,
        _ => return None,
    })
}

pub struct Request<'a> {
    workspace: &'a Workspace<'a>,
    /// What the client can do, under `capabilities.textDocument`.
    client: &'a Value,
    params: &'a Value,
    document: Rc<Document>,
    partner: OnceCell<Option<Rc<Document>>>,
}

impl<'a> Request<'a> {
    pub fn new(
        workspace: &'a Workspace,
        client: &'a Value,
        params: &'a Value,
        document: Rc<Document>,
    ) -> Request<'a> {
        Request { workspace, client, params, document, partner: OnceCell::new() }
    }

    /// The document that has the tokens of this one.
    fn grammar_document(&self) -> Option<&Rc<Document>> {
        self.partner.get_or_init(|| self.workspace.grammar_of(&self.document)).as_ref()
    }

    fn grammar(&self) -> Option<&Grammar> {
        self.grammar_document()?.grammar()
    }

    fn mentions_in<'d>(&self, document: &'d Document) -> Cow<'d, [Mention]> {
        document.index().mentions(&document.sources, self.grammar())
    }

    fn text(&self, span: Span) -> &str {
        &self.document.sources[span]
    }

    fn offset(&self) -> Result<usize, Error> {
        let position = field(self.params, "/position", Position::read)?;
        Ok(self.document.lines.offset(&self.document.sources, position))
    }

    fn range(&self) -> Result<Span, Error> {
        let range = field(self.params, "/range", Position::read_range)?;
        let offset = |position| self.document.lines.offset(&self.document.sources, position);
        Ok(Span::new(offset(range.start), offset(range.end)))
    }

    /// The one at the cursor.
    fn mention(&self) -> Result<Option<Mention>, Error> {
        Ok(index::at(&self.mentions_in(&self.document), self.offset()?, |it| it.span).cloned())
    }

    /// `MarkupContent` in the first of the client's `formats`, which is Markdown or plain text.
    fn markup(&self, formats: &Value, markdown: &str) -> Value {
        if list(formats).first().is_some_and(|format| format == "markdown") {
            return json!({ "kind": "markdown", "value": markdown });
        }
        let lines = markdown.lines().filter(|line| !line.starts_with("```"));
        json!({ "kind": "plaintext", "value": Vec::from_iter(lines).join("\n") })
    }
}

/// One edit, from the first line that changes to the last. A spec with syntax errors gets none, and
/// no error either: the editor shows those already, and may format on every save.
fn format(request: &Request) -> Answer {
    let Document { sources, file, tool, lines, .. } = &*request.document;
    let mut rustfmt = |code: &str, width| request.workspace.host.rustfmt(code, width);
    let Ok(new) = crate::format::format(sources, *file, *tool, &mut rustfmt) else {
        return Ok(Value::Null);
    };
    let old = &sources[*file];
    fn same<'t>(pairs: impl Iterator<Item = (&'t str, &'t str)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    let start = same(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let (old, new) = (&old[start..], &new[start..]);
    let end = same(old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()));
    let edit = Edit::replace(Span::new(start, file.end - end), &new[..new.len() - end]);
    Ok((old != new).then(|| lines.edit(&edit)).into_iter().collect())
}

/// As a span of code in Markdown, whatever it holds.
fn quoted(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}
