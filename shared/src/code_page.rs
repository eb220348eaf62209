//! Tells the user of a code page, where it matters.

use crate::encoding::Encoding;
use crate::source::File;
use crate::tokens::{Kind, Language, Lexer};
use crate::{Diagnostic, Lint, Sources, Span};

/// If the reading of `file` is a guess, and changes more than its comments.
pub fn warning(sources: &Sources, file: &File) -> Option<Diagnostic> {
    if !is_guess(file.encoding) {
        return None;
    }
    let mut tokens = Lexer::new(sources, file.span, Language::C);
    let first = tokens.find(|token| token.kind != Kind::Comment && !sources[token.span].is_ascii());
    first.map(|token| warning_at(sources, token.span))
}

/// Asks whether `text`, in a file that is not UTF-8, has been read rightly.
pub fn warning_at(sources: &Sources, text: Span) -> Diagnostic {
    let (reading, help) = reading(sources.file(text.start));
    Diagnostic::warning(Lint::Other, reading).label(text, "is this what you wrote?").help(help)
}

/// Names the encoding in an error that a wrong reading may have caused.
pub fn blame(sources: &Sources, diagnostic: Diagnostic) -> Diagnostic {
    let Some(span) = diagnostic.span().filter(|_| diagnostic.is_error()) else { return diagnostic };
    let (file, text) = (sources.file(span.start), sources.text());
    if !file.encoding.is_legacy() {
        return diagnostic;
    }
    let line = text[text[..span.start].rfind('\n').map_or(0, |end| end + 1)..].lines().next();
    // A byte that is taken for a backslash or a bracket can cause an error far away.
    let is_suspect = file.encoding == Encoding::Western { is_doubtful: true }
        || line.is_some_and(|line| !line.is_ascii());
    let (reading, help) = reading(file);
    if is_suspect { diagnostic.note(format!("note: {reading}")).help(help) } else { diagnostic }
}

fn is_guess(encoding: Encoding) -> bool {
    encoding.is_legacy() && encoding != Encoding::Western { is_doubtful: false }
}

/// How the file was read, and what to do about it.
fn reading(file: &File) -> (String, String) {
    let (page, more) = match file.encoding {
        #[cfg(feature = "cli")]
        Encoding::Guessed(page) => {
            (page.name(), format!(", as `iconv -f {} -t UTF-8` does", iconv_name(page.name())))
        }
        Encoding::Western { is_doubtful: true } => (
            "Windows-1252",
            "; it may be in another code page, such as Windows-1251, GBK, Shift-JIS or EUC-KR"
                .into(),
        ),
        _ => ("Windows-1252", String::new()),
    };
    (
        format!(
            "this file is not UTF-8, so it is read as {}",
            page.replace("windows", "Windows").replace('_', "-")
        ),
        format!("save the file as UTF-8{more}"),
    )
}

/// To iconv, the plain names are the standards without Microsoft's additions, and the `\` of
/// Shift-JIS is a yen sign.
#[cfg(feature = "cli")]
fn iconv_name(name: &str) -> &str {
    match name {
        "Shift_JIS" => "CP932",
        "EUC-KR" => "CP949",
        _ => name,
    }
}
