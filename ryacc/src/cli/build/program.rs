//! Puts the generated files together as one, for rustc's standard input.
//!
//! So nothing is written among the user's files. rustc works in the folder of the spec that has
//! `main`, where it finds that spec's modules; the other paths in the specs are made absolute.

use std::path::{Path, PathBuf};

use shared::output::{Generated, Origin};
use shared::{Diagnostic, Sources};
use syntax::code::{Kind, Snippet};
use unicode_width::UnicodeWidthChar;

use super::specs::Unit;

/// How the error ends for specs that are only part of a program.
pub const NO_MAIN: &str = "has no `fn main`";

pub struct Program {
    /// The stem of the first spec.
    pub name: PathBuf,
    pub code: Generated,
    /// Where rustc is to work.
    pub folder: PathBuf,
    /// Each folder as rustc finds it in paths, and as the user knows it.
    pub shown_as: Vec<(String, PathBuf)>,
}

impl Program {
    pub fn assemble(
        sources: &Sources,
        mut units: Vec<Unit>,
        scratch: &Path,
    ) -> Result<Program, Diagnostic> {
        let path = |unit: &Unit| &sources.file(unit.spec.start).path;
        let name = path(&units[0]).file_stem().unwrap_or_default().into();
        let has_module = |unit: &Unit, other: &Unit| {
            read(&unit.generated, |code| module(code, &other.modules)).is_some()
        };
        let root = match &units[..] {
            [parser, scanner] if has_module(scanner, parser) => 1,
            [parser, scanner] if !has_module(parser, scanner) => {
                let message = format!("{} does not include its scanner", path(parser).display());
                return Err(Diagnostic::error(message)
                    .help(format!("write `mod {};` after its second `%%`", scanner.modules[0])));
            }
            _ => 0,
        };
        let mut root = units.remove(root);
        let Some(body) = read(&root.generated, |code| Some(code.function("main")?.body.end)) else {
            let help = match root.modules.iter().any(|name| name == "lex_yy") {
                true => "`%option main` supplies one that scans standard input",
                false => {
                    "after the second `%%`, write `fn main() { let _ = yyparse(lex_yy::Scanner::new(std::io::stdin())); }`"
                }
            };
            let message = format!("{} {NO_MAIN}", path(&root).display());
            return Err(Diagnostic::error(message).help(help));
        };
        root.generated.insert(body, " { use crate::yy_hooks::install; install(); }");

        let shown = path(&root).with_file_name("");
        let (folder, shown_as) =
            (Path::new(".").join(&shown), vec![(String::new(), shown.clone())]);
        let mut program = Program { name, code: root.generated, folder, shown_as };
        let way = program.way_to(&shown, &scratch.join("outer"));
        anchor_includes(&mut program.code, &way);
        for unit in units {
            program.embed(&path(&unit).with_file_name(""), unit, scratch);
        }
        let hooks = program.hooks(sources);
        program.code.text += &hooks;
        Ok(program)
    }

    /// Turns `mod lex_yy;` into `mod lex_yy { ... }`, whose own files are looked for in `folder`.
    fn embed(&mut self, folder: &Path, unit: Unit, scratch: &Path) {
        let Unit { generated: mut inner, modules: names, .. } = unit;
        let Some((name, start, semicolon)) = read(&self.code, |code| module(code, &names)) else {
            return;
        };
        let way = self.way_to(folder, &scratch.join("inner"));
        anchor_includes(&mut inner, &way);
        // That is where bare rustc looks for the modules of a module.
        let has_own_folder = folder.join(name).is_dir();
        let modules = if has_own_folder { way + name } else { way };

        let (code, at) = (&mut self.code, semicolon + 1);
        code.text.replace_range(semicolon..at, "{");
        code.insert(at, &(inner.text + "}"));
        let moved = |origin: Origin| Origin {
            generated: origin.generated.start + at..origin.generated.end + at,
            ..origin
        };
        let index = code.origins.partition_point(|origin| origin.generated.start < at);
        code.origins.splice(index..index, inner.origins.into_iter().map(moved));
        code.insert(start, &format!("#[path = {modules:?}] "));
    }

    /// What leads rustc to `folder`, when put before a file's name. A path in Rust source must be
    /// UTF-8, so it may have to go through a new `link`.
    fn way_to(&mut self, folder: &Path, link: &Path) -> String {
        let real = std::path::absolute(Path::new(".").join(folder)).unwrap_or_default();
        #[cfg(unix)]
        let is_linked = real.to_str().is_none() && std::os::unix::fs::symlink(&real, link).is_ok();
        #[cfg(not(unix))]
        let is_linked = false;
        let way = if is_linked { link } else { &real }.join("").display().to_string();
        self.shown_as.push((way.clone(), folder.to_owned()));
        way
    }

    /// The module that rewrites the place in a panic's message, with its table.
    fn hooks(&self, sources: &Sources) -> String {
        let text = &self.code.text;
        let (mut table, mut done, mut line, mut column) = (String::new(), 0, 1, 1);
        for origin in &self.code.origins {
            // Within a piece, columns must rise as they do in the spec.
            let inside = text[origin.generated.clone()].char_indices().filter(|_| origin.verbatim);
            let odd = inside.filter(|&(_, c)| c == '\n' || width(c) != 1);
            for offset in [0].into_iter().chain(odd.map(|(at, c)| at + c.len_utf8())) {
                let (at, from) = (origin.generated.start + offset, origin.spec.start + offset);
                for c in text[std::mem::replace(&mut done, at)..at].chars() {
                    (line, column) =
                        if c == '\n' { (line + 1, 1) } else { (line, column + width(c)) };
                }
                let spec = (&sources.file(from).name, sources.line(from), sources.column(from));
                table += &format!("{:?},\n", (line, column, spec, origin.verbatim));
            }
        }
        let (code, name) = (include_str!("hooks.rs"), self.name.to_string_lossy());
        format!(
            "\nmod yy_hooks {{\n{code}pub(crate) fn install() {{ install_for({name:?}, &[\n{table}]) }}\n}}\n"
        )
    }
}

/// As rustc counts the column of a panic.
fn width(c: char) -> usize {
    if c == '\t' { 4 } else { c.width().unwrap_or(1) }
}

/// Looks for positions in generated code, which is read as a spec's code would be.
fn read<T>(generated: &Generated, look: impl Fn(&Snippet) -> T) -> T {
    let (sources, whole) = Sources::of_generated(&generated.text);
    look(&Snippet::rust(&sources, whole))
}

/// The first of `names` for which there is a `mod name;`, where that starts, with its `pub`, and
/// where its `;` is.
fn module<'n>(code: &Snippet, names: &'n [String]) -> Option<(&'n str, usize, usize)> {
    let (name, at) = names.iter().find_map(|name| {
        let is_it =
            |&at: &usize| code.is(at, "mod") && code.is(at + 1, name) && code.is(at + 2, ";");
        Some((name, code.level(0).find(is_it)?))
    })?;
    let before_scope = if code.before(at) == ")" { code.partner(at - 1) } else { at };
    let start = if code.before(before_scope) == "pub" { before_scope - 1 } else { at };
    Some((name, code.at(start).start, code.at(at + 2).start))
}

/// Puts `way` before the path in each `include_str!` and its like, unless that starts as an
/// absolute one, or with `env!`.
fn anchor_includes(generated: &mut Generated, way: &str) {
    let insides = read(generated, |code| {
        let is_relative = |open: usize| {
            let mut inside = open..code.partner(open);
            let first = inside.find(|&at| code.kind(at) == Some(Kind::Str) || code.is(at, "env"));
            let text = first.map_or("", |at| code.text(at));
            text != "env" && Path::new(text.trim_start_matches(['r', '#', '"'])).is_relative()
        };
        let is_call = |&open: &usize| {
            matches!(code.text(open - 2), "include" | "include_str" | "include_bytes")
                && code.is(open - 1, "!")
                && code.opens(open)
                && is_relative(open)
        };
        let inside = |open| (code.at(open).end, code.at(code.partner(open)).start);
        (2..code.len()).filter(is_call).map(inside).collect::<Vec<_>>()
    });
    let start = format!("concat!({way:?}, ");
    let mut edits: Vec<_> =
        insides.iter().flat_map(|&(a, b)| [(a, &start[..]), (b, ")")]).collect();
    edits.sort_by_key(|&(at, _)| at);
    edits.into_iter().rev().for_each(|(at, text)| generated.insert(at, text));
}
