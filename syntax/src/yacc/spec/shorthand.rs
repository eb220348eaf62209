//! What a grammar can say beyond plain yacc: `X*`, `list(X)`, and the `%rule`s that it defines.

use rustc_hash::FxHashSet;
use shared::names::counted;
use shared::{Diagnostic, Span};

use super::{Element, Rule, Spec, SymbolKey, SymbolRef, Word};

/// `%rule name(A, B) <Type> : ... ;`
#[derive(Clone, Debug)]
pub struct Definition {
    /// From the `%rule` to the end of the last alternative, or its `;`.
    pub span: Span,
    pub rule: Rule,
    pub parameters: Vec<Word>,
    pub is_inline: bool,
}

impl Definition {
    /// Which parameter a name in its body means, if it means one.
    pub fn parameter(&self, symbol: &SymbolRef) -> Option<usize> {
        let SymbolKey::Name(name) = &symbol.key else { return None };
        self.parameters.iter().position(|parameter| parameter.text == *name)
    }
}

/// What can stand for a symbol, in a body or as an argument.
#[derive(Clone, Debug)]
pub enum Term {
    Symbol(SymbolRef),
    /// One of the `%rule` that the term stands in, by its position.
    Parameter(usize, Word),
    Call(Call),
}

/// `name(A, B)`, the bare name of a `%rule` without parameters, or `A` with a suffix.
#[derive(Clone, Debug)]
pub struct Call {
    pub span: Span,
    /// The name, or the suffix.
    pub name: Word,
    /// None if no rule has that name and that many parameters.
    pub callee: Option<Callee>,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Builtin(Builtin),
    /// An index into [`Spec::definitions`].
    Defined(usize),
}

/// The rules that every grammar has, unless it defines its own of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Option,
    InlineOption,
    List,
    NonemptyList,
    SeparatedList,
    SeparatedNonemptyList,
    Preceded,
    Terminated,
    Delimited,
}

impl Builtin {
    /// Each with its name and its parameters.
    pub const ALL: [(Builtin, &str, &[&str]); 9] = [
        (Builtin::Option, "option", &["X"]),
        (Builtin::InlineOption, "ioption", &["X"]),
        (Builtin::List, "list", &["X"]),
        (Builtin::NonemptyList, "nonempty_list", &["X"]),
        (Builtin::SeparatedList, "separated_list", &["separator", "X"]),
        (Builtin::SeparatedNonemptyList, "separated_nonempty_list", &["separator", "X"]),
        (Builtin::Preceded, "preceded", &["opening", "X"]),
        (Builtin::Terminated, "terminated", &["X", "closing"]),
        (Builtin::Delimited, "delimited", &["opening", "X", "closing"]),
    ];

    pub fn name(self) -> &'static str {
        Builtin::ALL[self as usize].1
    }

    /// Which argument its value is made of.
    pub fn item(self) -> usize {
        Builtin::ALL[self as usize].2.iter().take_while(|&&name| name != "X").count()
    }

    pub fn suffix(self) -> Option<&'static str> {
        match self {
            Builtin::Option => Some("?"),
            Builtin::List => Some("*"),
            Builtin::NonemptyList => Some("+"),
            _ => None,
        }
    }

    pub fn of_suffix(suffix: &str) -> Option<Builtin> {
        Builtin::ALL.iter().map(|it| it.0).find(|builtin| builtin.suffix() == Some(suffix))
    }
}

impl Spec {
    /// The arguments that stand in no body, since their parameter serves only a `%prec`.
    pub fn precedence_arguments(&self) -> FxHashSet<Span> {
        let in_body = |definition: &Definition| {
            let elements = definition.rule.alternatives.iter().flat_map(|it| &it.elements);
            let position =
                |term: &Term| if let Term::Parameter(at, _) = term { Some(*at) } else { None };
            FxHashSet::from_iter(elements.flat_map(Element::terms).filter_map(position))
        };
        let in_bodies = Vec::from_iter(self.definitions.iter().map(in_body));
        let mut found = FxHashSet::default();
        for term in self.alternatives().flat_map(|it| &it.elements).flat_map(Element::terms) {
            if let Term::Call(Call { callee: Some(Callee::Defined(index)), arguments, .. }) = term {
                let idle =
                    arguments.iter().enumerate().filter(|(at, _)| !in_bodies[*index].contains(at));
                found.extend(idle.map(|(_, argument)| argument.span()));
            }
        }
        found
    }
}

impl Term {
    pub fn span(&self) -> Span {
        match self {
            Term::Symbol(symbol) => symbol.span,
            Term::Parameter(_, word) => word.span,
            Term::Call(call) => call.span,
        }
    }

    /// Itself and all the terms inside it, each before its arguments.
    pub fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            if let Term::Call(call) = term {
                pending.extend(call.arguments.iter().rev());
            }
            Some(term)
        })
    }

    /// The symbol whose values its own is made of, if only built-in rules lie between.
    pub fn item(&self) -> Option<&SymbolRef> {
        match self {
            Term::Symbol(symbol) => Some(symbol),
            Term::Call(Call { callee: Some(Callee::Builtin(builtin)), arguments, .. }) => {
                arguments[builtin.item()].item()
            }
            _ => None,
        }
    }

    /// What `$name` calls it when it has no label: `stmt*` and `list(stmt)` are both `$stmt`.
    pub fn name(&self) -> Word {
        match self {
            Term::Symbol(symbol) => Word { text: symbol.key.to_string(), span: symbol.span },
            Term::Parameter(_, word) => word.clone(),
            Term::Call(Call { callee: Some(Callee::Builtin(builtin)), arguments, .. }) => {
                arguments[builtin.item()].name()
            }
            Term::Call(call) => call.name.clone(),
        }
    }
}

impl Call {
    pub fn is_suffix(&self) -> bool {
        Builtin::of_suffix(&self.name.text).is_some()
    }

    /// Why it has no callee.
    pub(crate) fn unresolved(&self, spec: &Spec, within: Option<&Definition>) -> Diagnostic {
        let Word { text: name, span } = &self.name;
        let takes = |parameters: &[&str]| {
            let (wanted, given) = (counted(parameters.len(), "argument"), self.arguments.len());
            let error = Diagnostic::error(format!("`{name}` takes {wanted}, but is given {given}"));
            let error = error.at(self.span);
            match parameters {
                [] => error.help(format!("write `{name}` alone")),
                _ => error.help(format!("write `{name}({})`", parameters.join(", "))),
            }
        };
        let head = |definition: &Definition| definition.rule.head.key.to_string();
        if within.is_some_and(|it| it.parameters.iter().any(|it| it.text == *name)) {
            let message = format!("the parameter `{name}` is a symbol, and takes no arguments");
            Diagnostic::error(message).at(self.span)
        } else if let Some(definition) = spec.definitions.iter().find(|it| head(it) == *name) {
            let parameters = Vec::from_iter(definition.parameters.iter().map(|it| &*it.text));
            takes(&parameters).see(definition.rule.head.span, "defined here")
        } else if let Some((.., parameters)) = Builtin::ALL.iter().find(|it| it.1 == name) {
            takes(parameters)
        } else {
            let defined = Vec::from_iter(spec.definitions.iter().map(head));
            let known = defined.iter().map(String::as_str).chain(Builtin::ALL.map(|it| it.1));
            let error = Diagnostic::error(format!("no `%rule` is called `{name}`")).at(*span);
            let error = error.suggest(name, known);
            match error.notes.is_empty() {
                true => error.help("if the parentheses are tokens, write them '(' and ')'"),
                false => error,
            }
        }
    }
}
