//! The manual is true: docs/course.md shows what its commands print, and docs/explain.md has every
//! key of the JSON.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{repository, run_in, textbook};

fn page(name: &str) -> String {
    std::fs::read_to_string(repository().join("docs").join(name)).unwrap()
}

/// Splits at spaces outside single quotes.
fn arguments(command: &str) -> Vec<&str> {
    let parts = command.split('\'').enumerate();
    parts
        .flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

/// A line of `...` in `shown` stands for any lines.
fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[test]
fn the_course_shows_what_its_commands_print() {
    let (text, folder) = (page("course.md"), repository().join("testdata/textbook"));
    let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
    let sessions: Vec<&str> =
        blocks.flat_map(|block| block.split("\n$ ryacc ").collect::<Vec<_>>()).collect();
    let mut checked = 0;
    for session in sessions.into_iter().filter(|session| !session.is_empty()) {
        let lines: Vec<&str> = session.trim_start().lines().collect();
        let printed = match lines[0].strip_prefix("$ cat ") {
            Some(file) => std::fs::read_to_string(folder.join(file)).unwrap(),
            None => {
                let ran = run_in(&folder, &arguments(lines[0]));
                ran.err + &ran.out
            }
        };
        assert!(
            fits(&lines[1..], &printed.lines().collect::<Vec<_>>()),
            "{} prints\n{printed}",
            lines[0]
        );
        checked += 1;
    }
    assert!(checked >= 25, "{checked}");
}

#[test]
fn the_reference_has_every_key() {
    /// Under these, the keys are the names of symbols.
    const BY_SYMBOL: &str =
        "first follow table synch leading trailing relations transitions action goto";
    fn collect(value: &Value, keys: &mut BTreeSet<String>) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| collect(item, keys)),
            Value::Object(entries) => {
                for (key, value) in entries {
                    keys.insert(key.clone());
                    match value.as_object() {
                        Some(pairs) if key == "functions" => {
                            pairs.values().for_each(|pair| collect(pair, keys))
                        }
                        Some(_) if BY_SYMBOL.split(' ').any(|name| name == key) => {}
                        _ => collect(value, keys),
                    }
                }
            }
            _ => {}
        }
    }
    let mut keys = BTreeSet::new();
    for (command, input) in [
        ("explain indirect-left.cfg", None),
        ("explain dangling-else.cfg --method ll1", None),
        ("explain dangling-else.cfg --method lalr", None),
        ("explain precedence.cfg --method slr", None),
        ("explain expr.cfg --method operator", None),
        ("explain ambiguous-expr.cfg --method operator", None),
        ("explain expr.cfg --steps", None),
        ("explain tokens.l", None),
        ("trace tokens.l", Some("if")),
        ("trace expr.cfg", Some("id")),
        ("trace expr.cfg --recover panic", Some("id id")),
    ] {
        collect(&textbook(&format!("{command} --format json"), input).json(), &mut keys);
    }
    let reference = page("explain.md");
    let missing: Vec<&String> =
        keys.iter().filter(|key| !reference.contains(&format!("`{key}`"))).collect();
    assert!(missing.is_empty() && keys.len() > 60, "{missing:?}");
}
