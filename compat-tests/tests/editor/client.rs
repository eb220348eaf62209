//! An editor, as far as the tests need one. It counts columns in UTF-16, and talks to the real command.

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use compat_tests::Scratch;
use serde_json::{Value, json};

pub struct Client<'s> {
    pub scratch: &'s Scratch,
    pub server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    requests: u32,
    /// The text and the version of each open file.
    buffers: BTreeMap<String, (String, u32)>,
    /// The last `publishDiagnostics` for each URI.
    published: BTreeMap<String, Value>,
}

pub fn capabilities() -> Value {
    json!({ "textDocument": {
        "hover": { "contentFormat": ["markdown"] },
        "publishDiagnostics": { "relatedInformation": true },
        "codeAction": { "codeActionLiteralSupport": {} },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
    } })
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn offset(text: &str, at: &Value) -> usize {
    let mut offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
    offsets
        .find(|&offset| position(text, offset) == *at)
        .unwrap_or_else(|| panic!("no place {at} in\n{text}"))
}

impl<'s> Client<'s> {
    /// Before `initialize`.
    pub fn connect(scratch: &'s Scratch) -> Client<'s> {
        let mut command = scratch.command("ryacc").args(["lsp"]).into_command();
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut stdout) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| editor::read_message(&mut stdout))
                .try_for_each(|it| sender.send(it.unwrap()))
        });
        let (buffers, published) = Default::default();
        Client { scratch, server, input, output, requests: 0, buffers, published }
    }

    pub fn with(scratch: &'s Scratch, capabilities: Value, options: Value) -> Client<'s> {
        let mut client = Client::connect(scratch);
        let params = json!({ "capabilities": capabilities, "initializationOptions": options, "rootUri": client.uri("") });
        client.request("initialize", params).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub fn new(scratch: &'s Scratch) -> Client<'s> {
        Client::with(scratch, capabilities(), Value::Null)
    }

    pub fn uri(&self, name: &str) -> String {
        match name.starts_with("untitled:") {
            true => name.to_owned(),
            false => format!("file://{}", self.scratch.path(name).display()).replace(' ', "%20"),
        }
    }

    fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap_or(uri).replace("%20", " ")
    }

    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).map_or_else(|| self.scratch.read(name), |(text, _)| text.clone())
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        editor::write_message(
            &mut self.input,
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }),
        )
        .unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let message =
            self.output.recv_timeout(Duration::from_secs(300)).expect("the server goes on");
        if message["method"] == "textDocument/publishDiagnostics" {
            self.published.insert(
                message["params"]["uri"].as_str().unwrap().to_owned(),
                message["params"].clone(),
            );
        }
        message
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|message| message["method"].is_null())
            .unwrap()
    }

    /// The result, or the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.requests += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params });
        editor::write_message(&mut self.input, &request).unwrap();
        let response = self.response();
        assert_eq!(response["id"], self.requests, "{response}");
        response.get("result").cloned().ok_or(response["error"].clone())
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), (text.to_owned(), 1));
        self.published.remove(&self.uri(name));
        let language = if name.ends_with('l') { "lex" } else { "yacc" };
        let document =
            json!({ "uri": self.uri(name), "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn open_saved(&mut self, name: &str, text: &str) {
        self.scratch.write(name, text);
        self.open(name, text);
    }

    pub fn save(&mut self, name: &str) {
        self.scratch.write(name, self.text(name));
        self.notify("textDocument/didSave", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Makes `TextEdit`s, whose places are all in the text before them.
    pub fn edit(&mut self, name: &str, edits: &[Value]) {
        let mut text = self.text(name);
        let place = |edit: &Value| {
            offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"])
        };
        let mut edits = Vec::from_iter(edits.iter().map(|edit| (place(edit), edit)));
        edits.sort_by_key(|(place, _)| place.start);
        let mut changes = Vec::new();
        for (place, edit) in edits.into_iter().rev() {
            text.replace_range(place, edit["newText"].as_str().unwrap());
            changes.push(json!({ "range": edit["range"], "text": edit["newText"] }));
        }
        let uri = self.uri(name);
        let Some(buffer) = self.buffers.get_mut(name) else {
            self.scratch.write(name, text);
            return;
        };
        *buffer = (text, buffer.1 + 1);
        let params = json!({ "textDocument": { "uri": uri, "version": buffer.1 }, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text.find(old).unwrap_or_else(|| panic!("no `{old}` in\n{text}"));
        let range =
            json!({ "start": position(&text, start), "end": position(&text, start + old.len()) });
        self.edit(name, &[json!({ "range": range, "newText": new })]);
    }

    /// Makes a `WorkspaceEdit`.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            self.edit(&self.name(uri), list(edits));
        }
    }

    /// Waits for diagnostics of the present version that are `wanted`.
    pub fn diagnostics_until(
        &mut self,
        name: &str,
        wanted: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let version = json!(self.buffers.get(name).map(|(_, version)| version));
        loop {
            let last = self.published.get(&self.uri(name)).filter(|it| it["version"] == version);
            match last.map(|it| list(&it["diagnostics"])).filter(|it| wanted(it)) {
                Some(diagnostics) => return diagnostics.to_vec(),
                None => _ = self.receive(),
            }
        }
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_until(name, |_| true)
    }

    /// A request at the `¦` of `place`, which is a piece of the file. Its range is the whole file.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        place: &str,
        mut params: Value,
    ) -> Result<Value, Value> {
        let text = self.text(name);
        let start =
            text.find(&place.replace('¦', "")).unwrap_or_else(|| panic!("no `{place}` in\n{text}"));
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["position"] = position(&text, start + place.find('¦').unwrap_or(0));
        if params["range"].is_null() {
            params["range"] =
                json!({ "start": position(&text, 0), "end": position(&text, text.len()) });
        }
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn at(&mut self, method: &str, name: &str, place: &str) -> Value {
        self.ask(method, name, place, json!({})).unwrap()
    }

    pub fn text_of(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// Each `Location` as `file:line text`.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |location: &Value| {
            let (name, range) = (self.name(location["uri"].as_str().unwrap()), &location["range"]);
            format!(
                "{name}:{} {}",
                range["start"]["line"].as_u64().unwrap() + 1,
                self.text_of(&name, range)
            )
        };
        list(locations).iter().map(place).collect()
    }
}

impl Drop for Client<'_> {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
