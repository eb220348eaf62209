//! Formatted Rust that is pasted into generated files, and is checked when the generator is built.
//!
//! | In a template | Means |
//! | --- | --- |
//! | `// if NAME` ... `// else` ... `// end` | Lines for specs with, and without, that feature. Regions nest |
//! | `// if !NAME`, `// if A \|\| B` | As in Rust |
//! | `// if never` | Lines that serve only to compile the file in its own crate |
//! | `code // if NAME` | A region of one line |
//! | `#name` | A hole for text. A line that it leaves blank is dropped |
//! | `#name` alone on a line | Also a hole for lines that the emitter writes, at that depth |
//! | `#[allow(...)]` alone on a line | As [`Writer::allow`] |
//! | `//!` | Dropped, so that several files can be pasted into one module |
//!
//! A marker that names no feature, a region left open, a hole that [`paste!`](crate::paste) does not
//! fill, and a filling that has no hole are errors at compile time. So no other comment may start
//! with `// if`, `// else` or `// end`.

use std::fmt::{Display, Write};
use std::marker::PhantomData;

use super::Writer;
use crate::Span;

/// What the markers of a template can ask about a spec. [`features!`](crate::features) makes one.
pub trait Features {
    const NAMES: &'static [&'static str];

    /// In the order of `NAMES`.
    fn values(&self) -> Vec<bool>;
}

impl Features for () {
    const NAMES: &'static [&'static str] = &[];

    fn values(&self) -> Vec<bool> {
        Vec::new()
    }
}

/// Declares a struct of public `bool`s, whose names are those that markers may use.
#[macro_export]
macro_rules! features {
    ($(#[$doc:meta])* $vis:vis struct $name:ident { $($(#[$about:meta])* $feature:ident),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default)]
        $vis struct $name { $($(#[$about])* pub $feature: bool),* }

        impl $crate::output::Features for $name {
            const NAMES: &'static [&'static str] = &[$(stringify!($feature)),*];

            fn values(&self) -> Vec<bool> {
                vec![$(self.$feature),*]
            }
        }
    };
}

/// `paste!(out, TEMPLATE, &features, hole = text, ...; hole => statement, ...)`
///
/// `out` is evaluated anew after each statement, so the statements can use the same writer.
#[macro_export]
macro_rules! paste {
    ($out:expr, $template:path, $features:expr $(, $hole:ident = $text:expr)* $(,)?
        $(; $($block:ident => $lines:expr),* $(,)?)?) => {{
        const _: () = $template.check_holes(&[$(stringify!($hole),)* $($(stringify!($block)),*)?]);
        let mut pasting = $template.start($features, vec![$((stringify!($hole), $text.to_string())),*]);
        while let Some(_block) = pasting.write_to_block($out) {
            $($(if _block == stringify!($block) { $lines; })*)?
        }
    }};
}

/// Must be a `const` item, which is what has its markers checked at compile time.
pub struct Template<F> {
    text: &'static str,
    is_private: bool,
    features: PhantomData<F>,
}

impl<F: Features> Template<F> {
    /// A `text` that starts with a line end is taken to be indented, as a literal in a function is.
    pub const fn new(text: &'static str) -> Template<F> {
        let (mut rest, mut open) = (text.as_bytes(), 0);
        while let [first, after @ ..] = rest {
            rest = after;
            if *first != b'/' {
                continue;
            }
            match after {
                [b'/', b' ', b'i', b'f', b' ', condition @ ..] => {
                    check_condition(condition, F::NAMES);
                    open += starts_line(text.as_bytes(), text.len() - after.len() - 1) as u32;
                }
                [b'/', b' ', b'e', b'l', b's', b'e', end @ ..] => {
                    assert!(
                        open > 0 && matches!(end, [] | [b'\r' | b'\n', ..]),
                        "a stray `// else`"
                    );
                }
                [b'/', b' ', b'e', b'n', b'd', end @ ..] => {
                    assert!(
                        open > 0 && matches!(end, [] | [b'\r' | b'\n', ..]),
                        "a stray `// end`"
                    );
                    open -= 1;
                }
                _ => {}
            }
        }
        assert!(open == 0, "an `// if` has no `// end`");
        Template { text, is_private: false, features: PhantomData }
    }

    /// For a file whose items are `pub` only for the sake of its own crate. They are pasted as
    /// `pub(super)`, and so are no part of the user's interface, nor `unreachable_pub`.
    pub const fn private(self) -> Template<F> {
        Template { is_private: true, ..self }
    }

    #[doc(hidden)]
    pub const fn check_holes(&self, names: &[&str]) {
        let (text, mut at, mut found) = (self.text.as_bytes(), 0, 0u64);
        while at < text.len() {
            if text[at] == b'#' && is_hole(text, at) {
                found |= 1 << position(word(text.split_at(at + 1).1), names);
            }
            at += 1;
        }
        assert!(found.count_ones() as usize == names.len(), "a filling has no hole");
    }

    #[doc(hidden)]
    pub fn start(&self, features: &F, texts: Vec<(&'static str, String)>) -> Pasting {
        let values = features.values();
        let is_on = |name: &str| F::NAMES.iter().zip(&values).any(|(&it, &on)| on && it == name);
        let holds = |condition: &str| {
            let mut terms = condition.trim_end().split(" || ");
            terms.any(|term| term.strip_prefix('!').map_or(is_on(term), |name| !is_on(name)))
        };
        let (mut lines, mut regions) = (Vec::new(), Vec::new());
        let text = self.text.strip_prefix('\n').unwrap_or(self.text);
        for line in text.trim_end().lines().filter(|line| !line.starts_with("//!")) {
            match (line.trim(), line.split_once("// if ")) {
                ("// end", _) => regions.truncate(regions.len() - 1),
                ("// else", _) => {
                    regions.last_mut().into_iter().for_each(|on: &mut bool| *on = !*on)
                }
                (_, Some((code, condition))) if code.trim().is_empty() => {
                    regions.push(holds(condition))
                }
                _ if regions.contains(&false) => {}
                (_, Some((code, condition))) => lines.extend(holds(condition).then_some(code)),
                (_, None) => lines.push(line),
            }
        }
        let filled = text.lines().filter(|line| !line.trim().is_empty());
        let margin = filled.map(indentation).min().unwrap_or(0);
        Pasting {
            lines: lines.into_iter(),
            margin,
            texts,
            depth: None,
            is_private: self.is_private,
        }
    }
}

/// A template that is being written.
pub struct Pasting {
    lines: std::vec::IntoIter<&'static str>,
    /// The blanks that all lines start with.
    margin: usize,
    texts: Vec<(&'static str, String)>,
    /// The writer's, at the first line.
    depth: Option<usize>,
    is_private: bool,
}

impl Pasting {
    /// Writes up to the next hole for lines, and gives its name.
    pub fn write_to_block(&mut self, out: &mut Writer) -> Option<&'static str> {
        let base = *self.depth.get_or_insert(out.depth);
        while let Some(line) = self.lines.next() {
            out.depth = base + indentation(line).saturating_sub(self.margin) / 4;
            let line = line.trim();
            if let Some(name) = line.strip_prefix('#').filter(|name| self.is_block(name)) {
                return Some(name);
            } else if let Some(lints) =
                line.strip_prefix("#[allow(").and_then(|it| it.strip_suffix(")]"))
            {
                out.allow(lints);
            } else if line.is_empty() {
                out.blank();
            } else {
                let filled = self.filled(line);
                filled.lines().for_each(|line| out.own_line(line.trim(), Span::default()));
            }
        }
        out.depth = base;
        None
    }

    fn text(&self, hole: &str) -> Option<&dyn Display> {
        self.texts.iter().find(|(name, _)| *name == hole).map(|(_, text)| text as _)
    }

    fn is_block(&self, name: &str) -> bool {
        word(name.as_bytes()).len() == name.len() && self.text(name).is_none()
    }

    fn filled(&self, line: &str) -> String {
        let item = line.strip_prefix("pub ").filter(|rest| {
            let is_field = rest[word(rest.as_bytes()).len()..].starts_with(':');
            self.is_private && !is_field
        });
        let mut filled = item.map_or(String::new(), |_| "pub(super) ".to_owned());
        let (line, mut done) = (item.unwrap_or(line), 0);
        for (at, _) in line.match_indices('#').filter(|&(at, _)| is_hole(line.as_bytes(), at)) {
            let end = at + 1 + word(&line.as_bytes()[at + 1..]).len();
            let text =
                self.text(&line[at + 1..end]).expect("a hole for lines is alone on its line");
            let _ = write!(filled, "{}{text}", &line[done..at]);
            done = end;
        }
        filled + &line[done..]
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

const fn starts_line(text: &[u8], mut at: usize) -> bool {
    while at > 0 && text[at - 1] == b' ' {
        at -= 1;
    }
    at == 0 || text[at - 1] == b'\n'
}

/// Whether the `#` at `at` starts a name, and is not that of a raw identifier.
const fn is_hole(text: &[u8], at: usize) -> bool {
    let is_raw =
        at > 0 && text[at - 1] == b'r' && (at == 1 || word(text.split_at(at - 2).1).is_empty());
    !is_raw && at + 1 < text.len() && text[at + 1].is_ascii_lowercase()
}

/// The name that `text` starts with.
const fn word(text: &[u8]) -> &[u8] {
    let mut length = 0;
    while length < text.len() && (text[length].is_ascii_alphanumeric() || text[length] == b'_') {
        length += 1;
    }
    text.split_at(length).0
}

const fn check_condition(mut rest: &[u8], names: &[&str]) {
    loop {
        if let [b'!', name @ ..] = rest {
            rest = name;
        }
        let name = word(rest);
        if !matches!(name, b"never") {
            position(name, names);
        }
        match rest.split_at(name.len()).1 {
            [] | [b'\r' | b'\n', ..] => return,
            [b' ', b'|', b'|', b' ', more @ ..] => rest = more,
            _ => panic!("the terms of a condition are joined by ` || `"),
        }
    }
}

/// Where `name` is among `names`. If it is not, the build fails with the name as its message.
const fn position(name: &[u8], names: &[&str]) -> usize {
    let mut index = 0;
    while index < names.len() {
        let (known, mut same) = (names[index].as_bytes(), 0);
        while same < name.len() && known.len() == name.len() && known[same] == name[same] {
            same += 1;
        }
        if same == known.len() {
            return index;
        }
        index += 1;
    }
    match std::str::from_utf8(name) {
        Ok(no_such_feature_or_filling) => panic!("{}", no_such_feature_or_filling),
        Err(_) => unreachable!(),
    }
}

#[cfg(test)]
mod tests {
    use super::{Template, Writer};
    use crate::Sources;

    features! {
        struct Features { lines, debug }
    }

    const NEXT: Template<Features> = Template::new(
        "
        #[allow(dead_code, unused_mut, missing_docs)]
        pub fn r#next() -> #token {
            count_lines(); // if lines || debug
            // if !lines
            skip();
            // else
            // if debug
            show();
            // end
            stay();
            // end
            #actions
        }",
    )
    .private();

    #[test]
    fn regions_holes_and_attributes() {
        let mut sources = Sources::new();
        let items = sources.add("g.y", b"#![forbid(unused, unsafe_code)]").unwrap();
        let mut out = Writer::new(&sources, false);
        out.heed_forbidden(items);
        let features = Features { lines: true, debug: false };
        paste!(&mut out, NEXT, &features, token = "u8"; actions => out.line("7"));
        let body = "    count_lines();\n    stay();\n    7\n";
        let whole = format!("#[allow(missing_docs)]\npub(super) fn r#next() -> u8 {{\n{body}}}\n");
        assert_eq!(out.finish().text, whole);
    }

    /// In a `const` item, each of these panics is an error at compile time.
    #[test]
    fn mistakes_are_refused() {
        let is_refused = |text, holes: &'static [&'static str]| {
            std::panic::catch_unwind(|| Template::<Features>::new(text).check_holes(holes)).is_err()
        };
        assert!(!is_refused("// if lines\n#a\n// end", &["a"]));
        for text in ["// if line\n// end", "a // if lines && debug", "// if lines", "// end", "#a"]
        {
            assert!(is_refused(text, &[]), "{text}");
        }
        assert!(is_refused("#a", &["a", "b"]));
    }
}
