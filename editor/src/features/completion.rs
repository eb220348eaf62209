//! What can be typed at the cursor. The spec is half-typed there, so the tree tells only the broad
//! setting, and the text before the word tells the rest.

use serde_json::{Value, json};
use shared::{Edit, Span};
use syntax::code::{self, Language, Lexer};
use syntax::yacc::symbols::Class;
use syntax::{lex, yacc};

use super::hover::slot_text;
use super::{Request, types};
use crate::glossary::{self, Topic};
use crate::index::{Grammar, Index, Role, Scanner, Space};
use crate::protocol::Answer;

pub const TRIGGERS: [&str; 6] = ["%", "$", "@", "<", "{", ":"];

const NAMED_CLASSES: &str =
    "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";

/// Those of `CompletionItemKind` that every client knows.
#[derive(Clone, Copy)]
enum Kind {
    Function = 3,
    Variable = 6,
    Class = 7,
    Module = 9,
    Property = 10,
    Value = 12,
    Keyword = 14,
}

struct Completer<'a> {
    request: &'a Request<'a>,
    offset: usize,
    /// The line up to the cursor.
    line: &'a str,
    /// Whether one of [`TRIGGERS`] has asked, and not the user: a `{` must not bring up every word.
    is_triggered: bool,
    items: Vec<Value>,
}

pub fn complete(request: &Request) -> Answer {
    const BY_CHARACTER: u8 = 2;
    let offset = request.offset()?;
    let line = request.text(Span::new(0, offset)).rsplit('\n').next().unwrap_or_default();
    let is_triggered = request.params["context"]["triggerKind"] == BY_CHARACTER;
    let mut completer = Completer { request, offset, line, is_triggered, items: Vec::new() };
    match request.document.index() {
        Index::Grammar(grammar) => completer.in_grammar(grammar),
        Index::Scanner(scanner) => completer.in_scanner(scanner),
    };
    Ok(completer.items.into())
}

impl<'a> Completer<'a> {
    /// The line before the word that is being typed, which may also have the characters in `more`.
    fn lead(&self, more: &str) -> &'a str {
        self.line.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || more.contains(c))
    }

    /// `label` replaces all that follows `lead`.
    fn offer(&mut self, lead: &str, label: &str, kind: Kind, detail: Option<String>) -> &mut Value {
        let typed = Span::new(self.offset - (self.line.len() - lead.len()), self.offset);
        let edit = self.request.document.lines.edit(&Edit::replace(typed, label));
        let mut item = json!({ "label": label, "kind": kind as u8, "textEdit": edit });
        detail.into_iter().for_each(|detail| item["detail"] = detail.into());
        let at = self.items.len();
        self.items.push(item);
        &mut self.items[at]
    }

    fn offer_topic(&mut self, lead: &str, topic: Topic, kind: Kind) {
        let request = self.request;
        let formats = &request.client["completion"]["completionItem"]["documentationFormat"];
        for entry in glossary::entries(request.document.tool, topic) {
            self.offer(lead, entry.name(), kind, None)["documentation"] =
                request.markup(formats, entry.meaning);
        }
    }

    fn offer_tokens(&mut self, lead: &str) {
        let Some(grammar) = self.request.grammar() else { return };
        for (name, token) in grammar.token_names() {
            self.offer(lead, &name, Kind::Value, types::of_symbol(grammar, &token.key.to_string()));
        }
    }

    /// Whether the cursor is in a comment or a literal of `code`.
    fn is_quoted(&self, code: Span, language: Language) -> bool {
        let mut tokens = Lexer::new(&self.request.document.sources, code, language);
        let token = tokens.find(|token| token.span.contains(self.offset - 1));
        token.is_some_and(|it| {
            matches!(it.kind, code::Kind::Comment | code::Kind::Str | code::Kind::Char)
        })
    }

    /// What is the same in the code of both tools. Gives the lead if a word of the action's may follow.
    fn in_code(&mut self, code: Span, language: Language) -> Option<&'a str> {
        let lead = Some(self.lead("")).filter(|_| !self.is_quoted(code, language))?;
        if lead.ends_with("Token::") {
            self.offer_tokens(lead);
        } else if lead.ends_with("yylval.") {
            for (name, ty) in &self.request.grammar()?.members {
                self.offer(lead, name, Kind::Property, Some(ty.clone()));
            }
        }
        Some(lead).filter(|lead| !lead.ends_with(['.', ':']))
    }

    fn in_grammar(&mut self, grammar: &'a Grammar) -> Option<()> {
        use yacc::Kind::{Alternative, Code, Comment, Epilogue, Invalid, Prologue};
        let token = grammar.spec.tree.token_at(self.offset.saturating_sub(1))?;
        let (span, text) = (token.span(), self.request.text(token.span()));
        let is_inside = self.offset < span.end || token.kind() == Invalid;
        match token.kind() {
            Comment if is_inside || text.starts_with("//") => return None,
            Code | Prologue | Epilogue | Invalid
                if is_inside && (token.kind() != Invalid || text.starts_with('{')) =>
            {
                let lead = self.in_code(span, grammar.spec.language)?;
                let alternative = token.enclosing(Alternative)?;
                match lead.strip_suffix(['$', '@']) {
                    Some(before) => {
                        self.offer_values(before, &lead[before.len()..], grammar, alternative, span)
                    }
                    None if self.is_triggered => {}
                    None => self.offer_topic(lead, Topic::Word, Kind::Keyword),
                }
                return Some(());
            }
            _ => {}
        }
        let lead = self.lead(".-");
        match (lead.strip_suffix('%'), &Vec::from_iter(lead.split_whitespace())[..]) {
            (Some(before), _) if before.ends_with(['%', '\'']) => {}
            (Some(before), _) => self.offer_topic(before, Topic::Directive, Kind::Keyword),
            (_, ["%define"]) => self.offer_topic(lead, Topic::Variable, Kind::Property),
            (_, ["%define", variable, ..]) => {
                let entry = glossary::find(self.request.document.tool, Topic::Variable, variable)?;
                for value in entry.values.split_whitespace().filter(|_| lead.ends_with([' ', '\t']))
                {
                    self.offer(lead, value, Kind::Value, None);
                }
            }
            _ if lead.ends_with(['\'', '"']) || lead.ends_with("'<") => {}
            _ if lead.ends_with('<') => self.offer_tags(lead, grammar),
            _ if self.is_triggered => {}
            _ => self.offer_symbols(lead, grammar),
        }
        Some(())
    }

    fn offer_values(
        &mut self,
        lead: &str,
        sigil: &str,
        grammar: &Grammar,
        alternative: yacc::Node,
        code: Span,
    ) {
        let (request, sources) = (self.request, &self.request.document.sources);
        if lead.ends_with('$') {
            return;
        }
        let slots = grammar.slots(sources, alternative);
        for (number, slot) in
            slots.iter().enumerate().take_while(|(_, it)| it.span.start < code.start)
        {
            let text = slot_text(request, slot);
            let detail = types::of_slot(sources, grammar, slot)
                .map_or(text.clone(), |ty| format!("{text} <{ty}>"));
            let is_unique = |name: &&str| {
                slots.iter().filter(|it| it.called().is_some_and(|it| it.text == *name)).count()
                    == 1
            };
            let name = slot.called().map(|name| name.text.as_str()).filter(is_unique);
            let name = name.filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'));
            let position = if number == 0 { "$".to_owned() } else { number.to_string() };
            for word in [position.as_str()].into_iter().chain(name) {
                self.offer(lead, &format!("{sigil}{word}"), Kind::Variable, Some(detail.clone()));
            }
        }
    }

    fn offer_tags(&mut self, lead: &str, grammar: &Grammar) {
        let written =
            grammar.symbols.all.iter().filter_map(|symbol| Some(&symbol.tag.as_ref()?.text));
        let mut tags: Vec<&String> =
            grammar.members.iter().map(|(name, _)| name).chain(written).collect();
        tags.sort();
        tags.dedup();
        for tag in tags {
            let member = grammar.members.iter().find(|(name, _)| name == tag);
            self.offer(lead, tag, Kind::Class, member.map(|(_, ty)| ty.clone()));
        }
    }

    fn offer_symbols(&mut self, lead: &str, grammar: &Grammar) {
        for symbol in grammar.symbols.all.iter().filter(|symbol| symbol.class != Class::Unknown) {
            let yacc::SymbolKey::Name(name) = &symbol.key else { continue };
            let kind = if symbol.class == Class::Token { Kind::Value } else { Kind::Function };
            match name.as_str() {
                "YYerror" => self.offer(lead, "error", Kind::Keyword, None),
                _ => self.offer(lead, name, kind, types::of_symbol(grammar, name)),
            };
        }
        for definition in &grammar.spec.definitions {
            self.offer(
                lead,
                &definition.rule.head.key.to_string(),
                Kind::Function,
                Some("%rule".into()),
            );
            let is_around =
                definition.span.start < self.offset && self.offset <= definition.span.end + 1;
            for parameter in definition.parameters.iter().filter(|_| is_around) {
                self.offer(lead, &parameter.text, Kind::Variable, None);
            }
        }
        if grammar.language == Language::Rust && !lead.trim_start().starts_with('%') {
            self.offer_topic(lead, Topic::Rule, Kind::Function);
        }
    }

    fn in_scanner(&mut self, scanner: &'a Scanner) -> Option<()> {
        use lex::Kind::{Action, Code, Comment, Invalid, Mark, Space as Blank};
        let (spec, lead) = (&scanner.spec, self.lead("-"));
        let token = spec.tree.token_at(self.offset.saturating_sub(1))?;
        let in_rules =
            spec.tree.root().child(Mark).is_some_and(|mark| mark.span().end < self.offset);
        let is_item = spec.code().any(|code| code.start < self.offset && self.offset < code.end);
        let ends_pattern = token.kind() == Blank && in_rules && !self.line.trim().is_empty();
        let is_action =
            token.kind() == Code || (token.kind() == Invalid && token.enclosing(Action).is_some());
        if token.kind() == Comment {
            return None;
        } else if is_item || is_action || ends_pattern {
            let lead = self.in_code(token.span(), spec.language).filter(|_| !self.is_triggered)?;
            let takes_condition = ["BEGIN", "BEGIN(", "yy_push_state("]
                .iter()
                .any(|it| lead.trim_end().ends_with(it));
            if !lead.trim_end().ends_with("return") {
                self.offer_conditions(lead, scanner);
            }
            if !takes_condition {
                self.offer_tokens(lead);
                self.offer_topic(lead, Topic::Word, Kind::Keyword);
            }
        } else if lead == "%" && !in_rules {
            self.offer_topic("", Topic::Directive, Kind::Keyword);
        } else if lead.starts_with("%option") && lead.ends_with([' ', '\t']) {
            self.offer_topic(lead, Topic::Option, Kind::Property);
        } else if lead.ends_with("[:") {
            NAMED_CLASSES.split(' ').for_each(|name| _ = self.offer(lead, name, Kind::Class, None));
        } else if in_rules && lead.trim_start().starts_with('<') && !lead.contains('>') {
            self.offer_conditions(lead, scanner);
        } else if lead.ends_with('{')
            && !lead.starts_with('%')
            && !(self.is_triggered && lead.ends_with(">{"))
        {
            let request = self.request;
            let mentions = request.mentions_in(&request.document);
            for it in mentions
                .iter()
                .filter(|it| (it.name.space, it.role) == (Space::Pattern, Role::Defines))
            {
                let pattern =
                    spec.tree.token_at(it.span.start)?.parent()?.child(lex::Kind::Pattern);
                self.offer(
                    lead,
                    &it.name.text,
                    Kind::Variable,
                    pattern.map(|it| request.text(it.span()).into()),
                );
            }
        }
        Some(())
    }

    fn offer_conditions(&mut self, lead: &str, scanner: &Scanner) {
        for condition in scanner.spec.conditions.iter() {
            self.offer(lead, &condition.name, Kind::Module, Some("start condition".into()));
        }
    }
}
