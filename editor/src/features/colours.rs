//! Semantic tokens. Code is left to the editor's own highlighting, but for what the spec gives a meaning.

use serde_json::{Value, json};
use shared::Span;
use syntax::yacc::symbols::Class;
use syntax::{lex, yacc};

use super::Request;
use crate::index::{Index, Mention, Role, Space};
use crate::protocol::Answer;

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Comment,
    String,
    Number,
    Regexp,
    Operator,
    Type,
    Nonterminal,
    Token,
    Pattern,
    Condition,
    Variable,
    Parameter,
}

pub fn legend() -> Value {
    let types = "keyword comment string number regexp operator type function enumMember macro namespace \
        variable parameter";
    json!({ "tokenTypes": Vec::from_iter(types.split(' ')), "tokenModifiers": ["definition"] })
}

fn in_grammar(token: yacc::Node) -> Option<Colour> {
    use yacc::Kind::*;
    Some(match token.kind() {
        Directive | Mark => Colour::Keyword,
        Comment | LineMark => Colour::Comment,
        Character | String => Colour::String,
        Number => Colour::Number,
        Tag => Colour::Type,
        Colon | Bar | Semicolon | Suffix => Colour::Operator,
        _ => return None,
    })
}

fn in_scanner(token: lex::Node) -> Option<Colour> {
    use lex::Kind::*;
    Some(match token.kind() {
        Keyword | Mark | EndOfFile => Colour::Keyword,
        Comment | LineMark => Colour::Comment,
        Number => Colour::Number,
        _ if token.kind() == Quoted || token.parent()?.kind() == String => Colour::String,
        Text | Escape | NamedClass | OpenClass | CloseClass | Dot => Colour::Regexp,
        Repeat | Count | SetOperator | Bar | Slash | Caret | Dollar | Star => Colour::Operator,
        _ => return None,
    })
}

fn of_mention(request: &Request, mention: &Mention) -> Option<Colour> {
    Some(match mention.name.space {
        _ if mention.is_literal => return None,
        Space::Symbol => match request.grammar()?.symbol(&mention.name.text).map(|it| it.class) {
            Some(Class::Token) => Colour::Token,
            _ => Colour::Nonterminal,
        },
        Space::Rule => Colour::Nonterminal,
        Space::Parameter(_) => Colour::Parameter,
        Space::Label(_) => Colour::Variable,
        Space::Condition => Colour::Condition,
        Space::Pattern => Colour::Pattern,
    })
}

pub fn tokens(request: &Request) -> Answer {
    let document = &*request.document;
    let range = if request.params["range"].is_null() { document.file } else { request.range()? };
    let mut all: Vec<(Span, Colour, bool)> = Vec::new();
    match document.index() {
        Index::Grammar(grammar) => {
            let tokens = grammar.spec.tree.root().tokens();
            all.extend(tokens.filter_map(|it| Some((it.span(), in_grammar(it)?, false))));
            all.extend(grammar.values.iter().map(|value| (value.span, Colour::Variable, false)));
        }
        Index::Scanner(scanner) => {
            let tokens = scanner.spec.tree.root().tokens();
            all.extend(tokens.filter_map(|it| Some((it.span(), in_scanner(it)?, false))));
        }
    }
    let coloured =
        |it: &Mention| Some((it.span, of_mention(request, it)?, it.role == Role::Defines));
    all.extend(request.mentions_in(document).iter().filter_map(coloured));
    all.retain(|(span, ..)| span.end > range.start && span.start < range.end);
    // Not every client takes tokens that overlap, or that have several lines.
    all.sort_by_key(|(span, ..)| span.start);
    all.dedup_by(|later, first| later.0.start < first.0.end);
    let (mut data, mut last) = (Vec::new(), (0, 0));
    for (span, colour, is_definition) in all {
        let mut offset = span.start;
        for piece in request.text(span).split('\n') {
            let [start, end] = [offset, offset + piece.len()].map(|it| document.lines.position(it));
            offset += piece.len() + 1;
            if start < end {
                let column = start.column - if start.line == last.0 { last.1 } else { 0 };
                let length = end.column - start.column;
                data.extend([
                    start.line - last.0,
                    column,
                    length,
                    colour as usize,
                    is_definition.into(),
                ]);
                last = (start.line, start.column);
            }
        }
    }
    Ok(json!({ "data": data }))
}
