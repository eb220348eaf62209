//! `transform`: the rewritten grammar, in the notation that it came in.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::names::counted;
use shared::{Diagnostic, Diagnostics, Lint, Sources};
use syntax::yacc::Associativity;
use unicode_width::UnicodeWidthStr;

use super::EMPTY;
use super::read::{Written, classroom};
use grammar::model::{Grammar, Rule, RuleId, SymbolId, useless};
use grammar::topdown::rewrite::{self, Notation, Rewrites};

/// The result reads back in as the same grammar. What it lacks is said in `diagnostics`. Its `steps`
/// come before it, as comments.
pub fn transform(
    written: &Written,
    rewrites: Rewrites,
    steps: bool,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let before = useless::remove(&written.grammar, diagnostics)?.with_plain_names();
    let (mut after, steps) = diagnostics.take(match steps {
        true => rewrite::in_steps(&before, written.notation(), rewrites),
        false => rewrite::apply(&before, written.notation(), rewrites).map(|it| (it, Vec::new())),
    })?;
    let comment = |(rewrite::Step { what, rules }, number): (&rewrite::Step, usize)| {
        let rules = String::from_iter(rules.iter().map(|rule| format!("//      {rule}\n")));
        format!("// {number}. {what}:\n{rules}\n")
    };
    let steps = String::from_iter(steps.iter().zip(1..).map(comment));
    diagnostics.extend(dropped_actions(written));
    diagnostics.extend(dropped_nonterminals(&before, &after));
    diagnostics.extend(carry_precedence(&before, &mut after));
    Some(
        steps
            + &match written.notation() {
                Notation::Yacc => yacc(&after),
                Notation::Classroom => diagnostics.take(classroom_text(&after))?,
            },
    )
}

fn dropped_actions(written: &Written) -> Option<Diagnostic> {
    let mut actions = written.actions.iter().flatten();
    let first = actions.next()?;
    let message = match actions.count() {
        0 => "1 action was dropped".to_owned(),
        others => format!("{} were dropped", counted(others + 1, "action")),
    };
    let warning = Diagnostic::warning(Lint::Other, message);
    let first = shared::Span::new(first.start, first.start + 1);
    Some(warning.at(first).note("the result has the rules alone, without types or code"))
}

fn dropped_nonterminals(before: &Grammar, after: &Grammar) -> Option<Diagnostic> {
    let kept: FxHashSet<&str> = after.nonterminals().map(|symbol| after.name(symbol)).collect();
    let gone = before
        .nonterminals()
        .filter(|&id| !before.is_mid_rule(id) && !kept.contains(before.name(id)));
    let names: Vec<String> = gone.map(|symbol| format!("`{}`", before.name(symbol))).collect();
    let message =
        format!("no rule uses {} any more, so the result leaves that out", names.join(", "));
    (!names.is_empty()).then(|| Diagnostic::warning(Lint::Other, message))
}

/// Rules that are unchanged keep their precedence. Warns if one that had any has changed.
fn carry_precedence(before: &Grammar, after: &mut Grammar) -> Option<Diagnostic> {
    let key = |grammar: &Grammar, rule: &Rule| -> Vec<String> {
        let symbols =
            [&rule.head].into_iter().chain(&rule.body).filter(|&&id| !grammar.is_mid_rule(id));
        symbols.map(|&symbol| grammar.name(symbol).to_owned()).collect()
    };
    let ranked = before.rules.enumerate().filter(|&(id, _)| before.rule_precedence(id).is_some());
    let mut ranked: FxHashMap<_, &Rule> =
        ranked.map(|(_, rule)| (key(before, rule), rule)).collect();
    for id in after.rules.ids() {
        let old = ranked.remove(&key(after, &after.rules[id]));
        after.rules[id].precedence = old.and_then(|rule| rule.precedence);
    }
    let changed = ranked.values().map(|rule| rule.span).min()?;
    Some(
        Diagnostic::warning(
            Lint::Other,
            "precedence does not carry over to the rules that were rewritten",
        )
        .label(changed, "this rule had a precedence")
        .help("for a top-down parser, give each level of precedence a nonterminal of its own"),
    )
}

type Spelling<'a> = &'a dyn Fn(SymbolId) -> String;

fn precedence_lines(grammar: &Grammar, spell: Spelling) -> String {
    let ranked = |token: SymbolId| Some((grammar.symbols[token].precedence?, token));
    let mut tokens: Vec<_> = grammar.terminals().filter_map(ranked).collect();
    tokens.sort_by_key(|(precedence, _)| (precedence.level, precedence.span));
    let mut lines = String::new();
    for level in tokens.chunk_by(|a, b| a.0.level == b.0.level) {
        lines += match level[0].0.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::NonAssociative => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        };
        lines.extend(level.iter().map(|&(_, token)| format!(" {}", spell(token))));
        lines.push('\n');
    }
    lines
}

fn alternatives(grammar: &Grammar, head: SymbolId, spell: Spelling, empty: &str) -> Vec<String> {
    let alternative = |rule: &Rule| {
        let mut words: Vec<String> = rule.body.iter().map(|&symbol| spell(symbol)).collect();
        words.extend(words.is_empty().then(|| empty.to_owned()));
        let implied = rule.body.iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
        let explicit = rule.precedence.filter(|&token| Some(token) != implied);
        words.extend(explicit.map(|token| format!("%prec {}", spell(token))));
        words.join(" ")
    };
    grammar.rules_of(head).iter().map(|&rule| alternative(&grammar.rules[rule])).collect()
}

fn yacc(grammar: &Grammar) -> String {
    let spell = |symbol: SymbolId| match symbol {
        SymbolId::END if grammar.is_made_up(symbol) => "YYEOF".to_owned(),
        SymbolId::UNDEFINED if grammar.is_made_up(symbol) => "YYUNDEF".to_owned(),
        _ => grammar.name(symbol).to_owned(),
    };
    let mut out = String::new();
    for token in grammar.terminals().filter(|&token| !grammar.is_made_up(token)) {
        let (name, alias) = (grammar.name(token), &grammar.symbols[token].alias);
        if !name.starts_with(['\'', '"']) {
            let number = if token == SymbolId::END { " 0" } else { "" };
            let alias = alias.as_ref().map(|alias| format!(" {alias:?}")).unwrap_or_default();
            out += &format!("%token {name}{number}{alias}\n");
        }
    }
    out += &precedence_lines(grammar, &spell);
    let starts = Vec::from_iter(grammar.starts().map(|start| spell(start.symbol)));
    out += &format!("%start {}\n%%\n", starts.join(" "));
    for head in grammar.nonterminals() {
        let bodies = alternatives(grammar, head, &spell, "%empty").join("\n    | ");
        out += &format!("\n{}\n    : {bodies}\n    ;\n", spell(head));
    }
    out
}

/// If `cautious`, with quotes around every terminal.
fn sheet(grammar: &Grammar, cautious: bool) -> String {
    const WIDTH: usize = 100;
    let spell = |symbol: SymbolId| {
        let name = grammar.name(symbol);
        let is_bare = grammar.is_terminal(symbol)
            && !grammar.is_made_up(symbol)
            && !name.starts_with(['\'', '"', '“']);
        let looks_special = name.starts_with(['%', '#'])
            || name.contains("/*")
            || (name.contains('|') && name != "||");
        if is_bare && (cautious || looks_special) {
            classroom::quoted(name)
        } else {
            name.to_owned()
        }
    };
    let mut out = precedence_lines(grammar, &spell);
    if grammar.nonterminals().next() != Some(grammar.start()) {
        out += &format!("%start {}\n", spell(grammar.start()));
    }
    let width = grammar.nonterminals().map(|head| grammar.name(head).width()).max().unwrap_or(0);
    for head in grammar.nonterminals() {
        let (name, bodies) = (grammar.name(head), alternatives(grammar, head, &spell, EMPTY));
        let length: usize = bodies.iter().map(|body| body.width() + 3).sum();
        let bar =
            if width + length > WIDTH { format!("\n{:width$}  | ", "") } else { " | ".to_owned() };
        out += &format!("{name}{} -> {}\n", " ".repeat(width - name.width()), bodies.join(&bar));
    }
    out
}

/// With as few quotes as let it be read back as the same rules.
fn classroom_text(grammar: &Grammar) -> Result<String, Diagnostic> {
    let read = |text: &str| {
        let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
        let file = sources.add("result.cfg", text.as_bytes()).ok()?;
        let (again, _) = classroom::read(&sources, file, &mut diagnostics)?;
        let heads = |it: &Grammar| {
            std::collections::BTreeSet::from_iter(
                it.nonterminals().map(|head| it.name(head).to_owned()),
            )
        };
        (shape(&again) == shape(grammar) && heads(&again) == heads(grammar)).then_some(diagnostics)
    };
    let bare = sheet(grammar, false);
    let warnings = read(&bare);
    if warnings.as_ref().is_some_and(|warnings| warnings.is_empty()) {
        return Ok(bare);
    }
    let quoted = Some(sheet(grammar, true)).filter(|text| read(text).is_some());
    quoted.or(warnings.map(|_| bare)).ok_or_else(|| {
        Diagnostic::error("classroom notation cannot spell the rewritten grammar")
            .help("rename the symbols that have quotes, bars or comment marks in their names")
    })
}

/// The rules, head first, with each symbol numbered by its first use. Names are left out, since
/// quoting can change them.
fn shape(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut numbers = FxHashMap::default();
    let mut number = |&symbol: &SymbolId| {
        let next = numbers.len();
        *numbers.entry(symbol).or_insert(next)
    };
    let rules = grammar.nonterminals().flat_map(|head| grammar.rules_of(head));
    let rules = [&RuleId::ACCEPT].into_iter().chain(rules).map(|&rule| &grammar.rules[rule]);
    rules
        .map(|rule| [&rule.head].into_iter().chain(&rule.body).map(&mut number).collect())
        .collect()
}
