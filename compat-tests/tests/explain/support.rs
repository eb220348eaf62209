//! Runs the `ryacc` command.

use std::path::Path;
use std::process::Command;

pub use compat_tests::repository;
use serde_json::Value;

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }
}

pub fn run_in(folder: &Path, args: &[&str]) -> Ran {
    let output = Command::new(compat_tests::binary("ryacc"))
        .current_dir(folder)
        .args(args)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// `command` is split at spaces, and `input` is the value of `--input`.
fn arguments<'a>(command: &'a str, input: Option<&'a str>) -> Vec<&'a str> {
    command.split(' ').chain(input.into_iter().flat_map(|input| ["--input", input])).collect()
}

/// Among the textbook's grammars.
pub fn textbook(command: &str, input: Option<&str>) -> Ran {
    run_in(&repository().join("testdata/textbook"), &arguments(command, input))
}

/// In a folder that holds just `files`.
pub fn with_files(files: &[(&str, &str)], command: &str, input: Option<&str>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    run_in(folder.path(), &arguments(command, input))
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("not a list: {value}"))
}

/// A string, a number, or a list of them with spaces between.
pub fn words(value: &Value) -> String {
    match value {
        Value::Array(items) => items.iter().map(words).collect::<Vec<_>>().join(" "),
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// One key of each object in a list, where it is not null.
pub fn each(objects: &Value, key: &str) -> Vec<String> {
    list(objects)
        .iter()
        .map(|object| &object[key])
        .filter(|value| !value.is_null())
        .map(words)
        .collect()
}

/// A tree of the JSON output, with brackets around each phrase of several symbols.
pub fn bracketed(tree: &Value) -> String {
    fn at(tree: &Value, node: &Value) -> String {
        let child = |index: &Value| at(tree, &tree[index.as_u64().unwrap() as usize]);
        match list(&node["children"]) {
            [] => words(&node["symbol"]),
            [only] => child(only),
            all => format!("[{}]", all.iter().map(child).collect::<Vec<_>>().join(" ")),
        }
    }
    at(tree, &tree[0])
}
