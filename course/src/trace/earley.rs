//! The general parser: Earley's algorithm (1970), keeping every way in which an item is reached.
//! That makes a shared forest, whose trees are counted and then taken out one by one.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, IdVec, graph, id};

use super::run::{Count, Run};
use crate::tree::Tree;
use grammar::automaton::Item;
use grammar::model::{Grammar, RuleId, SymbolId};

/// The forest can grow with the cube of the input.
const MAX_WAYS: usize = 5_000_000;

id! {
    /// A node of the forest: an item, or a nonterminal, over one stretch of the input.
    PartId
}

/// One way to make a part. The first way of each part uses only older parts, so first ways end.
#[derive(Clone, Copy)]
enum Way {
    /// An item with its dot at the start.
    Predicted,
    /// An item, from the one before and the token at a position.
    Scanned(PartId, usize),
    /// An item, from the one before and a nonterminal.
    Completed(PartId, PartId),
    /// A nonterminal, from the complete item of a rule.
    Derived(RuleId, PartId),
}

impl Way {
    fn parts(self) -> impl Iterator<Item = PartId> {
        let parts = match self {
            Way::Predicted => [None, None],
            Way::Scanned(part, _) | Way::Derived(_, part) => [Some(part), None],
            Way::Completed(before, last) => [Some(before), Some(last)],
        };
        parts.into_iter().flatten()
    }
}

#[derive(Clone, Copy)]
struct Entry {
    item: Item,
    origin: usize,
    part: PartId,
}

#[derive(Default)]
struct Forest {
    ways: IdVec<PartId, Vec<Way>>,
    size: usize,
}

/// The Earley set that is being filled.
#[derive(Default)]
struct Set {
    entries: Vec<Entry>,
    items: FxHashMap<(Item, usize), PartId>,
    /// The nonterminals that end here, by their origin.
    complete: FxHashMap<(SymbolId, usize), PartId>,
}

/// For each Earley set, its entries by the symbol after their dot.
type Waiting = Vec<FxHashMap<SymbolId, Vec<Entry>>>;

impl Forest {
    fn add(&mut self, set: &mut Set, item: Item, origin: usize, way: Way) {
        let part = *set.items.entry((item, origin)).or_insert_with(|| {
            let part = self.ways.push(Vec::new());
            set.entries.push(Entry { item, origin, part });
            part
        });
        self.ways[part].push(way);
        self.size += 1;
    }

    /// Predicts and completes until nothing more is found.
    fn close(&mut self, grammar: &Grammar, set: &mut Set, waiting: &mut Waiting) {
        let here = waiting.len();
        waiting.push(FxHashMap::default());
        let (mut predicted, mut done) = (FxHashSet::default(), 0);
        while let Some(&entry) = set.entries.get(done) {
            done += 1;
            let Entry { item, origin, part } = entry;
            if let Some(next) = item.next_symbol(grammar) {
                waiting[here].entry(next).or_default().push(entry);
                for &rule in if predicted.insert(next) { grammar.rules_of(next) } else { &[] } {
                    self.add(set, Item { rule, dot: 0 }, here, Way::Predicted);
                }
                if let Some(&empty) = set.complete.get(&(next, here)) {
                    self.add(set, item.advanced(), origin, Way::Completed(part, empty));
                }
                continue;
            }
            let head = grammar.rules[item.rule].head;
            let phrase =
                *set.complete.entry((head, origin)).or_insert_with(|| self.ways.push(Vec::new()));
            self.ways[phrase].push(Way::Derived(item.rule, part));
            if self.ways[phrase].len() == 1 {
                for parent in waiting[origin].get(&head).into_iter().flatten() {
                    self.add(
                        set,
                        parent.item.advanced(),
                        parent.origin,
                        Way::Completed(parent.part, phrase),
                    );
                }
            }
        }
    }

    fn count(&self, root: PartId) -> Count {
        let edges: IdVec<PartId, Vec<PartId>> = self
            .ways
            .iter()
            .map(|ways| ways.iter().flat_map(|way| way.parts()).collect())
            .collect();
        let combine = |a: Count, b: Count, operation: fn(u64, u64) -> Option<u64>| match (a, b) {
            (Count::Endless, _) | (_, Count::Endless) => Count::Endless,
            (Count::Exactly(a), Count::Exactly(b)) => {
                operation(a, b).map_or(Count::Vast, Count::Exactly)
            }
            _ => Count::Vast,
        };
        // A part on a cycle meets one that has not been counted yet.
        let mut counts = IdVec::filled(Count::Endless, self.ways.len());
        for part in graph::components(&edges).into_iter().flatten() {
            let product = |way: &Way| {
                way.parts().fold(Count::Exactly(1), |all, part| {
                    combine(all, counts[part], u64::checked_mul)
                })
            };
            counts[part] = self.ways[part]
                .iter()
                .map(product)
                .fold(Count::Exactly(0), |all, one| combine(all, one, u64::checked_add));
        }
        counts[root]
    }

    /// The tree that `choices` pick, taking the first way wherever they have run out. They are
    /// extended to hold each choice that was made, with the number of ways that there were.
    fn tree(&self, run: &Run, root: PartId, choices: &mut Vec<(usize, usize)>) -> Tree {
        let grammar = &run.subject.grammar;
        let mut made = 0;
        let mut choose = |part: PartId| {
            let ways = &self.ways[part];
            choices.extend((made == choices.len()).then_some((0, ways.len())));
            made += 1;
            ways[choices[made - 1].0]
        };
        let mut tree = Tree::default();
        let top = tree.add_symbol(grammar, grammar.start(), 0);
        tree.roots.push(top);
        let mut pending = vec![(top, root)];
        while let Some((node, phrase)) = pending.pop() {
            let Way::Derived(rule, mut item) = choose(phrase) else { continue };
            for child in tree.expand(grammar, node, rule, 0).into_iter().rev() {
                match choose(item) {
                    Way::Scanned(before, position) => {
                        tree.nodes[child].text = (*run.outcome.tokens)[position].text.clone();
                        item = before;
                    }
                    Way::Completed(before, phrase) => {
                        pending.push((child, phrase));
                        item = before;
                    }
                    Way::Predicted | Way::Derived(..) => {}
                }
            }
        }
        tree
    }
}

/// Finds at most `limit` trees.
pub fn parse(run: &mut Run, limit: usize) -> Result<(), Diagnostic> {
    let grammar = &run.subject.grammar;
    let (mut forest, mut set, mut waiting) = (Forest::default(), Set::default(), Waiting::new());
    forest.add(&mut set, Item { rule: RuleId::ACCEPT, dot: 0 }, 0, Way::Predicted);
    let root = loop {
        forest.close(grammar, &mut set, &mut waiting);
        if forest.size > MAX_WAYS {
            let error = Diagnostic::error(format!(
                "the general parser is over its limit of {MAX_WAYS} steps"
            ));
            return Err(error.label(run.token().span, "it had got this far"));
        }
        let (position, token) = (waiting.len() - 1, run.lookahead());
        let whole = set.complete.get(&(grammar.start(), 0));
        let scanned = match (whole, waiting[position].get(&token)) {
            (Some(&root), _) if token == SymbolId::END => break root,
            (_, Some(entries)) if position < run.outcome.given => entries,
            _ => {
                run.report(
                    waiting[position]
                        .keys()
                        .copied()
                        .filter(|&symbol| grammar.is_terminal(symbol))
                        .collect(),
                );
                return Ok(());
            }
        };
        set = Set::default();
        for entry in scanned {
            forest.add(
                &mut set,
                entry.item.advanced(),
                entry.origin,
                Way::Scanned(entry.part, position),
            );
        }
        run.advance();
    };
    run.outcome.finished = true;
    run.outcome.count = Some(forest.count(root));

    // Counts through the choices like an odometer.
    let mut choices = Vec::new();
    while run.outcome.trees.len() < limit {
        let tree = forest.tree(run, root, &mut choices);
        run.outcome.trees.push(tree);
        let Some(last) = choices.iter().rposition(|&(chosen, ways)| chosen + 1 < ways) else {
            break;
        };
        choices.truncate(last + 1);
        choices[last].0 += 1;
    }
    Ok(())
}
