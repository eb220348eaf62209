//! What the names in an action mean that the action does not bind itself.

use rustc_hash::FxHashMap;
use shared::{Sources, Span};

use super::words::{self, Classic, Form, Tool, Word};
use super::{Item, Language, Param, Snippet};

/// What a spec has said of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    Item(Item),
    Parameter,
    /// By a `let` in the code before a scanner's first rule.
    Variable {
        may_be_function: bool,
    },
    /// By a `macro_rules!` there, or in an action. Unlike one among the items, it can use the classic words.
    LocalMacro,
    Token,
}

impl Declared {
    /// Whether a name that is declared so is no longer the classic word. A variable that holds
    /// no function leaves a call of its name classic, as in `let input = input(); input()`.
    pub(super) fn hides(self, word: &Word) -> bool {
        match self {
            Declared::Item(Item::Type | Item::Macro) | Declared::LocalMacro | Declared::Token => {
                false
            }
            Declared::Variable { may_be_function } => may_be_function || word.form != Form::Call,
            Declared::Item(_) | Declared::Parameter => true,
        }
    }

    pub(super) fn may_be_macro(self) -> bool {
        matches!(self, Declared::LocalMacro | Declared::Item(Item::Macro))
    }
}

/// The names that all the actions of one spec see.
#[derive(Clone, Debug)]
pub struct Scope {
    pub tool: Tool,
    pub language: Language,
    names: FxHashMap<String, Declared>,
    /// Whether a `use ...::*` or a macro among the items brings in names that are not known.
    is_open: bool,
    /// The name that a prefix has given `yyerror`.
    pub reports_by: Option<String>,
}

impl Scope {
    /// `items` is the code at the top level of the generated file.
    pub fn new(
        sources: &Sources,
        (tool, language): (Tool, Language),
        items: impl Iterator<Item = Span>,
        params: &[Param],
    ) -> Scope {
        let names = FxHashMap::default();
        let mut scope = Scope { tool, language, names, is_open: false, reports_by: None };
        for span in items.filter(|_| language == Language::Rust) {
            let code = Snippet::rust(sources, span);
            scope.is_open |= code.brings_unknown_names();
            for (name, item) in code.items() {
                scope.declare(&sources[name], Declared::Item(item));
            }
        }
        params.iter().for_each(|param| scope.declare(&param.name, Declared::Parameter));
        scope
    }

    /// A name may be both a module and a function, and then it is the function that counts.
    pub fn declare(&mut self, name: &str, declared: Declared) {
        let is_weak =
            matches!(declared, Declared::Item(Item::Type | Item::Macro) | Declared::Token);
        if !(is_weak && self.names.contains_key(name)) {
            self.names.insert(name.to_owned(), declared);
        }
    }

    pub fn get(&self, name: &str) -> Option<Declared> {
        self.names.get(name).copied()
    }

    /// Whether the spec may have given `name` a meaning.
    pub fn may_declare(&self, name: &str) -> bool {
        self.is_open || self.names.contains_key(name)
    }

    /// The classic word that `name` is, unless the spec has given it a meaning of its own.
    ///
    /// Whether a token of that name is meant depends on the place; see `is_effect`. A grammar's own
    /// `yyerror` is what the word calls, so it does not hide it.
    pub(super) fn word(&self, name: &str, is_effect: bool) -> Option<&'static Word> {
        let name = if self.reports_by.as_deref() == Some(name) { "yyerror" } else { name };
        let word = words::find(name, self.tool)?;
        let is_own = match self.get(name) {
            Some(Declared::Token) => word.can_be_token() && !is_effect,
            Some(Declared::Item(_)) if (self.tool, word.is) == (Tool::Yacc, Classic::Report) => {
                false
            }
            declared => declared.is_some_and(|declared| declared.hides(word)),
        };
        (!is_own && (word.form != Form::Member || self.language == Language::C)).then_some(word)
    }
}
