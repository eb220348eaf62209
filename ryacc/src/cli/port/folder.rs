//! Finds the files of the program in a project's folder. Its Makefile is read as a hint, and not run.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use ryacc::driver::Kind;
use shared::Diagnostic;

const RECIPES: [&str; 4] = ["GNUmakefile", "Makefile", "makefile", "CMakeLists.txt"];
/// How the names start of folders that hold no part of the program.
const OTHER_FOLDERS: [&str; 5] = ["test", "example", "sample", "build", "target"];
const MAX_DEPTH: usize = 4;

/// What the C compiler would be given.
#[derive(Default)]
pub struct Choice {
    pub files: Vec<PathBuf>,
    pub defines: Vec<String>,
    pub folders: Vec<PathBuf>,
}

pub fn text(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|it| it == ending)
}

fn walk(folder: &Path, output: &Path, depth: usize, found: &mut Vec<PathBuf>) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    for path in BTreeSet::from_iter(entries.map(|entry| entry.path())) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if name.starts_with('.') || path.canonicalize().is_ok_and(|it| it == output) {
            continue;
        }
        if path.is_file() {
            found.push(path);
        } else if depth < MAX_DEPTH && !OTHER_FOLDERS.iter().any(|it| name.starts_with(it)) {
            walk(&path, output, depth + 1, found);
        }
    }
}

fn defines_main(text: &str) -> bool {
    text.lines()
        .map(|line| line.trim_start_matches("int").trim_start_matches("void").trim_start())
        .any(|line| {
            line.strip_prefix("main").is_some_and(|rest| {
                rest.trim_start().starts_with('(') && !rest.trim_end().ends_with(");")
            })
        })
}

fn at_most_one(rivals: &[PathBuf]) -> Result<(), Diagnostic> {
    let [first, second, ..] = rivals else { return Ok(()) };
    let message =
        format!("{} and {} cannot be parts of one program", first.display(), second.display());
    Err(Diagnostic::error(message).help("name the files of the one to port"))
}

/// `output` is passed over, if it lies in `folder`.
pub fn choose(folder: &Path, output: &Path) -> Result<Choice, Diagnostic> {
    let mut all = Vec::new();
    walk(folder, &output.canonicalize().unwrap_or_default(), 0, &mut all);
    let recipe = RECIPES.iter().map(|name| text(&folder.join(name))).find(|it| !it.is_empty());
    let recipe = recipe.unwrap_or_default();
    let lines = recipe.lines().filter_map(|line| line.split('#').next());
    let words = Vec::from_iter(lines.flat_map(|line| line.split([' ', '\t', '(', ')', ':'])));
    let is_named = |path: &PathBuf| {
        words.iter().map(Path::new).any(|word| {
            word.file_name() == path.file_name()
                || has_ending(word, "o") && word.file_stem() == path.file_stem()
        })
    };
    let has_patterns = recipe.contains("*.c") || recipe.contains("aux_source_directory");

    let mut choice = Choice::default();
    for kind in [Kind::Grammar, Kind::Scanner] {
        let mut specs = all.clone();
        specs.retain(|path| Kind::of(path).is_ok_and(|it| it == kind));
        if specs.iter().any(is_named) {
            specs.retain(is_named);
        }
        at_most_one(&specs)?;
        choice.files.extend(specs);
    }
    if choice.files.is_empty() {
        return Err(Diagnostic::error(format!(
            "there is no grammar (.y) or scanner (.l) in {}",
            folder.display()
        )));
    }

    let mut sources = all.clone();
    sources.retain(|path| has_ending(path, "c") && !port::is_generated(&text(path)));
    let code = String::from_iter(choice.files.iter().chain(&sources).map(|path| text(path)));
    // One that is included is read there.
    sources.retain(|path| {
        let name = format!("{}\"", path.file_name().unwrap_or_default().to_string_lossy());
        let includes =
            |line: &str| line.contains(&format!("\"{name}")) || line.contains(&format!("/{name}"));
        !code.lines().any(|line| line.trim_start().starts_with('#') && includes(line))
    });
    if !has_patterns && choice.files.iter().chain(&sources).any(is_named) {
        sources.retain(is_named);
    }
    // Any `main` beside the program's own is a test's or a tool's.
    let has_main = |path: &PathBuf| defines_main(&text(path));
    let is_own = |path: &&PathBuf| Kind::of(path).is_ok() || path.ends_with("main.c");
    let own = choice.files.iter().chain(&sources).filter(is_own).find(|it| has_main(it)).cloned();
    sources.retain(|path| own.as_ref().is_none_or(|own| own == path || !has_main(path)));
    at_most_one(&Vec::from_iter(sources.iter().filter(|it| has_main(it)).cloned()))?;
    choice.files.extend(sources);

    let is_plain = |flag: &&str| !flag.is_empty() && !flag.contains(['$', '"', '\'', '\\']);
    let values =
        |flag| words.iter().filter_map(move |word| word.strip_prefix(flag)).filter(is_plain);
    // Flags under a condition or for one target, such as a debug build, are not the program's.
    let is_general = |value: &&str| {
        let sets = |line: &str| {
            line.contains("FLAGS")
                && line.contains('=')
                && !line.starts_with([' ', '\t', '#'])
                && !line.split('=').next().unwrap_or_default().trim_end_matches(':').contains(':')
        };
        !recipe.contains("\nif")
            && recipe.lines().any(|line| sets(line) && line.contains(&format!("-D{value}")))
    };
    choice.defines = BTreeSet::from_iter(values("-D").filter(is_general).map(String::from))
        .into_iter()
        .collect();
    let headers = all.iter().filter(|path| has_ending(path, "h")).filter_map(|path| path.parent());
    let folders = values("-I").map(|it| folder.join(it)).chain(headers.map(Path::to_owned));
    choice.folders = BTreeSet::from_iter(folders).into_iter().collect();
    Ok(choice)
}
