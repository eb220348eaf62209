//! Tells specs with Rust in them from specs with C or C++.

use super::{Kind, Language, Snippet};
use shared::{Diagnostic, Diagnostics, Sources, Span};

/// Reads a spec as the language that it appears to hold, or as the other if only that works.
///
/// The languages disagree about where comments and literals end, so the choice comes first.
pub fn read_either<T>(
    text: &str,
    diagnostics: &mut Diagnostics,
    mut read: impl FnMut(Language, &mut Diagnostics) -> T,
) -> T {
    let mut attempt = |language| {
        let mut found = Diagnostics::new();
        (read(language, &mut found), found)
    };
    let count = |marks: &[&str]| marks.iter().map(|mark| text.matches(mark).count()).sum::<usize>();
    let c = count(&["\n#include", "\n#define", "printf(", "printf (", "\nint ", "\nvoid ", "++;"]);
    let rust = count(&["fn ", "let ", "!(", "![", "%grammar", "\nuse ", "&mut "]);
    let mut best = attempt(if c > rust { Language::C } else { Language::Rust });
    // A spec with signs of Rust alone keeps its errors, so that they are not lost to a misreading.
    if best.1.has_errors() && (c > 0 || rust == 0) {
        let other = attempt(if c > rust { Language::Rust } else { Language::C });
        if !other.1.has_errors() {
            best = other;
        }
    }
    diagnostics.extend(best.1);
    best.0
}

/// What the code of a spec shows of its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Rust,
    /// Plainly C, as seen here.
    C(Span),
    Unclear,
}

impl Evidence {
    pub fn of(
        sources: &Sources,
        code: impl IntoIterator<Item = Span>,
        language: Language,
    ) -> Evidence {
        let (mut rust, mut directives, mut c) = (0, Vec::new(), Vec::new());
        for code in code.into_iter().map(|span| Snippet::new(sources, span, language)) {
            for at in 0..code.len() {
                rust += usize::from(looks_like_rust(&code, at));
                directives.extend(is_directive(&code, at).then(|| code.span(at, at + 2)));
                c.extend(looks_like_c(&code, at).then(|| code.span(at, at + 2)));
            }
        }
        // A slip in a Rust spec has a message of its own. C with directives can look like anything.
        if rust > 0 && (directives.is_empty() || rust >= directives.len() + c.len()) {
            return Evidence::Rust;
        }
        directives.first().or(c.first()).map_or(Evidence::Unclear, |&span| Evidence::C(span))
    }

    /// Fails if the code is plainly C.
    pub fn refuse_c(self, sources: &Sources) -> Result<(), Diagnostic> {
        let Evidence::C(span) = self else { return Ok(()) };
        let name = &sources.file(span.start).name;
        let error = Diagnostic::error("the code in this spec is C, and generated code needs Rust")
            .label(span, "this is C")
            .help(format!(
                "`ryacc port {name} -o DIR` translates it; name the .y and the .l together"
            ));
        Err(with_equivalent(sources, span, error))
    }
}

/// The first directive of C's preprocessor in code that is otherwise Rust.
pub(super) fn stray_directive(code: &Snippet) -> Option<Diagnostic> {
    let at = code.level(0).find(|&at| is_directive(code, at))?;
    let message = format!("`#{}` is C, and the code of this spec is Rust", code.text(at + 1));
    let error = Diagnostic::error(message).at(code.span(at, at + 2));
    let error = with_equivalent(code.sources, code.at(at), error);
    Some(match error.notes[..] {
        [] => error.help("remove the line; Rust has `use`, `const` and `macro_rules!`"),
        _ => error,
    })
}

/// Adds what stands for the line at `span` in a Rust spec, if anything does.
fn with_equivalent(sources: &Sources, span: Span, error: Diagnostic) -> Diagnostic {
    let line = sources.text()[span.start..].lines().next().unwrap_or_default();
    if line.starts_with('#') && line.contains("tab.h") {
        error.note("in a Rust scanner, `%grammar \"calc.y\"` stands for this line, outside `%{ %}`")
    } else if line.starts_with('#') && line.contains("YYSTYPE") {
        error.note("in a Rust grammar, `%define api.value.type {f64}` stands for this line")
    } else {
        error
    }
}

fn is_directive(code: &Snippet, at: usize) -> bool {
    code.is(at, "#")
        && match code.text(at + 1) {
            "include" => code.is(at + 2, "<") || code.kind(at + 2) == Some(Kind::Str),
            "define" | "ifdef" | "ifndef" => code.kind(at + 2) == Some(Kind::Word),
            _ => false,
        }
}

fn looks_like_rust(code: &Snippet, at: usize) -> bool {
    match code.text(at) {
        "fn" => code.kind(at + 1) == Some(Kind::Word) && matches!(code.text(at + 2), "(" | "<"),
        "let" => code.is(at + 1, "mut") || code.is(at + 2, "="),
        "println" | "print" | "eprintln" | "format" | "vec" => {
            code.is(at + 1, "!") && code.opens(at + 2)
        }
        "unwrap" => code.before(at) == "." && code.is(at + 1, "("),
        "mod" => {
            matches!(code.before(at), "" | ";" | "}" | "pub")
                && code.is(at + 2, ";")
                && code.kind(at + 1) == Some(Kind::Word)
        }
        "use" => matches!(code.before(at), "" | ";" | "}") && code.joined(at + 2, "::"),
        "as" => matches!(code.text(at + 1), "i32" | "i64" | "f64" | "u8" | "usize"),
        "mut" => code.before(at) == "&",
        "i32" | "i64" | "f64" | "usize" | "String" => {
            code.before(at) == ":" && !code.joined(at.wrapping_sub(2), "::")
        }
        _ => false,
    }
}

fn looks_like_c(code: &Snippet, at: usize) -> bool {
    match code.text(at) {
        "int" | "void" | "char" | "double" | "float" | "long" | "unsigned" | "typedef" => {
            (code.kind(at + 1) == Some(Kind::Word) && !shared::names::is_keyword(code.text(at + 1)))
                || (code.is(at, "char")
                    && code.is(at + 1, "*")
                    && !code.is(at.wrapping_sub(1), "as"))
        }
        "printf" | "fprintf" | "atoi" | "atof" | "strdup" | "strcpy" | "malloc" | "putchar" => {
            code.is(at + 1, "(") && !matches!(code.before(at), "." | ":")
        }
        "+" => code.joined(at, "++") && matches!(code.text(at + 2), ";" | ")"),
        _ => false,
    }
}
