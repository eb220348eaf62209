//! Rewrites that keep a grammar's language: removing left recursion, and left factoring.

mod left_corner;
mod left_factor;
mod left_recursion;
mod non_empty;

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, Id, IdVec};

use crate::model::{Grammar, Origin, Rule, Start, Symbol, SymbolId, useless};

/// Removing left recursion stops at this many new symbols.
const MAX_GROWTH: usize = 1_000_000;

/// The two ways to write a grammar, which name new nonterminals differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Yacc,
    Classroom,
}

#[derive(Clone, Copy, Debug)]
pub struct Rewrites {
    pub left_recursion: bool,
    pub left_factor: bool,
}

/// `grammar` must have no useless symbols, and the result has none. Terminals keep their ids,
/// mid-rule actions go, and a new nonterminal has the span of the one that it was made for.
pub fn apply(
    grammar: &Grammar,
    notation: Notation,
    rewrites: Rewrites,
) -> Result<Grammar, Diagnostic> {
    run(Draft::of(grammar, notation), rewrites).map(|(grammar, _)| grammar)
}

/// One rewrite of one nonterminal.
#[derive(Clone, Debug)]
pub struct Step {
    pub what: String,
    /// The rules that it has changed or made, as books write them.
    pub rules: Vec<String>,
}

/// As [`apply`], with the steps that lead to the result.
pub fn in_steps(
    grammar: &Grammar,
    notation: Notation,
    rewrites: Rewrites,
) -> Result<(Grammar, Vec<Step>), Diagnostic> {
    run(Draft { steps: Some(Vec::new()), ..Draft::of(grammar, notation) }, rewrites)
}

fn run(mut draft: Draft, rewrites: Rewrites) -> Result<(Grammar, Vec<Step>), Diagnostic> {
    // Removing recursion can make common prefixes, while factoring makes no recursion.
    if rewrites.left_recursion {
        left_recursion::remove(&mut draft)?;
    }
    if rewrites.left_factor {
        left_factor::factor(&mut draft);
    }
    let steps = draft.steps.take().unwrap_or_default();
    Ok((draft.finish(), steps))
}

type Body = Vec<SymbolId>;

/// What a new nonterminal stands for, which names it in a `.y` file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Tail,
    Rest,
    NonEmpty,
}

/// A grammar that can be changed.
#[derive(Clone)]
struct Draft<'a> {
    original: &'a Grammar,
    notation: Notation,
    symbols: IdVec<SymbolId, Symbol>,
    bodies: IdVec<SymbolId, Vec<Body>>,
    nullable: IdVec<SymbolId, bool>,
    /// The nonterminal of the original that each symbol is, or was made for.
    family: IdVec<SymbolId, SymbolId>,
    names: FxHashSet<String>,
    /// The last number that a name of each family was tried with.
    counters: FxHashMap<(SymbolId, Role), usize>,
    /// The nonterminal for the strings other than ε of each nullable one that has needed it.
    non_empty: FxHashMap<SymbolId, SymbolId>,
    growth: usize,
    /// None if nobody wants them.
    steps: Option<Vec<Step>>,
}

impl<'a> Draft<'a> {
    fn of(original: &'a Grammar, notation: Notation) -> Draft<'a> {
        let mut draft = Draft {
            original,
            notation,
            symbols: original.symbols.clone(),
            bodies: IdVec::filled(Vec::new(), original.symbols.len()),
            nullable: original.nullable(),
            family: original.symbols.ids().collect(),
            names: original.symbols.iter().map(|symbol| symbol.name.clone()).collect(),
            counters: FxHashMap::default(),
            non_empty: FxHashMap::default(),
            growth: 0,
            steps: None,
        };
        let is_real = |symbol: &SymbolId| !original.is_mid_rule(*symbol);
        for head in original.nonterminals().filter(is_real) {
            let body = |&rule| original.rules[rule].body.iter().copied().filter(is_real).collect();
            draft.set(head, original.rules_of(head).iter().map(body).collect());
        }
        draft
    }

    /// Replaces the alternatives of `head`, leaving out repeats.
    fn set(&mut self, head: SymbolId, mut bodies: Vec<Body>) {
        let mut seen = FxHashSet::default();
        bodies.retain(|body| seen.insert(body.clone()));
        self.bodies[head] = bodies;
    }

    /// Records that `what` was done to `heads`, which made the symbols from `first_new` on. In it,
    /// `@` stands for the name of `about`.
    fn note(&mut self, what: &str, about: SymbolId, heads: &[SymbolId], first_new: usize) {
        let Some(steps) = &mut self.steps else { return };
        let name = |symbol: &SymbolId| &*self.symbols[*symbol].name;
        let body = |body: &Body| match &body[..] {
            [] => "ε".to_owned(),
            symbols => Vec::from_iter(symbols.iter().map(name)).join(" "),
        };
        let rule = |head: SymbolId| {
            format!(
                "{} -> {}",
                name(&head),
                Vec::from_iter(self.bodies[head].iter().map(body)).join(" | ")
            )
        };
        let heads = heads.iter().copied().chain((first_new..self.symbols.len()).map(SymbolId::new));
        steps
            .push(Step { what: what.replace('@', name(&about)), rules: heads.map(rule).collect() });
    }

    fn is_nullable(&self, symbols: &[SymbolId]) -> bool {
        symbols.iter().all(|&symbol| self.nullable[symbol])
    }

    /// A new nonterminal, as yet without rules.
    fn fresh(&mut self, parent: SymbolId, role: Role, nullable: bool) -> SymbolId {
        let family = self.family[parent];
        let Symbol { name: base, span, .. } = &self.original.symbols[family];
        let (stem, close) = match base.strip_suffix('>').filter(|_| base.starts_with('<')) {
            Some(stem) => (stem, ">"),
            None => (base.as_str(), ""),
        };
        let counter = self.counters.entry((family, role)).or_default();
        let name = loop {
            *counter += 1;
            let number = if *counter == 1 { String::new() } else { counter.to_string() };
            let suffix = match (self.notation, role) {
                (Notation::Classroom, _) if *counter <= 3 => "'".repeat(*counter),
                (Notation::Classroom, _) => format!("_{number}"),
                (Notation::Yacc, Role::Tail) => format!("_tail{number}"),
                (Notation::Yacc, Role::Rest) => format!("_rest{number}"),
                (Notation::Yacc, Role::NonEmpty) => format!("_nonempty{number}"),
            };
            let name = format!("{stem}{suffix}{close}");
            if self.names.insert(name.clone()) {
                break name;
            }
        };
        self.bodies.push(Vec::new());
        self.nullable.push(nullable);
        self.family.push(family);
        self.symbols.push(Symbol::made_up(Origin::Derived, name, *span))
    }

    /// Counts `symbols` against [`MAX_GROWTH`].
    fn grow(&mut self, head: SymbolId, symbols: usize) -> Result<(), Diagnostic> {
        self.growth += symbols;
        if self.growth <= MAX_GROWTH {
            return Ok(());
        }
        let Symbol { name, span, .. } = &self.symbols[self.family[head]];
        let message =
            format!("removing the left recursion of `{name}` takes over {MAX_GROWTH} symbols");
        Err(Diagnostic::error(message).at(*span))
    }

    /// Puts each new nonterminal after the one that it was made for.
    fn finish(self) -> Grammar {
        let mut order: Vec<SymbolId> = self.symbols.ids().collect();
        order.sort_by_key(|&symbol| self.family[symbol]);
        let mut new = IdVec::filled(SymbolId::END, order.len());
        order.iter().enumerate().for_each(|(index, &old)| new[old] = SymbolId::new(index));
        let rules = order.iter().flat_map(|&head| {
            let (new, span) = (&new, self.symbols[head].span);
            let rule = move |body: &Body| {
                Rule::new(new[head], body.iter().map(|&old| new[old]).collect(), span)
            };
            self.bodies[head].iter().map(rule)
        });
        let symbols = order.iter().map(|&old| self.symbols[old].clone()).collect();
        let starts = self.original.starts().map(|it| Start { symbol: new[it.symbol], ..it });
        let (accept, starts) = (self.original.accept(), Vec::from_iter(starts));
        let whole = Grammar::with_starts(symbols, accept, &starts, rules.collect());
        useless::remove(&whole, &mut Diagnostics::new()).expect("a rewrite keeps the language")
    }
}
