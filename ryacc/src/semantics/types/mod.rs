//! The Rust type of each symbol's value, and the shape of `YYSTYPE`.

mod formulas;

pub use formulas::{OPTION, VEC, plain};

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, Id, IdVec, Sources, Span, names};
use syntax::code::{self, PRIMITIVES, Param, Snippet, Spelling, TypeNames};
use syntax::yacc::Word;
use syntax::yacc::vocabulary::TokenInfo;

use super::{Action, Place, TypeId, Use};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;

#[derive(Clone, Debug)]
pub struct ValueType {
    pub text: String,
    /// Where it is first written.
    pub span: Span,
    /// Where all that it is made of is written, if it follows from other types.
    pub parts: Vec<Span>,
    spelling: Spelling,
}

impl ValueType {
    fn new(text: String, span: Span, spelling: Spelling) -> ValueType {
        ValueType { text, span, parts: vec![span], spelling }
    }

    /// For a message.
    pub fn shown(&self) -> String {
        plain(&self.text)
    }

    /// Whether it is known to be `Copy`, and so to do nothing when dropped.
    pub fn is_primitive(&self) -> bool {
        self.spelling.is_primitive()
    }
}

/// Two spellings that the grammar uses as one type, at `span`. It is left to rustc to check that.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub types: [TypeId; 2],
    pub span: Span,
}

/// A field of `YYSTYPE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: String,
    pub ty: TypeId,
}

#[derive(Clone, Debug)]
pub struct Types {
    pub all: IdVec<TypeId, ValueType>,
    /// None for a symbol without a value.
    pub of_symbol: IdVec<SymbolId, Option<TypeId>>,
    /// The type of `yylval` and of every symbol without a tag, if `YYSTYPE` is not a struct.
    pub single: Option<TypeId>,
    /// For each token, the field that carries its value.
    pub fields: IdVec<SymbolId, Option<Field>>,
    /// The members of `%union`.
    members: Vec<Field>,
    /// How many values of each type stand beneath the stack, for `$0` at the start of the input.
    pub beneath: Vec<(TypeId, usize)>,
    pub claims: Vec<Claim>,
    names: TypeNames,
    by_spelling: FxHashMap<Spelling, TypeId>,
}

impl Types {
    /// `yylval` is an `i32`, and no symbol has a value.
    pub fn none(grammar: &Grammar) -> Types {
        let mut types = Types::empty(grammar);
        types.single = Some(types.integer());
        types
    }

    fn empty(grammar: &Grammar) -> Types {
        Types {
            all: IdVec::new(),
            of_symbol: IdVec::filled(None, grammar.symbols.len()),
            single: None,
            fields: IdVec::filled(None, grammar.terminal_count()),
            members: Vec::new(),
            beneath: Vec::new(),
            claims: Vec::new(),
            names: TypeNames::default(),
            by_spelling: FxHashMap::default(),
        }
    }

    /// For the grammar as written. Also fills in the type of each use in `actions`.
    pub fn of(
        sources: &Sources,
        yacc: &Yacc,
        tokens: &[TokenInfo],
        actions: &mut IdVec<RuleId, Option<Action>>,
        diagnostics: &mut Diagnostics,
    ) -> Types {
        let grammar = yacc.written();
        let names = TypeNames::of(sources, yacc.spec.items());
        let mut types = Types { names, ..Types::empty(grammar) };
        let errors = diagnostics.errors();
        for body in yacc.spec.unions() {
            for Param { name, ty, .. } in
                diagnostics.take(code::params(sources, body)).unwrap_or_default()
            {
                if types.members.len() == code::MAX_DECLARATIONS {
                    diagnostics.push(code::too_many(ty));
                    break;
                }
                let ty = types.named(sources, ty);
                types.members.push(Field { name: names::member(&name), ty });
            }
        }
        let knows_members = diagnostics.errors() == errors;
        let tags = tags(yacc, actions);
        types.single = match &yacc.options.value_type {
            Some(ty) => Some(types.named(sources, ty.span)),
            None => (!is_typed(yacc, actions)).then(|| types.integer()),
        };
        for (symbol, tag) in tags.enumerate() {
            types.of_symbol[symbol] =
                tag.as_ref().map(|tag| types.of_tag(sources, tag)).or(types.single);
            if let Some(tag) = tag.as_ref().filter(|_| grammar.is_terminal(symbol)) {
                diagnostics.take(types.add_field(symbol, tag, &tokens[symbol.index()]));
            }
        }
        diagnostics.extend(types.follow(sources, yacc));
        if knows_members {
            diagnostics.extend(types.unknown_tags(sources, yacc, &tags));
        }
        if types.single.is_none() {
            diagnostics.extend(untyped(yacc, &tags, actions));
        }
        for rule in grammar.rules.ids() {
            let Some(Action { uses, frame, .. }) = &mut actions[rule] else { continue };
            for used in uses.iter_mut().filter(|used| !used.location) {
                let symbol = symbol_of(grammar, rule, frame, used);
                let written = used.tag.as_ref().map(|tag| types.of_tag(sources, tag));
                used.ty = symbol.map_or(written.or(types.single), |symbol| types.of_symbol[symbol]);
                if let (Some(symbol), Some(written), Some(ty)) = (symbol, written, used.ty)
                    && !types.claim(ty, written, used.span)
                {
                    let message = format!(
                        "{} holds a `{}`, not a `{}`",
                        grammar.name(symbol),
                        types.all[ty].shown(),
                        types.all[written].text
                    );
                    let error = Diagnostic::error(message)
                        .at(used.span)
                        .help("a symbol has one type; for a choice of values, use an enum");
                    diagnostics.push(
                        tags[symbol].iter().fold(error, |error, tag| {
                            error.see(tag.span, "its type is given here")
                        }),
                    );
                }
            }
        }
        types
    }

    fn intern(&mut self, ty: ValueType) -> TypeId {
        *self.by_spelling.entry(ty.spelling.clone()).or_insert_with(|| self.all.push(ty))
    }

    fn named(&mut self, sources: &Sources, span: Span) -> TypeId {
        // `%define api.value.type` can give its type in quotes.
        let text = code::one_line(sources, span);
        let text = if text.starts_with('"') { text.replace('"', "") } else { text };
        let written = ValueType::new(text, span, self.names.spelling(sources, span));
        let ty = self.intern(written.clone());
        // An alias might not be written out at all, and rustc would then call it unused.
        if !written.spelling.is_spelt(&written.text)
            && self.all.iter().skip(ty.index() + 1).all(|it| it.text != written.text)
        {
            self.claims.push(Claim { types: [ty, self.all.push(written)], span });
        }
        ty
    }

    fn integer(&mut self) -> TypeId {
        let spelling = Spelling::of_name("i32");
        self.intern(ValueType::new("i32".to_owned(), Span::default(), spelling))
    }

    /// Whether the two surely are different types. Those that are neither equal nor different in this
    /// sense, such as two imported names, only rustc can tell apart.
    pub fn differ(&self, first: TypeId, second: TypeId) -> bool {
        self.names.differ(&self.all[first].spelling, &self.all[second].spelling)
    }

    pub fn has_default(&self, ty: TypeId) -> bool {
        self.names.has_default(&self.all[ty].spelling)
    }

    /// Whether `written` surely is the type `ty`.
    pub fn is_written(&self, sources: &Sources, ty: TypeId, written: Span) -> bool {
        self.names.spelling(sources, written) == self.all[ty].spelling
    }

    /// Notes that the two must be one type, and tells whether they can be.
    pub(super) fn claim(&mut self, found: TypeId, wanted: TypeId, span: Span) -> bool {
        let (types, can_be) = ([found, wanted], !self.differ(found, wanted));
        if found != wanted && can_be && self.claims.iter().all(|claim| claim.types != types) {
            self.claims.push(Claim { types, span });
        }
        can_be
    }

    /// Gives the types of each claim one id everywhere, so that their values share a stack.
    pub(super) fn settle(&mut self, actions: &mut IdVec<RuleId, Option<Action>>) {
        let mut kept: IdVec<TypeId, TypeId> = self.all.ids().collect();
        for claim in &self.claims {
            let [first, second] = claim.types.map(|ty| kept[ty]);
            kept.iter_mut().filter(|ty| **ty == second).for_each(|ty| *ty = first);
        }
        let used = actions.iter_mut().flatten().flat_map(|action| &mut action.uses);
        (self.of_symbol.iter_mut().chain([&mut self.single]).chain(used.map(|used| &mut used.ty)))
            .flatten()
            .chain(self.beneath.iter_mut().map(|(ty, _)| ty))
            .for_each(|ty| *ty = kept[*ty]);
    }

    fn member(&self, tag: &Word) -> Option<&Field> {
        let name = names::member(&tag.text);
        self.members.iter().find(|member| member.name == name && is_name(&tag.text))
    }

    /// A tag that is not a member of the union is a Rust type.
    pub fn of_tag(&mut self, sources: &Sources, tag: &Word) -> TypeId {
        match self.member(tag) {
            Some(member) => member.ty,
            None => self.named(sources, tag.span),
        }
    }

    fn add_field(
        &mut self,
        token: SymbolId,
        tag: &Word,
        info: &TokenInfo,
    ) -> Result<(), Diagnostic> {
        let Some(ty) = self.of_symbol[token] else { return Ok(()) };
        if let Some(single) = self.single {
            let error = Diagnostic::error("with `api.value.type`, every token has that one type")
                .at(tag.span);
            return if self.claim(single, ty, tag.span) {
                Ok(())
            } else {
                Err(error.help("drop the `%define`, and tag each token that has a value"))
            };
        }
        let field = self.member(tag).cloned().unwrap_or(Field { name: info.variant.clone(), ty });
        let member = self.members.iter().find(|member| member.name == field.name).map(|it| it.ty);
        if member.is_some_and(|member| !self.claim(member, ty, tag.span)) {
            return Err(Diagnostic::error(format!(
                "`yylval.{}` would have two types: this one, and that in the `%union`",
                field.name
            ))
            .at(tag.span));
        }
        self.fields[token] = Some(field);
        Ok(())
    }

    /// A lower-case tag that nothing in the grammar's code could declare is a slip, not a type.
    fn unknown_tags(
        &self,
        sources: &Sources,
        yacc: &Yacc,
        tags: &IdVec<SymbolId, Option<Word>>,
    ) -> Vec<Diagnostic> {
        const MAX_REPORTED: usize = 20;
        let mut known: FxHashSet<&str> = PRIMITIVES.into_iter().collect();
        let mut imports_all = false;
        for code in yacc.spec.items().map(|span| Snippet::rust(sources, span)) {
            known.extend(code.words());
            imports_all |= code.brings_unknown_names();
        }
        let members = || self.members.iter().map(|member| member.name.as_str());
        let error = |tag: &Word| {
            let name = &tag.text;
            let message = format!("`{name}` is neither a member of a `%union` nor a Rust type");
            let error = Diagnostic::error(message).at(tag.span).suggest(name, members());
            let help =
                format!("write a type, as in `<f64>`, or declare `%union {{ {name}: f64 }}`");
            if error.notes.is_empty() {
                (!imports_all).then(|| error.help(help))
            } else {
                Some(error)
            }
        };
        (tags.iter().flatten())
            .filter(|tag| is_name(&tag.text) && tag.text.starts_with(char::is_lowercase))
            .filter(|tag| known.insert(&tag.text) && self.member(tag).is_none())
            .take(MAX_REPORTED)
            .filter_map(error)
            .collect()
    }
}

fn is_name(text: &str) -> bool {
    text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '#'))
}

fn is_typed(yacc: &Yacc, actions: &IdVec<RuleId, Option<Action>>) -> bool {
    let in_actions =
        actions.iter().flatten().flat_map(|action| &action.uses).any(|used| used.tag.is_some());
    yacc.spec.unions().next().is_some() || yacc.tags.iter().any(Option::is_some) || in_actions
}

fn symbol_of(grammar: &Grammar, rule: RuleId, frame: &[SymbolId], used: &Use) -> Option<SymbolId> {
    match used.place {
        Place::Result => Some(grammar.rules[rule].head),
        Place::Body(at) => Some(frame[at]),
        Place::Below(_) | Place::Inlined(_) => None,
    }
}

/// Each use of a value, with the symbol that holds it if that is known.
fn values<'a>(
    grammar: &'a Grammar,
    actions: &'a IdVec<RuleId, Option<Action>>,
) -> impl Iterator<Item = (&'a Use, Option<SymbolId>)> {
    let actions = actions.enumerate().filter_map(|(rule, action)| Some((rule, action.as_ref()?)));
    actions.flat_map(move |(rule, action)| {
        action
            .uses
            .iter()
            .filter(|used| !used.location)
            .map(move |used| (used, symbol_of(grammar, rule, &action.frame, used)))
    })
}

/// The declared tags; and for a symbol without one, the first that an action gives it.
fn tags(yacc: &Yacc, actions: &IdVec<RuleId, Option<Action>>) -> IdVec<SymbolId, Option<Word>> {
    let mut tags = yacc.tags.clone();
    for (used, symbol) in values(yacc.written(), actions) {
        if let Some(symbol) = symbol.filter(|&symbol| tags[symbol].is_none()) {
            tags[symbol].clone_from(&used.tag);
        }
    }
    tags
}

/// The uses of values without a type, in a grammar that has types.
pub fn untyped_uses(yacc: &Yacc, actions: &IdVec<RuleId, Option<Action>>) -> Vec<Diagnostic> {
    let declares_types =
        yacc.spec.unions().next().is_some() || yacc.tags.iter().any(Option::is_some);
    if declares_types && yacc.options.value_type.is_none() {
        untyped(yacc, &tags(yacc, actions), actions)
    } else {
        Vec::new()
    }
}

/// One error for each symbol.
fn untyped(
    yacc: &Yacc,
    tags: &IdVec<SymbolId, Option<Word>>,
    actions: &IdVec<RuleId, Option<Action>>,
) -> Vec<Diagnostic> {
    let (grammar, mut reported) = (yacc.written(), IdVec::filled(false, tags.len()));
    let mut has_type = tags.iter().map(Option::is_some).collect();
    formulas::mark_typed(yacc, &mut has_type);
    let error = |(used, symbol): (&Use, Option<SymbolId>)| {
        let Some(symbol) = symbol else {
            let error = Diagnostic::error("the type of a value outside the rule is not known")
                .at(used.span);
            return used.tag.is_none().then(|| error.help("name it, as in `$<tag>0`"));
        };
        if has_type[symbol] || std::mem::replace(&mut reported[symbol], true) {
            return None;
        }
        let (name, directive) =
            (grammar.name(symbol), if grammar.is_terminal(symbol) { "%token" } else { "%type" });
        Some(if grammar.is_mid_rule(symbol) {
            let error =
                Diagnostic::error("this is the value of a mid-rule action, which has no type")
                    .at(used.span);
            error
                .see(grammar.symbols[symbol].span, "an action in the middle counts as a symbol")
                .help("give it one with `<tag>{ ... }`")
        } else if let Some(instance) = grammar.instance(symbol) {
            let error =
                Diagnostic::error(format!("this is the value of `{name}`, which has no type"))
                    .at(used.span);
            match (instance.definition, grammar.builtin(symbol)) {
                (Some(definition), _) => error
                    .see(definition, "it is defined here")
                    .help("put a `<Type>` before the `:`; in it, a parameter stands for the type of its argument"),
                (_, builtin) => error.help(format!("it has the type of {}, so give that one", instance.arguments[builtin?.item()])),
            }
        } else {
            let error =
                Diagnostic::error(format!("this is the value of {name}, which has no type"))
                    .at(used.span);
            error.help(match used.place {
                Place::Body(_) if name.starts_with(['\'', '"']) => {
                    "every symbol of the rule counts towards `$n`, punctuation too".to_owned()
                }
                _ => format!(
                    "declare `{directive} <tag> {name}`, with a `%union` member or a Rust type"
                ),
            })
        })
    };
    values(grammar, actions).filter_map(error).collect()
}
