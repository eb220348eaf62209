//! Generating from a build script, or from a test that keeps generated code current.

mod beside;
pub mod map;

use std::fmt;
use std::path::{Path, PathBuf};

use shared::output::Generated;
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
    Build::new().generate(specs)
}

/// [`build`] with settings, or for code that is checked in.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), ryacc::BuildError> {
///     ryacc::Build::new().warnings("error no-unused").generate(["src/calc.y", "src/calc.l"])
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Build {
    warnings: String,
}

impl Build {
    /// With every warning on.
    pub fn new() -> Build {
        Build::default()
    }

    /// Switches warnings, with the words that follow `-W` on the command line: `none`, `error`,
    /// `no-unused`, `error=conflicts-sr`. Later words win, also over those of an earlier call.
    #[must_use]
    pub fn warnings(mut self, words: &str) -> Build {
        self.warnings.extend([" ", words]);
        self
    }

    /// Does what [`build`] does.
    ///
    /// # Errors
    ///
    /// As for [`build`], or if a word given to [`Build::warnings`] is unknown.
    pub fn generate<P: AsRef<Path>>(
        &self,
        specs: impl IntoIterator<Item = P>,
    ) -> Result<(), BuildError> {
        let specs: Vec<P> = specs.into_iter().collect();
        specs
            .iter()
            .for_each(|spec| println!("cargo::rerun-if-changed={}", spec.as_ref().display()));
        let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
        let mut run = self.run(&specs, &out_dir.clone().unwrap_or_default(), false);
        run.sources
            .files()
            .iter()
            .for_each(|file| println!("cargo::rerun-if-changed={}", file.name));
        if !run.diagnostics.has_errors() {
            let unset =
                Diagnostic::error("OUT_DIR is not set: `ryacc::build` is for build scripts");
            let with_map = |(path, code): &(PathBuf, Generated)| {
                [
                    (path.clone(), code.text.clone()),
                    (map::path(path), map::write(&run.sources, code)),
                ]
            };
            let outputs = Vec::from_iter(run.outputs.iter().flat_map(with_map));
            run.diagnostics.take(out_dir.ok_or(unset).and_then(|_| write(&run.sources, &outputs)));
        }
        run.finish()?.lines().for_each(|line| println!("cargo::warning={line}"));
        Ok(())
    }

    /// For a test: checks that `folder` holds what [`build`] would put in `OUT_DIR`, and makes it so
    /// if not. A crate that includes its parser from there needs ryacc only to be tested.
    ///
    /// ```no_run
    /// // tests/current.rs
    /// #[test]
    /// fn the_generated_code_is_current() -> Result<(), ryacc::BuildError> {
    ///     ryacc::Build::new().check_in("src/generated", ["src/calc.y", "src/calc.l"])
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// If a file had to be written, so that a test fails until the change is committed. Otherwise as
    /// for [`Build::generate`].
    #[allow(clippy::test_attr_in_doctest, reason = "the example is a test of the user's")]
    pub fn check_in<P: AsRef<Path>>(
        &self,
        folder: impl AsRef<Path>,
        specs: impl IntoIterator<Item = P>,
    ) -> Result<(), BuildError> {
        let mut run = self.run(&Vec::from_iter(specs), folder.as_ref(), true);
        // Git may have checked the file out with other line ends.
        let is_stale = |(path, code): &(PathBuf, Generated)| {
            !std::fs::read_to_string(path).is_ok_and(|old| old.lines().eq(code.text.lines()))
        };
        let stale = std::mem::take(&mut run.outputs).into_iter().filter(is_stale);
        let stale = Vec::from_iter(stale.map(|(path, code)| (path, code.text)));
        if !run.diagnostics.has_errors()
            && run.diagnostics.take(write(&run.sources, &stale)).is_some()
        {
            run.diagnostics.extend(stale.iter().map(|(path, _)| {
                Diagnostic::error(format!("{} was out of date", path.display()))
                    .help("it has been written again; commit it")
            }));
        }
        run.finish()?.lines().for_each(|line| eprintln!("{line}"));
        Ok(())
    }

    /// Generates for `folder`, and writes nothing. Code that `is_portable` has no absolute paths.
    fn run(&self, specs: &[impl AsRef<Path>], folder: &Path, is_portable: bool) -> Run {
        let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
        let flags = lint::flags(&self.warnings).map_err(Diagnostic::error);
        let flags = diagnostics.take(flags).unwrap_or_default();
        let mut outputs = Vec::new();
        for spec in specs {
            let output = generate(&mut sources, spec.as_ref(), &flags, &mut diagnostics);
            outputs.extend(output.map(|(path, code)| (folder.join(path), code)));
        }
        let paths = Vec::from_iter(outputs.iter().map(|(path, _)| path.clone()));
        for (path, code) in &mut outputs {
            diagnostics.extend(files::named_as_c(path));
            diagnostics.extend(beside::anchor(&sources, code, path, &paths, is_portable));
        }
        report::finish(&sources, 0, &mut diagnostics);
        lint::apply(&flags, &mut diagnostics);
        Run { sources, diagnostics, outputs }
    }
}

struct Run {
    sources: Sources,
    diagnostics: Diagnostics,
    outputs: Vec<(PathBuf, Generated)>,
}

impl Run {
    /// The text of the warnings.
    fn finish(self) -> Result<String, BuildError> {
        let text = report::plain(&self.sources, &self.diagnostics);
        if self.diagnostics.has_errors() {
            Err(BuildError(text))
        } else {
            Ok(text.trim_end().to_owned())
        }
    }
}

/// The path within `OUT_DIR`, and the code.
fn generate(
    sources: &mut Sources,
    spec: &Path,
    flags: &[lint::Flag],
    diagnostics: &mut Diagnostics,
) -> Option<(PathBuf, Generated)> {
    let folder = |spec: &Path| PathBuf::from(spec.file_stem().unwrap_or_default());
    let mut found = Diagnostics::new();
    let mut run = || match found.take(Kind::of(spec))? {
        Kind::Grammar => {
            let file = found.take(files::load(sources, spec))?;
            let yacc = grammar::read::yacc(sources, file, &[], &mut found)?;
            Some((
                folder(spec).join("y_tab.rs"),
                driver::run(sources, &yacc, Goal::Generate, flags, &mut found)?.parser?,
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
                loaded.generate(sources, &mut found)?.1,
            ))
        }
    };
    let output = run();
    diagnostics.extend(found);
    output
}

fn write(sources: &Sources, outputs: &[(PathBuf, String)]) -> Result<(), Diagnostic> {
    for (path, _) in outputs {
        std::fs::create_dir_all(path.with_file_name(""))
            .map_err(|error| files::cannot_write(path, &error))?;
    }
    files::write_all(sources, outputs)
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
