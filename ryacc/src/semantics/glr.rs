//! What `%merge` shares, and what a GLR parser cannot let actions and predicates do.

use shared::{Diagnostic, IdVec, Sources, Span};
use syntax::code::words::{Classic, Effect};

use super::{Action, Place, Semantics};
use grammar::analysis::Analysis;
use grammar::model::{Grammar, Rule, SymbolId};

/// For each symbol that two merged readings can have in common, a `%merge` of theirs.
///
/// Two readings by one rule differ in where its nonterminals end, so it needs two of those.
pub fn common(Analysis { grammar, cyclic, .. }: &Analysis) -> IdVec<SymbolId, Option<Span>> {
    let mut common = IdVec::filled(None, grammar.symbols.len());
    for head in grammar.nonterminals() {
        let mut seen: Vec<(&str, IdVec<SymbolId, bool>)> = Vec::new();
        for rule in grammar.rules_of(head).iter().map(|&rule| &grammar.rules[rule]) {
            let Some(function) = &rule.settling.merge else { continue };
            let phrases = rule.body.iter().filter(|&&symbol| !grammar.is_terminal(symbol));
            let twice = *cyclic || phrases.filter(|&&it| !grammar.is_mid_rule(it)).count() > 1;
            let at =
                seen.iter().position(|(name, _)| *name == function.text).unwrap_or_else(|| {
                    seen.push((&function.text, IdVec::filled(false, grammar.symbols.len())));
                    seen.len() - 1
                });
            for symbol in within(grammar, rule) {
                if std::mem::replace(&mut seen[at].1[symbol], true) || twice {
                    common[symbol].get_or_insert(function.span);
                }
            }
        }
    }
    common
}

/// Each symbol that can be part of what `rule` matches.
fn within(grammar: &Grammar, rule: &Rule) -> Vec<SymbolId> {
    let (mut is_found, mut found) = (IdVec::filled(false, grammar.symbols.len()), Vec::new());
    let mut pending = rule.body.clone();
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut is_found[symbol], true) {
            found.push(symbol);
            pending.extend(grammar.rules_of(symbol).iter().flat_map(|&it| &grammar.rules[it].body));
        }
    }
    found
}

impl Semantics {
    /// Whether an action that has waited could tell that the lexer has gone on.
    pub fn recalls(&self) -> bool {
        use Classic::{
            Clearin, Error, Length, Lexer, Line, Location, Lookahead, Report, Str, Text,
        };
        let words = [Text, Str, Length, Line, Location, Report, Lexer, Lookahead, Clearin, Error];
        let mut waiting = self.parts().filter(|action| !action.is_predicate);
        waiting.any(|action| words.iter().any(|&word| action.summary.uses(word).next().is_some()))
    }

    /// Fills in `shared`, and gives the mistakes.
    pub(super) fn share(&mut self, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
        let (grammar, mut errors) = (&analysis.grammar, Vec::new());
        self.shared = common(analysis);
        for (rule, action) in self.actions.enumerate() {
            let Some(action) = action else { continue };
            if action.is_predicate {
                errors.extend(of_predicate(sources, grammar, action));
            } else if let Some(merge) = self.shared[grammar.rules[rule].head] {
                let below = action.uses.iter().filter(|it| matches!(it.place, Place::Below(_)));
                errors.extend(below.map(|used| {
                    let text = &sources[used.span];
                    Diagnostic::error(format!(
                        "`{text}` is not supported in a phrase that `%merge` shares"
                    ))
                    .label(used.span, "the action runs once, but this can differ between readings")
                    .see(merge, "the readings that are merged here can have the phrase in common")
                }));
            }
        }
        // An empty phrase is made anew for each reading.
        for head in grammar.nonterminals() {
            if grammar.rules_of(head).iter().all(|&rule| grammar.rules[rule].body.is_empty()) {
                self.shared[head] = None;
            }
        }
        errors
    }
}

/// A predicate runs at once, while actions wait, and perhaps on a stack that will not survive.
fn of_predicate(sources: &Sources, grammar: &Grammar, action: &Action) -> Vec<Diagnostic> {
    let refuse = |span: Span| {
        Diagnostic::error(format!("`{}` is not supported in a predicate", &sources[span])).at(span)
    };
    let is_token = |&symbol: &SymbolId| grammar.is_terminal(symbol) && symbol != SymbolId::ERROR;
    let is_at_hand =
        |place| matches!(place, Place::Body(at) if action.frame[at..].iter().all(is_token));
    let uses = action.uses.iter().filter(|used| used.location || !is_at_hand(used.place));
    let uses = uses.map(|used| {
        refuse(used.span).note(
            "it runs at once, while actions may be waiting; so it sees only the values of the tokens \
             just before it, and `yylloc`",
        )
    });
    let summary = &action.summary;
    let words = summary.words().filter(|(word, name)| {
        matches!(word.effect, Effect::Leaves | Effect::Steers)
            || matches!(word.is, Classic::Errok | Classic::Value)
            || (word.is == Classic::Lookahead
                && summary.assigns(Classic::Lookahead)
                && name.is(word.is))
    });
    let exits = summary.returns.iter().map(|it| it.keyword).chain(words.map(|(_, name)| name.span));
    let help = "a predicate only gives `true` or `false`; do the rest in an action";
    let tries = summary
        .tries
        .then(|| Diagnostic::error("`?` is not supported in a predicate").at(action.code));
    uses.chain(exits.map(refuse).chain(tries).map(|error| error.help(help))).collect()
}
