//! Which names the code binds, and so which are free and may be classic words.

use rustc_hash::FxHashMap;
use shared::Span;
use syn::{Expr, Local, Pat, Stmt};

use super::{Use, Walk, shapes};
use crate::code::summary::{Access, Call, Name, Role, Setting, Shape};
use crate::code::words::{self, Effect, Word};
use crate::code::{Declared, Item, Scope, Snippet};

struct Binding<'a> {
    name: &'a str,
    span: Span,
    declared: Declared,
    /// Whether something can be put in it later.
    is_mutable: bool,
    /// Where the binding that it shadows is.
    hides: Option<usize>,
}

/// Those in scope, the innermost last.
#[derive(Default)]
pub struct Bindings<'a> {
    all: Vec<Binding<'a>>,
    by_name: FxHashMap<&'a str, usize>,
    /// Where the outermost mutable one is that has been mentioned since [`Bindings::watch`].
    outermost: Option<usize>,
}

/// How many bindings there were at the start of a statement, and what had been mentioned.
pub struct Watch(usize, Option<usize>);

impl Bindings<'_> {
    pub fn visible(&self) -> Vec<(Span, Declared)> {
        self.all.iter().map(|binding| (binding.span, binding.declared)).collect()
    }

    pub fn watch(&mut self) -> Watch {
        Watch(self.all.len(), self.outermost.take())
    }

    /// Whether a mutable variable from before `watch` has been mentioned since.
    pub fn has_changed(&mut self, Watch(count, before): Watch) -> bool {
        let has = self.outermost.is_some_and(|at| at < count);
        self.outermost = self.outermost.into_iter().chain(before).min();
        has
    }

    fn get(&self, name: &str) -> Option<Declared> {
        self.by_name.get(name).map(|&at| self.all[at].declared)
    }

    pub fn word(&self, scope: &Scope, name: &str, is_effect: bool) -> Option<&'static Word> {
        let word = scope.word(name, is_effect)?;
        self.get(name).is_none_or(|own| !own.hides(word)).then_some(word)
    }
}

impl Walk<'_, '_> {
    pub(super) fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let count = self.bindings.all.len();
        walk(self);
        for Binding { name, hides, .. } in self.bindings.all.drain(count..).rev() {
            match hides {
                Some(at) => self.bindings.by_name.insert(name, at),
                None => self.bindings.by_name.remove(name),
            };
        }
    }

    fn bind(&mut self, span: Span, declared: Declared, is_mutable: bool) {
        let name = self.text(span).trim_start_matches("r#");
        let hides = self.bindings.by_name.insert(name, self.bindings.all.len());
        self.bindings.all.push(Binding { name, span, declared, is_mutable, hides });
        self.summary.bound.push(span);
    }

    pub(super) fn declared(&self, name: &str) -> Option<Declared> {
        self.bindings.get(name).or_else(|| self.scope.get(name))
    }

    /// An item is in scope in all of its block.
    pub(super) fn bind_items(&mut self, statements: &[Stmt]) {
        for statement in statements.iter().filter(|it| matches!(it, Stmt::Item(_))) {
            for (name, item) in Snippet::rust(self.code.sources, self.span(statement)).items() {
                let is_macro = item == Item::Macro;
                self.bind(
                    name,
                    if is_macro { Declared::LocalMacro } else { Declared::Item(item) },
                    false,
                );
            }
        }
    }

    /// A macro sees the classic words; a function, having no access to the action's variables, cannot.
    pub(super) fn item(&mut self, item: &syn::Item) {
        let is_macro = matches!(item, syn::Item::Macro(_));
        self.skim(self.span(item), if is_macro { Setting::Template } else { Setting::Item });
    }

    pub(super) fn local(&mut self, local: &Local) {
        let value = local.init.as_ref().map(|init| &*init.expr);
        self.values(value);
        let otherwise = local.init.as_ref().and_then(|init| init.diverge.as_ref());
        if let Some((_, otherwise)) = otherwise {
            self.maybe(|walk| walk.expr(otherwise, Use::Effect));
        }
        let (first, is_data) = (self.bindings.all.len(), value.is_some_and(|it| self.is_data(it)));
        self.pattern(&local.pat, otherwise.is_some());
        for binding in &mut self.bindings.all[first..] {
            binding.is_mutable |= value.is_none();
            binding.declared = Declared::Variable { may_be_function: !is_data };
        }
        if let ([only], Some(value)) = (&self.bindings.all[first..], value) {
            self.store(only.span, value);
        }
    }

    /// In a pattern that can fail, a name with a capital is a constant, as `YYEMPTY` is.
    pub(super) fn pattern(&mut self, pattern: &Pat, can_fail: bool) {
        let parts: Vec<&Pat> = match pattern {
            Pat::Ident(it) => {
                let span = self.span(&it.ident);
                if can_fail && self.text(span).starts_with(char::is_uppercase) {
                    self.name(span, Role::Read, Use::Value);
                } else {
                    let declared = Declared::Variable { may_be_function: true };
                    self.bind(span, declared, it.mutability.is_some());
                }
                it.subpat.iter().map(|(_, part)| &**part).collect()
            }
            Pat::Guard(it) => {
                self.pattern(&it.pat, can_fail);
                return self.expr(&it.guard, Use::Value);
            }
            Pat::TupleStruct(it) => {
                if let Some(name) = it.path.get_ident().map(|name| self.span(name)) {
                    let call = Call { whole: name, arguments: name };
                    self.record(name, None, Role::Called(call), Use::Value);
                }
                it.elems.iter().collect()
            }
            Pat::Or(it) => it.cases.iter().collect(),
            Pat::Slice(it) => it.elems.iter().collect(),
            Pat::Tuple(it) => it.elems.iter().collect(),
            Pat::Struct(it) => it.fields.iter().map(|field| &*field.pat).collect(),
            Pat::Paren(it) => vec![&it.pat],
            Pat::Reference(it) => vec![&it.pat],
            Pat::Type(it) => vec![&it.pat],
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|part| self.pattern(part, can_fail));
    }

    /// The place of `expr`, if it is one name.
    pub(super) fn name_of(&self, expr: &Expr) -> Option<Span> {
        let Expr::Path(path) = expr else { return None };
        path.path.get_ident().filter(|_| path.qself.is_none()).map(|name| self.span(name))
    }

    /// Walks `expr`, which has `role` if it is one name.
    pub(super) fn operand(&mut self, expr: &Expr, role: Role, used: Use) {
        match self.name_of(expr) {
            Some(name) => _ = self.name(name, role, used),
            None if matches!(expr, Expr::Path(_)) => {}
            None => self.expr(expr, used),
        }
    }

    /// The classic word at `span`, whatever is done with it.
    pub(super) fn word_at(&self, span: Span, is_effect: bool) -> Option<&'static Word> {
        self.bindings.word(self.scope, self.text(span), is_effect)
    }

    /// The name that `value` is, if it looks like a classic word but is a token when returned.
    pub(super) fn token_word(&self, value: &Expr) -> Option<Span> {
        let name = self.name_of(shapes::bare(value))?;
        words::find(self.text(name), self.scope.tool).filter(|it| it.can_be_token()).map(|_| name)
    }

    pub(super) fn is_bound(&self, span: Span) -> bool {
        self.bindings.by_name.contains_key(self.text(span))
    }

    /// Notes a use of a name, and tells whether it is a classic word.
    pub(super) fn name(&mut self, span: Span, role: Role, used: Use) -> bool {
        let is_effect = used == Use::Effect || matches!(role, Role::Called(_));
        let word = self.word_at(span, is_effect).filter(|word| role.suits(word));
        match self.bindings.by_name.get(self.text(span)).filter(|_| word.is_none()) {
            Some(&at) if self.bindings.all[at].is_mutable => {
                self.bindings.outermost = self.bindings.outermost.into_iter().chain([at]).min();
            }
            Some(_) => {}
            None => self.record(span, word, role, used),
        }
        if word.is_some_and(|word| word.effect == Effect::Leaves) {
            self.leave();
        }
        word.is_some()
    }

    pub(super) fn record(
        &mut self,
        span: Span,
        word: Option<&'static Word>,
        role: Role,
        used: Use,
    ) {
        self.open.extend(word.map(|_| self.summary.names.len()));
        self.summary.names.push(Name {
            span,
            word,
            role,
            setting: self.setting,
            runs: self.control.runs(),
            has_result: self.control.flow.result,
            access: match used {
                Use::Assigned => Access::Assigned,
                Use::Lent => Access::Lent,
                Use::Value | Use::Effect => Access::Read,
            },
            lasts: self.code.whole.end,
            is_fleeting: true,
            frame: self.frame,
        });
    }

    pub(super) fn store(&mut self, variable: Span, value: &Expr) {
        let mut leaves = Vec::new();
        self.leaves(value, &mut leaves);
        let names =
            leaves.iter().filter(|leaf| leaf.shape == Shape::Name && leaf.core == leaf.span);
        self.summary.stored.extend(names.map(|leaf| (variable, leaf.span)));
    }

    /// Whether the value of `expr` is plainly no function.
    fn is_data(&self, expr: &Expr) -> bool {
        let is_classic =
            |expr| self.name_of(expr).and_then(|name| self.word_at(name, true)).is_some();
        match shapes::bare(expr) {
            Expr::Call(call) if is_classic(&call.func) => true,
            Expr::MethodCall(call) if is_classic(&call.receiver) => true,
            expr => is_classic(expr) || shapes::makes_data(expr),
        }
    }
}
