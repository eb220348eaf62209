//! Fits Rust into the place of the C.

use shared::{Sources, Span};
use syntax::code::Edit;

use super::pieces::Piece;
use crate::rust::indent;

const LONGEST_ACTION: usize = 80;
const WIDEST_MARGIN: usize = 40;

/// What stands before `offset` on its line.
fn line_before(sources: &Sources, offset: usize) -> &str {
    let file = sources.file(offset).span;
    sources[Span::new(file.start, offset)].rsplit('\n').next().unwrap_or_default()
}

/// `lines` between braces: on one line if the C was, and else with the closing brace where the C
/// had its own.
pub fn action(sources: &Sources, c: Span, lines: &[String]) -> String {
    let joined = lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" ");
    let has_line_comment = lines.iter().any(|line| {
        line.rsplit('"').next().is_some_and(|end| end.contains("//"))
            || line.trim().starts_with("//")
    });
    let is_flat = lines.len() == 1 || joined.len() <= LONGEST_ACTION && !joined.contains("match ");
    if lines.is_empty() {
        return "{}".into();
    }
    if !sources[c].trim().contains('\n') && is_flat && !has_line_comment && !joined.contains('\n') {
        return format!("{{ {joined} }}");
    }
    let blanked =
        |text: &str| text.chars().map(|c| if c == '\t' { c } else { ' ' }).collect::<String>();
    let code = sources.trim(c);
    let last_character = sources[code].char_indices().last();
    let last = line_before(sources, last_character.map_or(c.start, |(at, _)| code.start + at));
    let margin = match blanked(line_before(sources, c.start)) {
        _ if last.trim().is_empty() => last.into(),
        margin if margin.len() <= WIDEST_MARGIN => margin,
        _ => "        ".into(),
    };
    format!("{{\n{}\n{margin}}}", indent(lines, &format!("{margin}    ")).join("\n"))
}

/// Paragraphs with a blank line between them.
pub fn paragraphs(parts: &[&[String]]) -> String {
    let parts: Vec<String> = parts
        .iter()
        .map(|lines| lines.join("\n").trim_end().to_string())
        .filter(|it| !it.is_empty())
        .collect();
    parts.join("\n\n")
}

/// `%{ code %}`, or nothing.
pub fn prologue(code: &str) -> String {
    if code.is_empty() { String::new() } else { format!("%{{\n{code}\n%}}") }
}

/// Replaces `span`, and takes the rest of its line too if nothing is put there.
pub fn replace_lines(sources: &Sources, span: Span, text: String) -> Edit {
    let rest = sources[Span::new(span.end, sources.file(span.start).span.end)]
        .split_inclusive('\n')
        .next()
        .unwrap_or_default();
    let is_alone = text.is_empty()
        && rest.trim_matches([' ', '\t', '\n', ';']).is_empty()
        && line_before(sources, span.start).is_empty();
    Edit::replace(Span::new(span.start, span.end + if is_alone { rest.len() } else { 0 }), text)
}

/// Replaces the code after the second `%%`, or adds that section.
pub fn epilogue(sources: &Sources, file: Span, old: Option<Span>, code: &str) -> Edit {
    match old {
        Some(span) if line_before(sources, span.start).is_empty() => {
            Edit::replace(span, format!("\n{code}\n"))
        }
        Some(span) => Edit::replace(span, format!("\n\n{code}\n")),
        None if code.is_empty() => Edit::insert(file.end, ""),
        None => Edit::insert(file.end, format!("\n%%\n\n{code}\n")),
    }
}

/// Which of a spec's sections of code an item goes in.
pub struct Sections {
    pub file: Span,
    pub prologues: Vec<Span>,
    pub epilogue: Option<Span>,
}

impl Sections {
    /// The items of a prologue.
    pub fn holds(section: Span, piece: &Piece) -> bool {
        section.contains(piece.span.start) && !piece.span.is_empty()
    }

    /// The epilogue also takes the functions that the translation adds.
    pub fn is_in_epilogue(&self, piece: &Piece) -> bool {
        self.epilogue.is_some_and(|span| span.contains(piece.span.start))
            || self.file.contains(piece.span.start) && piece.is_function && piece.span.is_empty()
    }

    /// Whether the item stood in an action or the `%union`, and goes at the top.
    pub fn is_homeless(&self, piece: &Piece) -> bool {
        self.file.contains(piece.span.start)
            && !self.is_in_epilogue(piece)
            && !self.prologues.iter().any(|span| Sections::holds(*span, piece))
    }
}
