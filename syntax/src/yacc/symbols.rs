//! Gathers what a grammar says about each symbol, and numbers the tokens as bison does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Alternative, Associativity, Call, DeclarationKind, Element, Entry, Role, Spec, SymbolKey,
    SymbolRef, Target, Term, Word,
};
use shared::diagnostic::Severity;
use shared::{Diagnostic, Diagnostics, Edit, IdVec, Lint, Span, id, names};

id! {
    /// A symbol in the order of first mention.
    pub DeclaredId
}

impl DeclaredId {
    pub const END: DeclaredId = DeclaredId(0);
    pub const ERROR: DeclaredId = DeclaredId(1);
    pub const UNDEFINED: DeclaredId = DeclaredId(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Token,
    Nonterminal,
    /// Mentioned, but neither declared nor the head of a rule.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// From 1; a higher level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Declared {
    pub key: SymbolKey,
    pub alias: Option<Word>,
    pub class: Class,
    /// Its `%token`, its `%nterm` or its first rule; failing those, its first mention.
    pub span: Span,
    pub tag: Option<Word>,
    pub precedence: Option<Precedence>,
    /// The yacc number, which every token has.
    pub number: Option<i32>,
    /// Whether `span` is final.
    placed: bool,
    /// Its first mention in a rule's body.
    used: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub all: IdVec<DeclaredId, Declared>,
    /// End of input, `error` and the undefined token; then the rest in the order of their spans.
    pub tokens: Vec<DeclaredId>,
    ids: FxHashMap<SymbolKey, DeclaredId>,
}

impl Symbols {
    pub fn of(spec: &Spec, diagnostics: &mut Diagnostics) -> Symbols {
        let mut symbols = Symbols::default();
        symbols.predefine(spec.file);
        symbols.join_aliases(spec, diagnostics);
        symbols.declare(spec, diagnostics);
        symbols.read_rules(spec, diagnostics);
        symbols.check_definitions(spec, diagnostics);
        symbols.report_unknown(spec, diagnostics);
        symbols.check_printers(spec, diagnostics);
        symbols.number_tokens(diagnostics);
        symbols
    }

    /// The symbol that a reference in the same spec means.
    pub fn id(&self, reference: &SymbolRef) -> DeclaredId {
        self.ids[&reference.key]
    }

    /// The same for a name that the spec may not have as a symbol.
    pub fn find(&self, key: &SymbolKey) -> Option<&Declared> {
        Some(&self.all[*self.ids.get(key)?])
    }

    fn predefine(&mut self, file: Span) {
        let nowhere = Span::new(file.start, file.start);
        for name in ["YYEOF", "YYerror", "YYUNDEF"] {
            let id =
                self.intern(&SymbolRef { key: SymbolKey::Name(name.to_owned()), span: nowhere });
            (self.all[id].class, self.all[id].placed) = (Class::Token, true);
        }
        self.all[DeclaredId::END].number = Some(0);
        self.ids.insert(SymbolKey::Name("error".to_owned()), DeclaredId::ERROR);
    }

    fn intern(&mut self, reference: &SymbolRef) -> DeclaredId {
        let id = *self.ids.entry(reference.key.clone()).or_insert_with(|| {
            let is_name = matches!(reference.key, SymbolKey::Name(_));
            self.all.push(Declared {
                key: reference.key.clone(),
                alias: None,
                class: if is_name { Class::Unknown } else { Class::Token },
                span: reference.span,
                tag: None,
                precedence: None,
                number: if let SymbolKey::Byte(byte) = reference.key {
                    Some(byte.into())
                } else {
                    None
                },
                placed: false,
                used: None,
            })
        });
        let symbol = &mut self.all[id];
        if !symbol.placed {
            symbol.span = symbol.span.min(reference.span);
        }
        id
    }

    /// Makes a name and its alias one symbol before either is used, as well as a token numbered 0
    /// and the end of input.
    fn join_aliases(&mut self, spec: &Spec, diagnostics: &mut Diagnostics) {
        for entry in entries(spec) {
            if let (Some((0, _)), SymbolKey::Name(_)) = (entry.number, &entry.symbol.key)
                && !self.ids.contains_key(&entry.symbol.key)
            {
                let first = &self.all[DeclaredId::END].key;
                if *first != SymbolKey::Name("YYEOF".to_owned()) {
                    let message =
                        format!("`{first}` and `{}` both have the number 0", entry.symbol.key);
                    diagnostics.push(Diagnostic::error(message).at(entry.symbol.span));
                }
                self.ids.insert(entry.symbol.key.clone(), DeclaredId::END);
                self.all[DeclaredId::END].key = entry.symbol.key.clone();
            }
        }
        for entry in entries(spec) {
            let Some(alias) = &entry.alias else { continue };
            let id = self.intern(&entry.symbol);
            let owner = *self.ids.entry(SymbolKey::Alias(alias.text.clone())).or_insert(id);
            let warning =
                |message: String| Diagnostic::warning(Lint::Other, message).at(alias.span);
            if owner != id {
                diagnostics.push(warning(format!(
                    "this alias already belongs to `{}`",
                    self.all[owner].key
                )));
            } else if self.all[id].alias.get_or_insert_with(|| alias.clone()).text != alias.text {
                diagnostics.push(warning(format!("`{}` already has an alias", entry.symbol.key)));
            }
        }
    }

    fn declare(&mut self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let mut level = 0;
        for declaration in &spec.declarations {
            match &declaration.kind {
                DeclarationKind::Symbols { role, entries } => {
                    level += u32::from(matches!(role, Role::Precedence(_)));
                    for entry in entries {
                        diagnostics.take(self.declare_entry(*role, entry, level));
                    }
                }
                DeclarationKind::Start(symbols) => {
                    symbols.iter().for_each(|it| _ = self.intern(it))
                }
                DeclarationKind::Printer { targets, .. }
                | DeclarationKind::Destructor { targets, .. } => {
                    for target in targets {
                        if let Target::Symbol(symbol) = target {
                            self.intern(symbol);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn declare_entry(&mut self, role: Role, entry: &Entry, level: u32) -> Result<(), Diagnostic> {
        let SymbolRef { key, span } = &entry.symbol;
        let id = self.intern(&entry.symbol);
        match role {
            Role::Token => self.classify(&entry.symbol, Class::Token, true)?,
            Role::Nonterminal => self.classify(&entry.symbol, Class::Nonterminal, true)?,
            Role::Precedence(_) => self.classify(&entry.symbol, Class::Token, false)?,
            Role::Type => {}
        }
        let symbol = &mut self.all[id];
        let again = |what: &str, first: Span| {
            Diagnostic::error(format!("`{key}` already has {what}"))
                .at(*span)
                .see(first, "given here")
        };
        if let Some(tag) = &entry.tag {
            let first = symbol.tag.get_or_insert_with(|| tag.clone());
            if first.text != tag.text {
                return Err(again("another type", first.span));
            }
        }
        if let Some((number, number_span)) = entry.number {
            if symbol.class != Class::Token {
                return Err(Diagnostic::error("only a token has a number").at(number_span));
            } else if *symbol.number.get_or_insert(number) != number {
                return Err(again("another number", symbol.span));
            }
        }
        if let Role::Precedence(associativity) = role
            && let Some(first) =
                symbol.precedence.replace(Precedence { level, associativity, span: *span })
        {
            return Err(again("a precedence", first.span));
        }
        Ok(())
    }

    fn classify(
        &mut self,
        reference: &SymbolRef,
        class: Class,
        places: bool,
    ) -> Result<(), Diagnostic> {
        let id = self.intern(reference);
        let symbol = &mut self.all[id];
        if ![class, Class::Unknown].contains(&symbol.class) {
            let (is, cannot) = match class {
                Class::Token => ("a nonterminal", "be a token"),
                _ => ("a token", "have rules"),
            };
            let error =
                Diagnostic::error(format!("`{}` is {is}, so it cannot {cannot}", reference.key))
                    .at(reference.span);
            let declared_elsewhere = !symbol.span.is_empty() && symbol.span != reference.span;
            return Err(if declared_elsewhere {
                error.see(symbol.span, "declared here")
            } else {
                error
            });
        }
        symbol.class = class;
        if places && !symbol.placed {
            (symbol.span, symbol.placed) = (reference.span, true);
        }
        Ok(())
    }

    fn read_rules(&mut self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let mut heads = FxHashSet::default();
        for rule in &spec.rules {
            diagnostics.take(self.classify(&rule.head, Class::Nonterminal, true));
            let id = self.id(&rule.head);
            if heads.insert(id) && self.all[id].class == Class::Nonterminal {
                self.all[id].span = rule.head.span;
            }
            if rule.tag.is_some() {
                let (symbol, tag) = (rule.head.clone(), rule.tag.clone());
                let entry = Entry { symbol, tag, number: None, alias: None };
                diagnostics.take(self.declare_entry(Role::Type, &entry, 0));
            }
        }
        for (within, alternative) in spec.scoped_alternatives() {
            for symbol in alternative.symbols() {
                let id = self.intern(symbol);
                self.all[id].used.get_or_insert(symbol.span);
            }
            for term in alternative.elements.iter().flat_map(Element::terms) {
                if let Term::Call(call @ Call { callee: None, .. }) = term
                    && !spec.doubtful.contains(&call.name.text)
                    && !diagnostics.is_full(Severity::Error)
                {
                    diagnostics.push(call.unresolved(spec, within));
                }
            }
            let is_symbol =
                |prec: &&SymbolRef| within.is_none_or(|it| it.parameter(prec).is_none());
            if let Some(prec) = alternative.prec.as_ref().filter(is_symbol) {
                let id = self.intern(prec);
                if self.all[id].class == Class::Unknown {
                    let name = &prec.key;
                    let warning =
                        Diagnostic::warning(Lint::Other, format!("`{name}` has no precedence"));
                    let help =
                        format!("give it a level before the first `%%`, as in `%right {name}`");
                    let warning = warning.at(prec.span).help(help);
                    let level = spec.declare(&format!("%right {name}"));
                    diagnostics
                        .push(warning.fix(format!("give `{name}` the highest level"), level));
                }
                diagnostics.take(self.classify(prec, Class::Token, false));
            }
        }
    }

    /// As in Lrama, the later of two `%rule`s with one name and as many parameters counts.
    fn check_definitions(&self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let mut earlier = FxHashMap::default();
        for definition in &spec.definitions {
            let (SymbolRef { key, span }, tag) = (&definition.rule.head, &definition.rule.tag);
            if let Some(first) = earlier.insert((key, definition.parameters.len()), *span) {
                let warning = Diagnostic::warning(Lint::Other, format!("`{key}` is defined again"));
                diagnostics.push(warning.at(*span).see(first, "this definition is not used"));
            }
            let Some(symbol) = self.find(key).filter(|_| definition.parameters.is_empty()) else {
                continue;
            };
            if symbol.class != Class::Unknown {
                let what = if symbol.class == Class::Token { "token" } else { "nonterminal" };
                let error = Diagnostic::error(format!("`{key}` is both a `%rule` and a {what}"));
                let declared = Some(symbol.span).filter(|span| !span.is_empty());
                diagnostics.push(
                    declared.into_iter().fold(error.at(*span), |error, span| {
                        error.see(span, format!("the {what}"))
                    }),
                );
            } else if let Some((own, other)) = tag.as_ref().zip(symbol.tag.as_ref())
                && own.text != other.text
            {
                let error = Diagnostic::error(format!("`{key}` already has another type"));
                diagnostics.push(error.at(own.span).see(other.span, "given here"));
            }
        }
    }

    /// A start symbol without rules is left to the check of `%start`.
    fn report_unknown(&self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let starts = spec.starts();
        let known = || {
            self.all.iter().filter_map(|symbol| match &symbol.key {
                SymbolKey::Name(name) if symbol.class != Class::Unknown => Some(name.as_str()),
                _ => None,
            })
        };
        for symbol in self.all.iter().filter(|symbol| symbol.class == Class::Unknown) {
            let name = symbol.key.to_string();
            let message = format!("`{name}` is not a token, and has no rules");
            // `%type` can give a `%rule` its type.
            let is_rule = || spec.definitions.iter().any(|it| it.rule.head.key == symbol.key);
            match symbol.used {
                None if symbol.tag.is_some() && is_rule() => {}
                _ if starts.iter().any(|it| it.key == symbol.key)
                    || spec.doubtful.contains(&name) => {}
                Some(_) if diagnostics.is_full(Severity::Error) => {}
                Some(span) => {
                    let error = Diagnostic::error(message).at(span);
                    diagnostics.push(advise_on_unknown(error, spec, &symbol.key, known()));
                }
                None => {
                    diagnostics.push(Diagnostic::warning(Lint::Unused, message).at(symbol.span))
                }
            }
        }
    }

    /// A second `%printer` for a symbol or a tag would never run, and nor would one for a tag that
    /// no symbol has.
    fn check_printers(&self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let tags = self.all.iter().filter_map(|symbol| Some(symbol.tag.as_ref()?.text.as_str()));
        let tags: FxHashSet<&str> = tags.chain(["", "*"]).collect();
        let mut first = FxHashMap::default();
        for declaration in &spec.declarations {
            let DeclarationKind::Printer { targets, .. } = &declaration.kind else { continue };
            for target in targets {
                let (key, span) = match target {
                    Target::Symbol(symbol) => (Ok(self.id(symbol)), symbol.span),
                    Target::Tag(tag) => (Err(tag.text.as_str()), tag.span),
                };
                if let Some(earlier) = first.insert(key, span) {
                    let error = Diagnostic::error("this already has a `%printer`").at(span);
                    diagnostics.push(error.see(earlier, "given here"));
                } else if key.is_err_and(|tag| !tags.contains(tag)) {
                    diagnostics
                        .push(Diagnostic::warning(Lint::Other, "no symbol has this tag").at(span));
                }
            }
        }
    }

    fn number_tokens(&mut self, diagnostics: &mut Diagnostics) {
        const ERROR_NUMBER: i32 = 256;
        self.tokens = self.all.ids().filter(|&id| self.all[id].class == Class::Token).collect();
        self.tokens[3..].sort_by_key(|&id| self.all[id].span);
        let mut owners = FxHashMap::default();
        for &id in &self.tokens {
            let symbol = &self.all[id];
            if let Some((number, first)) =
                symbol.number.and_then(|number| Some((number, owners.insert(number, id)?)))
            {
                let message = format!(
                    "`{}` and `{}` both have the number {number}",
                    self.all[first].key, symbol.key
                );
                diagnostics.push(Diagnostic::error(message).at(symbol.span));
            }
        }
        if !owners.contains_key(&ERROR_NUMBER) {
            self.all[DeclaredId::ERROR].number.get_or_insert(ERROR_NUMBER);
        }
        let highest = owners.keys().copied().fold(ERROR_NUMBER, i32::max);
        let gaps = (ERROR_NUMBER + 1..).filter(|number| !owners.contains_key(number));
        let mut free = (highest..=i32::MAX).skip(1).chain(gaps);
        for &id in &self.tokens {
            self.all[id].number = self.all[id].number.or_else(|| free.next());
        }
    }
}

/// The symbol is reported once, so a fix must mend each use.
fn advise_on_unknown<'a>(
    error: Diagnostic,
    spec: &Spec,
    key: &SymbolKey,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let name = key.to_string();
    if let Some(buried) = spec.buried.iter().find(|buried| buried.head.text == name) {
        return error
            .see(buried.head.span, "this is no rule, but part of a comment or an action")
            .see(buried.opener, "which starts here: has it lost its end?");
    }
    if spec.definitions.iter().any(|definition| definition.rule.head.key == *key) {
        let span = error.span().unwrap_or_default();
        let name = Word { text: name, span };
        return Call { span, name, callee: None, arguments: Vec::new() }.unresolved(spec, None);
    }
    let each_use = |text: &dyn Fn(&Alternative) -> String| {
        let mut edits = Vec::new();
        for alternative in spec.alternatives() {
            let uses = alternative.symbols().filter(|symbol| symbol.key == *key);
            edits.extend(uses.map(|symbol| Edit::replace(symbol.span, text(alternative))));
        }
        edits
    };
    let error = if let Some(meant) = names::nearest(&name, known) {
        let error = error.help(format!("did you mean `{meant}`?"));
        error.fix(format!("write `{meant}`"), each_use(&|_| meant.to_owned()))
    } else if matches!(name.as_str(), "ε" | "epsilon" | "empty") {
        let nothing = |body: &Alternative| match body.elements[..] {
            [_] | [Element::Symbol { .. }, Element::Action(_)] => "%empty".to_owned(),
            _ => String::new(),
        };
        let error = error.help("an empty body is written `%empty`, or left blank");
        return error.fix("make it empty", each_use(&nothing));
    } else {
        error.help(format!("declare it with `%token {name}`, or write a rule `{name} : ... ;`"))
    };
    error.fix(format!("declare the token `{name}`"), spec.declare(&format!("%token {name}")))
}

fn entries(spec: &Spec) -> impl Iterator<Item = &Entry> {
    let lists = spec.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Symbols { entries, .. } => Some(entries),
        _ => None,
    });
    lists.flatten()
}
