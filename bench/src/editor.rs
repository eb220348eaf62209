//! The table about `ryacc lsp`: how soon it answers an edit, and its memory over many.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::measure::{median, print_head, verdict};
use crate::{Bench, repository};

const EDITS: usize = 10_000;

struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    version: usize,
    /// The expression whose rule is edited, and the line that the rule starts on.
    symbol: String,
    line: u64,
    /// The length of what is typed before that rule.
    typed: usize,
}

impl Editor {
    fn open(bench: &Bench, grammar: &Path) -> Result<Editor> {
        let mut command = Command::new(bench.tools.join("ryacc"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
        let (output, uri) = (BufReader::new(output), format!("file://{}", grammar.display()));
        let mut editor = Editor {
            server,
            input,
            output,
            uri,
            version: 0,
            symbol: String::new(),
            line: 0,
            typed: 0,
        };
        editor.ask("initialize", json!({ "capabilities": {} }))?;
        let document =
            json!({ "uri": editor.uri, "version": 0, "text": fs::read_to_string(grammar)? });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        )?;
        editor.diagnostics(|_| true)?;
        let outline = editor.at_rule("documentSymbol")?;
        let line = |entry: &Value, end: &str| {
            entry["location"]["range"][end]["line"].as_u64().unwrap_or(0)
        };
        let rules = outline.as_array().into_iter().flatten();
        let expressions =
            rules.filter(|it| it["name"].as_str().is_some_and(|name| name.contains("expr")));
        let longest = expressions
            .max_by_key(|it| line(it, "end") - line(it, "start"))
            .context("no rule has `expr` in its name")?;
        (editor.symbol, editor.line) =
            (longest["name"].as_str().unwrap_or_default().to_owned(), line(longest, "start"));
        Ok(editor)
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let content = message.to_string();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{content}", content.len()).as_bytes())?)
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header)?;
            let length: usize =
                header.split_once(' ').context("the server has ended")?.1.trim().parse()?;
            let mut content = vec![0; "\r\n".len() + length];
            self.output.read_exact(&mut content)?;
            if let Some(message) = Some(serde_json::from_slice(&content)?).filter(&is_wanted) {
                return Ok(message);
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value> {
        self.send(json!({ "id": 1, "method": method, "params": params }))?;
        let mut response = self.receive(|message| message["id"] == 1)?;
        ensure!(!response["result"].is_null(), "{method}: {response}");
        Ok(response["result"].take())
    }

    fn at_rule(&mut self, method: &str) -> Result<Value> {
        let position = json!({ "line": self.line, "character": 0 });
        self.ask(
            &format!("textDocument/{method}"),
            json!({ "textDocument": { "uri": self.uri }, "position": position }),
        )
    }

    /// Puts an alternative before the rule, in place of the last one. `X` is the rule's head.
    fn type_in(&mut self, body: &str) -> Result<()> {
        let text = format!("X : {body} ; ").replace('X', &self.symbol);
        let at = |column| json!({ "line": self.line, "character": column });
        let changes = json!([{ "range": { "start": at(0), "end": at(self.typed) }, "text": text }]);
        (self.version, self.typed) = (self.version + 1, text.len());
        let params = json!({ "textDocument": { "uri": self.uri, "version": self.version }, "contentChanges": changes });
        self.send(json!({ "method": "textDocument/didChange", "params": params }))
    }

    /// Waits for those of the last edit, until their text is as wanted.
    fn diagnostics(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<()> {
        let version = self.version;
        self.receive(|it| {
            it["params"]["version"] == version
                && is_wanted(&it["params"]["diagnostics"].to_string())
        })
        .map(drop)
    }

    /// The median of the milliseconds from an edit to the end of `wait`.
    fn delay(
        &mut self,
        runs: usize,
        body: &str,
        wait: impl Fn(&mut Editor) -> Result<()>,
    ) -> Result<f64> {
        let run = |_| {
            // The server is idle once it has reported this, which takes no tables.
            self.type_in("{")?;
            self.diagnostics(|_| true)?;
            let start = Instant::now();
            self.type_in(body)?;
            wait(self).map(|()| start.elapsed().as_secs_f64() * 1e3)
        };
        (0..runs).map(run).collect::<Result<_>>().map(median)
    }

    fn megabytes(&self) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.server.id()))?;
        let line =
            status.lines().find_map(|line| line.strip_prefix("VmRSS:")).context("no VmRSS")?;
        Ok(line.trim().trim_end_matches(" kB").parse::<f64>()? / 1e3)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.send(json!({ "method": "exit" })).map(|()| self.server.wait());
    }
}

pub fn table(bench: &Bench, grammar: Option<&Path>) -> Result<()> {
    const SOUND: &str = "'`' X '`' '`'";
    const AMBIGUOUS: &str = "X '`' X";
    let columns =
        ["Grammar", "Diagnostics", "With a new conflict", "Target", "References", "Hover"];
    print_head("The language server: ms after an edit", &columns);
    let c11 = repository("testdata/c11/c11.y");
    let large = grammar.map(|path| ("The large grammar", path, 500.0));
    for (title, path, limit) in [("C11", c11.as_path(), 50.0)].into_iter().chain(large) {
        let mut editor = Editor::open(bench, path)?;
        let sound = editor.delay(bench.runs, SOUND, |it| it.diagnostics(|_| true))?;
        let conflict = editor.delay(bench.runs, AMBIGUOUS, |it| {
            it.diagnostics(|text| text.contains("parse trees"))
        })?;
        let references =
            editor.delay(bench.runs, AMBIGUOUS, |it| it.at_rule("references").map(drop))?;
        let hover = editor.delay(bench.runs, AMBIGUOUS, |it| it.at_rule("hover").map(drop))?;
        let verdict = verdict(sound.max(conflict), limit);
        println!(
            "| {title} | {sound:.0} | {conflict:.0} | {verdict} | {references:.1} | {hover:.1} |"
        );
    }

    print_head(
        "The language server: memory, with a hover after each edit of C11",
        &["Edits", "MB"],
    );
    let mut editor = Editor::open(bench, &c11)?;
    for edit in 1..=EDITS {
        editor.type_in(&format!("{SOUND} {{ f({edit}); }}"))?;
        editor.at_rule("hover")?;
        if [EDITS / 100, EDITS / 10, EDITS].contains(&edit) {
            println!("| {edit} | {:.1} |", editor.megabytes()?);
        }
    }
    Ok(())
}
