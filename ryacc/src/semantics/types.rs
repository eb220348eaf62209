//! The Rust type of each symbol's value, and the shape of `YYSTYPE`.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, Id, IdVec, Sources, Span, id, names};
use syntax::code::{self, Param, Snippet};
use syntax::yacc::Word;
use syntax::yacc::vocabulary::TokenInfo;

use super::{Action, Place, Use};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;

id! {
    /// Types are the same if they are spelt the same.
    pub TypeId
}

const PRIMITIVES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize ()";

#[derive(Clone, Debug)]
pub struct ValueType {
    pub text: String,
    /// Where it is first written.
    pub span: Span,
}

impl ValueType {
    /// Whether it is known to be `Copy`, and so to do nothing when dropped.
    pub fn is_primitive(&self) -> bool {
        PRIMITIVES.split(' ').any(|name| name == self.text)
    }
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
    by_text: FxHashMap<String, TypeId>,
}

impl Types {
    /// `yylval` is an `i32`, and no symbol has a value.
    pub fn none(grammar: &Grammar) -> Types {
        let mut types = Types::empty(grammar);
        types.single = Some(types.named("i32", Span::default()));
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
            by_text: FxHashMap::default(),
        }
    }

    /// For the grammar as read. Also fills in the type of each use in `actions`.
    pub fn of(
        sources: &Sources,
        yacc: &Yacc,
        tokens: &[TokenInfo],
        actions: &mut IdVec<RuleId, Option<Action>>,
        diagnostics: &mut Diagnostics,
    ) -> Types {
        let grammar = &yacc.grammar;
        let mut types = Types::empty(grammar);
        let errors = diagnostics.errors();
        for body in yacc.spec.unions() {
            for Param { name, ty, .. } in
                diagnostics.take(code::params(sources, body)).unwrap_or_default()
            {
                if types.members.len() == code::MAX_DECLARATIONS {
                    diagnostics.push(code::too_many(ty));
                    break;
                }
                let ty = types.named(&code::one_line(sources, ty), ty);
                types.members.push(Field { name: names::member(&name), ty });
            }
        }
        let knows_members = diagnostics.errors() == errors;
        let tags = tags(yacc, actions);
        types.single = match &yacc.options.value_type {
            Some(ty) => {
                Some(types.named(&code::one_line(sources, ty.span).replace('"', ""), ty.span))
            }
            None => (!is_typed(yacc, actions)).then(|| types.named("i32", Span::default())),
        };
        for (symbol, tag) in tags.enumerate() {
            types.of_symbol[symbol] =
                tag.as_ref().map(|tag| types.of_tag(sources, tag)).or(types.single);
            if let Some(tag) = tag.as_ref().filter(|_| grammar.is_terminal(symbol)) {
                diagnostics.take(types.add_field(symbol, tag, &tokens[symbol.index()]));
            }
        }
        if knows_members {
            diagnostics.extend(types.unknown_tags(sources, yacc, &tags));
        }
        if types.single.is_none() {
            diagnostics.extend(untyped(grammar, &tags, actions));
        }
        for rule in grammar.rules.ids() {
            let Some(Action { uses, frame, .. }) = &mut actions[rule] else { continue };
            for used in uses.iter_mut().filter(|used| !used.location) {
                let symbol = symbol_of(grammar, rule, frame, used);
                let written = used.tag.as_ref().map(|tag| types.of_tag(sources, tag));
                used.ty = symbol.map_or(written.or(types.single), |symbol| types.of_symbol[symbol]);
                if let (Some(symbol), Some(written), Some(ty)) = (symbol, written, used.ty)
                    && written != ty
                {
                    let message = format!(
                        "{} holds a `{}`, not a `{}`",
                        grammar.name(symbol),
                        types.all[ty].text,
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

    fn named(&mut self, text: &str, span: Span) -> TypeId {
        *self
            .by_text
            .entry(text.to_owned())
            .or_insert_with(|| self.all.push(ValueType { text: text.to_owned(), span }))
    }

    fn member(&self, tag: &Word) -> Option<&Field> {
        let name = names::member(&tag.text);
        self.members.iter().find(|member| member.name == name && is_name(&tag.text))
    }

    /// A tag that is not a member of the union is a Rust type.
    pub fn of_tag(&mut self, sources: &Sources, tag: &Word) -> TypeId {
        match self.member(tag) {
            Some(member) => member.ty,
            None => self.named(&code::one_line(sources, tag.span), tag.span),
        }
    }

    fn add_field(
        &mut self,
        token: SymbolId,
        tag: &Word,
        info: &TokenInfo,
    ) -> Result<(), Diagnostic> {
        let Some(ty) = self.of_symbol[token] else { return Ok(()) };
        if self.single.is_some() {
            let error = Diagnostic::error("with `api.value.type`, every token has that one type")
                .at(tag.span);
            return if self.single == Some(ty) {
                Ok(())
            } else {
                Err(error.help("drop the `%define`, and tag each token that has a value"))
            };
        }
        let field = self.member(tag).cloned().unwrap_or(Field { name: info.variant.clone(), ty });
        if self.members.iter().any(|member| member.name == field.name && member.ty != ty) {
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
        let mut known: FxHashSet<&str> = PRIMITIVES.split(' ').collect();
        let mut imports_all = false;
        for code in yacc.spec.items().map(|span| Snippet::rust(sources, span)) {
            known.extend((0..code.len()).map(|at| code.text(at)));
            imports_all |= (0..code.len()).any(|at| code.joined(at, "::*"));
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
        Place::Below(_) => None,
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
    for (used, symbol) in values(&yacc.grammar, actions) {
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
        untyped(&yacc.grammar, &tags(yacc, actions), actions)
    } else {
        Vec::new()
    }
}

/// One error for each symbol.
fn untyped(
    grammar: &Grammar,
    tags: &IdVec<SymbolId, Option<Word>>,
    actions: &IdVec<RuleId, Option<Action>>,
) -> Vec<Diagnostic> {
    let mut reported = IdVec::filled(false, tags.len());
    let error = |(used, symbol): (&Use, Option<SymbolId>)| {
        let Some(symbol) = symbol else {
            let error = Diagnostic::error("the type of a value outside the rule is not known")
                .at(used.span);
            return used.tag.is_none().then(|| error.help("name it, as in `$<tag>0`"));
        };
        if tags[symbol].is_some() || std::mem::replace(&mut reported[symbol], true) {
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
