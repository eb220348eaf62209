//! Renders diagnostics with their source lines.

use std::io;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::{NoColor, WriteColor};
use codespan_reporting::term::{self, Chars, Config, DisplayStyle};
use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Label, Severity};
use crate::source::File;
use crate::{Diagnostics, Edit, Sources, Span, code_page};

/// How many diagnostics are shown in one run.
const MAX_SHOWN: usize = 100;
/// A longer line is not quoted; its position is given instead.
const MAX_QUOTED_LINE: usize = 1000;

#[derive(Clone, Copy)]
pub struct Style {
    /// Whether the lines of the spec are shown.
    pub quotes: bool,
    /// Whether each problem's first fix is shown, in the form that gcc and bison give editors.
    pub fixes: bool,
}

impl Style {
    pub const USUAL: Style = Style { quotes: true, fixes: false };
}

/// Adds what no stage knows: what the encodings of the files, from number `first` on, have to do
/// with it. Drops repeats, which come from a grammar being read again for its scanner.
pub fn finish(sources: &Sources, first: usize, diagnostics: &mut Diagnostics) {
    let files = sources.files();
    let is_same = |a: &File, b: &File| {
        a.path.file_name() == b.path.file_name() && sources[a.span] == sources[b.span]
    };
    let original = |file: &File| files.iter().position(|other| is_same(other, file));
    let originals: Vec<_> = files.iter().map(|file| (file.span.start, original(file))).collect();
    let place = |span: Span| {
        let (start, original) =
            originals[originals.partition_point(|file| file.0 <= span.start).saturating_sub(1)];
        (original, span.start - start)
    };
    let doubts = files[first..].iter().filter_map(|file| code_page::warning(sources, file));
    let mut seen = FxHashSet::default();
    for diagnostic in std::mem::take(diagnostics).into_iter().chain(doubts) {
        let Diagnostic { message, notes, labels, .. } = &diagnostic;
        let places: Vec<_> = labels.iter().map(|label| place(label.span)).collect();
        if seen.insert((message.clone(), notes.clone(), places)) {
            diagnostics.push(code_page::blame(sources, diagnostic));
        }
    }
}

/// Writes the diagnostics in the order of their places in the files.
pub fn write(
    out: &mut dyn WriteColor,
    sources: &Sources,
    all: &[Diagnostic],
    style: Style,
) -> io::Result<()> {
    if all.is_empty() {
        return Ok(());
    }
    let mut files = SimpleFiles::new();
    for file in sources.files() {
        files.add(printable(&file.name), printable(&sources[file.span]));
    }
    let mut shown: Vec<&Diagnostic> = all.iter().collect();
    shown.sort_by_key(|diagnostic| !diagnostic.is_error());
    shown.truncate(MAX_SHOWN);
    shown.sort_by_key(|diagnostic| diagnostic.span().map_or(usize::MAX, |span| span.start));
    let display_style = if style.quotes { DisplayStyle::Rich } else { DisplayStyle::Medium };
    let config = Config { chars: Chars::ascii(), display_style, ..Config::default() };
    for diagnostic in shown {
        term::emit_to_write_style(out, &config, &files, &convert(sources, diagnostic))
            .map_err(io::Error::other)?;
        let fix = diagnostic.fixes.first().filter(|_| style.fixes);
        for Edit { span, text } in fix.iter().flat_map(|fix| &fix.edits) {
            let file = sources.file(span.start);
            let place = |at: usize| {
                let before = &sources.text()[file.span.start..at];
                let column = before.len() - before.rfind('\n').map_or(0, |end| end + 1);
                format!("{}:{}", before.matches('\n').count() + 1, column + 1)
            };
            let (name, start, end) = (&file.name, place(span.start), place(span.end));
            writeln!(out, "fix-it:{name:?}:{{{start}-{end}}}:{text:?}")?;
        }
    }
    if all.len() > MAX_SHOWN {
        writeln!(out, "Only the first {MAX_SHOWN} problems are shown.")?;
    }
    Ok(())
}

/// The diagnostics as text without colour.
pub fn plain(sources: &Sources, diagnostics: &[Diagnostic]) -> String {
    let mut out = NoColor::new(Vec::new());
    write(&mut out, sources, diagnostics, Style::USUAL).expect("spans lie within the sources");
    String::from_utf8_lossy(&out.into_inner()).into_owned()
}

fn convert(sources: &Sources, diagnostic: &Diagnostic) -> codespan::Diagnostic<usize> {
    let mut converted = codespan::Diagnostic::new(match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    });
    converted.message = printable(&diagnostic.message);
    converted.code =
        diagnostic.lint.map(|lint| format!("-W{}", lint.name())).or(diagnostic.code.clone());
    for label in &diagnostic.labels {
        match quote(sources, label) {
            Some(label) => converted.labels.push(label),
            None => {
                let at = label.span.start;
                let (name, line, column) =
                    (&sources.file(at).name, sources.line(at), sources.column(at));
                converted.notes.push(printable(&format!("{name}:{line}:{column} {}", label.text)));
            }
        }
    }
    converted.notes.extend(diagnostic.notes.iter().map(|note| printable(note)));
    converted
}

fn quote(sources: &Sources, label: &Label) -> Option<codespan::Label<usize>> {
    let file = sources.file(label.span.start);
    // The end of a file is shown on its last line.
    let last = file.span.end - 1;
    let span = Span::new(label.span.start.min(last), label.span.end.min(last));
    let line = file.line_index(span.start);
    let line_end = file.line_starts.get(line + 1).map_or(file.span.end, |&next| next);
    if line_end - file.line_starts[line] > MAX_QUOTED_LINE {
        return None;
    }
    let style =
        if label.primary { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
    let id = sources.files().iter().position(|other| other.span == file.span)?;
    let range = span.start - file.span.start..span.end - file.span.start;
    Some(codespan::Label::new(style, id, range).with_message(printable(&label.text)))
}

/// Keeps control characters from reaching the terminal. Offsets do not change.
fn printable(text: &str) -> String {
    let visible = |c: char| match c {
        '\n' | '\t' => c,
        '\u{80}'..='\u{9F}' => '¿',
        _ if c.is_control() => '?',
        _ => c,
    };
    text.chars().map(visible).collect()
}
