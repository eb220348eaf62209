//! What the thing under the cursor is, and the hints after each `$n`.

use grammar::conflicts;
use grammar::model::{self, SymbolId, useless};
use grammar::sets::{Sets, TokenSet};
use rlex::patterns::{self, Budget, Definitions};
use serde_json::{Value, json};
use shared::{Diagnostics, Span, names};
use syntax::code::{Kind as CodeKind, Lexer};
use syntax::yacc::symbols::{Class, Declared};
use syntax::yacc::{Associativity, Word};
use syntax::{lex, yacc};

use super::quoted;
use super::{Request, pattern, types};
use crate::Tool;
use crate::document::Document;
use crate::glossary::{self, Topic};
use crate::index::{self, Grammar, Mention, Name, Role, Scanner, Slot, Space};
use crate::protocol::Answer;
use crate::workspace::Reach;

/// Of a set or a list. PostgreSQL's sets have hundreds.
const MAX_LISTED: usize = 40;

/// What it is about, and its paragraphs in Markdown.
type Card = (Span, Vec<String>);

pub fn hover(request: &Request) -> Answer {
    let (offset, document) = (request.offset()?, &*request.document);
    let value =
        document.grammar().and_then(|it| Some((it, index::at(&it.values, offset, |it| it.span)?)));
    let card = match (value, request.mention()?) {
        (Some((grammar, value)), _) => Some((value.span, of_value(request, grammar, value))),
        (_, Some(mention)) => of_mention(request, &mention).map(|card| (mention.span, card)),
        _ => match document.index() {
            index::Index::Grammar(grammar) => in_grammar(request, grammar, offset),
            index::Index::Scanner(scanner) => in_scanner(request, scanner, offset),
        },
    };
    let answer = |(span, paragraphs): Card| {
        let contents =
            request.markup(&request.client["hover"]["contentFormat"], &paragraphs.join("\n\n"));
        json!({ "contents": contents, "range": document.lines.range(span) })
    };
    Ok(card.map(answer).into())
}

pub fn hints(request: &Request) -> Answer {
    const PARAMETER: u8 = 2;
    let range = request.range()?;
    let values = request.document.grammar().map_or(&[][..], |grammar| &grammar.values);
    let hint = |value: &index::Value| {
        let Slot { label, .. } = &value.slot;
        let name =
            label.as_ref().map_or_else(|| slot_text(request, &value.slot), |it| it.text.clone());
        let position = request.document.lines.point(value.span.end);
        json!({ "position": position, "label": format!(":{name}"), "kind": PARAMETER })
    };
    let is_wanted =
        |it: &&index::Value| it.is_numbered && (range.start..=range.end).contains(&it.span.end);
    Ok(values.iter().filter(is_wanted).map(hint).collect::<Value>())
}

fn block(language: &str, text: &str) -> String {
    format!("```{language}\n{text}\n```")
}

fn listed<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let words = Vec::from_iter(words);
    let shown = quoted(&words[..words.len().min(MAX_LISTED)].join(" "));
    match words.len() {
        0 => "nothing".to_owned(),
        count if count > MAX_LISTED => format!("{shown} and {} more", count - MAX_LISTED),
        _ => shown,
    }
}

pub fn slot_text(request: &Request, slot: &Slot) -> String {
    match slot.name {
        Some(_) => Vec::from_iter(request.text(slot.span).split_whitespace()).join(" "),
        None => "{…}".to_owned(),
    }
}

fn typed(name: &str, ty: Option<String>) -> String {
    block("yacc", &ty.map_or(name.to_owned(), |ty| format!("{name} <{ty}>")))
}

fn of_value(request: &Request, grammar: &Grammar, value: &index::Value) -> Vec<String> {
    let (written, symbol) = (quoted(request.text(value.span)), slot_text(request, &value.slot));
    let what =
        if value.slot.name.is_some() { quoted(&symbol) } else { "a mid-rule action".to_owned() };
    match value.is_location {
        true => vec![format!("{written} is the location of {what}.")],
        false => {
            let ty = types::of_slot(&request.document.sources, grammar, &value.slot);
            vec![typed(&symbol, ty), format!("{written} is the value of {what}.")]
        }
    }
}

fn of_mention(request: &Request, Mention { name, span, .. }: &Mention) -> Option<Vec<String>> {
    let document = &*request.document;
    let definition = || {
        let grammar = document.grammar()?;
        let head = *request.spans(document, name, &[Role::Defines]).last()?;
        let rule = grammar.spec.tree.token_at(head.start)?.enclosing(yacc::Kind::Definition)?;
        let end = rule.child(yacc::Kind::Alternative).map_or(rule.span().end, |it| it.span().start);
        Some(block("yacc", request.text(Span::new(rule.span().start, end)).trim_end()))
    };
    match name.space {
        Space::Symbol => match definition() {
            Some(header) => Some(vec![header]),
            None => of_symbol(request, request.grammar_document()?, name),
        },
        Space::Rule => {
            Some(vec![definition().or_else(|| meaning(Tool::Yacc, Topic::Rule, &name.text))?])
        }
        Space::Parameter(_) => {
            Some(vec![format!("{} is a parameter of this `%rule`.", quoted(&name.text))])
        }
        Space::Label(_) => {
            let (grammar, sources) = (document.grammar()?, &document.sources);
            let token = grammar.spec.tree.token_at(span.start)?;
            let alternative = token
                .enclosing(yacc::Kind::Alternative)
                .or_else(|| token.parent()?.child(yacc::Kind::Alternative))?;
            let slot = grammar
                .slots(sources, alternative)
                .into_iter()
                .find(|it| it.label.as_ref() == Some(name))?;
            Some(vec![typed(&slot_text(request, &slot), types::of_slot(sources, grammar, &slot))])
        }
        Space::Condition => of_condition(document.scanner()?, &name.text),
        Space::Pattern => of_definition(document, document.scanner()?, &name.text),
    }
}

fn of_symbol(request: &Request, home: &Document, name: &Name) -> Option<Vec<String>> {
    let grammar = home.grammar()?;
    let symbol = grammar.symbol(&name.text)?;
    let mut card = vec![typed(&name.text, types::of_symbol(grammar, &name.text))];
    match symbol.class {
        Class::Unknown => {
            card = vec![format!("{} is not a token, and has no rules.", quoted(&name.text))]
        }
        Class::Token if name.text == "error" => {
            card = vec![
                "`error` stands for the input that recovery skips after a syntax error.".into(),
            ]
        }
        Class::Token => card.extend(of_token(request, symbol, name)),
        Class::Nonterminal => match grammar.expanded(&home.sources) {
            Some(yacc) => {
                card.extend(of_nonterminal(&yacc.grammar, &name.text).unwrap_or_default())
            }
            None => card.push(
                "A nonterminal. FIRST and FOLLOW need a grammar without syntax errors.".into(),
            ),
        },
    }
    Some(card)
}

fn of_token(request: &Request, token: &Declared, name: &Name) -> Vec<String> {
    let alias = token
        .alias
        .as_ref()
        .map(|it| format!(", also written {}", quoted(&format!("{:?}", it.text))));
    let mut card =
        vec![format!("Token {}{}.", token.number.unwrap_or_default(), alias.unwrap_or_default())];
    card.extend(token.precedence.map(|precedence| {
        let grouping = match precedence.associativity {
            Associativity::Left => ", grouping to the left",
            Associativity::Right => ", grouping to the right",
            Associativity::NonAssociative => ", not grouping",
            Associativity::Unspecified => "",
        };
        format!("Precedence {}{grouping}. A higher one binds tighter.", precedence.level)
    }));
    let mut patterns = Vec::new();
    for document in request.family(name, Reach::Folder) {
        let Some(Scanner { spec, .. }) = document.scanner() else { continue };
        for origin in request.origins(&document, name) {
            let gives = |rule: &&rlex::read::Rule| {
                let action = spec.actions.get(shared::Id::index(rule.action));
                rule.span == origin || action.is_some_and(|action| action.contains(origin.start))
            };
            patterns.extend(
                spec.rules.iter().filter(gives).map(|it| quoted(&document.sources[it.span])),
            );
        }
    }
    patterns.dedup();
    patterns.truncate(MAX_LISTED);
    card.extend((!patterns.is_empty()).then(|| format!("Returned for {}", patterns.join(", "))));
    card
}

/// The sets are exact only without useless rules, but a rule that is being typed is often one.
fn of_nonterminal(whole: &model::Grammar, name: &str) -> Option<Vec<String>> {
    let reduced = useless::remove(whole, &mut Diagnostics::new());
    let find =
        |grammar: &model::Grammar| grammar.nonterminals().find(|&it| grammar.name(it) == name);
    let grammar = reduced.as_ref().filter(|it| find(it).is_some()).unwrap_or(whole);
    let (symbol, sets) = (find(grammar)?, Sets::of(grammar));
    let names = |set: &TokenSet| Vec::from_iter(set.iter().map(|token| grammar.name(token)));
    let first = sets.nullable[symbol].then_some("ε").into_iter().chain(names(&sets.first[symbol]));
    let mut card = vec![
        format!(
            "A nonterminal with {}.",
            names::counted(grammar.rules_of(symbol).len(), "alternative")
        ),
        format!("FIRST: {}", listed(first)),
        format!("FOLLOW: {}", listed(names(&sets.follow[symbol]))),
    ];
    let example: Option<Vec<SymbolId>> = conflicts::shortest_string(grammar, symbol);
    let lead = if sets.nullable[symbol] { "Shortest, if not empty" } else { "Shortest" };
    card.extend(
        example.map(|it| format!("{lead}: {}", listed(it.iter().map(|&it| grammar.name(it))))),
    );
    Some(card)
}

fn of_condition(Scanner { spec, .. }: &Scanner, name: &str) -> Option<Vec<String>> {
    let (id, condition) = spec.conditions.enumerate().find(|(_, it)| it.name == name)?;
    let active = spec.rules.iter().filter(|rule| rule.conditions.contains(&id)).count();
    let kind = match condition.exclusive {
        true => "An exclusive start condition: only the rules that name it are active",
        false if name == "INITIAL" => "The start condition that scanning begins in",
        false => "An inclusive start condition: the rules that name none are active too",
    };
    Some(vec![
        block("lex", &format!("<{name}>")),
        format!("{kind}. It has {}.", names::counted(active, "rule")),
    ])
}

fn of_definition(
    document: &Document,
    Scanner { spec, .. }: &Scanner,
    name: &str,
) -> Option<Vec<String>> {
    let (sources, mut definitions, mut wanted) = (&document.sources, Definitions::default(), None);
    for node in spec.tree.root().all(lex::Kind::Definition) {
        let Some((word, pattern)) = node.child(lex::Kind::Name).zip(node.child(lex::Kind::Pattern))
        else {
            continue;
        };
        let word = Word { text: word.text(sources).to_owned(), span: word.span() };
        wanted = wanted.or((word.text == name).then_some(pattern));
        _ = definitions.add(word, pattern);
    }
    let (doubtful, dialect) = (&Default::default(), spec.options.dialect());
    let context = patterns::Context { sources, definitions: &definitions, doubtful, dialect };
    let parsed = patterns::parse(context, wanted?, &mut Budget::default(), &mut Diagnostics::new());
    let header = block("lex", &format!("{name}  {}", wanted?.text(sources)));
    Some([header].into_iter().chain(parsed.iter().flat_map(pattern::explain)).collect())
}

fn meaning(tool: Tool, topic: Topic, name: &str) -> Option<String> {
    let entry = glossary::find(tool, topic, name)?;
    let values = Vec::from_iter(entry.values.split_whitespace().map(quoted)).join(", ");
    let values = if values.is_empty() {
        values
    } else {
        format!(" Its values, the default first: {values}.")
    };
    Some(format!("{}{values}", entry.meaning))
}

fn looked_up(request: &Request, topic: Topic, span: Span) -> Option<Card> {
    Some((span, vec![meaning(request.document.tool, topic, request.text(span))?]))
}

/// The classic word at `offset` of `code`.
fn in_code(
    request: &Request,
    code: Span,
    language: syntax::code::Language,
    offset: usize,
) -> Option<Card> {
    let mut tokens = Lexer::new(&request.document.sources, code, language);
    let word =
        tokens.find(|token| token.span.contains(offset)).filter(|it| it.kind == CodeKind::Word)?;
    looked_up(request, Topic::Word, word.span)
}

fn in_grammar(request: &Request, grammar: &Grammar, offset: usize) -> Option<Card> {
    use yacc::Kind::{Action, Code, Directive, Name, Suffix, Tag};
    let token = grammar.spec.tree.token_at(offset)?;
    let (span, parent) = (token.span(), token.parent()?);
    match token.kind() {
        Directive => looked_up(request, Topic::Directive, span),
        Name if parent.child(Directive).is_some_and(|it| request.text(it.span()) == "%define") => {
            looked_up(request, Topic::Variable, span)
        }
        Suffix => {
            let rule = yacc::Builtin::of_suffix(request.text(span))?;
            Some((span, vec![meaning(Tool::Yacc, Topic::Rule, rule.name())?]))
        }
        Tag => {
            let tag = request.text(span.inside(1)).trim();
            let (_, ty) = grammar.members.iter().find(|(name, _)| name == tag)?;
            Some((
                span,
                vec![format!("The member of the `%union` that has the type {}.", quoted(ty))],
            ))
        }
        Code if parent.kind() == Action => in_code(request, span, grammar.spec.language, offset),
        _ => None,
    }
}

fn in_scanner(request: &Request, Scanner { spec, .. }: &Scanner, offset: usize) -> Option<Card> {
    use lex::Kind::{Code, EndOfFile, Keyword, Name, Pattern, Setting};
    let token = spec.tree.token_at(offset)?;
    let span = token.span();
    if let Some(written) = token.enclosing(Pattern) {
        let name = written.parent()?.child(Name);
        let card = match name {
            Some(name) => of_definition(
                &request.document,
                request.document.scanner()?,
                request.text(name.span()),
            )?,
            None => {
                pattern::explain(&spec.rules.iter().find(|it| it.span == written.span())?.pattern)
            }
        };
        return Some((written.span(), card));
    }
    match token.kind() {
        Keyword => looked_up(request, Topic::Directive, span),
        Name if token.parent()?.kind() == Setting => looked_up(request, Topic::Option, span),
        EndOfFile => Some((span, vec!["Matches at the end of the input.".to_owned()])),
        Code => in_code(request, span, spec.language, offset),
        _ => None,
    }
}
