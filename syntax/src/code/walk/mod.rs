//! Fills in a [`Summary`] from syn's tree, in the order in which the code runs.
//!
//! Three things are followed at once: which names are bound (`names.rs`), where control can go
//! (`flow.rs`), and how long a borrow can last (here). A borrow is *open* until the walk leaves an
//! expression whose value cannot hold it, which *seals* it.

mod flow;
mod macros;
mod names;
mod shapes;

use shared::Span;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprCall, ExprMethodCall, Stmt, Token, punctuated::Punctuated};

use super::references::Referent;
use super::summary::{Call, Ending, Frame, FrameId, Role, Runs, Setting};
use super::{Declared, Item, Returns, Scope, Snippet, Summary};
use flow::Control;
use names::Bindings;

pub fn action(code: &Snippet, scope: &Scope, statements: &[Stmt], summary: &mut Summary) {
    let mut walk = Walk {
        code,
        scope,
        summary,
        bindings: Bindings::default(),
        control: Control::default(),
        setting: Setting::Action,
        frame: None,
        open: Vec::new(),
    };
    let is_braced = walk.summary.start != code.at(0).start;
    match statements {
        [Stmt::Expr(Expr::Block(block), None)] if is_braced => {
            walk.block(&block.block.stmts, Use::Effect);
            walk.end(&block.block.stmts);
        }
        _ => {
            walk.statements(statements, Use::Effect);
            walk.summary.kept = walk.bindings.visible();
            walk.end(statements);
        }
    }
}

struct Walk<'w, 'a> {
    code: &'w Snippet<'a>,
    scope: &'w Scope,
    summary: &'w mut Summary,
    bindings: Bindings<'a>,
    control: Control,
    setting: Setting,
    frame: Option<FrameId>,
    /// Where the names with open borrows are in the summary, in rising order.
    open: Vec<usize>,
}

/// What an expression is evaluated for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Effect,
    Assigned,
    Lent,
}

impl<'a> Walk<'_, 'a> {
    /// For more than one token, this takes time in proportion to their number.
    fn span(&self, node: &impl Spanned) -> Span {
        let (range, start) = (node.span().byte_range(), self.code.whole.start);
        // A reference can be longer than the `()` that masks it.
        let (end, all) = (start + range.end, &self.summary.references);
        let last = all.binary_search_by_key(&end, |reference| reference.span.start + 2);
        Span::new(start + range.start, last.map_or(end, |at| all[at].span.end))
    }

    fn text(&self, span: Span) -> &'a str {
        &self.code.sources[span]
    }

    fn end(&mut self, statements: &[Stmt]) {
        self.summary.ending = self.control.flow.ending;
        if self.summary.ending != Ending::Diverges {
            self.summary.wasted = self.wasted(statements);
            self.summary.tail = self.tail(statements);
        }
        if let [Stmt::Expr(Expr::Return(statement), _)] = statements {
            self.summary.only_return =
                statement.expr.as_deref().map(|value| self.span(shapes::bare(value)));
        }
    }

    /// Runs `walk`, and ends the borrows that it opens at `end`.
    fn sealed(&mut self, end: impl FnOnce(&Self) -> usize, walk: impl FnOnce(&mut Self)) {
        let first = self.open.len();
        walk(self);
        self.seal(first, end);
    }

    fn seal(&mut self, first: usize, end: impl FnOnce(&Self) -> usize) {
        if first < self.open.len() {
            let end = end(self);
            self.open.drain(first..).for_each(|at| self.summary.names[at].lasts = end);
        }
    }

    /// Runs `walk` for code whose temporaries die before its value does.
    fn outliving(&mut self, walk: impl FnOnce(&mut Self)) {
        let first = self.open.len();
        walk(self);
        self.open[first..].iter().for_each(|&at| self.summary.names[at].is_fleeting = false);
    }

    fn framed(&mut self, node: &impl Spanned, is_loop: bool, walk: impl FnOnce(&mut Self)) {
        let (parent, names) = (self.frame, self.summary.names.len());
        let frame = self.summary.frames.push(Frame { span: Span::default(), is_loop, parent });
        self.frame = Some(frame);
        walk(self);
        self.frame = parent;
        // Only a classic word ever asks where its frames are.
        if self.summary.names[names..].iter().any(|name| name.word.is_some()) {
            self.summary.frames[frame].span = self.span(node);
        }
    }

    fn block(&mut self, statements: &[Stmt], used: Use) {
        self.scoped(|walk| walk.statements(statements, used));
    }

    /// `used` is for the value of the last one.
    fn statements(&mut self, statements: &[Stmt], used: Use) {
        self.bind_items(statements);
        for (at, statement) in statements.iter().enumerate() {
            let has_value = used != Use::Effect
                && at + 1 == statements.len()
                && match statement {
                    Stmt::Expr(_, semicolon) => semicolon.is_none(),
                    Stmt::Macro(call) => call.semi_token.is_none(),
                    Stmt::Local(_) | Stmt::Item(_) => false,
                };
            let walk = |walk: &mut Self| walk.statement(statement, has_value);
            self.framed(statement, false, |this| this.outliving(walk));
        }
    }

    fn statement(&mut self, statement: &Stmt, has_value: bool) {
        let used = if has_value { Use::Value } else { Use::Effect };
        let first = self.open.len();
        let watch = self.bindings.watch();
        match statement {
            Stmt::Local(local) => self.local(local),
            Stmt::Item(item) => self.item(item),
            Stmt::Expr(expr, _) => self.expr(expr, used),
            Stmt::Macro(call) => self.macro_call(&call.mac, used, true),
        }
        // A borrow can get out of a statement only into a variable.
        let may_store = self.bindings.has_changed(watch) || matches!(statement, Stmt::Local(_));
        if !may_store && !has_value {
            self.seal(first, |walk| walk.span(statement).end);
        }
    }

    fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr, Use::Value));
    }

    fn expr(&mut self, expr: &Expr, used: Use) {
        let first = self.open.len();
        self.parts(expr, used);
        if shapes::borrows_nothing(expr) {
            self.seal(first, |walk| walk.span(expr).end);
        }
    }

    /// Each arm is a function of its own, which keeps this frame small while it recurses.
    fn parts(&mut self, expr: &Expr, used: Use) {
        let part = if used == Use::Effect { Use::Value } else { used };
        match expr {
            Expr::Lit(_) | Expr::Infer(_) => {}
            Expr::Path(_) => self.operand(expr, Role::Read, used),
            Expr::Paren(it) => self.expr(&it.expr, used),
            Expr::Group(it) => self.expr(&it.expr, used),
            Expr::Array(it) => self.values(&it.elems),
            Expr::Tuple(it) => it.elems.iter().for_each(|item| self.expr(item, part)),
            Expr::Repeat(it) => self.values([&*it.expr, &*it.len]),
            Expr::Range(it) => self.values(it.start.iter().chain(&it.end).map(|end| &**end)),
            Expr::Cast(it) => self.expr(&it.expr, Use::Value),
            Expr::Await(it) => self.expr(&it.base, Use::Value),
            Expr::Unary(it) => self.expr(&it.expr, part),
            Expr::RawAddr(it) => self.expr(&it.expr, Use::Lent),
            // `parts`, because even one byte is borrowed here.
            Expr::Reference(it) if it.mutability.is_some() => self.parts(&it.expr, Use::Lent),
            Expr::Reference(it) => self.parts(&it.expr, Use::Value),
            Expr::Field(it) => self.operand(&it.base, Role::Member(self.span(&it.member)), part),
            Expr::Index(it) => {
                self.expr(&it.expr, part);
                self.expr(&it.index, Use::Value);
            }
            Expr::Struct(it) => self.structure(it),
            Expr::Call(it) => self.call(it, used),
            Expr::MethodCall(it) => self.method_call(it, used),
            Expr::Macro(it) => self.macro_call(&it.mac, used, false),
            Expr::Assign(it) => self.assignment(&it.left, self.span(&it.eq_token), &it.right),
            Expr::Binary(it) if shapes::assigns(&it.op) => {
                self.assignment(&it.left, self.span(&it.op), &it.right)
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.expr(&it.left, Use::Value);
                self.maybe(|walk| walk.expr(&it.right, Use::Value));
            }
            Expr::Binary(it) => self.values([&*it.left, &*it.right]),
            Expr::Let(it) => {
                self.expr(&it.expr, Use::Value);
                self.pattern(&it.pat, true);
            }
            Expr::Block(it) => self.labelled(it, used),
            Expr::Unsafe(it) => self.block(&it.block.stmts, used),
            Expr::Const(it) => self.block(&it.block.stmts, used),
            Expr::If(it) => self.choice(it, used),
            Expr::Match(it) => self.arms(it, used),
            Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => self.repetition(expr),
            Expr::Break(it) => self.jump(self.span(&it.break_token), &it.label, &it.expr),
            Expr::Continue(it) => self.jump(self.span(&it.continue_token), &it.label, &None),
            Expr::Return(it) => self.give(it),
            Expr::Try(it) => self.attempt(it),
            Expr::Async(it) => self.closure(|walk| walk.block(&it.block.stmts, Use::Value)),
            Expr::Closure(it) => self.closure(|walk| {
                it.inputs.iter().for_each(|input| walk.pattern(input, false));
                walk.expr(&it.body, Use::Value);
            }),
            _ => self.maybe(|walk| walk.skim(walk.span(expr), walk.setting)),
        }
    }

    fn structure(&mut self, structure: &syn::ExprStruct) {
        for field in &structure.fields {
            let role = if field.colon_token.is_some() { Role::Read } else { Role::Shorthand };
            self.operand(&field.expr, role, Use::Value);
        }
        self.values(structure.rest.as_deref());
    }

    /// What is between `brackets`, after `start`.
    fn call_of(&self, start: usize, brackets: Span) -> Call {
        let (from, to) = (self.code.position(brackets.start), self.code.position(brackets.end - 1));
        let last = to - usize::from(self.code.before(to) == ",");
        Call { whole: Span::new(start, brackets.end), arguments: self.code.span(from + 1, last) }
    }

    fn arguments(&mut self, arguments: &Punctuated<Expr, Token![,]>, end: usize) {
        arguments.iter().for_each(|it| self.operand(it, Role::Argument(end), Use::Value));
    }

    fn call(&mut self, call: &ExprCall, used: Use) {
        let brackets = self.span(&call.paren_token.span.join());
        let Some(name) = self.name_of(&call.func) else {
            self.expr(&call.func, Use::Value);
            self.arguments(&call.args, brackets.end);
            return match shapes::callee(&call.func) {
                shapes::Callee::Constructor => {}
                shapes::Callee::Exit => self.diverge(),
                shapes::Callee::Unknown => self.call_unknown(used),
            };
        };
        self.arguments(&call.args, brackets.end);
        let role = Role::Called(self.call_of(name.start, brackets));
        let is_classic = self.name(name, role, used);
        match self.declared(self.text(name)) {
            _ if is_classic || self.text(name).starts_with(char::is_uppercase) => {}
            None if self.text(name) == "drop" => {}
            Some(Declared::Item(Item::Function(returns))) => {
                self.summary.calls_unknown = true;
                if returns == Returns::Never {
                    self.diverge();
                }
            }
            _ => self.call_unknown(used),
        }
    }

    fn method_call(&mut self, call: &ExprMethodCall, used: Use) {
        let brackets = self.span(&call.paren_token.span.join());
        let start = self.name_of(&call.receiver).map_or(brackets.start, |name| name.start);
        self.operand(&call.receiver, Role::Receiver(self.call_of(start, brackets)), Use::Lent);
        self.arguments(&call.args, brackets.end);
        if !shapes::is_everyday(&call.method) {
            self.call_unknown(used);
        }
    }

    /// A call whose value is thrown away may be one that never returns.
    fn call_unknown(&mut self, used: Use) {
        self.summary.calls_unknown = true;
        if used == Use::Effect {
            self.control.flow.ending = self.control.flow.ending.max(Ending::MayDiverge);
        }
    }

    fn assignment(&mut self, place: &Expr, operator: Span, value: &Expr) {
        self.expr(value, Use::Value);
        if let Expr::Infer(blank) = place {
            let start = self.span(&blank.underscore_token).start;
            let (keyword, arguments) = (self.code.at(self.code.position(start)), self.span(value));
            if self.text(keyword) == "BEGIN" {
                let call = Call { whole: keyword.to(arguments), arguments };
                self.name(keyword, Role::Called(call), Use::Effect);
            }
        } else if let Some(name) = self.name_of(place) {
            self.store(name, value);
            self.name(name, Role::Assigned { operator, value: self.span(value) }, Use::Assigned);
        } else {
            self.expr(place, Use::Assigned);
            if self.text(operator) != "=" {
                return;
            }
            let target = self.reference(place).map(|(span, _)| span);
            self.summary.overwritten.extend(target);
            if let Expr::Field(it) = place
                && let Some(name) = self.name_of(&it.base)
            {
                self.summary.filled.push([name, self.span(&it.member), self.span(value)]);
            }
            if self.has_result(place) {
                self.control.flow.result = Runs::Always;
                let passed = self.reference(shapes::bare(value)).map(|(span, _)| span);
                self.summary.passed.extend(passed);
            }
        }
    }

    /// Whether `place` is `$$`, or takes it apart from a tuple.
    fn has_result(&self, place: &Expr) -> bool {
        match (self.reference(place), place) {
            (Some((_, referent)), _) => *referent == Referent::Result,
            (None, Expr::Tuple(parts)) => parts.elems.iter().any(|part| self.has_result(part)),
            _ => false,
        }
    }

    /// The `$` that `expr` is the mask of.
    fn reference(&self, expr: &Expr) -> Option<(Span, &Referent)> {
        let Expr::Tuple(mask) = expr else { return None };
        let start = self.span(&mask.paren_token.span.open()).start;
        let all = &self.summary.references;
        let found = &all[all.binary_search_by_key(&start, |it| it.span.start).ok()?];
        (!found.location).then_some((found.span, &found.referent))
    }

    /// For what syn has left as tokens.
    fn skim(&mut self, span: Span, setting: Setting) {
        let first = self.summary.names.len();
        let range = self.code.position(span.start)..self.code.position(span.end);
        let Walk { code, scope, bindings, .. } = self;
        let word = |name: &str, is_effect| bindings.word(scope, name, is_effect);
        super::skim::range(code, range, &word, setting, self.summary);
        for name in &mut self.summary.names[first..] {
            name.runs = name.runs.min(Runs::Sometimes);
            (name.has_result, name.frame) = (self.control.flow.result, self.frame);
        }
        self.open.extend(first..self.summary.names.len());
        self.control.may_have_left |= setting == Setting::Action;
    }
}
