//! Definitions, references, highlights and renaming, through a whole family.

use std::rc::Rc;

use serde_json::{Map, Value, json};
use shared::{Edit, Span, names};
use syntax::yacc::SymbolKey;
use syntax::yacc::symbols::Class;

use super::{Request, pattern};
use crate::document::Document;
use crate::index::{self, Mention, Name, Role, Space};
use crate::protocol::{Answer, Error, failed, field};
use crate::workspace::Reach;

const PREDEFINED: [&str; 5] = ["error", "YYEOF", "YYerror", "YYUNDEF", "INITIAL"];

impl Request<'_> {
    /// The documents that can mention `name`, with the grammar first.
    pub(super) fn family(&self, name: &Name, reach: Reach) -> Vec<Rc<Document>> {
        let symbol = self.grammar().and_then(|grammar| grammar.symbol(&name.text));
        let is_token =
            name.space == Space::Symbol && symbol.is_some_and(|it| it.class == Class::Token);
        match self.grammar_document().filter(|_| is_token) {
            Some(grammar) => {
                [vec![grammar.clone()], self.workspace.scanners_of(grammar, reach)].concat()
            }
            None => vec![self.document.clone()],
        }
    }

    pub(super) fn spans(&self, document: &Document, name: &Name, roles: &[Role]) -> Vec<Span> {
        let mentions = self.mentions_in(document);
        let wanted = mentions.iter().filter(|it| it.name == *name && roles.contains(&it.role));
        wanted.map(|mention| mention.span).collect()
    }

    /// Where a scanner gives a token. In C it often does so by a macro, or through a variable.
    pub(super) fn origins(&self, document: &Document, name: &Name) -> Vec<Span> {
        let Some(scanner) = document.scanner() else { return Vec::new() };
        let by_text = || {
            let c = match self.grammar()?.symbol(&name.text)?.key {
                SymbolKey::Byte(byte) => char::from(byte),
                SymbolKey::Char(c) => c,
                _ => return None,
            };
            let mut rules = scanner.rules_giving_text(&document.sources);
            Some(rules.find(|rule| pattern::matches_alone(&rule.pattern.head, c))?.span)
        };
        let (returned, used) = (self.spans(document, name, &[Role::Returns]), &[Role::Uses]);
        let found = if returned.is_empty() { Vec::from_iter(by_text()) } else { returned };
        if found.is_empty() { self.spans(document, name, used) } else { found }
    }

    /// The places that declare `name`, or for a token that is never declared, its first use.
    fn declarations(&self, name: &Name) -> Vec<Value> {
        let home = self.grammar_document().filter(|_| name.space == Space::Symbol);
        let home = home.unwrap_or(&self.document);
        let mut spans = self.spans(home, name, &[Role::Defines]);
        if spans.is_empty() {
            let is_character = name.text.starts_with('\'');
            let roles: &[Role] =
                if is_character { &[Role::Declares, Role::Uses] } else { &[Role::Declares] };
            spans.extend(self.spans(home, name, roles).first());
        }
        spans.into_iter().map(|span| home.location(span)).collect()
    }

    /// Where `$2` leads, or the path of a `%grammar`.
    fn other_target(&self) -> Answer {
        let (offset, document) = (self.offset()?, &self.document);
        let value = document.grammar().and_then(|it| index::at(&it.values, offset, |it| it.span));
        let link = document.scanner().and_then(|scanner| scanner.spec.grammar.as_ref());
        let linked =
            link.filter(|link| link.path.span.contains(offset)).and(self.grammar_document());
        let target = value.map(|value| document.location(value.slot.span));
        Ok(target.or(linked.map(|it| it.location(Span::default()))).into_iter().collect())
    }
}

/// For a token in a grammar, that is the rules of the scanner which return it.
pub fn definition(request: &Request) -> Answer {
    let Some(Mention { name, .. }) =
        request.mention()?.filter(|_| request.document.grammar().is_some())
    else {
        return declaration(request);
    };
    let origins = |reach| {
        let family = request.family(&name, reach);
        let each = |it: &Rc<Document>| {
            Vec::from_iter(request.origins(it, &name).into_iter().map(|span| it.location(span)))
        };
        Some(family.iter().flat_map(each).collect::<Vec<Value>>()).filter(|found| !found.is_empty())
    };
    let found = origins(Reach::Folder).or_else(|| origins(Reach::Project));
    Ok(found.unwrap_or_else(|| request.declarations(&name)).into())
}

pub fn declaration(request: &Request) -> Answer {
    match request.mention()? {
        Some(mention) => Ok(request.declarations(&mention.name).into()),
        None => request.other_target(),
    }
}

pub fn references(request: &Request) -> Answer {
    let Some(Mention { name, .. }) = request.mention()? else { return Ok(Value::Null) };
    let roles = [Role::Defines, Role::Declares, Role::Uses, Role::Returns];
    let roles = &roles[usize::from(request.params["context"]["includeDeclaration"] == false)..];
    let mut found = Vec::new();
    for document in request.family(&name, Reach::Project) {
        found.extend(
            request.spans(&document, &name, roles).into_iter().map(|it| document.location(it)),
        );
    }
    Ok(found.into())
}

pub fn highlights(request: &Request) -> Answer {
    const READ: u8 = 2;
    const WRITE: u8 = 3;
    let Some(Mention { name, .. }) = request.mention()? else { return Ok(Value::Null) };
    let highlight = |mention: &Mention| {
        let kind = if mention.role == Role::Defines { WRITE } else { READ };
        json!({ "range": request.document.lines.range(mention.span), "kind": kind })
    };
    let mentions = request.mentions_in(&request.document);
    Ok(mentions.iter().filter(|mention| mention.name == name).map(highlight).collect())
}

fn renamed(request: &Request) -> Result<Option<Mention>, Error> {
    let Some(mention) = request.mention()? else { return Ok(None) };
    let Name { space, text } = &mention.name;
    let may_be_given =
        matches!(space, Space::Symbol | Space::Condition) && PREDEFINED.contains(&&**text);
    let is_own = || !request.declarations(&mention.name).is_empty();
    if mention.is_literal {
        Err(failed("a character or an alias is not a name"))
    } else if (may_be_given || *space == Space::Rule) && !is_own() {
        Err(failed(format!("`{text}` is built in")))
    } else {
        Ok(Some(mention))
    }
}

pub fn prepare_rename(request: &Request) -> Answer {
    Ok(renamed(request)?.map(|mention| request.document.lines.range(mention.span)).into())
}

/// The edits are tried first: afterwards, each mention must mean what it meant before.
pub fn rename(request: &Request) -> Answer {
    let text = field(request.params, "/newName", Value::as_str)?;
    let Some(Mention { name: old, .. }) = renamed(request)? else { return Ok(Value::Null) };
    let (new, family) = (Name::new(old.space, text), request.family(&old, Reach::Project));
    let is_name = text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    let is_in_code = family.len() > 1 || old.space == Space::Condition;
    if !is_name || (is_in_code && names::identifier(text) != text) {
        return Err(failed(format!("`{text}` cannot be the name of this")));
    }
    let (mut changes, mut drafts) = (Map::new(), Vec::new());
    for document in &family {
        let mentions = request.mentions_in(document);
        if new != old && (PREDEFINED.contains(&text) || mentions.iter().any(|it| it.name == new)) {
            return Err(failed(format!("`{text}` is taken")));
        }
        let written = mentions.iter().filter(|it| it.name == old && !it.is_literal);
        let edits: Vec<Edit> = written.map(|mention| Edit::replace(mention.span, text)).collect();
        let meant = mentions.iter().map(|it| if it.name == old { &new } else { &it.name }.clone());
        drafts.push((document.edited(&edits)?, Vec::from_iter(meant)));
        if !edits.is_empty() {
            changes.insert(
                document.uri.clone(),
                edits.iter().map(|it| document.lines.edit(it)).collect(),
            );
        }
    }
    let grammar = drafts[0].0.grammar().or(request.grammar());
    for (draft, meant) in &drafts {
        if !draft.index().mentions(&draft.sources, grammar).iter().map(|it| &it.name).eq(meant) {
            let file = draft.path.file_name().unwrap_or_default().display();
            return Err(failed(format!(
                "`{text}` would not mean the same at each place in {file}"
            )));
        }
    }
    Ok(json!({ "changes": changes }))
}
