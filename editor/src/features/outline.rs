//! The outline of a spec, and what can be folded in it.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use shared::Span;
use syntax::yacc::symbols::Class;
use syntax::{lex, yacc};

use super::{Request, types};
use crate::index::{Grammar, Index, Role, Space};
use crate::protocol::Answer;

/// Those of `SymbolKind` that every client knows.
#[derive(Clone, Copy)]
enum Kind {
    Namespace = 3,
    Function = 12,
    Variable = 13,
    Constant = 14,
    String = 15,
}

struct Entry {
    name: Span,
    whole: Span,
    kind: Kind,
    detail: Option<String>,
    children: Vec<Entry>,
}

impl Entry {
    fn new(name: Span, whole: Span, kind: Kind, detail: Option<String>) -> Entry {
        Entry { name, whole, kind, detail, children: Vec::new() }
    }

    /// A `DocumentSymbol`, or for a client that takes no trees, a `SymbolInformation` for it and each child.
    fn add_to(&self, found: &mut Vec<Value>, request: &Request) {
        let name = Vec::from_iter(request.text(self.name).split_whitespace()).join(" ");
        let (mut entry, mut children) =
            (json!({ "name": name, "kind": self.kind as u8 }), Vec::new());
        self.children.iter().for_each(|child| child.add_to(&mut children, request));
        if request.client["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true {
            entry["range"] = request.document.lines.range(self.whole);
            entry["selectionRange"] = request.document.lines.range(self.name);
            entry["children"] = std::mem::take(&mut children).into();
            self.detail.iter().for_each(|detail| entry["detail"] = detail.as_str().into());
        } else {
            entry["location"] = request.document.location(self.whole);
        }
        found.extend([entry].into_iter().chain(children));
    }
}

pub fn symbols(request: &Request) -> Answer {
    let entries = match request.document.index() {
        Index::Grammar(grammar) => of_grammar(grammar),
        Index::Scanner(scanner) => of_scanner(request, scanner.spec.tree.root()),
    };
    let mut found = Vec::new();
    entries.iter().for_each(|entry| entry.add_to(&mut found, request));
    Ok(found.into())
}

fn of_grammar(grammar: &Grammar) -> Vec<Entry> {
    let defined = grammar.mentions.iter().filter(|it| it.role == Role::Defines);
    let entry = |mention: &crate::index::Mention| {
        let whole = grammar.spec.tree.token_at(mention.span.start)?.parent()?.span();
        let is_token =
            grammar.symbol(&mention.name.text).is_some_and(|it| it.class == Class::Token);
        let (kind, ty) = match mention.name.space {
            Space::Symbol if is_token => {
                (Kind::Constant, types::of_symbol(grammar, &mention.name.text))
            }
            Space::Symbol => (Kind::Function, types::of_symbol(grammar, &mention.name.text)),
            Space::Rule => (Kind::Function, Some("%rule".to_owned())),
            _ => return None,
        };
        Some(Entry::new(mention.span, whole, kind, ty))
    };
    defined.filter_map(entry).collect()
}

fn of_scanner(request: &Request, parent: lex::Node) -> Vec<Entry> {
    use lex::Kind::{
        Action, Conditions, Definition, Directive, EndOfFile, Keyword, Name, OpenScope, Pattern,
        Rule, Scope,
    };
    let mut entries = Vec::new();
    for node in parent.children() {
        let (whole, part) = (node.span(), |kind| node.child(kind).map(|it| it.span()));
        let first_line = |kind| Some(request.text(part(kind)?).lines().next()?.to_owned());
        match node.kind() {
            Definition => entries.extend(
                part(Name).map(|it| Entry::new(it, whole, Kind::Variable, first_line(Pattern))),
            ),
            Directive => {
                let directive = part(Keyword).and_then(|it| lex::Directive::of(request.text(it)));
                let names = node
                    .all(Name)
                    .filter(|_| matches!(directive, Some(lex::Directive::Conditions { .. })));
                entries.extend(names.map(|it| {
                    Entry::new(it.span(), it.span(), Kind::Namespace, first_line(Keyword))
                }));
            }
            Rule => {
                let name =
                    part(Pattern).or(part(EndOfFile)).map(|it| Span::new(whole.start, it.end));
                let name = name.filter(|&name| !request.text(name).trim().is_empty());
                entries
                    .extend(name.map(|it| Entry::new(it, whole, Kind::String, first_line(Action))));
            }
            Scope => entries.extend(part(Conditions).or(part(OpenScope)).map(|name| Entry {
                children: of_scanner(request, node),
                ..Entry::new(name, whole, Kind::Namespace, None)
            })),
            _ => {}
        }
    }
    entries
}

pub fn folds(request: &Request) -> Answer {
    let document = &request.document;
    // Each with whether it is a comment, and whether its last line has a closer that stays in sight.
    let blocks: Vec<(Span, bool, bool)> = match document.index() {
        Index::Grammar(grammar) => {
            use yacc::Kind::{Code, Comment, Declaration, Definition, Epilogue, Rule};
            let block = |node: yacc::Node| match node.kind() {
                Rule | Definition | Epilogue | Comment => {
                    Some((node.span(), node.kind() == Comment, false))
                }
                Code | Declaration => {
                    Some((node.span(), false, request.text(node.span()).ends_with('}')))
                }
                _ => None,
            };
            grammar.spec.tree.root().descendants().filter_map(block).collect()
        }
        Index::Scanner(scanner) => {
            use lex::Kind::{Block, Code, Comment, Epilogue, PercentBlock, Scope};
            let block = |node: lex::Node| match node.kind() {
                Epilogue => Some((Span::new(node.span().start - 1, node.span().end), false, false)),
                Comment => Some((node.span(), true, false)),
                Block | Code | PercentBlock | Scope => Some((node.span(), false, true)),
                _ => None,
            };
            scanner.spec.tree.root().descendants().filter_map(block).collect()
        }
    };
    // Of those that start on one line, an editor can show only one.
    let mut folds = BTreeMap::new();
    for (span, is_comment, has_closer) in blocks {
        let line = |offset| document.lines.position(offset).line;
        let end = span.start + request.text(span).trim_end().len();
        let (start, end) = (line(span.start), line(end).saturating_sub(usize::from(has_closer)));
        if start < end {
            let kind = if is_comment { "comment" } else { "region" };
            folds
                .entry(start)
                .or_insert(json!({ "startLine": start, "endLine": end, "kind": kind }));
        }
    }
    Ok(folds.into_values().collect())
}
