//! The helpers that a ported program may need. They are ordinary Rust in `runtime/`, from which
//! each program gets the items and methods that it uses.

#[cfg(test)]
mod tests;

use crate::words::Words;

const RUNTIME: [&str; 7] = [
    include_str!("runtime/arena.rs"),
    include_str!("runtime/chars.rs"),
    include_str!("runtime/text.rs"),
    include_str!("runtime/numbers.rs"),
    include_str!("runtime/printf.rs"),
    include_str!("runtime/stream.rs"),
    include_str!("runtime/scanf.rs"),
];

const HEADER: &str = "// What the program needs of C's library and Rust's has no match for.";

/// One item of the runtime, with its comment.
struct Item {
    text: &'static str,
    /// The first line that is not a comment or an attribute.
    head: &'static str,
}

/// Splits at the blank lines that are followed by exactly `depth` spaces.
fn split(text: &'static str, depth: usize) -> Vec<Item> {
    let starts_item =
        |at: &usize| text[*at..].bytes().take_while(|byte| *byte == b' ').count() == depth;
    let starts = text.match_indices("\n\n").map(|(at, _)| at + 2).filter(starts_item);
    let bounds: Vec<usize> = [0].into_iter().chain(starts).chain([text.len()]).collect();
    let item = |bounds: &[usize]| {
        let text = text[bounds[0]..bounds[1]].trim_end();
        let is_head =
            |line: &&str| !line.starts_with(['/', '#']) && !line.starts_with("thread_local");
        Item { text, head: text.lines().map(str::trim).find(is_head).unwrap_or_default() }
    };
    bounds.windows(2).map(item).collect()
}

impl Item {
    fn name(&self) -> Option<&'static str> {
        let mut words = self
            .head
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty());
        let defines =
            |word| matches!(word, "fn" | "struct" | "trait" | "static" | "const" | "macro_rules");
        defines(words.find(|word| *word != "pub")?).then(|| words.next())?
    }

    /// The part of the item that `used` calls for.
    fn needed(&self, used: &Words, all: &[Item]) -> Option<String> {
        // The macro that implements a trait, and its use, go with that trait.
        if self.head.contains("scanned_numbers") {
            return used.has("Scanned").then(|| self.text.into());
        }
        if let Some(name) = self.name() {
            return used.has(name).then(|| self.text.into());
        }
        let head = Words::of(self.head);
        all.iter()
            .filter_map(Item::name)
            .filter(|name| head.has(name))
            .all(|name| used.has(name))
            .then_some(())?;
        if self.head.contains(" for ") {
            return Some(self.text.into());
        }
        let inside = self.text.split_once("{\n")?.1.strip_suffix('}')?;
        let is_called = |name| used.has_member(name) || name == "write_fmt";
        let methods: Vec<&str> = split(inside, 4)
            .iter()
            .filter(|it| it.name().is_some_and(is_called))
            .map(|it| it.text)
            .collect();
        (!methods.is_empty()).then(|| format!("{}\n{}\n}}", self.head, methods.join("\n\n")))
    }
}

fn items() -> impl Iterator<Item = Item> {
    RUNTIME
        .into_iter()
        .flat_map(|file| split(file, 0))
        .filter(|item| !item.head.starts_with("use "))
}

/// The names that a program can import.
pub fn names() -> impl Iterator<Item = &'static str> {
    items().filter(|item| item.head.starts_with("pub ")).filter_map(|item| item.name())
}

/// The module with all that code made of `used` needs, if that is anything.
pub fn module(used: &Words) -> Option<String> {
    let all: Vec<Item> = items().collect();
    let mut code = String::new();
    loop {
        let mut wanted = Words::of(&code);
        wanted.extend(used);
        let parts: Vec<String> = all.iter().filter_map(|item| item.needed(&wanted, &all)).collect();
        let grown = parts.join("\n\n");
        if grown == code {
            break;
        }
        code = grown;
    }
    let words = Words::of(&code);
    let is_used = |line: &&str| {
        line.starts_with("use ")
            && line.rsplit("::").next().is_some_and(|it| words.has(it.trim_end_matches(';')))
    };
    let imports: std::collections::BTreeSet<&str> =
        RUNTIME.into_iter().flat_map(str::lines).filter(is_used).collect();
    let imports: String = imports.into_iter().map(|line| format!("{line}\n")).collect();
    let gap = if imports.is_empty() { "" } else { "\n" };
    (!code.is_empty()).then(|| format!("{HEADER}\n\n{imports}{gap}{code}\n"))
}
