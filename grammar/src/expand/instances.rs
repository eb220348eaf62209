//! Makes a nonterminal for each parameterised rule and list of arguments that a grammar uses.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Edit, Lint, Span};
use syntax::code::Snippet;
use syntax::yacc::symbols::{Class, DeclaredId};
use syntax::yacc::{Builtin, Call, Callee, Definition, SymbolRef, Term, Word};

use super::{Expander, MadeUp, MadeUpId, Name};
use crate::model::{Instance, Origin, Symbol};

const MAX_INSTANCES: usize = 10_000;
/// Of calls that are being expanded at once.
const MAX_DEPTH: usize = 100;
/// In bytes. Arguments that are used twice double it at each level.
const MAX_NAME: usize = 2000;
/// Of the name that plain yacc and generated code have for an instance.
const MAX_PLAIN_NAME: usize = 40;

/// The type of a symbol, in terms of those of others.
#[derive(Clone, Debug)]
pub struct Formula<S> {
    pub symbol: S,
    pub shape: Shape,
    pub arguments: Vec<S>,
    /// Whether the symbol has its type already, and this is only what a use says that it is.
    pub is_claim: bool,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// A `<tag>`, in which each of these names stands for the type of its argument.
    Tag(Word, Vec<String>),
    /// An `Option` of the one argument.
    Option,
    /// A `Vec` of it.
    List,
    /// Its own type, or none if it has none.
    Same,
}

impl Shape {
    pub fn tag(&self) -> Option<&Word> {
        if let Shape::Tag(tag, _) = self { Some(tag) } else { None }
    }
}

/// The `%rule` that is being expanded, if any, with its arguments.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope<'s> {
    pub definition: Option<&'s Definition>,
    arguments: &'s [Name],
}

impl<'a> Expander<'a> {
    pub(super) fn term(
        &mut self,
        term: &'a Term,
        tag: Option<&Word>,
        scope: Scope,
    ) -> Result<Name, Diagnostic> {
        match term {
            Term::Symbol(symbol) => Ok(Name::Declared(self.symbols.id(symbol))),
            Term::Parameter(index, _) => Ok(scope.arguments[*index]),
            // It has been reported.
            Term::Call(Call { callee: None, .. }) => Ok(Name::Declared(DeclaredId::UNDEFINED)),
            Term::Call(call @ Call { callee: Some(callee), .. }) => {
                if self.open.len() == MAX_DEPTH {
                    return Err(self.over_limit(&format!("{MAX_DEPTH} nested `%rule`s"), call.span));
                }
                self.open.push(call);
                let id = self.call(call, *callee, tag, scope)?;
                self.open.pop();
                Ok(Name::MadeUp(id))
            }
        }
    }

    fn call(
        &mut self,
        call: &'a Call,
        callee: Callee,
        tag: Option<&Word>,
        scope: Scope,
    ) -> Result<MadeUpId, Diagnostic> {
        let arguments = call.arguments.iter().map(|term| self.term(term, None, scope));
        let arguments: Vec<Name> = arguments.collect::<Result<_, _>>()?;
        let (id, claim) = match callee {
            Callee::Builtin(builtin) => {
                (self.builtin(builtin, &arguments, &call.name.text, call.span)?, tag)
            }
            Callee::Defined(index) => {
                let (id, is_new) = self.intern(callee, &arguments, &call.name.text, call.span)?;
                if is_new {
                    let definition = &self.spec.definitions[index];
                    let inside = Scope { definition: Some(definition), arguments: &arguments };
                    let own = tag.map(|tag| (tag, scope));
                    if let Some((tag, scope)) = own.or(self.tag_of(definition).zip(Some(inside))) {
                        self.give_type(id, tag, scope);
                    }
                    self.rule(Name::MadeUp(id), &definition.rule, inside)?;
                }
                (id, tag.filter(|_| !is_new))
            }
        };
        if let Some(tag) = claim {
            self.done.formulas.push(Formula { is_claim: true, ..formula(id, tag, scope) });
        }
        if let Some(instance) = &mut self.done.made_up[id].symbol.instance {
            instance.inlining.extend(match callee {
                Callee::Builtin(Builtin::Option) if call.is_suffix() => {
                    vec![
                        Edit::insert(call.span.start, "ioption("),
                        Edit::replace(call.name.span, ")"),
                    ]
                }
                Callee::Builtin(Builtin::Option) => vec![Edit::replace(call.name.span, "ioption")],
                _ => Vec::new(),
            });
        }
        Ok(id)
    }

    fn tag_of(&self, definition: &'a Definition) -> Option<&'a Word> {
        let declared = self.symbols.find(&definition.rule.head.key);
        let by_type = declared.filter(|symbol| symbol.class == Class::Unknown);
        definition.rule.tag.as_ref().or(by_type.and_then(|symbol| symbol.tag.as_ref()))
    }

    /// The instance, and whether it is new and so still without rules. `spelt` is the name or the
    /// suffix that it is called by at `span`.
    pub(super) fn intern(
        &mut self,
        callee: Callee,
        arguments: &[Name],
        spelt: &str,
        span: Span,
    ) -> Result<(MadeUpId, bool), Diagnostic> {
        let key = (callee, arguments.to_vec());
        if let Some(&id) = self.instances.get(&key) {
            return Ok((id, false));
        }
        let names: Vec<String> = arguments.iter().map(|&name| self.spelling(name)).collect();
        let name = match Builtin::of_suffix(spelt) {
            Some(_) => format!("{}{spelt}", names[0]),
            None if names.is_empty() => spelt.to_owned(),
            None => format!("{spelt}({})", names.join(", ")),
        };
        if self.instances.len() == MAX_INSTANCES {
            return Err(
                self.over_limit(&format!("{MAX_INSTANCES} different uses of `%rule`s"), span)
            );
        } else if name.len() > MAX_NAME {
            return Err(
                self.over_limit(&format!("{MAX_NAME} bytes in a symbol and its arguments"), span)
            );
        }
        let (stem, is_inline, definition) = match callee {
            Callee::Builtin(it) => (it.name(), it == Builtin::InlineOption, None),
            Callee::Defined(index) => {
                let Definition { rule, is_inline, .. } = &self.spec.definitions[index];
                (spelt, *is_inline, Some(rule.head.span))
            }
        };
        let instance = Instance {
            callee,
            is_inline,
            definition,
            plain_name: self.plain_name(stem, arguments),
            arguments: names,
            inlining: Vec::from_iter(definition.map(|name| Edit::insert(name.start, "%inline "))),
        };
        let symbol = Symbol::made_up(Origin::Instance, name, span);
        let symbol = Symbol { instance: Some(Box::new(instance)), ..symbol };
        let id = self.done.made_up.push(MadeUp { symbol, tag: None });
        self.instances.insert(key, id);
        Ok((id, true))
    }

    fn spelling(&self, name: Name) -> String {
        match name {
            Name::Declared(DeclaredId::ERROR) => "error".to_owned(),
            Name::Declared(id) => self.symbols.all[id].key.to_string(),
            Name::MadeUp(id) => self.done.made_up[id].symbol.name.clone(),
        }
    }

    /// `separated_list_expr` for `separated_list(',', expr)`.
    fn plain_name(&self, stem: &str, arguments: &[Name]) -> String {
        let plain = |&name: &Name| match name {
            Name::MadeUp(id) => {
                Some(self.done.made_up[id].symbol.instance.as_ref()?.plain_name.clone())
            }
            Name::Declared(_) => Some(self.spelling(name)),
        };
        let parts =
            Vec::from_iter([stem.to_owned()].into_iter().chain(arguments.iter().filter_map(plain)));
        let words = parts.iter().flat_map(|part| part.split(|c: char| !c.is_alphanumeric()));
        let joined = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
        let prefix = if joined.starts_with(char::is_alphabetic) { "" } else { "rule_" };
        prefix.chars().chain(joined.chars()).take(MAX_PLAIN_NAME).collect()
    }

    /// Gives a made-up symbol the type that `tag` means in `scope`.
    pub(super) fn give_type(&mut self, id: MadeUpId, tag: &Word, scope: Scope) {
        let code = Snippet::rust(self.sources, tag.span);
        let mut parameters = scope.definition.iter().flat_map(|it| &it.parameters);
        match parameters.any(|parameter| code.mentions(&parameter.text)) {
            true => self.done.formulas.push(formula(id, tag, scope)),
            false => self.done.made_up[id].tag = Some(tag.clone()),
        }
    }

    /// The token of a `%prec`, which may be a parameter.
    pub(super) fn prec(&self, token: &SymbolRef, scope: Scope) -> Result<DeclaredId, Diagnostic> {
        let Some(index) = scope.definition.and_then(|it| it.parameter(token)) else {
            return Ok(self.symbols.id(token));
        };
        match scope.arguments[index] {
            Name::Declared(id) if self.symbols.all[id].class != Class::Nonterminal => Ok(id),
            name => {
                let message =
                    format!("`%prec` takes a token, and `{}` is none", self.spelling(name));
                let error = Diagnostic::error(message).at(token.span);
                let given = self.open.last().map(|call| call.arguments[index].span());
                Err(given
                    .into_iter()
                    .fold(error, |error, span| error.see(span, "it is given here")))
            }
        }
    }

    /// The error for a limit that has been passed at `span`. A call that is being expanded within
    /// itself, again and again, is the likely reason.
    pub(super) fn over_limit(&self, limit: &str, span: Span) -> Diagnostic {
        const REPEATS: usize = 4;
        let repeats = |call: &Call| self.open.iter().filter(|it| it.span == call.span).count();
        let error = match self.open.iter().find(|call| repeats(call) >= REPEATS) {
            Some(call) => {
                let message = format!("the expansion of `{}` never ends", call.name.text);
                Diagnostic::error(message)
                    .label(call.span, "this leads back to itself, with other arguments each time")
                    .note(format!("it was stopped at the limit of {limit}"))
                    .help("where a `%rule` uses itself, hand its parameters on as they are")
            }
            None => Diagnostic::error(format!("the grammar is over the limit of {limit}"))
                .label(span, "passed here"),
        };
        match self.open.first().filter(|first| Some(first.span) != error.span()) {
            Some(first) => error.see(first.span, "the expansion starts here"),
            None => error,
        }
    }

    pub(super) fn unused_definitions(&self) -> Vec<Diagnostic> {
        let all = self.spec.definitions.iter().enumerate();
        let signature = |it: &'a Definition| (&it.rule.head.key, it.parameters.len());
        let is_used: FxHashSet<Callee> = self.instances.keys().map(|key| key.0).collect();
        // One that is defined again has its warning.
        let mut seen = FxHashSet::default();
        let unused = all.rev().filter(|&(index, definition)| {
            seen.insert(signature(definition)) && !is_used.contains(&Callee::Defined(index))
        });
        let warning = |(_, definition): (usize, &Definition)| {
            let SymbolRef { key, span } = &definition.rule.head;
            Diagnostic::warning(Lint::Useless, format!("the `%rule` `{key}` is never used"))
                .at(*span)
        };
        unused.map(warning).collect()
    }
}

fn formula(id: MadeUpId, tag: &Word, scope: Scope) -> Formula<Name> {
    let parameters = scope.definition.iter().flat_map(|it| &it.parameters);
    Formula {
        symbol: Name::MadeUp(id),
        shape: Shape::Tag(tag.clone(), parameters.map(|it| it.text.clone()).collect()),
        arguments: scope.arguments.to_vec(),
        is_claim: false,
    }
}
