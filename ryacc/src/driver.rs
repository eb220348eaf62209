//! The stages in a row, from a `.y` file to a generated parser.

use std::path::Path;

use shared::output::Generated;
use shared::{Diagnostic, Diagnostics, Sources, lint};

use crate::emit;
use crate::semantics::Semantics;
use grammar::analysis::{self, Analysis};
use grammar::read::Yacc;

/// Which tool a file is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Grammar,
    Scanner,
}

impl Kind {
    pub fn of(path: &Path) -> Result<Kind, Diagnostic> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "y" | "yy" | "ypp" | "yacc" => Ok(Kind::Grammar),
            "l" | "ll" | "lpp" | "lex" | "flex" => Ok(Kind::Scanner),
            _ => Err(Diagnostic::error(format!(
                "{} is neither a grammar (.y) nor a scanner (.l)",
                path.display()
            ))),
        }
    }
}

/// What is done with the code in a grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// It may be in any language, and is only checked.
    Check,
    /// It is left out of the parser.
    Strip,
    Generate,
}

pub struct Output {
    pub analysis: Analysis,
    /// None for [`Goal::Check`], and after errors.
    pub parser: Option<Generated>,
}

/// Gives the tables even after errors that do not spoil them, such as a wrong `%expect`.
pub fn run(
    sources: &Sources,
    yacc: &Yacc,
    goal: Goal,
    flags: &[lint::Flag],
    diagnostics: &mut Diagnostics,
) -> Option<Output> {
    let (first, own) = (diagnostics.len(), &yacc.options.warnings);
    let output = stages(sources, yacc, goal, &[own, flags].concat(), diagnostics);
    lint::apply_from(first, own, diagnostics);
    output.map(|it| Output { parser: it.parser.filter(|_| !diagnostics.has_errors()), ..it })
}

fn stages(
    sources: &Sources,
    yacc: &Yacc,
    goal: Goal,
    flags: &[lint::Flag],
    diagnostics: &mut Diagnostics,
) -> Option<Output> {
    if goal == Goal::Generate {
        diagnostics.take(yacc.evidence.refuse_c(sources))?;
    }
    let is_rust = goal == Goal::Generate || (goal == Goal::Check && Semantics::applies(yacc));
    let analysis = if diagnostics.has_errors() {
        None
    } else {
        analysis::analyse(&yacc.grammar, &yacc.options, flags, diagnostics)
    };
    if goal != Goal::Strip && (analysis.is_none() || !is_rust) {
        Semantics::check_references(sources, yacc, diagnostics);
    }
    let analysis = analysis?;
    let semantics = match is_rust {
        true => Semantics::of(sources, yacc, &analysis, diagnostics),
        false => Semantics::bare(yacc, &analysis.grammar),
    };
    diagnostics.extend(yacc.options.not_generated.iter().filter(|_| is_rust).cloned());
    let emits = goal != Goal::Check && !diagnostics.has_errors();
    let parser = emits.then(|| {
        emit::generate(sources, yacc, &analysis, &semantics, goal == Goal::Strip, diagnostics)
    });
    Some(Output { analysis, parser })
}
