//! The server's life, what it does with bad messages and damaged specs, and which jobs it runs.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use compat_tests::{Scratch, rounds};
use editor::{Event, Host, Job, JobId, Server, Tool};
use serde_json::{Value, json};

use crate::client::{Client, position};
use crate::features::{GRAMMAR, SCANNER};

fn frame(content: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", content.len()).as_bytes(), content].concat()
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let scratch = Scratch::new();
    let mut client = Client::connect(&scratch);
    let code = |answer: Result<Value, Value>| answer.unwrap_err()["code"].clone();
    assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
    assert_eq!(code(client.request("initialize", json!([]))), -32602);
    let wish = json!({ "capabilities": { "general": { "positionEncodings": ["ebcdic", "utf-8", "utf-16"] } } });
    assert_eq!(
        client.request("initialize", wish.clone()).unwrap()["capabilities"]["positionEncoding"],
        "utf-8"
    );
    assert_eq!(code(client.request("initialize", wish)), -32600);
    for (bytes, expected) in [
        (frame(b"{\"id\": 1, "), -32700),
        (frame(&[b'['; 5000]), -32700),
        (b"Content-Type: text\r\n\r\n".to_vec(), -32700),
        (b"Content-Length: 2\r\n\r\n{\"too\": \"short\"}".to_vec(), -32700),
        (frame(b"[1, 2]"), -32600),
        (frame(b"{\"id\": [], \"method\": \"shutdown\"}"), -32600),
    ] {
        client.send_bytes(&bytes);
        let response = client.response();
        assert_eq!((&response["id"], &response["error"]["code"]), (&Value::Null, &json!(expected)));
    }
    assert_eq!(code(client.request("$/unknown", json!({}))), -32601);
    assert_eq!(code(client.request("textDocument/hover", json!({ "textDocument": 7 }))), -32602);

    // Half a surrogate pair and a byte that is not UTF-8 keep their widths, here in UTF-8.
    let open = br#"{"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "untitled:0", "languageId": "yacc", "text": "%%\n/*\ud800\ud801\udc00"#;
    client.send_bytes(&frame(&[open, &b"\xFF*/ s : ;\"}}}"[..]].concat()));
    let outline = client
        .request("textDocument/documentSymbol", json!({ "textDocument": { "uri": "untitled:0" } }))
        .unwrap();
    assert_eq!(outline[0]["location"]["range"]["start"], json!({ "line": 1, "character": 13 }));

    client.open("g.y", &format!("%%\ns : ;\n{}", " ".repeat(8 << 20)));
    assert!(
        client.diagnostics("g.y")[0]["message"]
            .as_str()
            .unwrap()
            .contains("over the spec size limit")
    );
    let document = json!({ "textDocument": { "uri": client.uri("g.y"), "version": 1 } });
    assert_eq!(code(client.request("textDocument/foldingRange", document.clone())), -32803);

    // No edit may be made from a text that is no longer the editor's.
    client.open("g.y", "%%\ns : ;");
    client.notify("textDocument/didChange", document.clone());
    assert_eq!(code(client.request("textDocument/formatting", document.clone())), -32803);
    client.diagnostics_until("g.y", |all| {
        all.iter().any(|it| it.to_string().contains("open it again"))
    });
    client.open("g.y", "%%\ns : ;");
    assert!(client.request("textDocument/formatting", document.clone()).is_ok());

    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(client.request("textDocument/formatting", document)), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
    scratch.command("ryacc").args(["lsp"]).input(frame(b"{\"method\": \"exit\"}")).run().exits(1);
}

/// A world without files, in which no job ends by itself.
#[derive(Default)]
struct Recorder {
    sent: RefCell<Vec<Value>>,
    jobs: RefCell<Vec<String>>,
}

impl Host for Recorder {
    fn send(&self, message: Value) {
        self.sent.borrow_mut().push(message);
    }
    fn start(&self, id: JobId, job: &Job) {
        let by = if job.is_rustc { " by rustc" } else { "" };
        self.jobs.borrow_mut().push(format!("start {id} {}{by}", job.path().display()));
    }
    fn cancel(&self, id: JobId) {
        self.jobs.borrow_mut().push(format!("cancel {id}"));
    }
    fn tool(&self, path: &Path) -> Option<Tool> {
        Some(if path.ends_with("g.y") { Tool::Yacc } else { Tool::Lex })
    }
    fn read(&self, _: &Path) -> Option<Vec<u8>> {
        None
    }
    fn specs(&self, _: &Path, _: bool) -> Vec<PathBuf> {
        Vec::new()
    }
    fn rustfmt(&self, _: &str, _: usize) -> Option<String> {
        None
    }
}

fn event(id: Option<u32>, method: &str, name: &str, mut params: Value) -> Event {
    params["textDocument"]["uri"] = format!("file:///{name}").into();
    let mut message = json!({ "method": method, "params": params });
    id.into_iter().for_each(|id| message["id"] = id.into());
    Event::Message(Ok(message))
}

fn open(name: &str, text: &str) -> Event {
    event(None, "textDocument/didOpen", name, json!({ "textDocument": { "text": text } }))
}

fn started(host: &Recorder) -> Server<'_> {
    let mut server = Server::new(host);
    let initialize = event(Some(0), "initialize", "", json!({ "capabilities": {} }));
    server.handle(vec![initialize, open("s.l", SCANNER), open("g.y", GRAMMAR)]);
    host.sent.take();
    server
}

#[test]
fn stale_work_is_cancelled_and_requests_wait_for_no_check() {
    let host = Recorder::default();
    let mut server = started(&host);
    let change = || {
        event(
            None,
            "textDocument/didChange",
            "g.y",
            json!({ "contentChanges": [{ "text": GRAMMAR }] }),
        )
    };
    let save = || event(None, "textDocument/didSave", "g.y", json!({}));
    let outline = |id| event(Some(id), "textDocument/documentSymbol", "g.y", json!({}));
    assert_eq!(host.jobs.take(), ["start 1 /g.y", "start 2 /s.l"]);

    let stale = Event::Checked(JobId(1), Err("stale".into()));
    let cancel = event(None, "$/cancelRequest", "", json!({ "id": 1 }));
    server.handle(vec![change(), outline(1), change(), stale, cancel, outline(2), save()]);
    assert_eq!(host.jobs.take(), ["cancel 2", "cancel 1", "start 3 /g.y", "start 4 /s.l"]);
    let [cancelled, answered] = &host.sent.take()[..] else { panic!() };
    assert_eq!(
        (&cancelled["error"]["code"], &answered["result"][0]["name"]),
        (&json!(-32800), &json!("NUMBER"))
    );

    server.handle(vec![Event::Interim(
        JobId(3),
        json!({ "file:///g.y": [{ "message": "so far" }] }),
    )]);
    assert_eq!(host.sent.take()[0]["params"]["diagnostics"][0]["message"], "so far");

    let settings = json!({ "settings": { "checkOnSave": true } });
    server.handle(vec![event(None, "workspace/didChangeConfiguration", "", settings), save()]);
    assert_eq!(host.jobs.take(), ["start 5 /g.y by rustc"]);
    assert_eq!(server.handle(vec![change(), Event::Closed]), Some(1));
    assert_eq!(host.jobs.take(), ["cancel 5", "cancel 4", "cancel 3"]);
}

#[test]
fn every_request_is_answered_whatever_has_been_typed() {
    const METHODS: &str = "definition references documentHighlight rename hover inlayHint completion \
        documentSymbol foldingRange semanticTokens/full formatting";
    const TYPED: [&str; 16] =
        ["", "{", "}", "'", "\"", "%", "<", "(", "[", "$", "\n", "/*", "|", "é", "\r", "%%\n"];
    let host = Recorder::default();
    let mut server = started(&host);
    for seed in rounds(300) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (name, whole) = [("g.y", GRAMMAR), ("s.l", SCANNER)][seed as usize % 2];
        let places = Vec::from_iter(whole.char_indices().map(|(at, _)| at).chain([whole.len()]));
        let from = random.usize(..places.len());
        let to = (from + [0, 1, 5, 30, 9999][random.usize(..5)]).min(places.len() - 1);
        let head = whole[..places[from]].to_owned() + TYPED[random.usize(..TYPED.len())];
        let text = head.clone() + &whole[places[to]..];
        let range = json!({ "start": position(&text, 0), "end": position(&text, text.len()) });
        let params =
            json!({ "position": position(&text, head.len()), "range": range, "newName": "X" });
        let ask = |method| event(Some(1), &format!("textDocument/{method}"), name, params.clone());
        server.handle(
            [open(name, &text)]
                .into_iter()
                .chain(METHODS.split(' ').map(ask))
                .chain([open(name, whole)])
                .collect(),
        );
        let answers = host.sent.take();
        assert_eq!(answers.len(), METHODS.split(' ').count());
        for (answer, method) in answers.iter().zip(METHODS.split(' ')) {
            assert!(
                answer.get("result").is_some() || answer["error"]["code"] == -32803,
                "{method}: {answer}\n{text}"
            );
        }
    }
}
