//! The shape that `docs/architecture.md` promises: modules that do not use each other in a circle,
//! and stages that touch nothing outside the process.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use compat_tests::repository;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const CRATES: [&str; 8] =
    ["shared", "syntax", "rlex", "grammar", "course", "port", "editor", "ryacc"];

/// The modules that serve the commands and `ryacc::build`. Only they may use the system.
const OUTER: &str = "shared::cli shared::console shared::files shared::flags rlex::driver rlex::flex rlex::main \
    ryacc::cargo ryacc::cli ryacc::main";

const SYSTEM: &str = "clap tempfile std::env std::fs std::io::stderr std::io::stdin \
    std::io::stdout std::net std::process std::thread std::time";

/// The macros, and the methods of `Path`, that reach the system without naming any of that.
const SYSTEM_CALLS: &str = "print! println! eprint! eprintln! dbg! \
    .canonicalize .exists .is_dir .is_file .metadata .read_dir";

/// What is written in each module's file, outside comments, strings and its tests. Modules and
/// paths are spelt as in Rust, with their crate first.
#[derive(Default)]
struct Code {
    words: BTreeMap<String, Vec<String>>,
    /// By module, with each name in a `use` as a path of its own.
    paths: BTreeMap<String, BTreeSet<String>>,
    /// For `use a::b` in `m`, from `m::b` to `a::b`.
    imports: BTreeMap<String, String>,
}

fn parent(path: &str) -> &str {
    path.rsplit_once("::").map_or("", |(parent, _)| parent)
}

fn is_within(path: &str, modules: &str) -> bool {
    modules.split_whitespace().any(|it| path == it || path.starts_with(&format!("{it}::")))
}

fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
    let mut is_joined = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let is_brace = group.delimiter() == Delimiter::Brace;
                words.push(if is_brace { "{" } else { "(" }.into());
                flatten(group.stream(), words);
                words.push(if is_brace { "}" } else { ")" }.into());
            }
            TokenTree::Literal(_) => words.push("0".into()),
            TokenTree::Punct(it) if is_joined && it.as_char() == ':' => {
                words.last_mut().unwrap().push(':');
            }
            _ => words.push(token.to_string()),
        }
        is_joined = matches!(token, TokenTree::Punct(it) if it.as_char() == ':' && it.spacing() == Spacing::Joint);
    }
}

/// Takes the path at the start of `words`, and adds one to `found` for each name that it ends in.
fn take_path(words: &mut &[String], prefix: &str, found: &mut Vec<String>) {
    let word = words.split_off_first().unwrap();
    let path = if prefix.is_empty() { word.clone() } else { format!("{prefix}::{word}") };
    if word == "{" {
        while let Some(next) = words.first().filter(|&next| next != "}") {
            if next == "," { *words = &words[1..] } else { take_path(words, prefix, found) }
        }
        *words = &words[1..];
    } else if words.first().is_some_and(|next| next == "::") {
        *words = &words[1..];
        take_path(words, &path, found);
    } else {
        found.push(path.trim_end_matches("::self").to_owned());
    }
}

impl Code {
    fn of_repository() -> Code {
        let mut code = Code::default();
        CRATES.iter().for_each(|name| code.add_folder(&repository().join(name).join("src"), name));
        code
    }

    fn add_folder(&mut self, folder: &Path, module: &str) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let child = format!("{module}::{stem}");
            if path.is_dir() {
                self.add_folder(&path, &child);
            } else if path.extension().is_some_and(|it| it == "rs") && stem != "tests" {
                let own = if matches!(stem, "mod" | "lib") { module } else { &child };
                self.add(own, &fs::read_to_string(&path).unwrap());
            }
        }
    }

    fn add(&mut self, module: &str, text: &str) {
        let mut words = Vec::new();
        let text = text.split("\n#[cfg(test)]\nmod tests {").next().unwrap();
        flatten(text.parse().unwrap_or_else(|error| panic!("{module}: {error}")), &mut words);
        let (mut rest, mut paths) = (&words[..], Vec::new());
        while let [first, second, ..] = rest {
            let known = paths.len();
            if first == "use" && second != "<" {
                rest = &rest[1..];
                take_path(&mut rest, "", &mut paths);
                self.imports.extend(paths[known..].iter().map(|path| {
                    (format!("{module}::{}", path.rsplit("::").next().unwrap()), path.clone())
                }));
            } else if second == "::" && first.starts_with(char::is_alphabetic) {
                take_path(&mut rest, "", &mut paths);
            } else {
                rest = &rest[1..];
            }
        }
        self.paths.insert(module.to_owned(), paths.into_iter().collect());
        self.words.insert(module.to_owned(), words);
    }

    /// Where what `module` calls `path` is defined, with imports and re-exports followed.
    fn resolve(&self, module: &str, path: &str) -> String {
        let mut at = module.to_owned();
        for (depth, name) in path.split("::").enumerate() {
            let inner = format!("{at}::{name}");
            at = match (name, self.imports.get(&inner)) {
                ("crate", _) => module.split("::").next().unwrap().to_owned(),
                ("super", _) => parent(&at).to_owned(),
                ("self", _) => at,
                _ if self.paths.contains_key(&inner) => inner,
                // `use a::a` must not be followed round and round.
                (_, Some(from)) if !is_within(from, name) => self.resolve(&at, from),
                _ if depth == 0 => name.to_owned(),
                _ => inner,
            };
        }
        at
    }

    fn uses(&self) -> impl Iterator<Item = (&str, String)> {
        self.paths.iter().flat_map(move |(module, paths)| {
            paths.iter().map(move |path| (module.as_str(), self.resolve(module, path)))
        })
    }

    /// Each use of a module by another of the same parent that leads back to the user. A module
    /// counts with all that is inside it; a parent and its children may use each other.
    fn cycles(&self) -> Vec<String> {
        let mut edges = BTreeMap::new();
        for (module, used) in self.uses() {
            let pairs = module.split("::").zip(used.split("::"));
            let common = pairs.take_while(|(a, b)| a == b).count();
            let sibling = |path: &str| {
                let names: Vec<&str> = path.split("::").collect();
                Some(names.get(..=common)?.join("::")).filter(|it| self.paths.contains_key(it))
            };
            if let (Some(from), Some(to)) = (sibling(module), sibling(&used)) {
                edges.entry((from, to)).or_insert(format!("{module} uses {used}"));
            }
        }
        let leads_back = |(from, to): &(String, String)| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![to]);
            while let Some(module) = pending.pop() {
                let next = edges.keys().filter(|edge| edge.0 == *module).map(|edge| &edge.1);
                pending.extend(next.filter(|&next| seen.insert(next)));
            }
            seen.contains(from)
        };
        edges.iter().filter(|(edge, _)| leads_back(edge)).map(|(_, why)| why.clone()).collect()
    }

    /// Each use of the system by a module that is not an outer one. Run-time code and templates are
    /// part of the user's program, which may do as it likes.
    fn leaks(&self) -> Vec<String> {
        let is_inner = |module: &str| {
            !is_within(module, OUTER)
                && !module.contains("::runtime")
                && !module.contains("::templates")
        };
        let named = self.uses().filter(|(module, used)| {
            // A crate's root only hands on what the outer modules offer.
            is_within(used, SYSTEM) || is_within(used, OUTER) && module.contains("::")
        });
        let called = self.words.iter().flat_map(|(module, words)| {
            let calls = words.windows(3).filter(|it| it[2] == "(").map(|it| it[..2].concat());
            let is_system = |call: &String| SYSTEM_CALLS.split_whitespace().any(|it| it == call);
            calls.filter(is_system).map(|call| (module.as_str(), call))
        });
        let all = named.chain(called).filter(|(module, _)| is_inner(module));
        all.map(|(module, used)| format!("{module} uses {used}")).collect()
    }
}

#[test]
fn modules_do_not_use_each_other_in_a_circle() {
    let cycles = Code::of_repository().cycles();
    assert!(cycles.is_empty(), "these close a circle:\n{}", cycles.join("\n"));
}

#[test]
fn only_the_commands_use_files_processes_and_threads() {
    let leaks = Code::of_repository().leaks();
    assert!(leaks.is_empty(), "take these as arguments, or move them:\n{}", leaks.join("\n"));
}

#[test]
fn circles_and_leaks_are_seen_however_they_are_spelt() {
    let mut code = Code::default();
    code.add("k", "mod a; mod b; mod c; pub use b::B;");
    code.add("k::a", "use std::{fmt, fs::{self, File}}; fn f() { super::c::g(\"std::env::x\"); }");
    code.add("k::b", "pub struct B; // crate::c::g\nfn f(p: &Path) { p.exists(); }");
    code.add("k::b::inner", "use crate::{a, B};");
    code.add("k::c", "fn g() -> Vec<crate::B> { println!(); }");
    assert_eq!(code.cycles(), ["k::a uses k::c::g", "k::b::inner uses k::a", "k::c uses k::b::B"]);
    let leaks =
        ["k::a uses std::fs", "k::a uses std::fs::File", "k::b uses .exists", "k::c uses println!"];
    assert_eq!(code.leaks(), leaks);
}
