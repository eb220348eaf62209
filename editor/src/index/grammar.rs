//! The index of a `.y` file.

use std::cell::OnceCell;

use grammar::read::Yacc;
use rustc_hash::FxHashMap;
use shared::{Diagnostics, Id, Sources, Span};
use syntax::code::references::{self, Referent};
use syntax::code::words::Tool;
use syntax::code::{self, Evidence, Language, Scope, Snippet};
use syntax::yacc::symbols::{Class, Declared, DeclaredId, Symbols};
use syntax::yacc::{self, Kind, Node, Spec, SymbolKey, Term, vocabulary};

use super::code::{Form, words};
use super::{Mention, Name, Role, ScopeId, Space, character};

pub struct Grammar {
    pub spec: Spec,
    pub symbols: Symbols,
    /// That of its code, which is Rust unless it is plainly C.
    pub language: Language,
    pub mentions: Vec<Mention>,
    /// In the order of the text.
    pub values: Vec<Value>,
    /// The members of `%union`, each with its type.
    pub members: Vec<(String, String)>,
    /// By name, and by alias in quotes.
    ids: FxHashMap<String, DeclaredId>,
    /// How code spells each token, with the length of the prefix in that.
    spellings: FxHashMap<String, (DeclaredId, usize)>,
    /// Each use of a `%rule` or of a parameter that is no argument, by where it starts.
    shorthands: FxHashMap<usize, Term>,
    expanded: OnceCell<Option<Yacc>>,
}

/// What a `$n` can stand for: the head of a rule, a symbol of its body, or a mid-rule action.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Without its label and its tag.
    pub span: Span,
    /// For `X*` and the other built-in rules, that of the `X`. None for an action.
    pub name: Option<Name>,
    pub label: Option<Name>,
    pub tag: Option<Span>,
}

impl Slot {
    /// What `$name` calls it.
    pub fn called(&self) -> Option<&Name> {
        self.label.as_ref().or(self.name.as_ref())
    }
}

/// One `$...` or `@...` that stands for a slot.
pub struct Value {
    pub span: Span,
    pub is_location: bool,
    pub is_numbered: bool,
    /// With the tag that is written here, if it has none of its own.
    pub slot: Slot,
}

impl Grammar {
    pub fn of(sources: &Sources, file: Span) -> Grammar {
        let spec = yacc::read(sources, file, &mut Diagnostics::new());
        let symbols = Symbols::of(&spec, &mut Diagnostics::new());
        let is_c = matches!(Evidence::of(sources, spec.code(), spec.language), Evidence::C(_));
        let language = if is_c { Language::C } else { Language::Rust };
        let mut ids = FxHashMap::from_iter([("error".to_owned(), DeclaredId::ERROR)]);
        for (id, symbol) in symbols.all.enumerate() {
            ids.insert(symbol.key.to_string(), id);
            ids.extend(symbol.alias.as_ref().map(|alias| (sources[alias.span].to_owned(), id)));
        }
        let mut spellings = FxHashMap::default();
        for (token, &id) in vocabulary::tokens(&spec, &symbols).into_iter().zip(&symbols.tokens) {
            let Some(name) = token.name else { continue };
            let prefix = name.len().saturating_sub(token.key.to_string().len());
            spellings.extend([(token.variant, (id, prefix)), (name, (id, prefix))]);
        }
        spellings.retain(|text, (id, _)| *id > DeclaredId::UNDEFINED || !text.starts_with("YY"));
        let members = spec.unions().flat_map(|body| members(sources, body)).collect();
        let elements = spec.alternatives().flat_map(|alternative| &alternative.elements);
        let terms = elements.filter_map(|element| element.terms().next());
        let shorthands = terms.map(|term| (term.span().start, term.clone())).collect();
        let (mentions, values, expanded) = Default::default();
        let mut grammar = Grammar {
            spec,
            symbols,
            language,
            mentions,
            values,
            members,
            ids,
            spellings,
            shorthands,
            expanded,
        };
        let mut walk = Walk { sources, grammar: &grammar, mentions: vec![], values: vec![] };
        walk.file();
        (grammar.mentions, grammar.values) = (walk.mentions, walk.values);
        grammar.mentions.sort_by_key(|mention| mention.span);
        grammar.mentions.dedup_by(|later, first| later.span.start < first.span.end);
        grammar
    }

    pub fn symbol(&self, name: &str) -> Option<&Declared> {
        Some(&self.symbols.all[*self.ids.get(name)?])
    }

    pub fn shorthand(&self, slot: Span) -> Option<&Term> {
        self.shorthands.get(&slot.start)
    }

    /// The symbol that is written `text` in a rule.
    fn name(&self, text: &str) -> Name {
        let text = character(text).unwrap_or_else(|| text.to_owned());
        let named = self.symbol(&text).filter(|_| text.ends_with(['"', ')']));
        Name::new(Space::Symbol, named.map_or(text, |symbol| symbol.key.to_string()))
    }

    /// The token that code means by the word or the literal at `span` of any document.
    pub fn token(&self, sources: &Sources, span: Span, form: Form) -> Option<Mention> {
        let text = &sources[span];
        if text.ends_with(['\'', '"']) {
            let name = Some(self.name(text)).filter(|name| self.ids.contains_key(&name.text))?;
            return Some(Mention { span, name, role: Role::Uses, is_literal: true });
        }
        let &(id, prefix) = self.spellings.get(text)?;
        let is_member = form == Form::Field && self.members.iter().any(|(name, _)| name == text);
        let name = Name::new(Space::Symbol, self.symbols.all[id].key.to_string());
        let span = Span::new(
            span.start + if text.is_char_boundary(prefix) { prefix } else { 0 },
            span.end,
        );
        (!is_member).then_some(Mention { span, name, role: Role::Uses, is_literal: false })
    }

    /// The tokens as code spells them.
    pub fn token_names(&self) -> impl Iterator<Item = (String, &Declared)> {
        let tokens =
            vocabulary::tokens(&self.spec, &self.symbols).into_iter().zip(&self.symbols.tokens);
        tokens.filter_map(|(token, &id)| Some((token.name?, &self.symbols.all[id])))
    }

    /// Its rules in plain form, unless it has syntax errors. No tables are made.
    pub fn expanded(&self, sources: &Sources) -> Option<&Yacc> {
        let read = || grammar::read::yacc(sources, self.spec.file, &[], &mut Diagnostics::new());
        self.expanded.get_or_init(read).as_ref()
    }

    /// The head of the rule around `alternative`, and then each of its elements.
    pub fn slots(&self, sources: &Sources, alternative: Node) -> Vec<Slot> {
        let rule = alternative.parent().unwrap_or(alternative);
        let slot = |node: Node, scope: Node| {
            let is_core = |it: &Node| {
                !matches!(it.kind(), Kind::Label | Kind::Tag | Kind::Equals)
                    && !it.kind().is_trivia()
            };
            let mut core =
                node.children().take_while(|it| it.kind() != Kind::Alternative).filter(is_core);
            let first = core.find(|it| it.kind() != Kind::Directive).unwrap_or(node);
            let span = core.last().map_or(first.span(), |last| first.span().to(last.span()));
            let named =
                self.shorthand(span).and_then(|it| self.spec.tree.token_at(it.name().span.start));
            let name =
                (first.kind() != Kind::Code).then(|| self.name_at(sources, named.unwrap_or(first)));
            let inside = |kind| {
                let mut own = node.children().take_while(|it| it.kind() != Kind::Alternative);
                own.find(|it| it.kind() == kind).map(|it| sources.trim(it.span().inside(1)))
            };
            let label = |span: Span| Name::new(Space::Label(scope_of(scope)), &sources[span]);
            Slot { span, name, label: inside(Kind::Label).map(label), tag: inside(Kind::Tag) }
        };
        // A `%?{ }` counts as an action does.
        let counts = |it: &Node| it.kind() == Kind::Symbol || it.child(Kind::Code).is_some();
        let elements = alternative.children().filter(counts);
        [slot(rule, rule)].into_iter().chain(elements.map(|it| slot(it, alternative))).collect()
    }

    /// What a name, a character or a string in a rule means.
    fn name_at(&self, sources: &Sources, token: Node) -> Name {
        let text = token.text(sources);
        let definition = token.enclosing(Kind::Definition);
        let header = definition.into_iter().flat_map(Node::children);
        let parameters = header
            .take_while(|it| it.kind() != Kind::Alternative)
            .find(|it| it.kind() == Kind::Parameters);
        let is_parameter =
            parameters.is_some_and(|list| list.all(Kind::Name).any(|it| it.text(sources) == text));
        let has_arguments = match token.kind() {
            Kind::Head => parameters.is_some(),
            _ => token
                .parent()
                .is_some_and(|it| it.kind() == Kind::Symbol && it.child(Kind::Arguments).is_some()),
        };
        match definition {
            Some(rule) if is_parameter => Name::new(Space::Parameter(scope_of(rule)), text),
            _ if has_arguments => Name::new(Space::Rule, text),
            _ => self.name(text),
        }
    }
}

fn scope_of(node: Node) -> ScopeId {
    ScopeId::new(node.number())
}

/// In Rust or in C, where the name is the last word that is not in brackets.
fn members(sources: &Sources, body: Span) -> Vec<(String, String)> {
    if let Ok(members) = code::params(sources, body) {
        return members.into_iter().map(|it| (it.name, code::one_line(sources, it.ty))).collect();
    }
    let code = Snippet::new(sources, body, Language::C);
    let member = |(from, to): (usize, usize)| {
        let level = code.level(from).take_while(|&at| at < to);
        let name = level.filter(|&at| code.kind(at) == Some(code::Kind::Word)).last()?;
        let ty =
            [code.span(from, name), code.span(name + 1, to)].map(|span| &sources[span]).concat();
        let ty = Vec::from_iter(ty.split_whitespace()).join(" ");
        (!ty.is_empty()).then(|| (code.text(name).to_owned(), ty))
    };
    code.declarations(0).into_iter().filter_map(member).collect()
}

struct Walk<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    mentions: Vec<Mention>,
    values: Vec<Value>,
}

impl Walk<'_> {
    fn file(&mut self) {
        let (sources, grammar) = (self.sources, self.grammar);
        let mut directive = "";
        for node in grammar.spec.tree.root().descendants() {
            match node.kind() {
                Kind::Directive => directive = node.text(sources),
                Kind::Alternative => self.alternative(node),
                Kind::Head => self.symbol(node, Role::Defines),
                Kind::Label => self.label(node),
                kind if kind.is_symbol() => match node.parent().map(Node::kind) {
                    Some(Kind::Parameters) => self.symbol(node, Role::Defines),
                    Some(Kind::Entry) => {
                        let is_first =
                            node.parent().is_some_and(|it| it.span().start == node.span().start);
                        let defines = is_first && matches!(directive, "%token" | "%term");
                        self.symbol(node, if defines { Role::Defines } else { Role::Declares })
                    }
                    Some(Kind::Declaration)
                        if !matches!(directive, "%start" | "%printer" | "%destructor") => {}
                    _ => self.symbol(node, Role::Uses),
                },
                _ => {}
            }
        }
        self.code();
    }

    fn add(&mut self, span: Span, name: Name, role: Role) {
        let is_literal = self.sources[span].ends_with(['\'', '"', ')']);
        self.mentions.push(Mention { span, name, role, is_literal });
    }

    fn symbol(&mut self, token: Node, role: Role) {
        self.add(token.span(), self.grammar.name_at(self.sources, token), role);
    }

    fn label(&mut self, token: Node) {
        let is_scope =
            |it: &Node| matches!(it.kind(), Kind::Alternative | Kind::Rule | Kind::Definition);
        let Some(scope) = token.ancestors().find(is_scope) else { return };
        let span = self.sources.trim(token.span().inside(1));
        self.add(
            span,
            Name::new(Space::Label(scope_of(scope)), &self.sources[span]),
            Role::Defines,
        );
    }

    fn alternative(&mut self, alternative: Node) {
        let is_code = |token: &Node| match token.kind() {
            Kind::Invalid => token.text(self.sources).starts_with('{'),
            kind => kind == Kind::Code,
        };
        let blocks: Vec<Span> = alternative.tokens().filter(is_code).map(Node::span).collect();
        if blocks.is_empty() {
            return;
        }
        let slots = self.grammar.slots(self.sources, alternative);
        for block in blocks {
            let position = slots[1..].partition_point(|slot| slot.span.start < block.start);
            let is_mid_rule = position + 2 < slots.len() && slots[position + 1].span == block;
            let result = if is_mid_rule { &slots[position + 1] } else { &slots[0] };
            let code = Snippet::new(self.sources, block, self.grammar.spec.language);
            for found in references::find(&code, &mut Diagnostics::new()) {
                self.value(found, result, &slots[1..=position]);
            }
        }
    }

    fn value(
        &mut self,
        found: references::Reference,
        result: &Slot,
        before: &[Slot],
    ) -> Option<()> {
        let slot = match &found.referent {
            Referent::Result => result,
            Referent::Position(number) => {
                before.get(usize::try_from(*number).ok()?.checked_sub(1)?)?
            }
            Referent::Name(text) => {
                let is_it = |slot: &&Slot| slot.called().is_some_and(|name| name.text == *text);
                let mut meant = before.iter().chain([result]).filter(is_it);
                let slot = meant.next().filter(|_| meant.next().is_none())?;
                let end = found.span.end - usize::from(self.sources[found.span].ends_with(']'));
                self.add(Span::new(end - text.len(), end), slot.called()?.clone(), Role::Uses);
                slot
            }
        };
        self.values.push(Value {
            span: found.span,
            is_location: found.location,
            is_numbered: matches!(found.referent, Referent::Position(_)),
            slot: Slot { tag: found.tag.or(slot.tag), ..slot.clone() },
        });
        Some(())
    }

    /// Tokens in code, and the start symbols in the names of their functions.
    fn code(&mut self) {
        let (sources, grammar) = (self.sources, self.grammar);
        let (spec, language) = (&grammar.spec, grammar.language);
        let scope = Scope::new(sources, (Tool::Yacc, language), spec.items(), &[]);
        let imports = ["Token::*", "Token::{"].iter().any(|it| sources[spec.file].contains(it));
        for (span, form) in spec.code().flat_map(|code| words(sources, code, language)) {
            let is_token = form != Form::Bare
                || language == Language::C
                || (imports
                    && matches!(
                        scope.get(&sources[span]),
                        None | Some(code::Declared::Item(code::Item::Import))
                    ));
            let start = sources[span].strip_prefix("yyparse_").and_then(|it| grammar.symbol(it));
            if let Some(Declared {
                key: SymbolKey::Name(name), class: Class::Nonterminal, ..
            }) = start
            {
                self.add(
                    Span::new(span.end - name.len(), span.end),
                    grammar.name(name),
                    Role::Uses,
                );
            } else if is_token
                && super::at(&self.values, span.start, |it| it.span)
                    .is_none_or(|it| it.span.end == span.start)
            {
                self.mentions.extend(grammar.token(sources, span, form));
            }
        }
    }
}
