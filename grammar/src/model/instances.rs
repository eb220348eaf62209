//! What the model remembers of `X*` and of `%rule`s, so that messages can speak of them as written.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Edit, Span};
use syntax::yacc::{Builtin, Callee};

use super::{Grammar, Origin, RuleId, SymbolId};

/// A nonterminal that stands for a parameterised rule with certain arguments. Its symbol's span is
/// its first use.
#[derive(Clone, Debug)]
pub struct Instance {
    pub callee: Callee,
    pub is_inline: bool,
    /// The names of the arguments.
    pub arguments: Vec<String>,
    /// The name in its `%rule`.
    pub definition: Option<Span>,
    /// A name that plain yacc could have for it. Another symbol may have the same.
    pub plain_name: String,
    /// What would make it `%inline`, if that changes no type.
    pub inlining: Vec<Edit>,
}

/// The parts of a rule that are written in shorthand.
#[derive(Clone, Debug, Default)]
pub struct Shorthands {
    /// The position of each instance that the body names, and where it does.
    pub uses: Vec<(usize, Span)>,
    /// Each alternative of an `%inline` rule that has been written out in it, with the rule's name.
    pub inlined: Vec<(String, Span)>,
}

impl Grammar {
    pub fn instance(&self, symbol: SymbolId) -> Option<&Instance> {
        self.symbols[symbol].instance.as_deref()
    }

    pub fn builtin(&self, symbol: SymbolId) -> Option<Builtin> {
        match self.instance(symbol)?.callee {
            Callee::Builtin(builtin) => Some(builtin),
            Callee::Defined(_) => None,
        }
    }

    /// The same as [`Grammar::name`], but `list_stmt` for `stmt*`.
    pub fn plain_name(&self, symbol: SymbolId) -> &str {
        self.instance(symbol).map_or(self.name(symbol), |instance| &instance.plain_name)
    }

    /// The grammar with a name of its own for each instance that a `.y` file could give it.
    pub fn with_plain_names(&self) -> Grammar {
        let mut plain = self.clone();
        let others = self.symbols.iter().filter(|symbol| symbol.instance.is_none());
        let mut taken: FxHashSet<String> = others.map(|symbol| symbol.name.clone()).collect();
        for symbol in plain.symbols.iter_mut() {
            let Some(instance) = symbol.instance.take() else { continue };
            let numbered = (2..).map(|number| format!("{}_{number}", instance.plain_name));
            let mut names = [instance.plain_name.clone()].into_iter().chain(numbered);
            symbol.name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
            symbol.origin = Origin::Derived;
        }
        plain
    }

    /// For a diagnostic that points at `rule`, adds where else the rule comes from: the use of its
    /// `%rule`, which is the first unless `used` is known, and what has been inlined into it.
    pub fn trace_back(&self, rule: RuleId, used: Option<Span>, to: Diagnostic) -> Diagnostic {
        const MAX_INLINED: usize = 4;
        let rule = &self.rules[rule];
        let head = &self.symbols[rule.head];
        let is_defined = head.instance.as_ref().is_some_and(|it| it.definition.is_some());
        let used = is_defined
            .then(|| (used.unwrap_or(head.span), format!("`{}` is used here", head.name)));
        let inlined = (rule.shorthands.inlined.iter().take(MAX_INLINED))
            .map(|(name, span)| (*span, format!("`{name}` is written out from here")));
        used.into_iter().chain(inlined).fold(to, |diagnostic, (span, text)| {
            let is_said = diagnostic.labels.iter().any(|it| it.span == span && it.text == text);
            if is_said { diagnostic } else { diagnostic.see(span, text) }
        })
    }
}
