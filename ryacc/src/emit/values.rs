//! Where values live while parsing: one stack for each type, holding only what may be needed.

use std::collections::{BTreeMap, BTreeSet};

use shared::output::Writer;
use shared::{Diagnostics, IdVec, Sources, emit};
use syntax::code::{Snippet, references};
use syntax::yacc::DeclarationKind;

use super::names::Names;
use crate::semantics::{Place, Semantics, TypeId, Types};
use grammar::model::{Grammar, RuleId, SymbolId};
use grammar::read::Yacc;

pub struct Values<'a> {
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    /// The stack that each symbol's value is on. A plain number that nothing reads is on none.
    pub stored: IdVec<SymbolId, Option<TypeId>>,
    pub locations: bool,
}

impl<'a> Values<'a> {
    pub fn new(grammar: &'a Grammar, semantics: &'a Semantics, keep_all: bool) -> Values<'a> {
        let types = &semantics.types;
        let uses = semantics.actions.iter().flatten().flat_map(|action| &action.uses);
        let below = uses.filter(|used| matches!(used.place, Place::Below(_)));
        let below = Vec::from_iter(below.filter_map(|used| used.ty));
        let mut is_in_rule = IdVec::filled(false, grammar.symbols.len());
        for rule in grammar.rules.iter() {
            rule.body.iter().for_each(|&symbol| is_in_rule[symbol] = true);
        }
        // A list that nothing reads is not built, so it takes no memory however long it is.
        let is_kept = |&symbol: &SymbolId| {
            types.of_symbol[symbol].is_some_and(|ty| {
                keep_all
                    || below.contains(&ty)
                    || (!types.all[ty].is_primitive() && grammar.builtin(symbol).is_none())
            })
        };
        let starts = grammar.starts().map(|start| start.symbol);
        let merged = grammar.rules.iter().filter(|it| it.settling.merge.is_some());
        let roots = grammar
            .symbols
            .ids()
            .filter(|&it| is_in_rule[it])
            .filter(is_kept)
            .chain(merged.map(|rule| rule.head));
        let wanted = semantics.wanted(grammar, roots.chain(starts));
        let stored =
            types.of_symbol.enumerate().map(|(symbol, ty)| ty.filter(|_| wanted[symbol])).collect();
        Values { grammar, semantics, stored, locations: semantics.uses_locations() }
    }

    /// The types that have a stack.
    pub fn stacks(&self) -> Vec<TypeId> {
        let beneath = self.semantics.types.beneath.iter().map(|&(ty, _)| ty);
        let mut types: Vec<TypeId> = self.stored.iter().flatten().copied().chain(beneath).collect();
        types.sort_unstable();
        types.dedup();
        types
    }

    /// Whether reducing by the rule changes nothing but the top state.
    pub fn is_idle(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id];
        self.semantics.actions[id].is_none()
            && matches!(rule.body[..], [only] if self.stored[only] == self.stored[rule.head])
    }

    /// The tokens whose values lie in each field of `yylval`, or in all of it, for the types that
    /// are or are not copied out of it.
    pub fn places(&self, are_copied: bool) -> BTreeMap<Option<&'a str>, Vec<SymbolId>> {
        let types = &self.semantics.types;
        let mut places: BTreeMap<_, Vec<SymbolId>> = BTreeMap::new();
        for token in self.grammar.terminals() {
            let field = types.fields[token].as_ref();
            let ty = field.map(|field| field.ty).or(types.single);
            if ty.is_some_and(|ty| types.all[ty].is_primitive() == are_copied) {
                places.entry(field.map(|field| &*field.name)).or_default().push(token);
            }
        }
        places
    }

    /// The type of the token's field, if that may have no default.
    pub fn slot(&self, token: SymbolId) -> Option<TypeId> {
        let types = &self.semantics.types;
        types.fields[token].as_ref().map(|field| field.ty).filter(|&ty| !types.has_default(ty))
    }

    /// All such types.
    pub fn slots(&self) -> BTreeSet<TypeId> {
        self.grammar.terminals().filter_map(|token| self.slot(token)).collect()
    }

    /// The statement that stacks the value of a token that is being shifted, if it has one.
    pub fn shift(&self, token: SymbolId) -> Option<String> {
        Some(format!("{}.push({});", stack(self.stored[token]?), self.taken(token, "yylval")?))
    }

    /// Writes the same for whichever token is in `symbol`, with its value in `yylval`.
    pub fn shifts(&self, out: &mut Writer, names: &Names, symbol: &str, yylval: &str) {
        let mut pushes: BTreeMap<String, Vec<SymbolId>> = BTreeMap::new();
        for token in self.grammar.terminals().filter(|&token| token != SymbolId::ERROR) {
            if let Some((ty, value)) = self.stored[token].zip(self.taken(token, yylval)) {
                pushes.entry(format!("{}.push({value});", stack(ty))).or_default().push(token);
            }
        }
        if !pushes.is_empty() {
            emit!(out, "match {symbol} {{");
            for (push, tokens) in pushes {
                emit!(out, "{} => {{ {push} }}", names.any(&tokens));
            }
            out.line("_ => {}\n}");
        }
    }

    /// The expression that takes the value of a token out of `yylval`, if it has one.
    pub fn taken(&self, token: SymbolId, yylval: &str) -> Option<String> {
        let types = &self.semantics.types;
        let ty = self.stored[token]?;
        let place = types.fields[token]
            .as_ref()
            .map_or(yylval.to_owned(), |field| format!("{yylval}.{}", field.name));
        let value = match types.all[ty].is_primitive() {
            true => place,
            // The lookahead's value is still to be shifted.
            false if token == SymbolId::ERROR => DEFAULT.to_owned(),
            false => match self.slot(token) {
                Some(ty) => format!("{}::take(&mut {place})", holder(types, ty)),
                None => format!("::std::mem::take(&mut {place})"),
            },
        };
        Some(value)
    }
}

/// Whether a `%printer` uses `@$`.
pub fn prints_locations(sources: &Sources, yacc: &Yacc) -> bool {
    yacc.spec.declarations.iter().any(|declaration| match declaration.kind {
        DeclarationKind::Printer { body, .. } => {
            let found = references::find(&Snippet::rust(sources, body), &mut Diagnostics::new());
            found.iter().any(|reference| reference.location)
        }
        _ => false,
    })
}

pub const DEFAULT: &str = "::std::default::Default::default()";

/// The variable that holds the stack of a type.
pub fn stack(ty: TypeId) -> String {
    format!("yy_values_{ty}")
}

/// The constant that says whether a type among [`Values::slots`] has a default.
pub fn has_default(ty: TypeId) -> String {
    format!("YY_HAS_DEFAULT_{ty}")
}

/// The path to how `YYSTYPE` holds a value of that type.
pub fn holder(types: &Types, ty: TypeId) -> String {
    format!("<yy_parser::Field<{}> as yy_parser::Holds<{}>>", has_default(ty), types.all[ty].text)
}
