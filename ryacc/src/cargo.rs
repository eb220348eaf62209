//! Generating from a build script.

use std::fmt;
use std::path::{Path, PathBuf};

use shared::{Diagnostic, Diagnostics, Sources, files, lint, report};

use crate::driver::{self, Goal, Kind};

/// Generates a file in `OUT_DIR` from each `.y` and `.l` in `specs`, and tells Cargo to do so again
/// when one of them changes. Warnings are passed to Cargo.
///
/// `src/calc.y` becomes `calc/y_tab.rs`. A scanner becomes `lex_yy.rs` in the folder of its
/// `%grammar`, where `mod lex_yy;` finds it, or else in a folder named after itself.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), ryacc::BuildError> {
///     ryacc::build(["src/calc.y", "src/calc.l"])
/// }
/// ```
///
/// ```text
/// // src/lib.rs
/// pub mod calc {
///     include!(concat!(env!("OUT_DIR"), "/calc/y_tab.rs"));
/// }
/// ```
///
/// # Errors
///
/// If a spec has errors, or a file cannot be read or written. Nothing is written then.
pub fn build<P: AsRef<Path>>(specs: impl IntoIterator<Item = P>) -> Result<(), BuildError> {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let mut outputs = Vec::new();
    for spec in specs {
        println!("cargo::rerun-if-changed={}", spec.as_ref().display());
        outputs.extend(generate(&mut sources, spec.as_ref(), &mut diagnostics));
    }
    sources.files().iter().for_each(|file| println!("cargo::rerun-if-changed={}", file.name));
    diagnostics.extend(outputs.iter().filter_map(|(path, _)| files::named_as_c(path)));
    report::finish(&sources, 0, &mut diagnostics);
    lint::apply(&[], &mut diagnostics);
    if !diagnostics.has_errors() {
        diagnostics.take(write(&sources, outputs));
    }
    let text = report::plain(&sources, &diagnostics);
    if diagnostics.has_errors() {
        return Err(BuildError(text));
    }
    text.trim_end().lines().for_each(|line| println!("cargo::warning={line}"));
    Ok(())
}

/// The path within `OUT_DIR`, and the text.
fn generate(
    sources: &mut Sources,
    spec: &Path,
    diagnostics: &mut Diagnostics,
) -> Option<(PathBuf, String)> {
    let folder = |spec: &Path| PathBuf::from(spec.file_stem().unwrap_or_default());
    let mut found = Diagnostics::new();
    let mut run = || match found.take(Kind::of(spec))? {
        Kind::Grammar => {
            let file = found.take(files::load(sources, spec))?;
            let yacc = grammar::read::yacc(sources, file, &[], &mut found)?;
            Some((
                folder(spec).join("y_tab.rs"),
                driver::run(sources, &yacc, Goal::Generate, &[], &mut found)?.parser?.text,
            ))
        }
        Kind::Scanner => {
            let loaded =
                rlex::driver::load(sources, &[spec.to_owned()], &Default::default(), &mut found)?;
            let owner =
                loaded.spec.grammar.as_ref().map_or(spec, |link| Path::new(&link.path.text));
            Some((
                folder(owner)
                    .join(Path::new(&rlex::driver::output_name(&loaded.spec)).file_name()?),
                loaded.generate(sources, &mut found)?.1.text,
            ))
        }
    };
    let output = run();
    diagnostics.extend(found);
    output
}

fn write(sources: &Sources, mut outputs: Vec<(PathBuf, String)>) -> Result<(), Diagnostic> {
    let out_dir = std::env::var_os("OUT_DIR")
        .ok_or(Diagnostic::error("OUT_DIR is not set: `ryacc::build` is for build scripts"))?;
    for (path, _) in &mut outputs {
        *path = Path::new(&out_dir).join(&path);
        std::fs::create_dir_all(path.with_file_name(""))
            .map_err(|error| files::cannot_write(path, &error))?;
    }
    files::write_all(sources, &outputs)
}

/// Why [`build`] failed. Both `Display` and `Debug` show the diagnostics with their source lines,
/// so it can be returned from `main` or unwrapped.
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "could not generate from the specs\n\n{self}")
    }
}

impl std::error::Error for BuildError {}
