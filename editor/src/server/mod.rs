//! The life of the server: from `initialize` to `exit`, with the documents and their checks.

mod checks;
mod problems;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use shared::{Diagnostic, Sources};

use crate::features::{self, Request};
use crate::protocol::{self, Answer, Code, Error, Unreadable, field, list};
use crate::text::{Encoding, Position};
use crate::workspace::{Buffer, OUT_OF_STEP, Workspace};
use crate::{Host, Job, JobId, Tool, uri};
use checks::{Check, Checks};
use problems::{Finder, Problems};

pub enum Event {
    Message(Result<Value, Unreadable>),
    /// What [`Job::report`] gave, or why it gave nothing.
    Checked(JobId, Result<Value, String>),
    /// A report from a job that goes on, and will give a fuller one.
    Interim(JobId, Value),
    /// The input has ended.
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

pub struct Server<'h> {
    workspace: Workspace<'h>,
    phase: Phase,
    /// The client's capabilities.
    client: Value,
    /// Whether rustc runs on each save. That runs the project's own code, so a client must ask for it.
    checks_on_save: bool,
    checks: Checks,
    problems: Problems,
    /// The grammars that the present events have changed, whose scanners are looked for only once.
    changed: BTreeSet<PathBuf>,
    /// The files whose problems the client has yet to be told.
    unpublished: BTreeSet<PathBuf>,
}

impl<'h> Server<'h> {
    pub fn new(host: &'h dyn Host) -> Server<'h> {
        let (client, checks, problems, changed, unpublished) = Default::default();
        let (workspace, phase) = (Workspace::new(host), Phase::New);
        Server {
            workspace,
            phase,
            client,
            checks_on_save: false,
            checks,
            problems,
            changed,
            unpublished,
        }
    }

    /// Takes all that has happened since the last call, so that a burst of edits starts one check,
    /// and a request that is already cancelled is not worked on. Gives the exit status at the end.
    pub fn handle(&mut self, events: Vec<Event>) -> Option<u8> {
        let cancelled = Vec::from_iter(events.iter().filter_map(|event| match event {
            Event::Message(Ok(it)) if it["method"] == "$/cancelRequest" => {
                Some(it["params"]["id"].clone())
            }
            _ => None,
        }));
        for event in events {
            self.workspace.doubt_files();
            match event {
                Event::Message(Ok(message)) if message["method"] != "exit" => {
                    self.message(&message, &cancelled)
                }
                Event::Message(Ok(_)) | Event::Closed => {
                    self.checks.cancel(&self.workspace, |_| true);
                    return Some(u8::from(self.phase != Phase::ShutDown));
                }
                Event::Message(Err(unreadable)) => self.unreadable(unreadable),
                Event::Checked(id, result) => self.checked(id, result, true),
                Event::Interim(id, report) => self.checked(id, Ok(report), false),
            }
        }
        if self.phase == Phase::Running {
            _ = catch_unwind(AssertUnwindSafe(|| self.catch_up()));
        }
        None
    }

    /// A fault of ours costs one answer, and not the session.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let fault =
            Error(Code::InternalError, "ryacc has a fault; its standard error says where".into());
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or(Err(fault))
    }

    fn send(&self, message: Value) {
        self.workspace.host.send(message);
    }

    fn unreadable(&mut self, unreadable: Unreadable) {
        let error = match unreadable {
            Unreadable::Malformed(why) => Error(Code::ParseError, why),
            // It can only have been the text of a spec, and there is no telling of which.
            Unreadable::TooLarge => {
                Vec::from_iter(self.workspace.buffers.keys().cloned())
                    .iter()
                    .for_each(|it| self.set_text(it, None));
                Error(Code::InvalidRequest, "the message is too large".to_owned())
            }
        };
        self.send(protocol::response(&Value::Null, Err(error)));
    }

    fn message(&mut self, message: &Value, cancelled: &[Value]) {
        let (id, params) = (message.get("id"), &message["params"]);
        let usable = id.filter(|id| id.is_string() || id.is_i64());
        let answer = match (message["method"].as_str(), id) {
            (None, Some(_)) if message.get("result").or(message.get("error")).is_some() => return,
            (Some(method), None) if self.phase == Phase::Running => {
                if let Err(Error(_, why)) =
                    self.guarded(|server| server.notification(method, params))
                {
                    let entry = json!({ "type": 1, "message": format!("{method}: {why}") });
                    self.send(protocol::notification("window/logMessage", entry));
                }
                return;
            }
            (Some(_), None) => return,
            (Some(method), Some(id)) if usable.is_some() => match cancelled.contains(id) {
                true => Err(Error(Code::RequestCancelled, "cancelled".to_owned())),
                false => self.guarded(|server| server.request(method, params)),
            },
            _ => Err(Error(
                Code::InvalidRequest,
                "a request has a `method`, and a number or a string as its `id`".into(),
            )),
        };
        self.send(protocol::response(usable.unwrap_or(&Value::Null), answer));
    }

    fn request(&mut self, method: &str, params: &Value) -> Answer {
        let refuse = |code, why: &str| Err(Error(code, why.to_owned()));
        match (self.phase, method) {
            (Phase::New, "initialize") => self.initialize(params),
            (Phase::New, _) => refuse(Code::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refuse(Code::InvalidRequest, "the server has been shut down"),
            (_, "initialize") => refuse(Code::InvalidRequest, "the server has been initialized"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.checks.cancel(&self.workspace, |_| true);
                Ok(Value::Null)
            }
            (_, "textDocument/codeAction") => {
                let (path, range) =
                    (path_in(params)?, field(params, "/range", Position::read_range)?);
                let kinds = params["context"]["only"].as_array();
                let is_wanted = kinds
                    .is_none_or(|kinds| kinds.iter().any(|it| it == "quickfix" || it == ""))
                    && !self.client["textDocument"]["codeAction"]["codeActionLiteralSupport"]
                        .is_null();
                Ok(if is_wanted {
                    self.problems.actions(&path, &range, self.takes_related())
                } else {
                    json!([])
                })
            }
            _ => match features::find(method) {
                Some(feature) => {
                    let document = self.workspace.open_document(&path_in(params)?)?;
                    feature(&Request::new(
                        &self.workspace,
                        &self.client["textDocument"],
                        params,
                        document,
                    ))
                }
                None => refuse(Code::MethodNotFound, &format!("`{method}` is not supported")),
            },
        }
    }

    fn initialize(&mut self, params: &Value) -> Answer {
        const INCREMENTAL: u8 = 2;
        self.client = field(params, "/capabilities", Some)?.clone();
        let offered = list(&self.client["general"]["positionEncodings"]);
        self.workspace.encoding = offered.iter().find_map(Encoding::named).unwrap_or_default();
        let folders = list(&params["workspaceFolders"]).iter().map(|folder| &folder["uri"]);
        let roots = folders.chain([&params["rootUri"]]).filter_map(|it| uri::path(it.as_str()?));
        (self.workspace.roots, self.phase) = (roots.collect(), Phase::Running);
        self.configure(&params["initializationOptions"]);
        let takes_options = self.client["textDocument"]["rename"]["prepareSupport"] == true;
        let capabilities = json!({
            "positionEncoding": self.workspace.encoding.name(),
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": {} },
            "definitionProvider": true,
            "declarationProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": if takes_options { json!({ "prepareProvider": true }) } else { json!(true) },
            "hoverProvider": true,
            "inlayHintProvider": true,
            "completionProvider": { "triggerCharacters": features::TRIGGERS },
            "codeActionProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "semanticTokensProvider": { "legend": features::legend(), "full": true, "range": true },
            "documentFormattingProvider": true,
        });
        let info = json!({ "name": "ryacc", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities, "serverInfo": info }))
    }

    /// Settings come bare or under `ryacc`. One that is not given stays as it is.
    fn configure(&mut self, settings: &Value) {
        let given =
            [&settings["ryacc"], settings].into_iter().find_map(|it| it["checkOnSave"].as_bool());
        self.checks_on_save = given.unwrap_or(self.checks_on_save);
        if !self.checks_on_save {
            self.checks.cancel(&self.workspace, |check| check.is_rustc);
            self.unpublished.extend(self.problems.forget(|finder, _| *finder == Finder::Rustc));
        }
    }

    fn takes_related(&self) -> bool {
        self.client["textDocument"]["publishDiagnostics"]["relatedInformation"] == true
    }

    fn notification(&mut self, method: &str, params: &Value) -> Result<(), Error> {
        match method {
            "initialized" => self.watch_files(),
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            "workspace/didChangeWatchedFiles" => self.files_changed(params),
            "textDocument/didOpen" => self.open(params)?,
            "textDocument/didChange" => self.change(params)?,
            "textDocument/didSave" if self.checks_on_save => {
                let path = Some(path_in(params)?)
                    .filter(|it| self.workspace.buffers.contains_key(it) && it.is_absolute());
                path.into_iter().for_each(|path| {
                    self.checks.want(&self.workspace, Check { path, is_rustc: true })
                });
            }
            "textDocument/didClose" => self.close(path_in(params)?),
            _ => {}
        }
        Ok(())
    }

    fn watch_files(&self) {
        if self.client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
            let watchers = json!({ "watchers": [{ "globPattern": "**/*.{y,yy,ypp,yacc,l,ll,lpp,lex,flex}" }] });
            let wish = json!({ "id": "specs", "method": "workspace/didChangeWatchedFiles", "registerOptions": watchers });
            let mut request = protocol::notification(
                "client/registerCapability",
                json!({ "registrations": [wish] }),
            );
            request["id"] = "watch".into();
            self.send(request);
        }
    }

    /// Saving a buffer changes nothing that a check sees.
    fn files_changed(&mut self, params: &Value) {
        let mut paths =
            list(&params["changes"]).iter().filter_map(|it| uri::path(it["uri"].as_str()?));
        if paths.any(|path| !self.workspace.buffers.contains_key(&path)) {
            self.check_again();
        }
    }

    fn open(&mut self, params: &Value) -> Result<(), Error> {
        let document = &params["textDocument"];
        let (uri, text) = (
            field(params, "/textDocument/uri", Value::as_str)?,
            field(params, "/textDocument/text", Value::as_str)?,
        );
        let path = uri::key(uri);
        let by_language = match document["languageId"].as_str() {
            Some("yacc" | "bison" | "ryacc") => Some(Tool::Yacc),
            Some("lex" | "flex" | "rlex") => Some(Tool::Lex),
            _ => None,
        };
        let neither = || protocol::failed(format!("{uri} is neither a grammar nor a scanner"));
        let tool = self.workspace.host.tool(&path).or(by_language).ok_or_else(neither)?;
        let buffer =
            Buffer::new(uri.to_owned(), tool, document["version"].clone(), Some(text.to_owned()));
        self.workspace.buffers.insert(path.clone(), buffer);
        self.invalidate(&path);
        Ok(())
    }

    fn change(&mut self, params: &Value) -> Result<(), Error> {
        let (path, encoding) = (path_in(params)?, self.workspace.encoding);
        let Some(buffer) = self.workspace.buffers.get_mut(&path) else { return Ok(()) };
        buffer.version = params["textDocument"]["version"].clone();
        let apply = |text: Option<String>, change: &Value| {
            let new = field(change, "/text", Value::as_str)?;
            if change["range"].is_null() {
                return Ok(Some(new.to_owned()));
            }
            let range = field(change, "/range", Position::read_range)?;
            Ok(text.map(|mut text| {
                text.replace_range(
                    range.start.offset_in(&text, encoding)..range.end.offset_in(&text, encoding),
                    new,
                );
                text
            }))
        };
        let changes = field(params, "/contentChanges", Value::as_array);
        let text =
            changes.and_then(|all| all.iter().try_fold(buffer.text().map(str::to_owned), apply));
        let result = text.as_ref().map(drop).map_err(Error::clone);
        self.set_text(&path, text.ok().flatten());
        result
    }

    fn set_text(&mut self, path: &Path, text: Option<String>) {
        let Some(buffer) = self.workspace.buffers.get_mut(path) else { return };
        let old = buffer.replace(text);
        self.problems.follow(path, &old.unwrap_or_default(), buffer.text().unwrap_or_default());
        self.checks.cancel(&self.workspace, |check| check.is_rustc);
        self.invalidate(path);
    }

    /// At once, so that no result for the old text is taken for one of the new.
    fn invalidate(&mut self, path: &Path) {
        let is_grammar = self.workspace.buffers.get(path).is_some_and(|it| it.tool == Tool::Yacc);
        let dependents = match is_grammar && self.changed.insert(path.to_owned()) {
            true => self.workspace.dependents(path),
            false => Vec::new(),
        };
        for path in dependents.into_iter().chain([path.to_owned()]) {
            self.checks.want(&self.workspace, Check { path, is_rustc: false });
        }
    }

    fn close(&mut self, path: PathBuf) {
        let was_open = self.workspace.buffers.get(&path).map(|buffer| buffer.uri.clone());
        self.workspace.close(&path);
        self.checks.cancel(&self.workspace, |check| check.path == path);
        self.unpublished.extend(self.problems.forget(|_, file| file == path));
        if let Some(uri) = was_open {
            self.unpublished.remove(&path);
            self.send(protocol::notification(
                "textDocument/publishDiagnostics",
                json!({ "uri": uri, "diagnostics": [] }),
            ));
        }
        self.check_again();
    }

    /// After a change outside the buffers. Problems are shown for the open specs, and for the
    /// scanners of the open grammars.
    fn check_again(&mut self) {
        let (workspace, mut wanted) = (&self.workspace, BTreeSet::new());
        for (path, buffer) in &workspace.buffers {
            wanted.extend(if buffer.tool == Tool::Yacc {
                workspace.dependents(path)
            } else {
                vec![path.clone()]
            });
        }
        let is_shown = |path: &Path| wanted.contains(path) || workspace.buffers.contains_key(path);
        self.checks.cancel(workspace, |check| !is_shown(&check.path));
        self.unpublished.extend(self.problems.forget(|finder, file| match finder {
            Finder::Check(path) => !is_shown(path),
            Finder::Rustc => !is_shown(file),
        }));
        // The check of a grammar reads no other file.
        wanted.iter().for_each(|path| {
            self.checks.want(workspace, Check { path: path.clone(), is_rustc: false })
        });
    }

    fn checked(&mut self, id: JobId, result: Result<Value, String>, is_last: bool) {
        let Some(Check { path, is_rustc }) = self.checks.heard_from(id, is_last) else { return };
        let is_lost =
            self.workspace.buffers.get(&path).is_some_and(|buffer| buffer.text().is_none());
        let report =
            if is_lost { Err(OUT_OF_STEP.to_owned()) } else { result }.unwrap_or_else(|why| {
                Job::new(&self.workspace, &path, is_rustc)
                    .report(&Sources::new(), &[Diagnostic::error(why)])
            });
        let finder = if is_rustc { Finder::Rustc } else { Finder::Check(path.clone()) };
        self.unpublished.extend(self.problems.record(finder, report));
        self.unpublished.extend(self.workspace.buffers.contains_key(&path).then_some(path));
    }

    fn catch_up(&mut self) {
        self.changed.clear();
        self.checks.start(&self.workspace);
        for path in std::mem::take(&mut self.unpublished) {
            if self.checks.is_pending(&path) {
                self.unpublished.insert(path);
                continue;
            }
            let buffer = self.workspace.buffers.get(&path);
            let uri = buffer.map_or_else(|| uri::of(&path), |buffer| buffer.uri.clone());
            let mut params = json!({ "uri": uri });
            params["diagnostics"] = self.problems.diagnostics(&path, self.takes_related());
            if let Some(buffer) = buffer.filter(|buffer| buffer.version.is_i64()) {
                params["version"] = buffer.version.clone();
            }
            self.send(protocol::notification("textDocument/publishDiagnostics", params));
        }
    }
}

fn path_in(params: &Value) -> Result<PathBuf, Error> {
    field(params, "/textDocument/uri", Value::as_str).map(uri::key)
}
