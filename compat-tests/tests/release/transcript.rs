//! Replays a `transcript.txt`, whose format `testdata/release/README.md` describes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use compat_tests::{Outcome, Scratch, testdata};
use serde_json::Value;

/// Runs the commands of `testdata/release/{case}`, and holds them to what was recorded. If `RECORD`
/// names a folder with `ryacc` and `rlex`, it records what those do instead.
pub fn replay(case: &str) {
    let folder = testdata("release").join(case);
    let path = folder.join("transcript.txt");
    let released = env::var_os("RECORD").map(PathBuf::from);
    let (mut recording, mut breaks) = (Vec::new(), Vec::new());
    for block in fs::read_to_string(&path).unwrap().split("\n\n") {
        let (scratch, mut lines) = (Scratch::copy_of(&folder), String::new());
        let steps: Vec<&str> = block.strip_prefix("$ ").expect(block).split("\n$ ").collect();
        for step in steps {
            let (command, rest) = step.split_once('\n').unwrap_or((step, ""));
            let (probes, recorded): (Vec<&str>, Vec<&str>) =
                rest.lines().partition(|line| line.starts_with(['~', '^']));
            let run = Run::of(&scratch, command, released.as_deref());
            let mut differences: Vec<String> = probes
                .iter()
                .filter(|probe| run.everything.contains(&probe[2..]) != probe.starts_with('~'))
                .map(|probe| format!("`{probe}` does not hold"))
                .collect();
            if released.is_none() {
                differences.extend(compare(&recorded, &run.facts));
            }
            if !differences.is_empty()
                || command.starts_with("rustc") && run.outcome.code != Some(0)
            {
                let stderr = &run.outcome.stderr;
                breaks.push(format!("$ {command}\n{}\n{stderr}", differences.join("\n")));
                // The rest of the block may need what this command should have made.
                break;
            }
            lines += &format!("$ {command}\n");
            let kept = probes.into_iter().chain(run.facts.iter().map(String::as_str));
            lines.extend(kept.flat_map(|line| [line, "\n"]));
        }
        recording.push(lines);
    }
    assert!(breaks.is_empty(), "{}:\n\n{}", path.display(), breaks.join("\n"));
    if released.is_some() {
        fs::write(path, recording.join("\n")).unwrap();
    }
}

/// One command that has run.
struct Run {
    outcome: Outcome,
    /// What a later version must also do, as lines of a transcript.
    facts: Vec<String>,
    /// All that it printed and wrote.
    everything: String,
}

impl Run {
    fn of(scratch: &Scratch, command: &str, released: Option<&Path>) -> Run {
        let (command, input) = match command.rsplit_once(" < ") {
            Some((command, file)) => (command, scratch.read_bytes(file)),
            None => (command, Vec::new()),
        };
        let words = words(command);
        let (variables, words) =
            words.split_at(words.iter().take_while(|w| w.contains('=')).count());
        let program = match (words[0], released) {
            (tool @ ("ryacc" | "rlex"), Some(folder)) => folder.join(tool).display().to_string(),
            (other, _) => other.to_owned(),
        };
        let mut process = scratch.command(&program).args(&words[1..]).input(input);
        for (name, value) in variables.iter().filter_map(|variable| variable.split_once('=')) {
            process = process.env(name, value);
        }
        let root = scratch.path("");
        let before = files(&root);
        let outcome = process.run();

        let mut facts = Vec::new();
        let mut everything = format!("{}{}", outcome.stdout, outcome.stderr);
        for path in files(&root).difference(&before) {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            everything += &scratch.read(&name);
            facts.push(format!("+ {name}"));
        }
        // The wording of our own reports may improve; what a user's program prints may not change.
        let is_program = words[0].starts_with("./");
        if let Ok(json @ Value::Object(_)) = serde_json::from_str(&outcome.stdout) {
            facts.push(format!("= {json}"));
        } else if is_program || matches!(words.get(1), Some(&("run" | "transform"))) {
            facts.extend(outcome.stdout.lines().map(|line| format!("| {line}")));
        }
        if is_program {
            facts.extend(outcome.stderr.lines().map(|line| format!("! {line}")));
        }
        facts
            .extend((outcome.code != Some(0)).then(|| format!("? {}", outcome.code.unwrap_or(-1))));
        Run { outcome, facts, everything }
    }
}

/// Blanks divide words, except within backquotes.
fn words(command: &str) -> Vec<&str> {
    let pieces = command.split('`').enumerate();
    pieces
        .flat_map(|(at, piece)| match at % 2 {
            0 => piece.split_whitespace().collect(),
            _ => vec![piece],
        })
        .collect()
}

fn files(folder: &Path) -> BTreeSet<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { [path].into() }).collect()
}

fn compare(recorded: &[&str], now: &[String]) -> Option<String> {
    let json = |line: &str| serde_json::from_str::<Value>(line.strip_prefix("= ")?).ok();
    (0..recorded.len().max(now.len())).find_map(|at| {
        let old = recorded.get(at).copied().unwrap_or("(nothing)");
        let new = now.get(at).map_or("(nothing)", String::as_str);
        match (json(old), json(new)) {
            (Some(old), Some(new)) => lost(&old, &new, ""),
            _ => (old != new).then(|| format!("was: {old}\nnow: {new}")),
        }
    })
}

/// The first thing that `old` says and `new` does not. Keys may be added, and prose reworded.
fn lost(old: &Value, new: &Value, path: &str) -> Option<String> {
    let is_prose = ["/reason", "/message", "/recovery"].iter().any(|key| path.ends_with(key))
        || path.starts_with("/moves/") && path.ends_with("/text");
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let path = format!("{path}/{key}");
            new.get(key).map_or(Some(format!("{path} is gone")), |new| lost(old, new, &path))
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            (0..old.len()).find_map(|at| lost(&old[at], &new[at], &format!("{path}/{at}")))
        }
        (Value::String(_), Value::String(_)) if is_prose => None,
        _ => (old != new).then(|| format!("{path} was {old}, and is now {new}")),
    }
}

#[test]
fn json_may_gain_keys_and_nothing_else() {
    let old = [r#"= {"states":[{"n":1}],"reason":"a"}"#];
    let breaks = |new: &str| compare(&old, &[format!("= {new}")]).is_some();
    assert!(!breaks(r#"{"more":0,"states":[{"n":1,"m":2}],"reason":"b"}"#));
    assert!(breaks(r#"{"states":[{}],"reason":"a"}"#));
    assert!(breaks(r#"{"states":[{"n":2}],"reason":"a"}"#));
    assert!(breaks(r#"{"states":[{"n":1},{"n":1}],"reason":"a"}"#));
    assert!(breaks(r#"{"states":[{"n":1}],"reason":null}"#));
}
