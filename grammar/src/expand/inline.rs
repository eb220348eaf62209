//! Writes nonterminals out in the rules that use them: one rule for each choice of alternatives.
//!
//! Each new rule comes with a [`Recipe`], which says what rules of the grammar as written it does
//! the work of. So actions are resolved and checked there, once, however often they are inlined.

use std::ops::Range;

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Id, IdVec, graph};

use crate::automaton::limits::MAX_RULES;
use crate::model::{Grammar, PrecPlace, Rule, RuleId, Shorthands, Start, Symbol, SymbolId};

/// Symbols and steps in all the rules that are made on the way.
const MAX_SIZE: usize = 2_000_000;

/// The reductions of the grammar as written that one reduction stands for.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// The rule's body, or the symbols before a mid-rule action.
    pub frame: Vec<SymbolId>,
    /// The inlined rules, in the order in which they would have been reduced.
    pub inlined: Vec<Step>,
    pub own: Step,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// In the grammar as written.
    pub rule: RuleId,
    /// What `$1`, `$2`, ... are in its action.
    pub operands: Vec<Slot>,
    /// Its part of [`Recipe::frame`].
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// A position in [`Recipe::frame`].
    Symbol(usize),
    /// The result of one of [`Recipe::inlined`].
    Inlined(usize),
}

impl Recipe {
    /// For a rule in which nothing is inlined.
    pub fn plain(rule: RuleId, frame: Vec<SymbolId>) -> Recipe {
        let range = 0..frame.len();
        let own = Step { rule, operands: range.clone().map(Slot::Symbol).collect(), range };
        Recipe { frame, inlined: Vec::new(), own }
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.inlined.iter().chain([&self.own])
    }

    fn push(&mut self, symbol: SymbolId) {
        self.own.operands.push(Slot::Symbol(self.frame.len()));
        self.frame.push(symbol);
        self.own.range.end = self.frame.len();
    }

    fn append(&mut self, inner: &Recipe) {
        let (symbols, steps) = (self.frame.len(), self.inlined.len());
        let moved = |&slot: &Slot| match slot {
            Slot::Symbol(at) => Slot::Symbol(symbols + at),
            Slot::Inlined(at) => Slot::Inlined(steps + at),
        };
        self.inlined.extend(inner.steps().map(|step| Step {
            rule: step.rule,
            operands: step.operands.iter().map(moved).collect(),
            range: symbols + step.range.start..symbols + step.range.end,
        }));
        self.own.operands.push(Slot::Inlined(self.inlined.len() - 1));
        self.frame.extend(&inner.frame);
        self.own.range.end = self.frame.len();
    }
}

/// How a grammar comes from the one that was written.
#[derive(Clone, Debug)]
pub struct Inlining {
    /// What each symbol was. Terminals keep their ids.
    pub symbols: IdVec<SymbolId, SymbolId>,
    pub recipes: IdVec<RuleId, Recipe>,
}

/// Writes out the symbols for which `is_inline` holds, none of which may be a start symbol.
///
/// A value that is made only when the whole rule is reduced comes too late for a mid-rule action.
/// So where `is_held` says that one reads the symbol at some position of a rule, each alternative
/// becomes a nonterminal of its own instead, which still passes its precedence on.
pub fn inline(
    written: &Grammar,
    is_inline: &dyn Fn(SymbolId) -> bool,
    is_held: &dyn Fn(RuleId, usize) -> bool,
) -> Result<(Grammar, Inlining), Diagnostic> {
    let symbols = written.symbols.enumerate().map(|(id, it)| (id, it.clone())).collect();
    let (variants, holders, copies, rules) = Default::default();
    let mut inliner =
        Inliner { written, is_held, variants, holders, copies, symbols, rules, size: 0 };
    for symbol in innermost_first(written, is_inline)? {
        let mut variants = Vec::new();
        for &rule in written.rules_of(symbol) {
            variants.extend(inliner.drafts(rule)?);
        }
        inliner.variants.insert(symbol, variants);
    }
    for rule in written.own_rules() {
        let head = written.rules[rule].head;
        if !is_inline(head) && !written.is_mid_rule(head) {
            inliner.drafts(rule)?.iter().for_each(|draft| inliner.add(head, draft));
        }
    }
    Ok(inliner.finish(is_inline))
}

/// Fails if one of them would have to be written out within itself.
fn innermost_first(
    grammar: &Grammar,
    is_inline: &dyn Fn(SymbolId) -> bool,
) -> Result<Vec<SymbolId>, Diagnostic> {
    let inside = |head: SymbolId| {
        let rules = grammar.rules_of(head).iter().filter(|_| is_inline(head));
        rules
            .flat_map(|&rule| &grammar.rules[rule].body)
            .copied()
            .filter(|&it| is_inline(it))
            .collect()
    };
    let edges: IdVec<SymbolId, Vec<SymbolId>> = grammar.symbols.ids().map(inside).collect();
    let groups = graph::components(&edges);
    for group in &groups {
        // A built-in rule leads back to itself only through one of the user's.
        let head =
            group.iter().copied().find(|&it| grammar.builtin(it).is_none()).unwrap_or(group[0]);
        let mut rules = grammar.rules_of(head).iter().map(|&rule| &grammar.rules[rule]);
        let recurs =
            |rule: &&Rule| is_inline(head) && rule.body.iter().any(|it| group.contains(it));
        if let Some(rule) = rules.find(recurs) {
            let Symbol { name, span, .. } = &grammar.symbols[head];
            return Err(Diagnostic::error(format!("the expansion of `{name}` never ends"))
                .label(rule.span, "it is `%inline`, and this leads back to it")
                .see(*span, "it is used here")
                .help("remove the `%inline` from a rule that is recursive"));
        }
    }
    Ok(groups.into_iter().flatten().filter(|&symbol| is_inline(symbol)).collect())
}

/// A rule in the making.
#[derive(Clone)]
struct Draft {
    recipe: Recipe,
    /// The last `%prec` of the rules that are inlined, and the last token.
    named: Option<SymbolId>,
    last_token: Option<SymbolId>,
    shorthands: Shorthands,
}

struct Inliner<'a> {
    written: &'a Grammar,
    is_held: &'a dyn Fn(RuleId, usize) -> bool,
    /// The alternatives of each inline symbol that is done.
    variants: FxHashMap<SymbolId, Vec<Draft>>,
    /// The nonterminal for each of those, once a mid-rule action has needed it.
    holders: FxHashMap<(SymbolId, usize), SymbolId>,
    /// How often each mid-rule action has been given a rule.
    copies: FxHashMap<SymbolId, usize>,
    /// Those as written, and then the new ones; each with the one that it stands for.
    symbols: IdVec<SymbolId, (SymbolId, Symbol)>,
    rules: Vec<(Rule, Recipe)>,
    size: usize,
}

impl Inliner<'_> {
    /// One for each choice among the alternatives of the inline symbols in the rule.
    fn drafts(&mut self, id: RuleId) -> Result<Vec<Draft>, Diagnostic> {
        let rule = &self.written.rules[id];
        let (recipe, shorthands) = (Recipe::plain(id, Vec::new()), Shorthands::default());
        let mut drafts = vec![Draft { recipe, named: None, last_token: None, shorthands }];
        for (position, &symbol) in rule.body.iter().enumerate() {
            if self.variants.contains_key(&symbol) {
                drafts = self.multiply(id, position, &drafts)?;
                continue;
            }
            let used = rule.shorthands.uses.iter().find(|used| used.0 == position);
            for draft in &mut drafts {
                draft.shorthands.uses.extend(used.map(|used| (draft.recipe.frame.len(), used.1)));
                let symbol = match self.written.is_mid_rule(symbol) {
                    true => self.mid_rule(symbol, draft),
                    false => symbol,
                };
                draft.recipe.push(symbol);
                // Under `%no-default-prec`, a rule has no precedence unless it names one.
                if self.written.is_terminal(symbol) && rule.precedence.is_some() {
                    draft.last_token = Some(symbol);
                }
            }
            self.size += drafts.len();
            self.check_size(id, drafts.len())?;
        }
        if let Some(PrecPlace::Named(_)) = rule.prec_place {
            drafts.iter_mut().for_each(|draft| draft.named = rule.precedence);
        }
        Ok(drafts)
    }

    fn multiply(
        &mut self,
        id: RuleId,
        at: usize,
        drafts: &[Draft],
    ) -> Result<Vec<Draft>, Diagnostic> {
        let symbol = self.written.rules[id].body[at];
        let (variants, is_held) = (self.variants[&symbol].clone(), (self.is_held)(id, at));
        let mut longer = Vec::new();
        for draft in drafts {
            for (index, variant) in variants.iter().enumerate() {
                let mut new = draft.clone();
                if is_held {
                    new.recipe.push(self.holder(symbol, index, variant));
                } else {
                    let moved = |&(at, span): &(usize, _)| (draft.recipe.frame.len() + at, span);
                    new.shorthands.uses.extend(variant.shorthands.uses.iter().map(moved));
                    new.recipe.append(&variant.recipe);
                }
                new.named = variant.named.or(draft.named);
                new.last_token = variant.last_token.or(draft.last_token);
                self.size += new.recipe.frame.len() + new.recipe.inlined.len();
                longer.push(new);
                self.check_size(id, longer.len())?;
            }
        }
        Ok(longer)
    }

    fn check_size(&self, rule: RuleId, drafts: usize) -> Result<(), Diagnostic> {
        let limit = match self.rules.len() + drafts > MAX_RULES {
            true => format!("{MAX_RULES} rules"),
            false if self.size > MAX_SIZE => format!("{MAX_SIZE} symbols"),
            false => return Ok(()),
        };
        let error = Diagnostic::error(format!(
            "inlining takes the grammar over the limit of {limit}"
        ))
        .label(self.written.rules[rule].span, "passed here")
        .help("each choice among the `%inline` rules of a body is a rule; inline fewer of them");
        Err(self.written.trace_back(rule, None, error))
    }

    /// The symbol for a mid-rule action after `draft`. It sees that and no more, so the rules that
    /// the draft goes on into can all share it, and it adds no conflict between them.
    fn mid_rule(&mut self, symbol: SymbolId, draft: &Draft) -> SymbolId {
        let (rule, copies) =
            (self.written.rules_of(symbol)[0], self.copies.entry(symbol).or_default());
        *copies += 1;
        let head = match *copies {
            1 => symbol,
            number => self.copy(symbol, number),
        };
        let mut recipe = draft.recipe.clone();
        recipe.own.rule = rule;
        self.size += recipe.frame.len() + recipe.inlined.len();
        self.rules.push((Rule { head, ..self.written.rules[rule].clone() }, recipe));
        head
    }

    fn holder(&mut self, symbol: SymbolId, index: usize, variant: &Draft) -> SymbolId {
        if let Some(&holder) = self.holders.get(&(symbol, index)) {
            return holder;
        }
        let holder = self.copy(symbol, index + 1);
        self.holders.insert((symbol, index), holder);
        self.add(holder, variant);
        holder
    }

    fn copy(&mut self, symbol: SymbolId, number: usize) -> SymbolId {
        let original = &self.written.symbols[symbol];
        let name = format!("{}#{number}", original.name);
        self.symbols.push((symbol, Symbol { name, ..original.clone() }))
    }

    fn add(&mut self, head: SymbolId, draft: &Draft) {
        let (written, recipe) = (self.written, draft.recipe.clone());
        let own = &written.rules[recipe.own.rule];
        let mut rule = Rule { head, body: recipe.frame.clone(), ..own.clone() };
        rule.precedence = draft.named.or(draft.last_token);
        rule.shorthands.uses.clone_from(&draft.shorthands.uses);
        for inner in recipe.inlined.iter().map(|step| &written.rules[step.rule]) {
            // One `%prec` would go to all the rules that are made of this one.
            rule.prec_place = None;
            if written.builtin(inner.head).is_none() {
                rule.shorthands.inlined.push((written.name(inner.head).to_owned(), inner.span));
            }
        }
        self.rules.push((rule, recipe));
    }

    /// Puts each new symbol and rule where the one was that it comes from.
    fn finish(mut self, is_inline: &dyn Fn(SymbolId) -> bool) -> (Grammar, Inlining) {
        let written = self.written;
        let is_kept = |id: &SymbolId| id.index() >= written.symbols.len() || !is_inline(*id);
        let mut order: Vec<SymbolId> = self.symbols.ids().filter(is_kept).collect();
        order.sort_by_key(|&id| self.symbols[id].0);
        let mut new = IdVec::filled(SymbolId::UNDEFINED, self.symbols.len());
        order.iter().enumerate().for_each(|(index, &old)| new[old] = SymbolId::new(index));
        self.rules.sort_by_key(|(_, recipe)| recipe.own.rule);
        for (rule, recipe) in &mut self.rules {
            let all = [&mut rule.head].into_iter().chain(&mut rule.body).chain(&mut recipe.frame);
            all.for_each(|symbol| *symbol = new[*symbol]);
        }
        let (rules, recipes): (Vec<Rule>, Vec<Recipe>) = self.rules.into_iter().unzip();
        let starts =
            Vec::from_iter(written.starts().map(|it| Start { symbol: new[it.symbol], ..it }));
        let table = order.iter().map(|&old| self.symbols[old].1.clone()).collect();
        let mut grammar = Grammar::with_starts(table, written.accept(), &starts, rules);
        grammar.places.clone_from(&written.places);
        let accepting = grammar.rules_of(grammar.accept()).iter();
        let accepting =
            accepting.map(|&rule| Recipe::plain(rule, grammar.rules[rule].body.clone()));
        let recipes = accepting.chain(recipes).collect();
        let symbols = order.iter().map(|&old| self.symbols[old].0).collect();
        (grammar, Inlining { symbols, recipes })
    }
}
