//! Whether a scanner sets the values that its grammar reads.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, Lint, Sources, Span, names};
use syntax::code::references::{self, Reference, Referent};
use syntax::code::summary::{Ending, Leaf, Role};
use syntax::code::words::Classic;
use syntax::code::{self, Scope, Snippet, Summary, TypeNames};
use syntax::yacc::symbols::{DeclaredId, Symbols};
use syntax::yacc::vocabulary::TokenInfo;
use syntax::yacc::{self, Alternative, Element, Rule};

use super::Grammar;
use crate::code::Code;

/// A field of `yylval`, or `None` for all of it.
pub type Place = Option<String>;

/// By token number, the place of each value that an action of the grammar plainly reads.
pub fn wanted(
    sources: &Sources,
    (spec, scope): (&yacc::Spec, &Scope),
    symbols: &Symbols,
    tokens: &[TokenInfo],
) -> FxHashMap<i32, Place> {
    let members = spec.unions().flat_map(|body| code::params(sources, body).unwrap_or_default());
    let members = members.map(|member| (names::member(&member.name), member.ty)).collect();
    let types = TypeNames::of(sources, spec.items());
    let flows = Flows { sources, scope, symbols, members, types };
    let is_single = spec.define("api.value.type").flatten().is_some_and(|ty| ty.text != "union");
    let read = flows.read_symbols(spec);
    let place = |(&id, token): (&DeclaredId, &TokenInfo)| {
        let tag = symbols.all[id].tag.as_ref().filter(|_| !is_single);
        let member = tag.map(|tag| names::member(&tag.text));
        let field = member
            .map(|it| if flows.members.contains_key(&it) { it } else { token.variant.clone() });
        read.contains(&id).then_some((token.number, field))
    };
    symbols.tokens.iter().zip(tokens).filter_map(place).collect()
}

/// `yylval` and each `yylval.field`, with the types that may be in it.
pub fn types(
    sources: &Sources,
    spec: &yacc::Spec,
    symbols: &Symbols,
    tokens: &[TokenInfo],
) -> Vec<(String, String)> {
    let members = spec.unions().flat_map(|body| code::params(sources, body).unwrap_or_default());
    let members = members.map(|member| (member.name, &sources[member.ty]));
    let tagged = symbols.tokens.iter().zip(tokens).filter_map(|(&id, token)| {
        Some((token.variant.clone(), symbols.all[id].tag.as_ref()?.text.as_str()))
    });
    let mut all: Vec<(String, String)> =
        members.chain(tagged).map(|(name, ty)| (format!("yylval.{name}"), ty.to_owned())).collect();
    let single = spec.define("api.value.type").flatten().map(|ty| ty.text.as_str());
    let whole = Vec::from_iter(all.iter().map(|(_, ty)| ty.as_str()).chain(single)).join(" ");
    all.extend([("YYSTYPE".to_owned(), whole), ("yylval".to_owned(), "YYSTYPE".to_owned())]);
    all
}

/// Follows values from symbol to symbol.
struct Flows<'a> {
    sources: &'a Sources,
    scope: &'a Scope,
    symbols: &'a Symbols,
    /// The type of each member of the `%union`.
    members: FxHashMap<String, Span>,
    types: TypeNames,
}

impl Flows<'_> {
    /// The symbols whose values an action uses, and those that pass theirs on to such a symbol.
    fn read_symbols(&self, spec: &yacc::Spec) -> FxHashSet<DeclaredId> {
        let (mut pending, mut passed) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for rule in &spec.rules {
            for alternative in &rule.alternatives {
                let to_head = passed.entry(self.symbols.id(&rule.head)).or_default();
                self.follow(rule, alternative, &mut pending, to_head);
            }
        }
        // `yyparse` returns the value of the start symbol, which is wanted if it was given a type.
        let mut starts = spec.starts();
        starts.extend(spec.rules.first().map(|rule| &rule.head).filter(|_| starts.is_empty()));
        let starts = starts.into_iter().map(|start| self.symbols.id(start));
        pending.extend(starts.filter(|&start| self.symbols.all[start].tag.is_some()));
        let mut read = FxHashSet::default();
        while let Some(symbol) = pending.pop() {
            read.insert(symbol);
            pending.extend(passed.remove(&symbol).into_iter().flatten());
        }
        read
    }

    fn follow(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        read: &mut Vec<DeclaredId>,
        to_head: &mut Vec<DeclaredId>,
    ) {
        let elements = &alternative.elements;
        let symbol_at = |at: usize| match elements.get(at)? {
            Element::Symbol { symbol, .. } => Some(self.symbols.id(symbol)),
            Element::Shorthand { term, .. } => Some(self.symbols.id(term.item()?)),
            Element::Action(_) => None,
        };
        let named = |name: &str| {
            elements.iter().position(|element| match element {
                Element::Symbol { label: Some(label), .. } => label.text == name,
                Element::Symbol { symbol, .. } => &self.sources[symbol.span] == name,
                Element::Shorthand { term, label, .. } => {
                    label.clone().unwrap_or_else(|| term.name()).text == name
                }
                Element::Action(_) => false,
            })
        };
        // After an error, no value is looked for. One that an action overwrites serves as a variable.
        let mut passes_first =
            (0..elements.len()).all(|at| symbol_at(at) != Some(DeclaredId::ERROR));
        let (mut used, mut scratch) = (Vec::new(), Vec::new());
        for (at, element) in elements.iter().enumerate() {
            let Element::Action(action) = element else { continue };
            let mut found = references::find(
                &Snippet::rust(self.sources, action.code),
                &mut Diagnostics::new(),
            );
            for reference in &mut found {
                if let Referent::Name(name) = &reference.referent {
                    let position = named(name).map(|at| Referent::Position(at as i32 + 1));
                    reference.referent = position.unwrap_or(Referent::Result);
                }
            }
            let summary = Summary::with_references(self.sources, action.code, self.scope, found);
            let is_last = at + 1 == elements.len();
            passes_first &= !is_last || summary.ending != Ending::Diverges;
            for Reference { span, referent, .. } in
                summary.references.iter().filter(|it| !it.location)
            {
                match *referent {
                    Referent::Position(number @ 1..)
                        if summary.overwritten.binary_search(span).is_ok() =>
                    {
                        scratch.extend(symbol_at(number as usize - 1));
                    }
                    Referent::Position(number @ 1..) => {
                        let is_passed = is_last && summary.passed.binary_search(span).is_ok();
                        (if is_passed { &mut *to_head } else { &mut used })
                            .extend(symbol_at(number as usize - 1));
                    }
                    Referent::Result => passes_first &= !is_last,
                    _ => {}
                }
            }
        }
        read.extend(used.into_iter().filter(|symbol| !scratch.contains(symbol)));
        let is_alone =
            elements.iter().filter(|it| matches!(it, Element::Symbol { .. })).count() == 1;
        let head = self.symbols.id(&rule.head);
        let is_meant = |first| match elements[0] {
            Element::Shorthand { .. } => self.symbols.all[head].tag.is_some(),
            _ => self.is_meant(first, head, is_alone),
        };
        to_head.extend(symbol_at(0).filter(|&first| passes_first && is_meant(first)));
    }

    /// Whether a `$$ = $1` that is not written hands on a value that someone means it to. Without
    /// tags every keyword has a value, so there it counts only in a rule of one symbol.
    fn is_meant(&self, first: DeclaredId, head: DeclaredId, is_alone: bool) -> bool {
        let [first, head] = [first, head].map(|symbol| {
            let tag = self.symbols.all[symbol].tag.as_ref()?;
            let ty = self.members.get(&names::member(&tag.text)).unwrap_or(&tag.span);
            Some(self.types.spelling(self.sources, *ty))
        });
        match (first, head) {
            (Some(first), Some(head)) => !self.types.differ(&first, &head),
            (first, head) => first == head && is_alone,
        }
    }
}

/// The parts of `yylval` that some code mentions.
#[derive(Default)]
struct Mentions<'a> {
    whole: bool,
    fields: FxHashSet<&'a str>,
}

impl<'a> Mentions<'a> {
    fn of<'s>(sources: &'a Sources, code: impl IntoIterator<Item = &'s Summary>) -> Mentions<'a> {
        let mut mentions = Mentions::default();
        for name in code.into_iter().flat_map(|code| code.uses(Classic::Value)) {
            match name.role {
                Role::Member(field) => _ = mentions.fields.insert(&sources[field]),
                _ => mentions.whole = true,
            }
        }
        mentions
    }

    fn may_set(&self, place: &Place) -> bool {
        self.whole || place.as_deref().map_or(!self.fields.is_empty(), |f| self.fields.contains(f))
    }
}

impl Grammar {
    /// Warns of an action that returns a token, where neither it nor anything before it sets the value.
    pub(super) fn check_values(&self, sources: &Sources, code: &Code) -> Vec<Diagnostic> {
        let may_go_on =
            |action: &&Summary| action.ending != Ending::Diverges || !action.jumps.is_empty();
        let ahead = code.items.iter().chain(&code.entry).chain(&code.user_action);
        let mut ahead = Mentions::of(sources, ahead.chain(code.actions.iter().filter(may_go_on)));
        // What an action sets and none of its own tokens carries is meant for a later one.
        for action in code.actions.iter() {
            let place = |leaf: &Leaf| self.wanted.get(&self.token(&sources[leaf.core])?.number);
            let own: Vec<Option<&str>> =
                action.leaves().filter_map(place).map(Option::as_deref).collect();
            let here = Mentions::of(sources, [action]);
            ahead.whole |= here.whole && own.is_empty();
            let is_spare =
                |field: &&str| own.iter().all(|own| own.is_some_and(|own| own != *field));
            ahead.fields.extend(here.fields.into_iter().filter(is_spare));
        }
        let (mut warnings, mut reported) = (Vec::new(), FxHashSet::default());
        for action in code.actions.iter() {
            let here = Mentions::of(sources, [action]);
            for leaf in action.leaves() {
                let name = &sources[leaf.core];
                let Some(token) = self.token(name) else { continue };
                let Some(place) = self.wanted.get(&token.number) else { continue };
                if !here.may_set(place) && !ahead.may_set(place) && reported.insert(token.number) {
                    let field = place.as_ref().map_or(String::new(), |field| format!(".{field}"));
                    let message =
                        format!("the grammar reads the value of {name}, which is not set");
                    let warning = Diagnostic::warning(Lint::Tokens, message).at(leaf.span);
                    warnings
                        .push(warning.help(format!("assign `yylval{field}` before the `return`")));
                }
            }
        }
        warnings
    }
}
