//! Drafts the precedence declarations that settle conflicts between operators.

use std::collections::{BTreeMap, BTreeSet};

use shared::{Edit, IdVec};
use syntax::yacc::Associativity;
use syntax::yacc::symbols::Precedence;

use super::Choice;
use crate::model::{Grammar, PrecPlace, RuleId, SymbolId};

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
/// Operands side by side, as in `f x`: just looser than a postfix.
const JUXTAPOSED: Level = (level(12).0 + 1, "left");
const POSTFIX: Level = level(13);

/// A longer table is shown only around what changes.
const MAX_LINES: usize = 12;

const fn level(row: usize) -> Level {
    (2 * row + 2, LEVELS[row].0)
}

/// One level of precedence.
struct Line {
    kind: &'static str,
    names: Vec<String>,
    /// None if its tokens give no hint.
    rank: Option<usize>,
    is_changed: bool,
    declared: Option<Declared>,
}

/// A line as the grammar has it.
#[derive(Clone, Copy)]
struct Declared {
    level: u32,
    kind: &'static str,
    names: usize,
}

impl Line {
    fn new(kind: &'static str, names: Vec<String>, rank: Option<usize>) -> Line {
        Line { kind, names, rank, is_changed: true, declared: None }
    }
}

/// The grammar's precedence lines as they should be, and the rules that need a `%prec`.
pub struct Draft {
    /// Loosest first.
    lines: Vec<Line>,
    /// Whether the grammar has some of the lines already.
    pub replaces: bool,
    pub marks: Vec<(RuleId, String)>,
}

impl Draft {
    /// Declares the tokens of `choices` that have no precedence, or no associativity.
    pub fn for_operators(grammar: &Grammar, choices: &[Choice]) -> Draft {
        let (mut draft, roles) = Draft::as_declared(grammar);
        let lacks = |token: SymbolId| grammar.symbols[token].precedence.is_none();
        let side_by_side = juxtaposes(grammar).then_some(JUXTAPOSED);
        let mut levels: BTreeMap<SymbolId, Level> = BTreeMap::new();
        for choice in choices {
            let by_name = || usual(grammar, choice.token).unwrap_or(UNKNOWN);
            let level = roles[choice.token].or(side_by_side).unwrap_or_else(by_name);
            let own = grammar.symbols[choice.token].precedence.map(|it| it.level);
            if own.is_none() {
                levels.insert(choice.token, level);
            } else if grammar.rule_precedence(choice.last_rule()).map(|it| it.level) == own
                && let Some(tied) = draft.line_of(grammar.name(choice.token))
            {
                (draft.lines[tied].kind, draft.lines[tied].is_changed) = (level.1, true);
            }
        }
        let mut invented = BTreeMap::new();
        for id in choices.iter().map(Choice::last_rule).collect::<BTreeSet<_>>() {
            let rule = &grammar.rules[id];
            let last = rule.body.iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
            let level = of_rule(grammar, id);
            match rule.precedence.or(last) {
                // `-` between operands and `-` before one need levels of their own.
                Some(token)
                    if !lacks(token)
                        || *levels.entry(token).or_insert(level) == level
                        || level != PREFIX =>
                {
                    // Under `%no-default-prec`.
                    let name = grammar.name(token).to_owned();
                    draft.marks.extend(rule.precedence.is_none().then_some((id, name)));
                }
                token => {
                    let (name, level) = match token {
                        Some(_) => ("UNARY", PREFIX),
                        None => ("JUXTAPOSED", JUXTAPOSED),
                    };
                    invented.insert(level, fresh_name(grammar, name));
                    draft.marks.push((id, fresh_name(grammar, name)));
                }
            }
        }
        let tokens = levels.into_iter().map(|(token, at)| (at, grammar.name(token).to_owned()));
        invented.into_iter().chain(tokens).for_each(|(level, name)| draft.add(level, name));
        draft
    }

    /// Makes the rules of `choices` give way to their tokens, and keeps the precedence of a rule
    /// that has one, since other conflicts may rest on it.
    pub fn for_shifts(grammar: &Grammar, choices: &[Choice]) -> Draft {
        let (mut draft, _) = Draft::as_declared(grammar);
        let tokens: BTreeSet<SymbolId> = choices.iter().map(|choice| choice.token).collect();
        let token = grammar.name(choices[0].token);
        let lowest =
            match tokens.len() == 1 && token.chars().all(|c| c.is_alphanumeric() || c == '_') {
                true => fresh_name(grammar, &format!("BELOW_{token}")),
                false => fresh_name(grammar, "PREFER_SHIFT"),
            };
        let undeclared = tokens.into_iter().filter(|&it| grammar.symbols[it].precedence.is_none());
        let undeclared: Vec<String> = undeclared.map(|it| grammar.name(it).to_owned()).collect();
        let mut above = 0;
        for rule in choices.iter().map(Choice::last_rule).collect::<BTreeSet<_>>() {
            let own = grammar.rules[rule].precedence.and_then(|it| draft.line_of(grammar.name(it)));
            match own.filter(|_| !undeclared.is_empty()) {
                Some(line) => above = above.max(line + 1),
                None => draft.marks.push((rule, lowest.clone())),
            }
        }
        if !undeclared.is_empty() {
            draft.lines.insert(above, Line::new("precedence", undeclared, None));
        }
        if !draft.marks.is_empty() {
            draft.lines.insert(0, Line::new("precedence", vec![lowest], None));
        }
        draft
    }

    /// As they are to be written, with `...` for a stretch that stays. Empty if nothing changes.
    pub fn declarations(&self) -> Vec<String> {
        let is_near_change = |at: usize| {
            self.lines.iter().take(at + 2).skip(at.saturating_sub(1)).any(|line| line.is_changed)
        };
        let show = |(at, line): (usize, &Line)| match self.lines.len() <= MAX_LINES
            || is_near_change(at)
        {
            true => format!("%{} {}", line.kind, line.names.join(" ")),
            false => "...".to_owned(),
        };
        let changes = self.lines.iter().any(|line| line.is_changed);
        let mut lines: Vec<_> =
            self.lines.iter().enumerate().filter(|_| changes).map(show).collect();
        lines.dedup();
        lines
    }

    /// What makes the grammar's file follow the draft, if all of that has a place in it.
    pub fn edits(&self, grammar: &Grammar) -> Option<Vec<Edit>> {
        let places = grammar.places.as_ref()?;
        let (mut edits, mut new) = (Vec::new(), String::new());
        for line in &self.lines {
            let Some(declared) = line.declared else {
                new += &format!("%{} {}\n", line.kind, line.names.join(" "));
                continue;
            };
            let place = places.levels.get(declared.level as usize - 1)?;
            edits.push(Edit::insert(place.directive.start, std::mem::take(&mut new)));
            if line.kind != declared.kind {
                edits.push(Edit::replace(place.directive, format!("%{}", line.kind)));
            }
            let added = line.names[declared.names..].iter().map(|name| format!(" {name}"));
            edits.push(Edit::insert(place.end, added.collect::<String>()));
        }
        edits.push(Edit::insert(places.declarations_end, new));
        for (rule, name) in &self.marks {
            edits.push(match grammar.rules[*rule].prec_place? {
                PrecPlace::Named(span) => Edit::replace(span, name),
                PrecPlace::Free(at) => Edit::insert(at, format!(" %prec {name}")),
            });
        }
        edits.retain(|edit| !edit.text.is_empty());
        Some(edits)
    }

    /// The lines that the grammar has, and the level that suits each token.
    fn as_declared(grammar: &Grammar) -> (Draft, IdVec<SymbolId, Option<Level>>) {
        let roles = roles(grammar);
        let mut declared: Vec<_> = (grammar.terminals())
            .filter_map(|token| Some((grammar.symbols[token].precedence?, token)))
            .collect();
        declared.sort_by_key(|(precedence, _)| (precedence.level, precedence.span));
        let line = |level: &[(Precedence, SymbolId)]| {
            let kind = match level[0].0.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::NonAssociative => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            Line {
                kind,
                names: level.iter().map(|&(_, token)| grammar.name(token).to_owned()).collect(),
                rank: level.iter().find_map(|&(_, token)| Some(roles[token]?.0)),
                is_changed: false,
                declared: Some(Declared { level: level[0].0.level, kind, names: level.len() }),
            }
        };
        let lines = declared.chunk_by(|a, b| a.0.level == b.0.level).map(line).collect();
        (Draft { lines, replaces: !declared.is_empty(), marks: Vec::new() }, roles)
    }

    fn line_of(&self, name: &str) -> Option<usize> {
        self.lines.iter().position(|line| line.names.iter().any(|it| it == name))
    }

    /// Puts `name` with its equals, or else where the fewest lines are on the wrong side of it.
    fn add(&mut self, (rank, kind): Level, name: String) {
        let is_equal = |line: &&mut Line| line.rank == Some(rank) && line.kind != "precedence";
        if let Some(line) = self.lines.iter_mut().find(is_equal) {
            line.names.push(name);
            line.is_changed = true;
            return;
        }
        let (mut at, mut lead) = (0, 0);
        for (index, line) in self.lines.iter().enumerate() {
            // How much more is misplaced after this line than at `at`. A name says more than a shape.
            lead += line.rank.map_or(0, |other| {
                let weight = if [KEYWORD.0, UNKNOWN.0].contains(&other) { 1 } else { 10 };
                if other > rank { weight } else { -weight }
            });
            if lead <= 0 {
                (at, lead) = (index + 1, 0);
            }
        }
        self.lines.insert(at, Line::new(kind, vec![name], Some(rank)));
    }
}

/// The level of each token that follows an operand, or gives its precedence to a rule.
fn roles(grammar: &Grammar) -> IdVec<SymbolId, Option<Level>> {
    let mut roles = IdVec::filled(None, grammar.symbols.len());
    let is_phrase = |symbol: SymbolId| !grammar.is_terminal(symbol);
    for rule in grammar.rules.iter().filter(|rule| rule.body.first() == Some(&rule.head)) {
        match rule.body[1..] {
            [token] if !is_phrase(token) => _ = roles[token].get_or_insert(POSTFIX),
            [token, ..] if !is_phrase(token) => {
                roles[token] = Some(usual(grammar, token).unwrap_or(UNKNOWN))
            }
            _ => {}
        }
    }
    let juxtaposes = juxtaposes(grammar);
    for (id, rule) in grammar.rules.enumerate() {
        if let Some(token) = rule.precedence
            && rule.body.last().is_some_and(|&last| is_phrase(last))
            && !(juxtaposes && rule.body[0] == token)
        {
            roles[token].get_or_insert(of_rule(grammar, id));
        }
    }
    roles
}

fn juxtaposes(grammar: &Grammar) -> bool {
    grammar.rules.iter().any(|rule| rule.body == [rule.head; 2])
}

/// The level that suits a rule which ends in an operand.
fn of_rule(grammar: &Grammar, id: RuleId) -> Level {
    let body = &grammar.rules[id].body;
    let last = body.iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
    match (grammar.is_terminal(body[0]), last) {
        (_, None) if body.len() == 2 => JUXTAPOSED,
        (_, None) => {
            grammar.rules[id].precedence.and_then(|it| usual(grammar, it)).unwrap_or(UNKNOWN)
        }
        (true, _) if body.len() == 2 || usual(grammar, body[0]) == Some(POSTFIX) => PREFIX,
        (true, _) => KEYWORD,
        (false, Some(token)) => usual(grammar, token).unwrap_or(UNKNOWN),
    }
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
