//! Gives the tree of a `.y` file its types. What is damaged is left out, having been reported.

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Diagnostics, Sources, Span};

use super::directives::{self, Form, Modifier};
use super::lexer::is_name_character;
use super::{
    Action, Alternative, Builtin, Buried, Call, Callee, Declaration, DeclarationKind, Definition,
    Element, Entry, Expectation, Kind, Node, Rule, Spec, SymbolKey, SymbolRef, Target, Term, Tree,
    Word, lexer, literal,
};
use crate::code::Language;
use crate::recovery::Doubtful;

pub fn spec(
    sources: &Sources,
    tree: Tree,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Spec {
    let root = tree.root();
    let mut view = View { sources, diagnostics, defined: FxHashMap::default(), parameters: vec![] };
    let declarations = root.all(Kind::Declaration).filter_map(|it| view.declaration(it)).collect();
    let (rules, definitions) = view.rules(root);
    let file = root.span();
    let epilogue = root.child(Kind::Epilogue).map(Node::span);
    Spec {
        file,
        language,
        declarations,
        rules,
        definitions,
        epilogue,
        doubtful: doubtful(sources, root),
        buried: buried(sources, root),
        tree,
    }
}

/// The names in all that is damaged. A stray piece between rules may also have begun in the
/// alternative before it, as the rest of an action that was closed too soon.
fn doubtful(sources: &Sources, root: Node) -> Doubtful {
    let mut doubtful = Doubtful::default();
    let mut last = None;
    for node in root.descendants() {
        match node.kind() {
            Kind::Alternative | Kind::Declaration => last = Some(node),
            kind if kind.is_damage() => {
                last.take().into_iter().chain([node]).for_each(|it| doubtful.add(it.text(sources)))
            }
            _ => {}
        }
    }
    doubtful
}

fn buried(sources: &Sources, root: Node) -> Vec<Buried> {
    let mut buried = Vec::new();
    for token in root.descendants().filter(|it| matches!(it.kind(), Kind::Code | Kind::Comment)) {
        let Span { start, end } = token.span();
        let opener = Span::new(start, start + if token.kind() == Kind::Code { 1 } else { 2 });
        for (newline, _) in token.text(sources).match_indices('\n') {
            let at = start + newline + 1;
            let line = lexer::glance(&sources[Span::new(at, end)]);
            if lexer::starts_rule(line) {
                let after = line.trim_start_matches(is_name_character);
                let span = Span::new(at, at + line.len() - after.len());
                buried.push(Buried { head: Word { text: sources[span].to_owned(), span }, opener });
            }
        }
    }
    buried
}

/// The children of `node` that are not trivia.
fn parts(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.kind().is_trivia())
}

struct View<'a> {
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    /// The last `%rule` with each name and number of parameters.
    defined: FxHashMap<(String, usize), usize>,
    /// Those of the `%rule` that is being read.
    parameters: Vec<Word>,
}

impl View<'_> {
    fn symbol(&self, token: Node) -> Option<SymbolRef> {
        let (span, text) = (token.span(), token.text(self.sources));
        let key = match token.kind() {
            Kind::Name | Kind::Head => SymbolKey::Name(text.to_owned()),
            Kind::Character | Kind::String => {
                literal::quoted(text.trim_start_matches("_("), span.start).key.ok()?
            }
            _ => return None,
        };
        Some(SymbolRef { key, span })
    }

    /// A name, a number, or what stands inside quotes or brackets.
    fn word(&self, token: Node) -> Option<Word> {
        let span = token.span();
        match token.kind() {
            Kind::Tag | Kind::Label | Kind::Code => {
                let span = self.sources.trim(span.inside(1));
                Some(Word { text: self.sources[span].to_owned(), span })
            }
            Kind::Number => {
                Some(Word { text: literal::number(&self.sources[span])?.to_string(), span })
            }
            _ => match self.symbol(token)?.key {
                SymbolKey::Name(text) | SymbolKey::Alias(text) => Some(Word { text, span }),
                SymbolKey::Byte(_) | SymbolKey::Char(_) => None,
            },
        }
    }

    /// The word of the first child of this kind.
    fn inside(&self, node: Node, kind: Kind) -> Option<Word> {
        self.word(node.child(kind)?)
    }

    fn number(&self, node: Node) -> Option<(i32, Span)> {
        let span = node.child(Kind::Number)?.span();
        Some((literal::number(&self.sources[span])?, span))
    }

    fn declaration(&mut self, node: Node) -> Option<Declaration> {
        let opener = node.children().next()?;
        let kind = match opener.kind() {
            Kind::Prologue => {
                DeclarationKind::Code { qualifier: None, body: node.span().inside(2) }
            }
            _ => {
                let form = directives::form(&directives::name(opener.text(self.sources)))?;
                self.arguments(form, node, opener.span())?
            }
        };
        Some(Declaration { span: node.span(), kind })
    }

    fn arguments(&mut self, form: Form, node: Node, directive: Span) -> Option<DeclarationKind> {
        let mut bodies = node.all(Kind::Code).map(|code| code.span().inside(1));
        let string = self.inside(node, Kind::String);
        Some(match form {
            Form::Symbols(role) => DeclarationKind::Symbols { role, entries: self.entries(node) },
            Form::Code => {
                let qualifier = self.inside(node, Kind::Name);
                DeclarationKind::Code { qualifier, body: bodies.next()? }
            }
            Form::Union => DeclarationKind::Union { body: bodies.next()? },
            Form::Start => {
                DeclarationKind::Start(node.children().filter_map(|it| self.symbol(it)).collect())
            }
            Form::Expect { reduce_reduce } => {
                DeclarationKind::Expect { reduce_reduce, count: self.number(node)?.0 as usize }
            }
            Form::Define => {
                let mut words = node.children().filter_map(|token| self.word(token));
                DeclarationKind::Define { name: words.next()?, value: words.next() }
            }
            Form::Defines(name, value) => {
                let word = |text: &str| Word { text: text.to_owned(), span: directive };
                DeclarationKind::Define {
                    name: word(name),
                    value: Some(value.map(word).or(string)?),
                }
            }
            Form::Param(scope) => DeclarationKind::Param { scope, bodies: bodies.collect() },
            Form::InitialAction => DeclarationKind::InitialAction { body: bodies.next()? },
            Form::Printer => {
                DeclarationKind::Printer { body: bodies.next()?, targets: self.targets(node) }
            }
            Form::Destructor => {
                DeclarationKind::Destructor { body: bodies.next()?, targets: self.targets(node) }
            }
            Form::Other(name) => DeclarationKind::Other { name, argument: string },
        })
    }

    fn entries(&self, declaration: Node) -> Vec<Entry> {
        let mut tag = None;
        let entry = |node: Node| {
            if node.kind() == Kind::Tag {
                tag = self.word(node);
            }
            let mut parts = parts(node).filter(|_| node.kind() == Kind::Entry);
            let symbol = self.symbol(parts.next()?)?;
            let alias = parts.find(|part| part.kind() == Kind::String).and_then(|it| self.word(it));
            Some(Entry { symbol, tag: tag.clone(), number: self.number(node), alias })
        };
        declaration.children().filter_map(entry).collect()
    }

    fn targets(&self, declaration: Node) -> Vec<Target> {
        let target = |token: Node| match token.kind() {
            Kind::Tag => self.word(token).map(Target::Tag),
            _ => self.symbol(token).map(Target::Symbol),
        };
        declaration.children().filter_map(target).collect()
    }

    /// A `%rule` can be used before it is defined, so all the heads are read first.
    fn rules(&mut self, root: Node) -> (Vec<Rule>, Vec<Definition>) {
        let mut definitions =
            Vec::from_iter(root.all(Kind::Definition).filter_map(|it| self.definition(it)));
        for (index, Definition { rule, parameters, .. }) in definitions.iter().enumerate() {
            self.defined.insert((rule.head.key.to_string(), parameters.len()), index);
        }
        let (mut rules, mut unread, mut open) = (Vec::new(), definitions.iter_mut(), None);
        for node in root.children().filter(|it| matches!(it.kind(), Kind::Rule | Kind::Definition))
        {
            match (self.head(node), node.kind()) {
                (Some(_), Kind::Definition) => open = unread.next(),
                (Some(rule), _) => {
                    open = None;
                    rules.push(rule);
                }
                (None, _) => {}
            }
            self.parameters = open.as_ref().map_or(Vec::new(), |it| it.parameters.clone());
            if let Some(rule) = open.as_mut().map(|it| &mut it.rule).or(rules.last_mut()) {
                rule.alternatives
                    .extend(node.all(Kind::Alternative).map(|it| self.alternative(it)));
            }
        }
        (rules, definitions)
    }

    /// A rule without its alternatives.
    fn head(&self, node: Node) -> Option<Rule> {
        let head = self.symbol(node.child(Kind::Head)?)?;
        let (label, tag) = (self.inside(node, Kind::Label), self.inside(node, Kind::Tag));
        Some(Rule { head, label, tag, alternatives: Vec::new() })
    }

    fn definition(&mut self, node: Node) -> Option<Definition> {
        const MAX_PARAMETERS: usize = 64;
        let rule = self.head(node)?;
        let mut parameters: Vec<Word> = Vec::new();
        for token in node.all(Kind::Parameters).flat_map(|list| list.all(Kind::Name)) {
            let word = self.word(token)?;
            if parameters.len() == MAX_PARAMETERS {
                let message = format!("over the limit of {MAX_PARAMETERS} parameters");
                self.diagnostics.push(Diagnostic::error(message).at(word.span));
                break;
            } else if let Some(first) = parameters.iter().find(|it| it.text == word.text) {
                let error = Diagnostic::error(format!("two parameters are called `{}`", word.text));
                self.diagnostics.push(error.at(word.span).see(first.span, "the first is here"));
            }
            parameters.push(word);
        }
        let is_inline = node.all(Kind::Directive).any(|it| it.text(self.sources) == "%inline");
        Some(Definition { span: node.span(), rule, parameters, is_inline })
    }

    fn term(&self, node: Node) -> Option<Term> {
        let first = node.children().next()?;
        let mut term = match (first.kind(), node.child(Kind::Arguments)) {
            (Kind::Name, None) => self.named(first)?,
            (_, None) => Term::Symbol(self.symbol(first)?),
            (_, Some(list)) => {
                let name = self.word(first)?;
                let arguments = list.all(Kind::Symbol).map(|it| self.term(it));
                let arguments: Vec<Term> = arguments.collect::<Option<_>>()?;
                list.child(Kind::Close)?;
                let callee = self.callee(&name.text, arguments.len());
                Term::Call(Call { span: name.span.to(list.span()), name, callee, arguments })
            }
        };
        for suffix in node.all(Kind::Suffix) {
            let name = Word { text: suffix.text(self.sources).to_owned(), span: suffix.span() };
            let callee = Builtin::of_suffix(&name.text).map(Callee::Builtin);
            let span = term.span().to(name.span);
            term = Term::Call(Call { span, name, callee, arguments: vec![term] });
        }
        Some(term)
    }

    /// A parameter hides a `%rule`, and either hides a symbol.
    fn named(&self, token: Node) -> Option<Term> {
        let text = token.text(self.sources);
        if let Some(index) = self.parameters.iter().position(|it| it.text == text) {
            return Some(Term::Parameter(index, self.word(token)?));
        }
        Some(match (!self.defined.is_empty()).then(|| self.callee(text, 0)).flatten() {
            None => Term::Symbol(self.symbol(token)?),
            callee => {
                let name = self.word(token)?;
                Term::Call(Call { span: name.span, name, callee, arguments: Vec::new() })
            }
        })
    }

    fn callee(&self, name: &str, arguments: usize) -> Option<Callee> {
        let own = self.defined.get(&(name.to_owned(), arguments)).copied().map(Callee::Defined);
        let builtin = Builtin::ALL.iter().find(|it| (it.1, it.2.len()) == (name, arguments));
        let is_hidden = self.parameters.iter().any(|parameter| parameter.text == name);
        own.or(builtin.map(|it| Callee::Builtin(it.0))).filter(|_| !is_hidden)
    }

    fn alternative(&mut self, node: Node) -> Alternative {
        let whole = node.span();
        let mut alternative = Alternative {
            span: parts(node)
                .nth(1)
                .map_or(whole, |first| Span::new(first.span().start, whole.end)),
            elements: vec![],
            prec: None,
            empty: None,
            expectations: vec![],
            settling: Default::default(),
        };
        for part in node.children() {
            match part.kind() {
                Kind::Symbol | Kind::Action => alternative.elements.extend(self.element(part)),
                Kind::Modifier => _ = self.modify(&mut alternative, part),
                _ => {}
            }
        }
        alternative
    }

    fn element(&self, node: Node) -> Option<Element> {
        let label = self.inside(node, Kind::Label);
        Some(match node.kind() {
            Kind::Symbol => match self.term(node)? {
                Term::Symbol(symbol) => Element::Symbol { symbol, label },
                term => Element::Shorthand { term, label, tag: self.inside(node, Kind::Tag) },
            },
            _ => {
                let code = node.child(Kind::Code)?.span();
                let (tag, is_predicate) =
                    (self.inside(node, Kind::Tag), node.kind() != Kind::Action);
                Element::Action(Action { code, tag, label, is_predicate })
            }
        })
    }

    fn modify(&mut self, alternative: &mut Alternative, node: Node) -> Option<()> {
        let span = node.child(Kind::Directive)?.span();
        let name = directives::name(&self.sources[span]);
        let again = || Diagnostic::error(format!("a rule has at most one `%{name}`")).at(span);
        match directives::modifier(&name)? {
            Modifier::Empty => alternative.empty = Some(span),
            Modifier::Expect { reduce_reduce } => alternative.expectations.push(Expectation {
                span: node.span(),
                reduce_reduce,
                count: self.number(node)?.0 as usize,
                position: alternative.elements.len(),
            }),
            Modifier::Prec => {
                let first = alternative.prec.replace(self.symbol(parts(node).nth(1)?)?)?;
                let error = again().see(first.span, "the first is here");
                self.diagnostics.push(error.replace(node.span(), ""));
            }
            Modifier::Predicate => alternative.elements.extend(self.element(node)),
            Modifier::Dprec => {
                let (rank, place) = self.number(node)?;
                let zero = || Diagnostic::error("`%dprec` needs a number above 0").at(place);
                self.diagnostics.extend((rank == 0).then(zero));
                let first = alternative.settling.dprec.replace((rank as u32, node.span()))?;
                self.diagnostics.push(again().see(first.1, "the first is here"));
            }
            Modifier::Merge => {
                let function = self.inside(node, Kind::Tag)?;
                let empty = || Diagnostic::error("`%merge` needs the name of a function").at(span);
                self.diagnostics.extend(function.text.is_empty().then(empty));
                let first = alternative.settling.merge.replace(function)?;
                self.diagnostics.push(again().see(first.span, "the first is here"));
            }
        }
        Some(())
    }
}
