//! From a grammar as read to its tables, with every warning that they give rise to.

use shared::{Diagnostic, Diagnostics, IdVec, Lint, lint};

use crate::conflicts;
use crate::model::{Grammar, Rule, RuleId, SymbolId, cycles, useless};
use crate::read::Options;
use crate::tables::{Action, Lr};
use crate::topdown;

#[derive(Clone, Debug)]
pub struct Analysis {
    /// Without useless nonterminals and rules.
    pub grammar: Grammar,
    pub lr: Lr,
    /// Whether some nonterminal derives itself.
    pub cyclic: bool,
}

/// Takes any grammar, and gives nothing if it has no sentence or is over a limit. `flags` only
/// spare the work for warnings that are off; the caller applies them.
pub fn analyse(
    whole: &Grammar,
    options: &Options,
    flags: &[lint::Flag],
    diagnostics: &mut Diagnostics,
) -> Option<Analysis> {
    let grammar = useless::remove(whole, diagnostics)?;
    if options.glr.is_none() {
        diagnostics.extend(whole.rules.iter().flat_map(needs_glr));
    }
    let cycles = cycles::find(&grammar);
    diagnostics.extend(cycles.iter().map(|cycle| cycles::warning(&grammar, cycle)));
    let lr = diagnostics.take(Lr::build(&grammar, options.method, options.default_reductions()))?;
    // Before pruning, which also forgets what precedence decided in the states that it drops.
    diagnostics.extend(idle_tokens(whole, &grammar, &lr));
    let lr = if options.keep_unreachable { lr } else { lr.pruned() };
    if options.descent {
        diagnostics.extend(topdown::diagnose(&grammar, options));
    } else {
        diagnostics.extend(conflicts::diagnose(&grammar, &lr, options, flags));
        diagnostics.extend(never_reduced(&grammar, &lr, options));
    }
    Some(Analysis { grammar, lr, cyclic: !cycles.is_empty() })
}

/// Tokens that no rule uses, and precedence that decides nothing.
fn idle_tokens(whole: &Grammar, grammar: &Grammar, lr: &Lr) -> Vec<Diagnostic> {
    let mut used = IdVec::filled(false, whole.symbols.len());
    for rule in whole.rules.iter() {
        rule.body.iter().chain(&rule.precedence).for_each(|&symbol| used[symbol] = true);
    }
    let mut decides: IdVec<SymbolId, bool> = IdVec::filled(false, whole.symbols.len());
    for resolution in &lr.table.resolutions {
        let tokens = [Some(resolution.token), grammar.rules[resolution.rule].precedence];
        tokens.into_iter().flatten().for_each(|token| decides[token] = true);
    }
    // The advice on an open conflict may well call for the precedence that its token has.
    lr.table.conflicts.iter().for_each(|conflict| decides[conflict.token] = true);
    let warning = |token: SymbolId| {
        let (symbol, name) = (&whole.symbols[token], whole.name(token));
        match symbol.precedence {
            _ if !used[token] => Some(Diagnostic::warning(Lint::Unused, format!("no rule uses the token {name}")).at(symbol.span)),
            Some(precedence) if !decides[token] => Some(
                Diagnostic::warning(Lint::Precedence, format!("the precedence of {name} is needless"))
                    .label(precedence.span, "it settles no conflict")
                    .help("precedence matters only where the rules allow two parses; `%token` is enough here"),
            ),
            _ => None,
        }
    };
    whole.terminals().filter(|&token| token > SymbolId::UNDEFINED).filter_map(warning).collect()
}

fn needs_glr(rule: &Rule) -> impl Iterator<Item = Diagnostic> {
    let dprec = rule.settling.dprec.map(|(_, span)| ("%dprec", span));
    let merge = rule.settling.merge.as_ref().map(|function| ("%merge", function.span));
    dprec.into_iter().chain(merge).map(|(name, span)| {
        Diagnostic::warning(Lint::Other, format!("`{name}` has no effect without `%glr-parser`"))
            .at(span)
    })
}

fn never_reduced(grammar: &Grammar, lr: &Lr, options: &Options) -> Vec<Diagnostic> {
    let mut reduced: IdVec<RuleId, bool> = IdVec::filled(false, grammar.rules.len());
    for row in lr.table.rows.iter() {
        for action in row.exceptions().map(|(_, action)| action).chain([row.default_action()]) {
            if let Action::Reduce(rule) = action {
                reduced[rule] = true;
            }
        }
    }
    for conflict in lr.table.conflicts.iter().filter(|_| options.glr.is_some()) {
        conflict.reductions.iter().for_each(|&rule| reduced[rule] = true);
    }
    let warning = |rule: RuleId| {
        let warning = Diagnostic::warning(
            Lint::Useless,
            format!("the parser never reduces by `{}`", grammar.show_rule(rule, None)),
        )
        .label(grammar.rules[rule].span, "every conflict is settled against this rule");
        grammar.trace_back(rule, None, warning)
    };
    grammar.own_rules().filter(|&rule| !reduced[rule]).map(warning).collect()
}
