//! Hands an action to syn, with what is not Rust in it masked by Rust of the same length, so that
//! every offset carries over.

use std::sync::atomic::{AtomicUsize, Ordering};

use shared::{Span, names};
use syn::parse::Parser;
use syn::{Block, Stmt};

use super::references::{Reference, is_name_character};
use super::{Declared, Kind, Scope, Snippet};

/// None if the code is not Rust, or is nested too deeply for a parser that recurses.
pub fn statements(code: &Snippet, scope: &Scope, references: &[Reference]) -> Option<Vec<Stmt>> {
    if !is_shallow(code) {
        return None;
    }
    let text = masked(code, scope, references);
    forget_old_text(text.len());
    let statements = |input: syn::parse::ParseStream| {
        input.call(syn::Attribute::parse_inner)?;
        Block::parse_within(input)
    };
    statements.parse_str(&text).ok()
}

impl Snippet<'_> {
    /// Whether it is a block of Rust as it stands, with nothing masked.
    pub fn is_rust_block(&self) -> bool {
        let text = &self.sources[self.whole];
        forget_old_text(text.len());
        is_shallow(self) && syn::parse_str::<Block>(text).is_ok()
    }
}

/// proc-macro2 keeps every text that it has cut up, which an editor cannot afford. Dropping them
/// also spoils any spans that a build script holds, so it is left until much has piled up.
fn forget_old_text(added: usize) {
    const MAX_KEPT: usize = 8 << 20;
    static KEPT: AtomicUsize = AtomicUsize::new(0);
    if KEPT.fetch_add(added + 200, Ordering::Relaxed) > MAX_KEPT {
        KEPT.store(0, Ordering::Relaxed);
        proc_macro2::extra::invalidate_current_thread_spans();
    }
}

fn masked(code: &Snippet, scope: &Scope, references: &[Reference]) -> String {
    let mut text = code.sources[code.whole].to_owned();
    let mut mask = |span: Span, with: &str| {
        let range = span.start - code.whole.start..span.end - code.whole.start;
        text.replace_range(range.clone(), &format!("{with:0$}", range.len()));
    };
    for at in 0..code.len() {
        if takes_operand(code, at) {
            mask(code.at(at), "_ =");
        } else if let Some(name) = odd_name(code, scope, at) {
            mask(name, &"X".repeat(name.range().len()));
        }
    }
    // `()` can stand wherever a value can, and needs no blank to part it from `if` or `as`.
    references.iter().for_each(|reference| mask(reference.span, "()"));
    text
}

/// Whether `at` is a `BEGIN` without parentheses around all of its operand. Like an assignment, it
/// takes all that follows.
pub fn takes_operand(code: &Snippet, at: usize) -> bool {
    code.is(at, "BEGIN")
        && !matches!(code.before(at), "." | ":" | "return" | "fn" | "let" | "const" | "static")
        && match code.kind(at + 1) {
            Some(Kind::Word) => !matches!(code.text(at + 1), "as" | "in"),
            Some(Kind::Number | Kind::Punct('*')) => true,
            Some(Kind::Punct('(')) => matches!(code.text(code.skip(at + 1)), "+" | "-" | "as"),
            _ => false,
        }
}

/// The name at `at`, if it stands for a token or a start condition and is no expression: `if`, `.x`.
fn odd_name(code: &Snippet, scope: &Scope, at: usize) -> Option<Span> {
    if !matches!(code.before(at), "return" | "(" | "{") && !code.joined(at.wrapping_sub(2), "=>") {
        return None;
    }
    let rest = &code.sources[Span::new(code.at(at).start, code.whole.end)];
    let name = rest.split(|c| !is_name_character(c)).next()?;
    let span = Span::new(code.at(at).start, code.at(at).start + name.len());
    let is_odd = match name {
        "true" | "false" | "self" | "super" | "crate" | "return" | "break" | "continue" => false,
        _ if name == "_" || name.contains(['.', '-']) => scope.get(name) == Some(Declared::Token),
        _ => names::is_keyword(name),
    };
    let is_alone = matches!(code.text(code.position(span.end)), ";" | "," | ")" | "}" | "");
    (is_odd && is_alone).then_some(span)
}

/// Bounds from above the stack that parsing, walking and dropping the code will take.
///
/// Brackets, and operators that come before their operand, make the parser recurse. Chains such as
/// `a + b + c` do not, but give a tree as deep as they are long, which costs far less for each step.
fn is_shallow(code: &Snippet) -> bool {
    const NESTING: usize = 40;
    const LIMIT: usize = 48 * NESTING;
    /// The cost so far within one pair of brackets.
    #[derive(Clone, Copy, Default)]
    struct Level {
        outside: usize,
        nested: usize,
        chained: usize,
        /// What `nested` was at the last `if`, which is where its `else` goes on from.
        at_if: usize,
        /// Whether a `<` or a `|` may be open, so that a comma ends nothing.
        is_listing: bool,
    }
    let ends_operand = |at: usize| match code.kind(at) {
        Some(Kind::Word) => !names::is_keyword(code.text(at)) && !code.is(at, "BEGIN"),
        Some(Kind::Punct(c)) => matches!(c, ')' | ']' | '}' | '?' | '$'),
        kind => kind.is_some_and(|kind| kind != Kind::Lifetime),
    };
    let (mut level, mut outer) = (Level::default(), Vec::new());
    for at in 0..code.len() {
        let (text, fresh) = (code.text(at), Level { outside: level.outside, ..Level::default() });
        let is_infix = |at: usize| ends_operand(at.wrapping_sub(1));
        let is_pair = |at: usize| {
            ["==", "!=", "<=", ">=", "&&", "||", "::"].iter().any(|pair| code.joined(at, pair))
        };
        let ends_statement = code.before(at) == "}"
            && code.kind(at) == Some(Kind::Word)
            && !matches!(text, "else" | "as" | "in");
        if ends_statement {
            level = fresh;
        }
        match text {
            "(" | "[" | "{" => {
                outer.push(level);
                let outside = level.outside + level.nested + level.chained + NESTING;
                level = Level { outside, ..Level::default() };
            }
            ")" | "]" | "}" => {
                level = outer.pop().unwrap_or_default();
                level.chained += 1;
            }
            ";" => level = fresh,
            "," if !level.is_listing => level = fresh,
            ">" if code.before(at) == "=" => level = fresh,
            "else" => level.nested = level.at_if,
            "if" => (level.at_if, level.nested) = (level.nested, level.nested + NESTING),
            "." | ":" | "$" | "," | "?" | "#" => {}
            _ if is_pair(at) && is_infix(at) || at > 0 && is_pair(at - 1) && is_infix(at - 1) => {}
            "let" | "mut" => {}
            "=" | "<" | "@" => level.nested += NESTING,
            _ if ends_operand(at) || is_infix(at) && code.kind(at) != Some(Kind::Word) => {}
            _ => level.nested += NESTING,
        }
        level.is_listing |= text == "<" || (text == "|" && !is_infix(at));
        level.nested += usize::from(code.joined(at, "..")) * NESTING;
        level.chained += 1;
        if level.outside + level.nested + level.chained > LIMIT {
            return false;
        }
    }
    true
}
