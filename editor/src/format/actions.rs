//! Rust actions, as rustfmt lays them out.
//!
//! All go to rustfmt at once, each as the body of a function, with a name of the same width in place
//! of each `$1`. An action that is not Rust by itself, or that does not come back with the same words
//! and comments, is left as it was written.

use rustc_hash::FxHashMap;
use shared::{Diagnostics, Edit, Sources, Span};
use syntax::code::words::Tool;
use syntax::code::{Kind, Language, Lexer, Snippet, references};

use super::Rustfmt;
use super::columns::{INDENT, MAX_HEAD, WIDTH, width};

/// Starts the name that stands for a `$1`. It is a letter, and one column wide.
const MASK: char = 'ǂ';

pub struct Actions {
    /// Where they start.
    pub column: usize,
    /// As each would be written in column 0.
    formatted: FxHashMap<Span, String>,
}

/// One action on its way through rustfmt.
struct Draft {
    span: Span,
    /// Without the comments that follow a scanner's action.
    code: Span,
    is_block: bool,
    references: Vec<Span>,
    /// The body of its function.
    body: String,
}

impl Actions {
    pub fn at(column: usize) -> Actions {
        Actions { column, formatted: FxHashMap::default() }
    }

    pub fn get(&self, span: Span) -> Option<&str> {
        self.formatted.get(&span).map(String::as_str)
    }

    pub fn format(
        &mut self,
        sources: &Sources,
        actions: impl Iterator<Item = Span>,
        tool: Tool,
        rustfmt: Rustfmt,
    ) {
        let drafts: Vec<Draft> = actions.filter_map(|it| Draft::of(sources, it, tool)).collect();
        let file: String = drafts.iter().map(|draft| format!("fn f() {}\n", draft.body)).collect();
        // A grammar's action that is too wide for the column goes under its body.
        let under_body = MAX_HEAD + " : ".len() + INDENT;
        let room =
            WIDTH - if tool == Tool::Yacc { self.column.min(under_body) } else { self.column };
        let Some(file) = (!drafts.is_empty()).then(|| rustfmt(&file, room)).flatten() else {
            return;
        };
        let (output, whole) = Sources::of_generated(&file);
        let code = Snippet::rust(&output, whole);
        let bodies = code.level(0).filter(|&at| code.is(at, "{"));
        for (draft, at) in drafts.iter().zip(bodies) {
            let text = draft.finish(sources, &output[code.span(at, code.skip(at))], room);
            self.formatted.extend(text.map(|text| (draft.span, text)));
        }
    }
}

impl Draft {
    fn of(sources: &Sources, span: Span, tool: Tool) -> Option<Draft> {
        let snippet = Snippet::rust(sources, span);
        let code = Span::new(span.start, snippet.span(0, snippet.len()).end);
        let is_block = sources[code].starts_with('{') && snippet.skip(0) == snippet.len();
        if snippet.is_blank() || sources[span].contains(MASK) {
            return None;
        }
        let found =
            (tool == Tool::Yacc).then(|| references::find(&snippet, &mut Diagnostics::new()));
        let references: Vec<Span> = found.into_iter().flatten().map(|it| it.span).collect();
        let mask =
            |&span: &Span| Edit::replace(span, format!("{MASK:_<0$}", width(&sources[span])));
        let masks: Vec<Edit> = references.iter().map(mask).collect();
        let inside = Edit::apply(&masks, sources, code.inside(usize::from(is_block)));
        // What rustfmt cannot lay out it leaves where it is, which must not depend on our column.
        let lines = code_lines(&inside);
        let indentation = |line: &str| width(&line[..line.len() - line.trim_start().len()]);
        let later = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
        let least = later.map(|line| indentation(line)).min().unwrap_or(0);
        let moved = lines.iter().map(|line| match line.trim() {
            "" => "\n".to_owned(),
            text => format!("{:1$}{text}\n", "", INDENT + indentation(line).saturating_sub(least)),
        });
        let body = format!("{{\n{:INDENT$}{}\n}}", "", moved.collect::<String>().trim());
        let (masked, whole) = Sources::of_generated(&body);
        Snippet::rust(&masked, whole).is_rust_block().then_some(Draft {
            span,
            code,
            is_block,
            references,
            body,
        })
    }

    /// An action that was written on one line stays on one, if its statements do and it fits.
    fn finish(&self, sources: &Sources, body: &str, room: usize) -> Option<String> {
        if words(body) != words(&self.body) {
            return None;
        }
        let mut pieces = body.split(MASK);
        let mut body = pieces.next()?.to_owned();
        for (&reference, piece) in self.references.iter().zip(pieces) {
            body += &sources[reference];
            body += piece.get(width(&sources[reference]) - 1..)?;
        }
        let lines = code_lines(&body);
        let statements = lines.get(1..lines.len() - 1)?;
        let is_flat = statements.iter().all(|line| line.len() - line.trim_start().len() == INDENT);
        let joined = Vec::from_iter(statements.iter().map(|line| line.trim())).join(" ");
        let text = match is_flat && !sources[self.code].contains('\n') {
            true if !self.is_block => joined,
            true if width(&joined) + "{  }".len() <= room => format!("{{ {joined} }}"),
            _ if self.is_block => body,
            _ => return None,
        };
        Some(text + &sources[Span::new(self.code.end, self.span.end)])
    }
}

/// All of `code` but its punctuation, its white space and its order: rustfmt sorts imports.
fn words(code: &str) -> Vec<String> {
    let (sources, whole) = Sources::of_generated(code);
    let tokens = Lexer::new(&sources, whole, Language::Rust);
    let mut words = Vec::from_iter(tokens.filter_map(|token| match token.kind {
        Kind::Punct(_) | Kind::Newline => None,
        Kind::Comment => Some(sources[token.span].split_whitespace().collect()),
        _ => Some(sources[token.span].to_owned()),
    }));
    words.sort_unstable();
    words
}

/// The lines of `code`, where a line end inside a string ends none.
fn code_lines(code: &str) -> Vec<&str> {
    let (sources, whole) = Sources::of_generated(code);
    let (mut lines, mut start) = (Vec::new(), 0);
    for token in Lexer::new(&sources, whole, Language::Rust).filter(|it| it.kind != Kind::Str) {
        for (at, _) in sources[token.span].match_indices('\n') {
            let end = token.span.start + at;
            lines.push(&code[std::mem::replace(&mut start, end + 1)..end]);
        }
    }
    lines.push(&code[start..]);
    lines
}

/// `code` with all lines but the first moved to the right.
pub fn indented(code: &str, columns: usize) -> String {
    let line = |(at, line): (usize, &str)| match at == 0 || line.is_empty() {
        true => line.to_owned(),
        false => " ".repeat(columns) + line,
    };
    Vec::from_iter(code_lines(code).into_iter().enumerate().map(line)).join("\n")
}
