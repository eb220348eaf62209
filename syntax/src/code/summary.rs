//! What one piece of code does: the one analysis that generators, warnings and `trace` all read.

use shared::{IdVec, Span, id};

use super::Kind;
use super::references::Reference;
use super::scope::Declared;
use super::words::{Classic, Form, Word};

id! {
    pub FrameId
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub code: Span,
    /// Where the first statement starts, inside any braces.
    pub start: usize,
    /// Whether it is only braces and semicolons.
    pub is_blank: bool,
    /// Each `$` and `@`, in order.
    pub references: Vec<Reference>,
    /// The references that are nothing but the value of a `$$ = ...`.
    pub passed: Vec<Span>,
    /// The references that are the target of a plain `=`.
    pub overwritten: Vec<Span>,
    /// Each use of a name that the code does not bind itself, in order.
    pub names: Vec<Name>,
    /// Each name that it binds.
    pub bound: Vec<Span>,
    /// Those of them that code after it would see.
    pub kept: Vec<(Span, Declared)>,
    /// Each free name that is put in a variable, after that variable.
    pub stored: Vec<(Span, Span)>,
    /// The `return`s that leave it; not those of its closures and functions.
    pub returns: Vec<Return>,
    /// The `break`s and `continue`s that surely leave it.
    pub jumps: Vec<Span>,
    /// Whether it may leave by `?`.
    pub tries: bool,
    /// Each such `operand?`, where it could be parsed.
    pub attempts: Vec<Span>,
    /// The name, the field and the value of each `name.field = value`.
    pub filled: Vec<[Span; 3]>,
    /// The name and the whole of each call of a macro other than `std`'s. They may hide anything.
    pub macros: Vec<(Span, Span)>,
    /// Whether it defines a macro that has a `return`.
    pub returns_in_macro: bool,
    /// Whether it prints to standard output, or names that or standard input.
    pub prints: bool,
    /// Whether it calls a function, a method or a macro of which nothing is known.
    pub calls_unknown: bool,
    pub ending: Ending,
    /// The expression without a `;` that it ends in, unless that surely gives `()` or nothing.
    pub tail: Option<Span>,
    /// A value that it ends by computing, and does nothing with.
    pub wasted: Option<Wasted>,
    /// If it is one `return` and no more, the value.
    pub only_return: Option<Span>,
    pub frames: IdVec<FrameId, Frame>,
    /// The classic words that occur in any way, even as methods or as the code's own names.
    pub(super) spelt: Vec<Classic>,
}

/// Whether control gets to a place, from the most to the least hopeful.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    #[default]
    Finishes,
    /// Each path has a call that might never return, which only rustc can tell.
    MayDiverge,
    Diverges,
}

/// How often something runs, or holds, when an action does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Runs {
    #[default]
    Never,
    Sometimes,
    Always,
}

/// A statement or a loop.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub span: Span,
    pub is_loop: bool,
    pub parent: Option<FrameId>,
}

/// One use of a free name.
#[derive(Clone, Debug)]
pub struct Name {
    pub span: Span,
    /// What it is, if it is a classic word in that word's form.
    pub word: Option<&'static Word>,
    pub role: Role,
    pub setting: Setting,
    pub runs: Runs,
    /// Whether `$$` has been assigned by then.
    pub has_result: Runs,
    /// What is done to it, or to a part of it.
    pub access: Access,
    /// Where a borrow that is taken here has surely ended.
    pub lasts: usize,
    /// Whether a temporary that is made here lives as long as that.
    pub is_fleeting: bool,
    /// The innermost one around it.
    pub frame: Option<FrameId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Assigned,
    /// It is borrowed as `&mut`, or has a method called on it.
    Lent,
}

impl Name {
    pub fn is(&self, classic: Classic) -> bool {
        self.word.is_some_and(|word| word.is == classic)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Read,
    /// Both a field and its value, as in `Place { yylineno }`.
    Shorthand,
    /// In a format string, as in `"{yytext}"`.
    Captured(Capture),
    Called(Call),
    /// Before a method.
    Receiver(Call),
    /// The first argument of `write!` or `writeln!`; the call's arguments are the others.
    Written(Call),
    /// A whole argument of the call that ends here.
    Argument(usize),
    /// Before the name of a field.
    Member(Span),
    Assigned {
        operator: Span,
        value: Span,
    },
}

impl Role {
    /// Whether a name in this role can be `word`. One that is a function must be called.
    pub(super) fn suits(self, word: &Word) -> bool {
        match self {
            Role::Called(_) => true,
            Role::Captured(_) => word.form == Form::Value,
            _ => !matches!(word.form, Form::Call | Form::Member),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub whole: Span,
    /// Without their brackets, or a comma at the end.
    pub arguments: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capture {
    pub call: Call,
    /// Whether the macro is known to format, and so takes `name = value`.
    pub takes_names: bool,
    /// Whether the call is a whole statement, and so cannot be put in parentheses.
    pub is_statement: bool,
}

/// What surrounds a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Action,
    /// A closure or an `async` block.
    Closure,
    /// The body of a `macro_rules!`, which runs elsewhere.
    Template,
    /// A function or another item, which sees none of the action's variables.
    Item,
}

#[derive(Clone, Debug)]
pub struct Return {
    pub keyword: Span,
    pub value: Option<Span>,
    /// The expressions that can be its value: for `if a { B } else { C }`, B and C.
    pub leaves: Vec<Leaf>,
}

#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    pub span: Span,
    /// What is left without any `Token::`, `as`, `.into()` and `from`.
    pub core: Span,
    pub shape: Shape,
    /// Whether it ends in `.into()` or the like, and so takes its type from where it goes.
    pub is_converted: bool,
}

/// What the core of a returned value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A name that the code does not bind.
    Name,
    Literal(Kind),
    /// `yytext[0]`
    FirstByte,
    /// `yystr.chars().next().unwrap()`
    FirstCharacter,
    /// Any other `yytext[...]`.
    Byte,
    /// Anything else that is made from the text.
    Text,
    Computed,
}

#[derive(Clone, Copy, Debug)]
pub struct Wasted {
    pub span: Span,
    /// For a call of the spec's own function, which may be there for its effect, its result type.
    pub result: Option<Span>,
}

impl Summary {
    /// Each use of a classic word, in order.
    pub fn words(&self) -> impl Iterator<Item = (&'static Word, &Name)> {
        self.names.iter().filter_map(|name| Some((name.word?, name)))
    }

    pub fn uses(&self, classic: Classic) -> impl Iterator<Item = &Name> {
        self.names.iter().filter(move |name| name.is(classic))
    }

    /// Whether the word may be used in any way, as it is by `scanner.yymore()` in a function.
    pub fn spells(&self, classic: Classic) -> bool {
        self.spelt.contains(&classic)
    }

    /// Whether the word is the target of an assignment.
    pub fn assigns(&self, classic: Classic) -> bool {
        self.uses(classic).any(|name| matches!(name.role, Role::Assigned { .. }))
    }

    /// How surely a run of the code comes to the word.
    pub fn runs(&self, classic: Classic) -> Runs {
        self.uses(classic).map(|name| name.runs).max().unwrap_or_default()
    }

    /// Whether it may leave the function that it stands in by Rust's own means.
    pub fn may_return(&self) -> bool {
        !self.returns.is_empty() || self.tries || !self.macros.is_empty()
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.returns.iter().flat_map(|statement| &statement.leaves)
    }

    /// The free name at `span`, if that is all there is.
    pub fn name_at(&self, span: Span) -> Option<&Name> {
        let at = self.names.binary_search_by_key(&span, |name| name.span).ok()?;
        Some(&self.names[at])
    }

    /// The names that lie in `span`.
    pub fn names_in(&self, span: Span) -> &[Name] {
        let before = |offset: usize| self.names.partition_point(|name| name.span.start < offset);
        &self.names[before(span.start)..before(span.end)]
    }
}
