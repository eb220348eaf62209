//! Recognises the usual causes of conflicts by the shape of the rules involved.

use super::Choice;
use crate::automaton::Item;
use crate::model::{Grammar, RuleId, SymbolId};
use crate::tables::{Action, Lr};

/// Conflicts with equal causes are reported together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// A rule ends in this nonterminal, which the next token could take as its left operand.
    Operators(SymbolId),
    /// This rule is `x: x x`, or has its operator in a nonterminal, so it has no precedence.
    NoOperator(RuleId),
    /// An optional last part that starts with this token could belong to either of two phrases.
    DanglingElse(SymbolId),
    /// A later alternative is the same as this one.
    Duplicate(RuleId),
    /// The empty rule of this mid-rule action has to be reduced too early.
    MidRule(RuleId),
    /// Only LALR's merging of states brings these two rules together.
    Merging(RuleId, RuleId),
    /// Any other conflict between rules of these two nonterminals.
    Overlap(SymbolId, SymbolId),
    /// Any other conflict between a shift and a rule of this nonterminal, empty or not.
    EarlyEnd { head: SymbolId, is_empty: bool },
}

/// Items that are looked at for one shift.
const MAX_ITEMS: usize = 32;

/// The items that shift the token of `choice`, with their dots before it.
pub fn shifted_items(lr: &Lr, choice: &Choice) -> impl Iterator<Item = Item> + Clone {
    let kernel = match choice.actions[0] {
        Action::Shift(target) => &lr.automaton.states[target].kernel[..],
        _ => &[],
    };
    kernel.iter().take(MAX_ITEMS).map(|item| item.retreated())
}

/// `merged` says that the IELR table does not have this conflict.
pub fn of(grammar: &Grammar, lr: &Lr, choice: &Choice, merged: bool) -> Cause {
    let id = choice.last_rule();
    let rule = &grammar.rules[id];
    let is_mid_rule = |rule: RuleId| grammar.is_mid_rule(grammar.rules[rule].head);
    if let Action::Reduce(first) = choice.actions[0] {
        let other = &grammar.rules[first];
        return match [first, id].into_iter().find(|&rule| is_mid_rule(rule)) {
            _ if merged => Cause::Merging(first, id),
            Some(action) => Cause::MidRule(action),
            None if (other.head, &other.body) == (rule.head, &rule.body) => Cause::Duplicate(first),
            None => Cause::Overlap(other.head, rule.head),
        };
    }

    let is_phrase = |symbol: &SymbolId| !grammar.is_terminal(*symbol);
    let ends_in_phrase = |rule: RuleId| grammar.rules[rule].body.last().is_some_and(is_phrase);
    let before = |item: Item| &grammar.rules[item.rule].body[..item.dot as usize];
    let items = shifted_items(lr, choice);
    let kernel = lr.automaton.states[choice.state].kernel.iter().copied().take(MAX_ITEMS);
    // `x: x op ...`, just after the operand that the rule to reduce ends in.
    let takes_operand = |item: Item| {
        let head = grammar.rules[item.rule].head;
        before(item) == [head] && rule.body.last() == Some(&head)
    };
    // `if e s . else s` beside `if e s`, or `tail: . else s` beside an empty `tail`.
    let adds_tail = |item: Item| match &rule.body[..] {
        [] => {
            let is_last = |it: Item| it.dot > 1 && it.rest(grammar) == [rule.head];
            // `tail?` has the token in `tail`.
            let is_option = |head: SymbolId| {
                let mut bodies =
                    grammar.rules_of(rule.head).iter().map(|&it| &grammar.rules[it].body);
                grammar.builtin(rule.head).is_some() && bodies.any(|body| *body == [head])
            };
            let head = grammar.rules[item.rule].head;
            item.dot == 0
                && (head == rule.head || is_option(head))
                && ends_in_phrase(item.rule)
                && kernel.clone().any(|it| is_last(it) && grammar.rules[it.rule].head != rule.head)
        }
        body => {
            // The token may have a nonterminal of its own, as in `else: ELSE | else NL`.
            let starts_tail = |next: SymbolId| {
                next == choice.token
                    || items.clone().any(|it| it.dot == 0 && grammar.rules[it.rule].head == next)
            };
            body.len() > 1
                && ends_in_phrase(id)
                && before(item) == body
                && item.next_symbol(grammar).is_some_and(starts_tail)
        }
    };
    let is_binary =
        rule.body.len() > 1 && [rule.body[0], rule.body[rule.body.len() - 1]] == [rule.head; 2];

    let has_token = rule.precedence.is_some() || !rule.body.iter().all(is_phrase);
    // `x: x x` is an operator without a token, if `x` has other operators to rank it among.
    let is_juxtaposed = || rule.body == [rule.head; 2] && has_operators(grammar, rule.head);
    // The token may also start a nonterminal, as in `x: x . op x` and `x: x . x`.
    let goes_on = |item: Item| {
        takes_operand(item) && item.next_symbol(grammar).is_some_and(|next| is_phrase(&next))
    };
    let is_operator = choice.token != SymbolId::ERROR
        && (items.clone().any(takes_operand) || kernel.clone().any(goes_on))
        && (has_token || is_juxtaposed());

    if is_mid_rule(id) {
        Cause::MidRule(id)
    } else if is_operator {
        Cause::Operators(rule.body[rule.body.len() - 1])
    } else if is_binary && rule.body.iter().all(is_phrase) {
        Cause::NoOperator(id)
    } else if items.clone().chain(kernel.clone()).any(adds_tail) {
        Cause::DanglingElse(choice.token)
    } else {
        Cause::EarlyEnd { head: rule.head, is_empty: rule.body.is_empty() }
    }
}

/// Whether a rule of `head` has a token, and starts or ends with `head`.
fn has_operators(grammar: &Grammar, head: SymbolId) -> bool {
    grammar.rules_of(head).iter().map(|&rule| &grammar.rules[rule].body).any(|body| {
        [body.first(), body.last()].contains(&Some(&head))
            && body.iter().any(|&symbol| grammar.is_terminal(symbol))
    })
}
