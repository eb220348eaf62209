//! Whether a scanner sets the values that its grammar reads.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, Lint, Sources, Span, names};
use syntax::code::{self, Snippet, returns};
use syntax::yacc::references::{self, Referent};
use syntax::yacc::symbols::{DeclaredId, Symbols};
use syntax::yacc::vocabulary::TokenInfo;
use syntax::yacc::{self, Alternative, Element};

use super::Grammar;
use crate::read::Spec;

/// A field of `yylval`, or `None` for all of it.
pub type Place = Option<String>;

/// By token number, the place of each value that an action of the grammar plainly reads.
pub fn wanted(
    sources: &Sources,
    spec: &yacc::Spec,
    symbols: &Symbols,
    tokens: &[TokenInfo],
) -> FxHashMap<i32, Place> {
    let members = spec.unions().flat_map(|body| code::params(sources, body).unwrap_or_default());
    let members: FxHashSet<String> = members.map(|member| names::member(&member.name)).collect();
    let is_single = spec.define("api.value.type").flatten().is_some_and(|ty| ty.text != "union");
    let read = read_symbols(sources, spec, symbols);
    let place = |(&id, token): (&DeclaredId, &TokenInfo)| {
        let tag = symbols.all[id].tag.as_ref().filter(|_| !is_single);
        let field =
            tag.map(|tag| members.get(&names::member(&tag.text)).unwrap_or(&token.variant).clone());
        read.contains(&id).then_some((token.number, field))
    };
    symbols.tokens.iter().zip(tokens).filter_map(place).collect()
}

/// The symbols that a `$n` names, and those that pass a value to them by a rule such as `e: NUM`.
fn read_symbols(sources: &Sources, spec: &yacc::Spec, symbols: &Symbols) -> FxHashSet<DeclaredId> {
    let (mut pending, mut passed) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    let tag = |symbol| symbols.all[symbols.id(symbol)].tag.as_ref().map(|tag| &tag.text);
    for rule in &spec.rules {
        for alternative in &rule.alternatives {
            if let [Element::Symbol { symbol, .. }] = &alternative.elements[..]
                && tag(symbol) == tag(&rule.head)
            {
                passed.entry(symbols.id(&rule.head)).or_default().push(symbols.id(symbol));
            }
            pending.extend(numbered(sources, alternative).map(|symbol| symbols.id(symbol)));
        }
    }
    let mut read = FxHashSet::default();
    while let Some(symbol) = pending.pop() {
        read.insert(symbol);
        pending.extend(passed.remove(&symbol).into_iter().flatten());
    }
    read
}

fn numbered<'a>(
    sources: &'a Sources,
    alternative: &'a Alternative,
) -> impl Iterator<Item = &'a yacc::SymbolRef> {
    let found = alternative.actions().flat_map(|action| {
        references::find(&Snippet::rust(sources, action.code), &mut Diagnostics::new())
    });
    found.filter(|reference| !reference.location).filter_map(|reference| {
        let Referent::Position(number @ 1..) = reference.referent else { return None };
        match alternative.elements.get(number as usize - 1)? {
            Element::Symbol { symbol, .. } => Some(symbol),
            Element::Action(_) => None,
        }
    })
}

/// The parts of `yylval` that a piece of code mentions.
#[derive(Default)]
struct Mentions<'a> {
    whole: bool,
    fields: FxHashSet<&'a str>,
}

impl<'a> Mentions<'a> {
    fn add(mut self, code: &Snippet<'a>) -> Mentions<'a> {
        for at in (0..code.len()).filter(|&at| code.is(at, "yylval")) {
            match code.is(at + 1, ".") && !code.is(at + 2, "$") && !code.is(at + 3, "(") {
                true => _ = self.fields.insert(code.text(at + 2)),
                false => self.whole = true,
            }
        }
        self
    }

    fn may_set(&self, place: &Place) -> bool {
        self.whole || place.as_deref().map_or(!self.fields.is_empty(), |f| self.fields.contains(f))
    }
}

/// Whether the action has a `return` that is not under a condition.
fn always_returns(code: &Snippet) -> bool {
    code.level(usize::from(code.is(0, "{"))).any(|at| code.is(at, "return"))
}

impl Grammar {
    /// Warns of a token whose value nothing sets, or whose action sets another field instead.
    pub(super) fn check_values(&self, sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
        let actions: FxHashSet<Span> = spec.actions.iter().copied().collect();
        // What is not an action that returns can set a value ahead of the one that does.
        let (mut anywhere, mut ahead) = (Mentions::default(), Mentions::default());
        for span in spec.code().chain(self.items.iter().copied()) {
            let code = Snippet::rust(sources, span);
            anywhere = anywhere.add(&code);
            if !actions.contains(&span) || !always_returns(&code) {
                ahead = ahead.add(&code);
            }
        }
        let (mut warnings, mut reported) = (Vec::new(), FxHashSet::default());
        for code in spec.actions.iter().map(|&action| Snippet::rust(sources, action)) {
            let here = Mentions::default().add(&code);
            let values: Vec<_> =
                returns::find(&code).into_iter().flat_map(|statement| statement.values).collect();
            // With several tokens, the field that is set may be meant for another.
            let sets_a_field = values.len() == 1 && !here.fields.is_empty();
            for span in values.into_iter().map(|(from, to)| code.span(from, to)) {
                let name = &sources[span];
                let Some(token) = self.token(name.trim_start_matches("Token::")) else { continue };
                let Some(place) = self.wanted.get(&token.number) else { continue };
                let is_unset = !anywhere.may_set(place)
                    || (sets_a_field && !here.may_set(place) && !ahead.may_set(place));
                if is_unset && reported.insert(token.number) {
                    let field = place.as_ref().map_or(String::new(), |field| format!(".{field}"));
                    let message =
                        format!("the grammar reads the value of {name}, which is not set");
                    let warning = Diagnostic::warning(Lint::Tokens, message).at(span);
                    warnings
                        .push(warning.help(format!("assign `yylval{field}` before the `return`")));
                }
            }
        }
        warnings
    }
}
