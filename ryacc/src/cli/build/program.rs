//! Puts the generated files together as a crate, and runs rustc on it.
//!
//! The crate's root goes to rustc's standard input, with the spec's folder as the working one. That
//! way `mod helpers;` and `include_str!` find the user's files, and nothing is written among them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use shared::output::Generated;
use shared::{Diagnostic, Sources, files, runtime};
use syntax::code::Snippet;

use super::specs::Unit;

/// What rustc calls its standard input.
const ROOT: &str = "<anon>";

pub struct Program {
    /// The stem of the first spec.
    pub name: String,
    pub folder: PathBuf,
    /// Each file as rustc names it. The root is first.
    pub files: Vec<(String, Unit)>,
}

impl Program {
    pub fn assemble(
        sources: &Sources,
        mut units: Vec<Unit>,
        scratch: &Path,
    ) -> Result<Program, Diagnostic> {
        let spec_path = |unit: &Unit| PathBuf::from(&sources.file(unit.spec.start).name);
        let name =
            spec_path(&units[0]).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let has_module = |unit: &Unit, other: &Unit| {
            find(&unit.generated, |code| module(code, &other.module)).is_some()
        };
        let root = match &units[..] {
            [parser, scanner] if has_module(scanner, parser) => 1,
            [parser, scanner] if !has_module(parser, scanner) => {
                let message =
                    format!("{} does not include its scanner", spec_path(parser).display());
                return Err(Diagnostic::error(message)
                    .help(format!("write `mod {};` after its second `%%`", scanner.module)));
            }
            _ => 0,
        };
        let mut root = units.remove(root);
        let Some(body) = find(&root.generated, |code| Some(code.function("main")?.body.end)) else {
            let help = match root.module.starts_with("lex") {
                true => "`%option main` supplies one that scans standard input",
                false => {
                    "after the second `%%`, write `fn main() { let _ = yyparse(lex_yy::Scanner::new(std::io::stdin())); }`"
                }
            };
            return Err(Diagnostic::error(format!(
                "{} has no `fn main`",
                spec_path(&root).display()
            ))
            .help(help));
        };
        root.generated.insert(body, " yy_panics::name_the_specs();");

        let folder = Path::new(".").join(spec_path(&root).with_file_name(""));
        let mut files = vec![(ROOT.to_owned(), root)];
        for unit in units {
            let path = std::path::absolute(scratch.join(format!("{}.rs", unit.module)))
                .map_err(|error| files::cannot_write(scratch, &error))?;
            std::fs::write(&path, &unit.generated.text)
                .map_err(|error| files::cannot_write(&path, &error))?;
            let (path, root) = (path.to_string_lossy().into_owned(), &mut files[0].1.generated);
            root.insert(
                find(root, |code| module(code, &unit.module)).unwrap_or(0),
                &format!("#[path = {path:?}] "),
            );
            files.push((path, unit));
        }
        let panics = panic_module(sources, &files);
        files[0].1.generated.text += &panics;
        Ok(Program { name, folder, files })
    }

    pub fn compile(&self, built: &Path, flags: &[&str]) -> Result<Output, Diagnostic> {
        let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
        let run = || {
            let mut command = Command::new(&rustc);
            command
                .args(["-", "--error-format=json", "--crate-name=main"])
                .args(flags)
                .arg("-o")
                .arg(std::path::absolute(built)?);
            let mut child = command
                .current_dir(&self.folder)
                .stdin(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn()?;
            // If rustc stops early, what it says is of more use than the broken pipe.
            let _ = child
                .stdin
                .take()
                .map(|mut stdin| stdin.write_all(self.files[0].1.generated.text.as_bytes()));
            child.wait_with_output()
        };
        run().map_err(|error| {
            Diagnostic::error(format!("cannot run {}: {error}", rustc.to_string_lossy()))
                .help("install Rust, or set RUSTC")
        })
    }
}

/// Looks for a position in generated code, which is read as a spec's code would be.
fn find(generated: &Generated, position: impl Fn(&Snippet) -> Option<usize>) -> Option<usize> {
    let (sources, whole) = Sources::of_generated(&generated.text);
    position(&Snippet::rust(&sources, whole))
}

/// Where `mod name;` starts, with its `pub`.
fn module(code: &Snippet, name: &str) -> Option<usize> {
    let at = code
        .level(0)
        .find(|&at| code.is(at, "mod") && code.is(at + 1, name) && code.is(at + 2, ";"))?;
    let before_scope = if code.before(at) == ")" { code.partner(at - 1) } else { at };
    Some(code.at(if code.before(before_scope) == "pub" { before_scope - 1 } else { at }).start)
}

/// The run-time code that rewrites the place in a panic's message, with its table.
fn panic_module(sources: &Sources, files: &[(String, Unit)]) -> String {
    let mut table = String::new();
    for (name, Unit { generated, spec, .. }) in files {
        let (lines, _) = Sources::of_generated(&generated.text);
        let piece = |origin: &shared::output::Origin| {
            let (at, from) = (origin.generated.start, origin.spec.start);
            format!(
                "({}, {}, {}, {}, {}),",
                lines.line(at),
                lines.column(at),
                sources.line(from),
                sources.column(from),
                origin.verbatim
            )
        };
        let pieces: String = generated.origins.iter().map(piece).collect();
        table += &format!("({name:?}, {:?}, &[{pieces}]),\n", sources.file(spec.start).name);
    }
    let code = runtime::select(grammar::runtime::files::PANICS, &[]);
    format!(
        "\nmod yy_panics {{\n{code}static FILES: &[(&str, &str, &[Piece])] = &[\n{table}];\n}}\n"
    )
}
