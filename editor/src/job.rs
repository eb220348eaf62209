//! A check, as it travels to whoever runs it and back. Both ways are JSON, so that the host can
//! give it a process of its own, and end that at any moment.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};
use shared::diagnostic::{Fix, Label};
use shared::{Diagnostic, Sources, Span};

use crate::protocol::list;
use crate::text::{self, Encoding, Lines};
use crate::workspace::Workspace;
use crate::{Tool, uri};

shared::id! {
    pub JobId
}

pub struct Job {
    /// The spec to check.
    uri: String,
    pub tool: Tool,
    /// Whether rustc is to check the saved files, instead of us the buffers.
    pub is_rustc: bool,
    encoding: Encoding,
    /// The buffers that it may need, each with its URI.
    buffers: BTreeMap<PathBuf, (String, String)>,
}

impl Job {
    pub(crate) fn new(workspace: &Workspace, path: &Path, is_rustc: bool) -> Job {
        let own = workspace.buffers.get(path);
        let (uri, tool) = own.map_or((uri::of(path), Tool::Lex), |it| (it.uri.clone(), it.tool));
        let scanner = own.filter(|_| tool == Tool::Lex).and_then(|it| it.text());
        let is_needed = |other: &Path, kind: Tool| {
            let name = other.file_name().unwrap_or_default().to_string_lossy();
            let may_be_named =
                tool == Tool::Lex && scanner.is_none_or(|text| text.contains(&*name));
            other == path || is_rustc || (kind == Tool::Yacc && may_be_named)
        };
        let needed = workspace.buffers.iter().filter(|(other, it)| is_needed(other, it.tool));
        let buffers = needed
            .filter_map(|(path, it)| Some((path.clone(), (it.uri.clone(), it.text()?.to_owned()))));
        Job { uri, tool, is_rustc, encoding: workspace.encoding, buffers: buffers.collect() }
    }

    pub fn to_json(&self) -> Value {
        let buffers: Map<String, Value> =
            self.buffers.values().map(|(uri, text)| (uri.clone(), text.as_str().into())).collect();
        json!([self.uri, self.tool == Tool::Yacc, self.is_rustc, self.encoding.name(), buffers])
    }

    pub fn from_json(json: &Value) -> Option<Job> {
        let [uri, is_grammar, is_rustc, encoding, buffers] = list(json) else { return None };
        let buffer = |(uri, text): (&String, &Value)| {
            Some((uri::key(uri), (uri.clone(), text.as_str()?.to_owned())))
        };
        Some(Job {
            uri: uri.as_str()?.to_owned(),
            tool: if is_grammar.as_bool()? { Tool::Yacc } else { Tool::Lex },
            is_rustc: is_rustc.as_bool()?,
            encoding: Encoding::named(encoding)?,
            buffers: buffers.as_object()?.iter().map(buffer).collect::<Option<_>>()?,
        })
    }

    pub fn path(&self) -> PathBuf {
        uri::key(&self.uri)
    }

    /// Adds the buffer of `path` to `sources`. None if the file is not open.
    pub fn load(&self, sources: &mut Sources, path: &Path) -> Option<Result<Span, Diagnostic>> {
        let (_, text) = self.buffer(path)?;
        Some(sources.add(path, text::clean(text).as_bytes()))
    }

    fn buffer(&self, path: &Path) -> Option<&(String, String)> {
        self.buffers.get(&uri::normal(path)).or_else(|| self.buffers.get(path))
    }

    /// The result: for the URI of each file in `sources`, its problems. Each is a `Diagnostic` of the
    /// protocol, with its fixes as `CodeAction`s under `fixes`.
    ///
    /// A file is left out if its buffer has another text, since the places would be wrong.
    pub fn report(&self, sources: &Sources, diagnostics: &[Diagnostic]) -> Value {
        let mut places = Places { sources, files: BTreeMap::new() };
        let mut report = Map::from_iter([(self.uri.clone(), json!([]))]);
        for file in sources.files() {
            let buffer = self.buffer(&file.path);
            let is_same = |(_, text): &(String, String)| {
                text::clean(text).trim_start_matches('\u{FEFF}').trim_end()
                    == sources[file.span].trim_end()
            };
            if !self.is_rustc || buffer.is_none_or(is_same) {
                let uri = buffer
                    .map_or_else(|| uri::of(&uri::normal(&file.path)), |(uri, _)| uri.clone());
                let lines = Lines::new(
                    sources,
                    file.span,
                    buffer.map(|(_, text)| text.as_str()),
                    self.encoding,
                );
                report.insert(uri.clone(), json!([]));
                places.files.insert(file.span.start, (uri, lines));
            }
        }
        // What has no place of its own, such as the number of conflicts, is shown at the first `%%`.
        let own = sources.find(self.path()).map(|file| file.span);
        let mark =
            own.and_then(|file| Some(file.start + format!("\n{}", &sources[file]).find("\n%%")?));
        let fallback = mark.and_then(|at| places.of(Span::new(at, at + 2)));
        let start = json!({ "line": 0, "character": 0 });
        let fallback = fallback.unwrap_or((&self.uri, json!({ "start": start, "end": start })));
        for diagnostic in diagnostics {
            let place = diagnostic.span().map_or(Some(fallback.clone()), |span| places.of(span));
            let Some((uri, range)) = place else { continue };
            let problem = places.problem(diagnostic, range, self.is_rustc);
            report[uri].as_array_mut().into_iter().for_each(|all| all.push(problem.clone()));
        }
        report.into()
    }
}

struct Places<'a> {
    sources: &'a Sources,
    /// By where each starts.
    files: BTreeMap<usize, (String, Lines)>,
}

impl Places<'_> {
    fn file(&self, span: Span) -> Option<&(String, Lines)> {
        self.files.get(&self.sources.file(span.start).span.start)
    }

    fn of(&self, span: Span) -> Option<(&String, Value)> {
        self.file(span).map(|(uri, lines)| (uri, lines.range(span)))
    }

    fn problem(&self, diagnostic: &Diagnostic, range: Value, is_rustc: bool) -> Value {
        let Diagnostic { message, labels, notes, fixes, lint, code, .. } = diagnostic;
        let own = labels.first().map(|label| &label.text).filter(|text| !text.is_empty());
        let message =
            Vec::from_iter([message].into_iter().chain(own).chain(notes).map(|it| it.trim_end()))
                .join("\n");
        let related = |Label { span, text, .. }: &Label| {
            let ((uri, range), text) =
                (self.of(*span)?, if text.is_empty() { "also here" } else { text });
            Some(json!({ "location": { "uri": uri, "range": range }, "message": text }))
        };
        let mut problem = json!({
            "range": range,
            "severity": if diagnostic.is_error() { 1 } else { 2 },
            "source": if is_rustc { "rustc" } else { "ryacc" },
            "message": message,
            "relatedInformation": Vec::from_iter(labels.iter().skip(1).filter_map(related)),
            "fixes": Vec::from_iter(fixes.iter().filter_map(|fix| self.action(fix))),
        });
        let code = lint.map(|lint| lint.name().to_owned()).or(code.clone());
        code.into_iter().for_each(|code| problem["code"] = code.into());
        problem
    }

    fn action(&self, Fix { title, edits }: &Fix) -> Option<Value> {
        let mut changes: BTreeMap<&String, Vec<Value>> = BTreeMap::new();
        for edit in edits {
            let (uri, lines) = self.file(edit.span)?;
            changes.entry(uri).or_default().push(lines.edit(edit));
        }
        let mut title = title.clone();
        title.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        Some(json!({ "title": title, "kind": "quickfix", "edit": { "changes": changes } }))
    }
}
