//! What a prologue or an epilogue declares at its top level.
//!
//! This goes by tokens alone, so that a slip in one function hides no other from the generators.

use rustc_hash::FxHashSet;
use shared::Span;

use super::{Kind, Snippet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Function(Returns),
    /// A constant, a static, or a struct that is its own constructor.
    Value,
    /// Brought in by a `use`, so it may be anything.
    Import,
    /// A type or a module, which no expression can name.
    Type,
    Macro,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    Nothing,
    Never,
    /// A value of the type that is written here.
    Value(Span),
}

/// A function that a spec defines at its top level.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Span,
    pub params: Vec<Span>,
    pub returns: Returns,
    /// The `{` that opens its body.
    pub body: Span,
}

impl<'a> Snippet<'a> {
    /// The most names and groups between `fn` and its body.
    const MAX_SIGNATURE: usize = 200;

    /// Each name that the top level declares or imports.
    pub fn items(&self) -> Vec<(Span, Item)> {
        let mut items = Vec::new();
        for at in self.level(0).filter(|&at| self.kind(at) == Some(Kind::Word)) {
            let is_typed = self.is(at + 1, ":");
            let item = match self.before(at) {
                "fn" => self.function_at(at).map(|function| Item::Function(function.returns)),
                "const" | "static" if is_typed => Some(Item::Value),
                "mut" if is_typed && self.before(at - 1) == "static" => Some(Item::Value),
                "struct" if matches!(self.text(at + 1), ";" | "(") => Some(Item::Value),
                "struct" | "enum" | "union" | "type" | "trait" | "mod" => Some(Item::Type),
                "!" if self.before(at - 1) == "macro_rules" => Some(Item::Macro),
                _ => None,
            };
            items.extend(item.map(|item| (self.at(at), item)));
        }
        let is_leaf = |&at: &usize| {
            self.kind(at) == Some(Kind::Word) && matches!(self.text(at + 1), ";" | "," | "}")
        };
        // What starts a path elsewhere is a module or a type.
        let starts = (0..self.len()).filter(|&at| self.joined(at + 1, "::"));
        let paths: FxHashSet<&str> = starts
            .filter(|&at| !matches!(self.before(at), "use" | ":"))
            .map(|at| self.text(at))
            .collect();
        let imported =
            |at: usize| if paths.contains(self.text(at)) { Item::Type } else { Item::Import };
        items.extend(self.imported().filter(is_leaf).map(|at| (self.at(at), imported(at))));
        items
    }

    /// The positions of all the tokens in the paths of each `use`.
    fn imported(&self) -> impl Iterator<Item = usize> {
        let path = |at: usize| {
            (at + 1..self.len()).take_while(|&at| !matches!(self.text(at), ";" | "use"))
        };
        self.level(0).filter(|&at| self.is(at, "use")).flat_map(path)
    }

    /// Whether the top level has a `use ...::*`, or calls a macro.
    pub fn brings_unknown_names(&self) -> bool {
        let calls = |at: usize| self.is(at, "!") && self.opens(at + 1) && self.before(at) != "#";
        self.imported().any(|at| self.is(at, "*")) || self.level(0).any(calls)
    }

    /// Whether these items may give `Some`, `None`, `Ok` or `Err` another meaning.
    pub fn may_hide_prelude(&self) -> bool {
        self.imported().any(|at| self.is(at, "*"))
            || self
                .items()
                .iter()
                .any(|it| matches!(&self.sources[it.0], "Some" | "None" | "Ok" | "Err"))
    }

    /// Each `type Name = ...;` without generics or attributes, which might be a `cfg`.
    pub fn aliases(&self) -> impl Iterator<Item = (&'a str, Span)> {
        let is_alias = |&at: &usize| {
            let first = if self.before(at) == "pub" { at - 1 } else { at };
            self.is(at, "type") && self.is(at + 2, "=") && self.before(first) != "]"
        };
        let alias = |at: usize| (self.text(at + 1), self.span(at + 3, self.statement_end(at)));
        self.level(0).filter(is_alias).map(alias)
    }

    /// The position of the `;` that ends the statement at `from`, or of what else ends it.
    fn statement_end(&self, from: usize) -> usize {
        let last = self.level(from).take(Self::MAX_SIGNATURE).take_while(|&at| !self.is(at, ";"));
        last.last().map_or(from, |last| self.skip(last))
    }

    /// The function called `name`, if the top level defines it.
    pub fn function(&self, name: &str) -> Option<Function> {
        self.function_at(self.level(0).find(|&at| self.is(at, name) && self.before(at) == "fn")?)
    }

    fn function_at(&self, at: usize) -> Option<Function> {
        let signature = |from: usize| self.level(from).take(Self::MAX_SIGNATURE);
        // Parentheses can also stand among the generics, as in `<F: Fn(u8)>`.
        let mut depth = 0;
        let open = signature(at).find(|&at| {
            depth += self.angle(at);
            depth == 0 && self.is(at, "(")
        })?;
        let body = signature(open).find(|&at| self.is(at, "{"))?;
        let (arrow, end) = (self.skip(open), signature(open).find(|&at| self.is(at, "where")));
        let result = self.span(arrow + 2, end.filter(|&end| end < body).unwrap_or(body));
        let returns = match &self.sources[result] {
            _ if !self.joined(arrow, "->") => Returns::Nothing,
            "()" => Returns::Nothing,
            "!" => Returns::Never,
            _ => Returns::Value(result),
        };
        let params = self.declarations(open + 1).into_iter().map(|(from, to)| self.span(from, to));
        Some(Function { name: self.at(at), params: params.collect(), returns, body: self.at(body) })
    }

    /// Whether the top level has `mod name`.
    pub fn declares_module(&self, name: &str) -> bool {
        self.level(0).any(|at| self.is(at, "mod") && self.is(at + 1, name))
    }

    /// Whether a `use` at the top level brings in `name`.
    pub fn imports(&self, name: &str) -> bool {
        self.items().iter().any(|&(span, item)| item == Item::Import && &self.sources[span] == name)
    }
}
