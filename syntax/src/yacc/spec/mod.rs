//! A `.y` file as written, with the place of everything in it: the typed view of its tree.

mod shorthand;

pub use shorthand::{Builtin, Call, Callee, Definition, Term};

use std::fmt;

use shared::{Edit, Span, escape};

use super::{Kind, Tree};
use crate::code::Language;
use crate::recovery::Doubtful;
use crate::tree::Builder;

#[derive(Clone, Debug)]
pub struct Spec {
    pub file: Span,
    /// The rules by which the ends of code were found.
    pub language: Language,
    /// In order, including those among the rules.
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// The `%rule`s of both sections.
    pub definitions: Vec<Definition>,
    /// Everything after the second `%%`.
    pub epilogue: Option<Span>,
    pub doubtful: Doubtful,
    pub buried: Vec<Buried>,
    /// [`Tree::token_at`] leads from any span here to the comments and punctuation around it.
    pub tree: Tree,
}

/// What looks like the head of a rule, but stands in a comment or an action. If a closer has been
/// forgotten and a later one takes its place, the spec has no syntax error to show it.
#[derive(Clone, Debug)]
pub struct Buried {
    pub head: Word,
    /// The `/*` or `{`.
    pub opener: Span,
}

/// A name, tag or value, without its quotes or brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    /// From the `%` to the end of the last argument.
    pub span: Span,
    pub kind: DeclarationKind,
}

/// A `body` is code without its delimiters.
#[derive(Clone, Debug)]
pub enum DeclarationKind {
    /// `%{ ... %}`, or `%code` with its qualifier.
    Code {
        qualifier: Option<Word>,
        body: Span,
    },
    Union {
        body: Span,
    },
    Symbols {
        role: Role,
        entries: Vec<Entry>,
    },
    Start(Vec<SymbolRef>),
    Expect {
        reduce_reduce: bool,
        count: usize,
    },
    /// `%define`, or an older directive that means one, such as `%error-verbose`.
    Define {
        name: Word,
        value: Option<Word>,
    },
    Param {
        scope: ParamScope,
        bodies: Vec<Span>,
    },
    InitialAction {
        body: Span,
    },
    Printer {
        body: Span,
        targets: Vec<Target>,
    },
    Destructor {
        body: Span,
        targets: Vec<Target>,
    },
    /// Any other known directive, by its modern name without the `%`.
    Other {
        name: &'static str,
        argument: Option<Word>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Token,
    Nonterminal,
    Type,
    Precedence(Associativity),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    NonAssociative,
    /// `%precedence`: a level alone, which leaves a tie as a conflict.
    Unspecified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParamScope {
    Both,
    Parser,
    Scanner,
}

/// One symbol in `%token`, `%type`, `%left` and the like.
#[derive(Clone, Debug)]
pub struct Entry {
    pub symbol: SymbolRef,
    pub tag: Option<Word>,
    pub number: Option<(i32, Span)>,
    pub alias: Option<Word>,
}

/// What a `%printer` or `%destructor` applies to. The tag may be `*` or empty.
#[derive(Clone, Debug)]
pub enum Target {
    Symbol(SymbolRef),
    Tag(Word),
}

/// The ways to write a symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKey {
    Name(String),
    /// An ASCII character or a numeric escape, in single quotes.
    Byte(u8),
    /// Any other character in single quotes.
    Char(char),
    /// The value of a string in double quotes.
    Alias(String),
}

impl From<escape::Unit> for SymbolKey {
    fn from(unit: escape::Unit) -> SymbolKey {
        match unit {
            escape::Unit::Byte(byte) => SymbolKey::Byte(byte),
            escape::Unit::Char(c) if c.is_ascii() => SymbolKey::Byte(c as u8),
            escape::Unit::Char(c) => SymbolKey::Char(c),
        }
    }
}

impl fmt::Display for SymbolKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SymbolKey::Name(name) => f.write_str(name),
            SymbolKey::Byte(byte) => f.write_str(&escape::yacc_character(*byte)),
            SymbolKey::Char(c) => write!(f, "{c:?}"),
            SymbolKey::Alias(text) => write!(f, "{text:?}"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct SymbolRef {
    pub key: SymbolKey,
    pub span: Span,
}

/// `head : alternative | alternative ;`
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: SymbolRef,
    /// The `[name]` after the head.
    pub label: Option<Word>,
    /// The `<Type>` after that.
    pub tag: Option<Word>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// From the first element to the last; the `:` or `|` if there is none.
    pub span: Span,
    /// Symbols and actions. An action in last place is the rule's own; the others are mid-rule.
    pub elements: Vec<Element>,
    pub prec: Option<SymbolRef>,
    /// A `%empty`.
    pub empty: Option<Span>,
    pub expectations: Vec<Expectation>,
    pub settling: Settling,
}

/// How a GLR parser settles an ambiguity that a rule takes part in.
#[derive(Clone, Debug, Default)]
pub struct Settling {
    /// Its `%dprec`, which is positive.
    pub dprec: Option<(u32, Span)>,
    /// The function that its `%merge` names.
    pub merge: Option<Word>,
}

/// A `%expect` or `%expect-rr` inside a rule.
#[derive(Clone, Copy, Debug)]
pub struct Expectation {
    pub span: Span,
    pub reduce_reduce: bool,
    pub count: usize,
    /// How many elements stand before it.
    pub position: usize,
}

#[derive(Clone, Debug)]
pub enum Element {
    Symbol {
        symbol: SymbolRef,
        label: Option<Word>,
    },
    /// Never a [`Term::Symbol`]. `tag` is the `<Type>` after a call.
    Shorthand {
        term: Term,
        label: Option<Word>,
        tag: Option<Word>,
    },
    Action(Action),
}

#[derive(Clone, Debug)]
pub struct Action {
    /// With its braces.
    pub code: Span,
    /// The `<tag>` before a mid-rule action.
    pub tag: Option<Word>,
    pub label: Option<Word>,
    /// Whether it is a `%?{ }`, which stands where an action could.
    pub is_predicate: bool,
}

impl Element {
    /// Those of a shorthand, each before its arguments.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let term = if let Element::Shorthand { term, .. } = self { Some(term) } else { None };
        term.into_iter().flat_map(Term::descendants)
    }
}

impl Alternative {
    /// The tokens and nonterminals that it names, be it as arguments.
    pub fn symbols(&self) -> impl Iterator<Item = &SymbolRef> {
        self.elements.iter().flat_map(|element| {
            let own =
                if let Element::Symbol { symbol, .. } = element { Some(symbol) } else { None };
            own.into_iter().chain(element.terms().filter_map(|term| match term {
                Term::Symbol(symbol) => Some(symbol),
                _ => None,
            }))
        })
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.elements.iter().filter_map(|element| match element {
            Element::Action(action) => Some(action),
            _ => None,
        })
    }
}

impl Spec {
    /// The symbols of all `%start`s, each once.
    pub fn starts(&self) -> Vec<&SymbolRef> {
        let mut seen = rustc_hash::FxHashSet::default();
        let declared = self.declarations.iter().flat_map(|declaration| match &declaration.kind {
            DeclarationKind::Start(symbols) => &symbols[..],
            _ => &[],
        });
        declared.filter(|symbol| seen.insert(&symbol.key)).collect()
    }

    /// For a grammar in another notation, which can have declarations on the command line.
    pub fn without_text(file: Span, declarations: Vec<Declaration>) -> Spec {
        Spec {
            file,
            language: Language::Rust,
            declarations,
            rules: Vec::new(),
            definitions: Vec::new(),
            epilogue: None,
            doubtful: Doubtful::default(),
            buried: Vec::new(),
            tree: Builder::new(Kind::File, file.start).finish(),
        }
    }

    /// Those of the rules, and then those of the `%rule`s.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.scoped_alternatives().map(|(_, alternative)| alternative)
    }

    /// The same, each with the `%rule` that it belongs to.
    pub fn scoped_alternatives(&self) -> impl Iterator<Item = (Option<&Definition>, &Alternative)> {
        let defined = self.definitions.iter().map(|it| (Some(it), &it.rule));
        let rules = self.rules.iter().map(|rule| (None, rule)).chain(defined);
        rules.flat_map(|(within, rule)| rule.alternatives.iter().map(move |it| (within, it)))
    }

    /// The first `%rule`, or use of one: what plain yacc does not have.
    pub fn first_shorthand(&self) -> Option<Span> {
        let terms = self.alternatives().flat_map(|it| &it.elements).flat_map(Element::terms);
        terms.map(Term::span).chain(self.definitions.iter().map(|it| it.rule.head.span)).min()
    }

    /// The edit that makes `line` the last of the declarations.
    pub fn declare(&self, line: &str) -> Option<Edit> {
        let mark = self.tree.root().child(Kind::Mark)?.span();
        let is_first = self.rules.first().is_none_or(|rule| mark < rule.head.span);
        is_first.then(|| Edit::insert(mark.start, format!("{line}\n")))
    }

    /// The last `%define` of `name`: `Some(None)` if it has no value.
    pub fn define(&self, name: &str) -> Option<Option<&Word>> {
        self.declarations.iter().rev().find_map(|declaration| match &declaration.kind {
            DeclarationKind::Define { name: defined, value } if defined.text == name => {
                Some(value.as_ref())
            }
            _ => None,
        })
    }

    /// The body of each `%union`.
    pub fn unions(&self) -> impl Iterator<Item = Span> {
        self.declarations.iter().filter_map(|declaration| match declaration.kind {
            DeclarationKind::Union { body } => Some(body),
            _ => None,
        })
    }

    /// The code that stands at the top level of the generated file: prologues and the epilogue.
    pub fn items(&self) -> impl Iterator<Item = Span> {
        let prologues = self.declarations.iter().filter_map(|declaration| match declaration.kind {
            DeclarationKind::Code { body, .. } => Some(body),
            _ => None,
        });
        prologues.chain(self.epilogue)
    }

    /// All embedded code except `%destructor`s, which are never compiled.
    pub fn code(&self) -> impl Iterator<Item = Span> {
        let declared = self.declarations.iter().flat_map(|declaration| match &declaration.kind {
            DeclarationKind::Union { body }
            | DeclarationKind::InitialAction { body }
            | DeclarationKind::Printer { body, .. } => std::slice::from_ref(body),
            DeclarationKind::Param { bodies, .. } => bodies,
            _ => &[],
        });
        let actions = self.alternatives().flat_map(Alternative::actions).map(|action| action.code);
        self.items().chain(declared.copied()).chain(actions)
    }
}
