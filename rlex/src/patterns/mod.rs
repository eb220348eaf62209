//! Lex patterns, read into the HIR of regex-syntax. Lex's syntax is not that crate's.

mod class;
mod input;
mod parser;
mod state;

pub use input::{Budget, Definitions};
pub use parser::parse;
pub use state::{Context, Dialect};

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Dot, Hir, HirKind, Repetition};

/// Each part either matches nothing at all, or has no piece that does, so its lengths can be trusted.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// `^`
    pub at_line_start: bool,
    /// What becomes `yytext`.
    pub head: Hir,
    /// The trailing context after `/`; for `$`, a newline.
    pub tail: Option<Hir>,
}

impl Pattern {
    fn new(at_line_start: bool, head: Hir, tail: Option<Hir>) -> Pattern {
        let pruned = |hir: Hir| without_empty_classes(hir).unwrap_or_else(Hir::fail);
        Pattern { at_line_start, head: pruned(head), tail: tail.map(pruned) }
    }

    /// The default rule's: any one character, or a byte that is not part of one.
    pub fn any(unicode: bool) -> Pattern {
        let byte = Hir::dot(Dot::AnyByte);
        let head =
            if unicode { Hir::alternation(vec![Hir::dot(Dot::AnyChar), byte]) } else { byte };
        Pattern { at_line_start: false, head, tail: None }
    }

    /// Head and tail together.
    pub fn whole(&self) -> Hir {
        Hir::concat([&self.head].into_iter().chain(&self.tail).cloned().collect())
    }

    /// Whether it can match and yet consume nothing.
    pub fn can_stand_still(&self) -> bool {
        self.tail.is_some() && self.head.properties().minimum_len() == Some(0)
    }

    /// Lets a byte that is not UTF-8 stand for U+FFFD, as a token of its own. Valid text is not
    /// affected: there the default rule's whole character is the longer match.
    fn admit_invalid_bytes(&mut self) {
        if self.tail.is_none() && matches_replacement(&self.head) {
            let high =
                Hir::class(Class::Bytes(ClassBytes::new([ClassBytesRange::new(0x80, 0xFF)])));
            self.head = Hir::alternation(vec![self.head.clone(), high]);
        }
    }
}

/// The same language; none if that is empty. regex-syntax knows no least length for anything that
/// holds an empty class, such as `[a]{-}[a]`, even where the class can be passed by.
fn without_empty_classes(hir: Hir) -> Option<Hir> {
    if hir.properties().minimum_len().is_some() {
        return Some(hir);
    }
    match hir.into_kind() {
        HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
            let repeat = |sub| Hir::repetition(Repetition { min, max, greedy, sub: Box::new(sub) });
            without_empty_classes(*sub).map(repeat).or((min == 0).then(Hir::empty))
        }
        HirKind::Capture(group) => without_empty_classes(*group.sub),
        HirKind::Concat(parts) => {
            parts.into_iter().map(without_empty_classes).collect::<Option<_>>().map(Hir::concat)
        }
        HirKind::Alternation(choices) => {
            let open: Vec<Hir> = choices.into_iter().filter_map(without_empty_classes).collect();
            (!open.is_empty()).then(|| Hir::alternation(open))
        }
        _ => None,
    }
}

fn matches_replacement(hir: &Hir) -> bool {
    const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;
    let is_optional = |hir: &Hir| hir.properties().minimum_len() == Some(0);
    match hir.kind() {
        HirKind::Literal(literal) => *literal.0 == *REPLACEMENT.to_string().as_bytes(),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&REPLACEMENT))
        }
        HirKind::Repetition(repetition) => {
            (repetition.min <= 1 || is_optional(&repetition.sub))
                && matches_replacement(&repetition.sub)
        }
        HirKind::Capture(group) => matches_replacement(&group.sub),
        HirKind::Alternation(choices) => choices.iter().any(matches_replacement),
        HirKind::Concat(parts) => {
            match parts.iter().filter(|part| !is_optional(part)).collect::<Vec<_>>()[..] {
                [] => parts.iter().any(matches_replacement),
                [only] => matches_replacement(only),
                _ => false,
            }
        }
        _ => false,
    }
}
