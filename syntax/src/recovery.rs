//! Keeps a brace, string or comment that is left open from swallowing the rest of a spec.
//!
//! Code may hold anything, so a block always ends at its closer if the spec can be read that way.
//! Only when there is none, or when the spec then has errors, does layout count: the block is cut
//! short before the first line that looks like the spec again.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Diagnostics, Edit, Sources, Span};

use crate::code::{self, Kind, Language, Lexer};

/// Each search that fails has read the rest of the file. After so many, layout decides at once,
/// which keeps reading linear.
const MAX_FAILURES: usize = 20;
/// How often a spec with errors is read again, with one more block cut short.
const MAX_RETRIES: usize = 8;
const MAX_UNREPORTED: usize = 1000;

/// Whether the line that starts at this offset looks like the spec, rather than like code.
pub(crate) trait Resumes: Fn(usize) -> bool {}
impl<F: Fn(usize) -> bool> Resumes for F {}

/// A block that has been cut short.
pub(crate) struct Unclosed<E> {
    /// After its last character that is not white space.
    pub end: usize,
    pub error: E,
}

/// Finds the ends of the blocks in one reading of a spec.
#[derive(Default)]
pub(crate) struct Closers {
    /// The openers whose closer is taken to belong to something else.
    cuts: Vec<usize>,
    /// The openers of blocks that were closed, but only after a line that looks like the spec.
    suspects: Vec<usize>,
    failures: usize,
    /// Mistakes that a later stage will report.
    unreported: usize,
    /// The last line that reading resumed at.
    resumed: usize,
}

impl Closers {
    /// Whether nothing may search the rest of the file any more.
    pub fn is_spent(&self) -> bool {
        self.failures >= MAX_FAILURES
    }

    /// Whether there are more mistakes than will ever be shown.
    pub fn is_hopeless(&self) -> bool {
        self.unreported > MAX_UNREPORTED
    }

    pub fn count_unreported(&mut self) {
        self.unreported += 1;
    }

    /// The end of the block that `rest` starts with, as `search` finds it.
    pub fn find<E>(
        &mut self,
        sources: &Sources,
        rest: Span,
        resumes: impl Resumes,
        search: impl Fn(Span) -> Result<Span, E>,
    ) -> Result<usize, Box<Unclosed<E>>> {
        if !self.is_spent() && !self.cuts.contains(&rest.start) {
            if let Ok(block) = search(rest) {
                self.suspects.extend(first_line(sources, block, resumes).map(|_| rest.start));
                return Ok(block.end);
            }
            self.failures += 1;
        }
        if self.resumed <= rest.start {
            self.resumed = first_line(sources, rest, resumes).unwrap_or(rest.end);
        }
        let near = Span::new(rest.start, self.resumed);
        let unclosed = |error| Box::new(Unclosed { end: trimmed_end(sources, near), error });
        search(near).map(|block| block.end).map_err(unclosed)
    }
}

/// Runs `parse`. While it finds errors, tries whether a block took a later one's closer for its own.
pub(crate) fn best_reading<T>(
    diagnostics: &mut Diagnostics,
    parse: impl Fn(&mut Closers, &mut Diagnostics) -> T,
) -> T {
    let attempt = |cuts: Vec<usize>| {
        let (mut closers, mut found) = (Closers { cuts, ..Closers::default() }, Diagnostics::new());
        let result = parse(&mut closers, &mut found);
        Reading { mistakes: found.errors() + closers.unreported, result, found, closers }
    };
    let (mut best, mut tried) = (attempt(Vec::new()), None);
    for _ in 0..MAX_RETRIES {
        let Closers { cuts, suspects, .. } = &best.closers;
        tried = suspects.iter().copied().find(|&opener| Some(opener) > tried);
        let Some(opener) = tried.filter(|_| best.mistakes > cuts.len()) else { break };
        let other = attempt([&cuts[..], &[opener]].concat());
        // The cut is a mistake itself, so on a tie it has explained another.
        if other.mistakes <= best.mistakes {
            best = other;
        }
    }
    diagnostics.extend(best.found);
    best.result
}

struct Reading<T> {
    result: T,
    found: Diagnostics,
    closers: Closers,
    mistakes: usize,
}

/// The start of the first line after the first of `within` that `resumes`.
fn first_line(sources: &Sources, within: Span, resumes: impl Resumes) -> Option<usize> {
    let starts = sources[within].match_indices('\n').map(|(at, _)| within.start + at + 1);
    starts.take_while(|&start| start < within.end).find(|&start| resumes(start))
}

/// Adds the fix that closes a `block` which has been cut short, if one closer is all that it lacks.
pub(crate) fn with_closer(
    error: Diagnostic,
    sources: &Sources,
    block: Span,
    language: Language,
) -> Diagnostic {
    let (mut depth, mut last) = (0isize, Kind::Newline);
    for token in Lexer::new(sources, block, language) {
        depth += isize::from(token.kind == Kind::Punct('{'));
        depth -= isize::from(token.kind == Kind::Punct('}'));
        last = token.kind;
    }
    let closer = match sources[block].as_bytes() {
        // The error is, or names, a string or a comment that is open too.
        _ if error.labels.len() > 1 || error.labels[0].span.start != block.start => return error,
        [b'%', b'{', ..] if depth == 1 => "\n%}",
        [b'{', ..] if depth == 1 && last == Kind::Comment => "\n}",
        [b'{', ..] if depth == 1 => " }",
        _ => return error,
    };
    error.fix(format!("add `{}`", closer.trim()), [Edit::insert(block.end, closer)])
}

/// The end of `rest`, or of its lines before the first that `resumes`.
pub(crate) fn end_by_layout(sources: &Sources, rest: Span, resumes: impl Resumes) -> usize {
    trimmed_end(
        sources,
        Span::new(rest.start, first_line(sources, rest, resumes).unwrap_or(rest.end)),
    )
}

fn trimmed_end(sources: &Sources, span: Span) -> usize {
    span.start + sources[span].trim_end().len()
}

/// The `/* ... */` that `rest` starts with. Outside code, comments do not nest.
pub(crate) fn comment(sources: &Sources, rest: Span) -> Result<Span, Diagnostic> {
    let opener = Span::new(rest.start, rest.start + 2);
    let length = sources[rest][2..].find("*/");
    length
        .map(|length| Span::new(rest.start, opener.end + length + 2))
        .ok_or_else(|| code::never_closed(opener, "*/", sources, None))
}

/// The end of code that stands bare in a spec: before the first line outside braces that `resumes`.
pub(crate) fn end_of_bare_code(
    sources: &Sources,
    rest: Span,
    language: Language,
    resumes: impl Resumes,
) -> usize {
    let mut depth = 0usize;
    let newline = Lexer::new(sources, rest, language).find(|token| {
        match token.kind {
            Kind::Punct('{') => depth += 1,
            Kind::Punct('}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        let next = token.span.end;
        token.kind == Kind::Newline && depth == 0 && next < rest.end && resumes(next)
    });
    trimmed_end(sources, Span::new(rest.start, newline.map_or(rest.end, |token| token.span.end)))
}

/// The names in text that could not be understood. That text may have been meant to declare them,
/// so to report one as undeclared would be to report one mistake twice.
#[derive(Clone, Debug, Default)]
pub struct Doubtful(FxHashSet<String>);

impl Doubtful {
    pub fn add(&mut self, text: &str) {
        let is_gap = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.' | '-');
        for word in text.split(is_gap).flat_map(|word| [word, word.trim_matches(['.', '-'])]) {
            if !self.contains(word) {
                self.0.insert(word.to_owned());
            }
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}
