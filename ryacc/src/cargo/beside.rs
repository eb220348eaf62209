//! Leads rustc from a generated file to the files that lie beside its spec.

use std::path::{Component, Path, PathBuf};

use shared::output::Generated;
use shared::{Diagnostic, Lint, Sources, Span};
use syntax::code::{Kind, Snippet};

/// Gives a path to each `mod name;`, `#[path]` and `include_str!` of the spec's that means a file
/// beside it. `code` will be written to `path`, which is one of `outputs`.
pub fn anchor(
    sources: &Sources,
    code: &mut Generated,
    path: &Path,
    outputs: &[PathBuf],
    is_portable: bool,
) -> Vec<Diagnostic> {
    let (mut insertions, mut warnings) = (Vec::new(), Vec::new());
    for mention in mentions(sources, code) {
        let folder = sources.file(mention.place.start).path.with_file_name("");
        let way = way(&path.with_file_name(""), &folder, is_portable);
        let name = &mention.name;
        if !mention.is_module {
            let is_beside = Path::new(name).is_relative() && folder.join(name).is_file();
            insertions.extend(is_beside.then(|| (mention.at, way.escape_debug().to_string())));
            continue;
        }
        let files = [format!("{name}.rs"), format!("{name}/mod.rs")];
        // The other spec's module may come from a call of its own.
        let is_generated = ["lex_yy", "y_tab"].contains(&name.as_str())
            || outputs.contains(&path.with_file_name(&files[0]));
        match files.iter().find(|file| folder.join(file).is_file()) {
            _ if is_generated => {}
            Some(file) => insertions.push((mention.at, format!("#[path = {:?}] ", way + file))),
            None if files.iter().any(|file| path.with_file_name(file).is_file()) => {}
            None => warnings.push(
                Diagnostic::warning(
                    Lint::Other,
                    format!("there is no file for the module `{name}`"),
                )
                .at(mention.place)
                .help(format!(
                    "create {}, or write `use crate::{name};`",
                    folder.join(&files[0]).display()
                )),
            ),
        }
    }
    insertions.iter().rev().for_each(|(at, text)| code.insert(*at, text));
    warnings
}

/// A file that the spec's own code names.
struct Mention {
    /// A module's name, or else a path.
    name: String,
    is_module: bool,
    /// Where the item starts in the generated code, or the path within its quotes.
    at: usize,
    /// In the spec.
    place: Span,
}

fn mentions(sources: &Sources, generated: &Generated) -> Vec<Mention> {
    // Most specs have none, and their generated code need not be read again.
    let spec = generated.origins.iter().map(|origin| &sources[origin.spec]);
    if !spec.into_iter().any(|text| text.contains("mod") || text.contains("include")) {
        return Vec::new();
    }
    let (text, whole) = Sources::of_generated(&generated.text);
    let code = Snippet::rust(&text, whole);
    let place = |at: usize| generated.in_spec(code.at(at).range());
    let literal = |at: usize| {
        let name = code.text(at).strip_prefix('"')?.strip_suffix('"')?.to_owned();
        Some(Mention { name, is_module: false, at: code.at(at).start + 1, place: place(at)? })
    };
    let module = |at: usize| {
        let before_scope = if code.before(at) == ")" { code.partner(at - 1) } else { at };
        let start = if code.before(before_scope) == "pub" { before_scope - 1 } else { at };
        let attribute = |&end: &usize| {
            (code.before(end) == "]").then(|| code.partner(end - 1).saturating_sub(1))
        };
        let mut attributes = std::iter::successors(attribute(&start), attribute);
        match attributes.find(|&hash| code.is(hash + 2, "path")) {
            Some(hash) => literal(hash + 4),
            None => {
                let name = code.text(at + 1).trim_start_matches("r#").to_owned();
                Some(Mention {
                    name,
                    is_module: true,
                    at: code.at(start).start,
                    place: place(at + 1)?,
                })
            }
        }
    };
    let modules = code.level(0).filter(|&at| code.is(at, "mod") && code.is(at + 2, ";"));
    let includes = (0..code.len()).filter(|&at| {
        matches!(code.text(at), "include" | "include_str" | "include_bytes")
            && code.is(at + 1, "!")
            && code.kind(at + 3) == Some(Kind::Str)
    });
    let mut found =
        Vec::from_iter(modules.filter_map(module).chain(includes.filter_map(|at| literal(at + 3))));
    found.sort_by_key(|mention| mention.at);
    found
}

/// What leads from the folder `from` to the folder `to`, when put before a file's name.
fn way(from: &Path, to: &Path, is_relative: bool) -> String {
    let [from, to] =
        [from, to].map(|it| std::path::absolute(Path::new(".").join(it)).unwrap_or_default());
    if !is_relative {
        return to.join("").display().to_string();
    }
    let common = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(common).map(|_| Component::ParentDir);
    up.chain(to.components().skip(common))
        .map(|it| format!("{}/", it.as_os_str().display()))
        .collect()
}
