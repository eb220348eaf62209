//! Drafts the precedence declarations that settle conflicts between operators.

use std::collections::{BTreeMap, BTreeSet};

use shared::yacc::Associativity;

use super::Choice;
use crate::grammar::{Grammar, RuleId, SymbolId};

/// How operators are usually spelt or named, loosest first. `^` is a power, as in a calculator.
const LEVELS: [(&str, &str); 14] = [
    ("left", ", ; comma semi semicolon"),
    ("right", "= := += -= *= /= %= assign assignop asgn"),
    ("right", "? : -> => question colon arrow"),
    ("left", "|| or oror lor"),
    ("left", "&& and andand land"),
    ("left", "| xor bor pipe"),
    ("left", "& band amp"),
    ("nonassoc", "== != <> eq ne neq equal equals notequal"),
    ("nonassoc", "< > <= >= lt gt le ge leq geq lte gte less greater relop"),
    ("left", "<< >> shl shr lshift rshift"),
    ("left", "+ - plus minus add sub addop"),
    ("left", "* / % times star mul mult multiply divide div slash mod mulop"),
    ("right", "^ ** pow power exp"),
    ("left", "( [ . ++ -- lparen lbracket dot inc dec"),
];

/// A line of a draft: its rank and its directive. Those of [`LEVELS`] have even ranks.
type Level = (usize, &'static str);
/// A keyword whose phrase reaches as far right as it can: `let ... in e`.
const KEYWORD: Level = (0, "right");
/// An operator whose name says nothing: just looser than `+`.
const UNKNOWN: Level = (level(10).0 - 1, "left");
/// Just tighter than `*`. A cast counts as a prefix.
const PREFIX: Level = (level(11).0 + 1, "right");
const POSTFIX: Level = level(13);

const fn level(row: usize) -> Level {
    (2 * row + 2, LEVELS[row].0)
}

pub struct Draft {
    /// Declarations, loosest first.
    pub lines: Vec<String>,
    /// The rules that need a `%prec`, and its name.
    pub marks: Vec<(RuleId, String)>,
}

/// Declares the tokens of `choices` that have no precedence, or no associativity.
pub fn draft(grammar: &Grammar, choices: &[Choice]) -> Draft {
    let lacks = |token: SymbolId| grammar.symbols[token].precedence.is_none();
    let is_tied = |choice: &Choice| {
        let own = grammar.symbols[choice.token].precedence;
        own.is_some_and(|it| it.associativity == Associativity::Unspecified)
            && grammar.rule_precedence(choice.last_rule()).map(|it| it.level)
                == own.map(|it| it.level)
    };
    let infix: BTreeSet<SymbolId> = choices.iter().map(|choice| choice.token).collect();
    let undeclared = choices.iter().filter(|choice| lacks(choice.token) || is_tied(choice));
    let mut levels: BTreeMap<SymbolId, Level> =
        undeclared.map(|it| (it.token, usual(grammar, it.token).unwrap_or(UNKNOWN))).collect();

    let mut lines: BTreeMap<Level, Vec<String>> = BTreeMap::new();
    let (unary, mut marks) = (fresh_name(grammar, "UNARY"), Vec::new());
    for id in choices.iter().map(Choice::last_rule).collect::<BTreeSet<_>>() {
        let rule = &grammar.rules[id];
        let last = rule.body.iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
        let Some(token) = rule.precedence.or(last) else { continue };
        let guess = match (grammar.is_terminal(rule.body[0]), rule.body.len()) {
            (true, 2) => PREFIX,
            (true, _) if usual(grammar, rule.body[0]) == Some(POSTFIX) => PREFIX,
            (true, _) => KEYWORD,
            (false, _) => usual(grammar, token).unwrap_or(UNKNOWN),
        };
        // `-` between operands and `-` before one need levels of their own.
        if lacks(token) && guess == PREFIX && infix.contains(&token) {
            lines.insert(PREFIX, vec![unary.clone()]);
            marks.push((id, unary.clone()));
            continue;
        }
        if lacks(token) {
            levels.entry(token).or_insert(guess);
        }
        // Under `%no-default-prec`.
        marks.extend(rule.precedence.is_none().then(|| (id, grammar.name(token).to_owned())));
    }
    for (token, level) in levels {
        lines.entry(level).or_default().push(grammar.name(token).to_owned());
    }
    let line = |((_, kind), names): (Level, Vec<String>)| format!("%{kind} {}", names.join(" "));
    Draft { lines: lines.into_iter().map(line).collect(), marks }
}

/// `wanted`, with as many `_` after it as make it new to the grammar.
pub fn fresh_name(grammar: &Grammar, wanted: &str) -> String {
    let mut name = wanted.to_owned();
    while grammar.symbols.iter().any(|symbol| symbol.name == name) {
        name.push('_');
    }
    name
}

fn usual(grammar: &Grammar, token: SymbolId) -> Option<Level> {
    let symbol = &grammar.symbols[token];
    let name =
        symbol.alias.as_deref().unwrap_or(symbol.name.trim_matches(['\'', '"'])).to_lowercase();
    // `T_PLUS` and `PLUS_OP` are `plus`.
    let row = name.split('_').find_map(|part| {
        LEVELS.iter().position(|(_, spellings)| spellings.split(' ').any(|it| it == part))
    })?;
    Some(level(row))
}
