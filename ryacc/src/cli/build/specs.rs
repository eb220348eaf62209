//! Works out which grammar and scanner are meant, and generates from them.

use std::path::{Path, PathBuf};

use grammar::read::Yacc;
use rlex::read::Spec;
use ryacc::driver::{self, Goal, Kind};
use shared::output::Generated;
use shared::{Diagnostic, Diagnostics, Sources, Span, names};
use syntax::code::Snippet;

use super::{Failed, Inputs, Session};

/// One generated file.
pub struct Unit {
    pub generated: Generated,
    pub spec: Span,
    /// What other code may call it: by the name that the spec gives its output, if any, and last
    /// `y_tab` or `lex_yy`.
    pub modules: Vec<String>,
}

/// The parser first, if there is one. Warnings are left in the session.
pub fn generate(inputs: &Inputs, session: &mut Session) -> Result<Vec<Unit>, Failed> {
    let given =
        if inputs.specs.is_empty() { specs_in(Path::new("")) } else { inputs.specs.clone() };
    let (mut grammar, mut scanner) = session.take(sort(&given))?;
    if let (None, Some(scanner)) = (&grammar, &scanner) {
        grammar = glance(scanner).and_then(|(sources, spec)| grammar_of(&sources, &spec));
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
        let by_prefix = yacc.options.file_prefix.as_ref().map(|prefix| format!("{prefix}_tab"));
        let modules = modules([yacc.options.output.clone(), by_prefix], "y_tab");
        units.push(Unit {
            generated: output.and_then(|output| output.parser).ok_or(Failed)?,
            spec: yacc.spec.file,
            modules,
        });
        if scanner.is_none() {
            scanner = session.take(scanner_of(&session.sources, &yacc, &units[0].modules))?;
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
        let modules = modules_of(&loaded.spec);
        units.push(Unit { generated, spec: loaded.spec.file, modules });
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

/// A scanner, with its text. Its problems are reported when it is read in earnest.
fn glance(scanner: &Path) -> Option<(Sources, Spec)> {
    let mut sources = Sources::new();
    let file = shared::files::load(&mut sources, scanner).ok()?;
    let spec = rlex::read::read(&sources, file, &Default::default(), &mut Diagnostics::new());
    Some((sources, spec))
}

/// What the `%grammar` of a scanner leads to.
fn grammar_of(sources: &Sources, scanner: &Spec) -> Option<PathBuf> {
    Some(rlex::driver::grammar_path(sources, scanner.grammar.as_ref()?)).filter(|it| it.exists())
}

fn modules(files: [Option<String>; 2], usual: &str) -> Vec<String> {
    let stem = |file: String| Some(Path::new(&file).file_stem()?.to_str()?.to_owned());
    let stems = files.into_iter().flatten().filter_map(stem);
    stems.filter(|stem| names::identifier(stem) == *stem).chain([usual.to_owned()]).collect()
}

fn modules_of(scanner: &Spec) -> Vec<String> {
    let by_prefix = scanner.options.prefix.as_ref().map(|prefix| format!("lex_{prefix}"));
    modules([scanner.options.outfile.clone(), by_prefix], "lex_yy")
}

fn declares(sources: &Sources, items: impl Iterator<Item = Span>, modules: &[String]) -> bool {
    let mut pieces = items.map(|code| Snippet::rust(sources, code));
    pieces.any(|code| modules.iter().any(|name| code.declares_module(name)))
}

/// The scanner beside a grammar that names it, and is its module or has it as one of `modules`.
fn scanner_of(
    sources: &Sources,
    yacc: &Yacc,
    modules: &[String],
) -> Result<Option<PathBuf>, Diagnostic> {
    let grammar = &sources.file(yacc.spec.file.start).path;
    let has_main =
        yacc.spec.items().any(|it| Snippet::rust(sources, it).function("main").is_some());
    let belongs = |(text, scanner): (Sources, Spec)| {
        grammar_of(&text, &scanner).is_some_and(|named| named.file_name() == grammar.file_name())
            && (declares(sources, yacc.spec.items(), &modules_of(&scanner))
                || (!has_main && declares(&text, scanner.items(), modules)))
    };
    let mut found = specs_in(&grammar.with_file_name(""));
    found.retain(|path| {
        Kind::of(path).is_ok_and(|kind| kind == Kind::Scanner) && glance(path).is_some_and(belongs)
    });
    let problem = match &found[..] {
        [a, b, ..] => format!("has several scanners, such as {} and {}", a.display(), b.display()),
        [] if declares(sources, yacc.spec.items(), &["lex_yy".into()]) => {
            "has `mod lex_yy;`, so it needs a scanner".to_owned()
        }
        _ => return Ok(found.pop()),
    };
    Err(Diagnostic::error(format!("{} {problem}", grammar.display())).help("name the .l file too"))
}
