//! Works out which grammar and scanner are meant, and generates from them.

use std::path::{Path, PathBuf};

use ryacc::driver::{self, Goal, Kind};
use shared::output::Generated;
use shared::{Diagnostic, Diagnostics, Sources, Span};
use syntax::code::Snippet;

use super::{Failed, Inputs, Session};

/// One generated file.
pub struct Unit {
    pub generated: Generated,
    pub spec: Span,
    /// What other code calls it: `y_tab`, `lex_yy`.
    pub module: String,
}

/// The parser first, if there is one. Warnings are left in the session.
pub fn generate(inputs: &Inputs, session: &mut Session) -> Result<Vec<Unit>, Failed> {
    let given =
        if inputs.specs.is_empty() { specs_in(Path::new("")) } else { inputs.specs.clone() };
    let (mut grammar, mut scanner) = session.take(sort(&given))?;
    if let (None, Some(scanner)) = (&grammar, &scanner) {
        grammar = grammar_of(scanner);
    }
    let mut units = Vec::new();
    if let Some(path) = &grammar {
        let mut yacc = inputs.defines.read_yacc(session, path)?;
        yacc.options.trace |= inputs.trace;
        let output = driver::run(
            &session.sources,
            &yacc,
            Goal::Generate,
            &session.reporting.warnings,
            &mut session.diagnostics,
        );
        let module = format!("{}_tab", yacc.options.file_prefix.as_deref().unwrap_or("y"));
        units.push(Unit {
            generated: output.and_then(|output| output.parser).ok_or(Failed)?,
            spec: yacc.spec.file,
            module,
        });
        if scanner.is_none()
            && yacc
                .spec
                .items()
                .any(|code| Snippet::rust(&session.sources, code).declares_module("lex_yy"))
        {
            scanner = Some(session.take(scanner_of(path))?);
        }
    }
    if let Some(path) = scanner {
        let loaded = rlex::driver::load(
            &mut session.sources,
            &[path],
            &Default::default(),
            &mut session.diagnostics,
        )
        .ok_or(Failed)?;
        let (_, generated) =
            loaded.generate(&session.sources, &mut session.diagnostics).ok_or(Failed)?;
        let module = Path::new(&loaded.output_name())
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        units.push(Unit { generated, spec: loaded.spec.file, module });
    }
    shared::lint::apply(&session.reporting.warnings, &mut session.diagnostics);
    if session.diagnostics.has_errors() { Err(Failed) } else { Ok(units) }
}

fn specs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries
        .map(|entry| folder.join(entry.file_name()))
        .filter(|path| Kind::of(path).is_ok())
        .collect();
    paths.sort();
    paths
}

fn sort(paths: &[PathBuf]) -> Result<(Option<PathBuf>, Option<PathBuf>), Diagnostic> {
    let (mut grammar, mut scanner) = (None, None);
    for path in paths {
        let slot = if Kind::of(path)? == Kind::Grammar { &mut grammar } else { &mut scanner };
        if let Some(first) = slot.replace(path.clone()) {
            let message = format!(
                "a program has one grammar and one scanner; name either {} or {}",
                first.display(),
                path.display()
            );
            return Err(Diagnostic::error(message));
        }
    }
    if paths.is_empty() {
        Err(Diagnostic::error("there is no .y or .l file in this folder"))
    } else {
        Ok((grammar, scanner))
    }
}

/// The `%grammar` of a scanner. Its problems are reported when it is read in earnest.
fn grammar_of(scanner: &Path) -> Option<PathBuf> {
    let mut sources = Sources::new();
    let file = shared::files::load(&mut sources, scanner).ok()?;
    let link =
        rlex::read::read(&sources, file, &Default::default(), &mut Diagnostics::new()).grammar?;
    Some(rlex::driver::grammar_path(&sources, &link)).filter(|path| path.exists())
}

/// The one scanner beside `grammar` that names it.
fn scanner_of(grammar: &Path) -> Result<PathBuf, Diagnostic> {
    let names_it = |path: &PathBuf| {
        Kind::of(path).is_ok_and(|kind| kind == Kind::Scanner)
            && grammar_of(path).is_some_and(|other| other.file_name() == grammar.file_name())
    };
    match &specs_in(&grammar.with_file_name("")).into_iter().filter(names_it).collect::<Vec<_>>()[..]
    {
        [only] => Ok(only.clone()),
        _ => Err(Diagnostic::error(format!(
            "{} has `mod lex_yy;`, so it needs a scanner",
            grammar.display()
        ))
        .help("name the .l file too")),
    }
}
