//! The rules of Lua that are not in its grammar: where `goto`, `break` and `...` may stand, what may
//! be assigned, and which escapes there are.

use std::ops::Range;

use crate::Error;
use crate::ast::{Block, Exp, Expr, Field, Function, Name, Spanned, Stat, at};

pub fn chunk(block: &Block) -> Vec<Error> {
    let mut checker = Checker::default();
    checker.function(&[], true, block);
    checker.errors.sort_by_key(|error| error.span.start);
    checker.errors
}

#[derive(Default)]
struct Checker<'t> {
    errors: Vec<Error>,
    /// The variables in scope, and whether each is constant.
    locals: Vec<(&'t str, bool)>,
    frame: Frame<'t>,
}

/// What a function does not share with the one around it.
#[derive(Default)]
struct Frame<'t> {
    is_variadic: bool,
    loops: usize,
    /// Those that have been passed, in the blocks that are open.
    labels: Vec<&'t str>,
    /// Those that wait for a label further on, each with the number of variables that it has in scope.
    gotos: Vec<(&'t Name<'t>, usize)>,
}

impl<'t> Checker<'t> {
    fn error(&mut self, span: &Range<usize>, message: impl Into<String>) {
        self.errors.push(at(span.clone(), message.into()));
    }

    fn function(&mut self, parameters: &'t [Name], is_variadic: bool, body: &'t Block) {
        let outer = std::mem::replace(&mut self.frame, Frame { is_variadic, ..Frame::default() });
        self.block(parameters, body, None);
        for (name, _) in std::mem::replace(&mut self.frame, outer).gotos {
            self.error(&name.span, format!("no label `{}` is visible from here", name.node));
        }
    }

    fn closure(&mut self, function: &'t Function) {
        self.function(&function.parameters, function.is_variadic, &function.body);
    }

    /// The condition after `until` is still within the block's scope.
    fn block(&mut self, variables: &'t [Name], block: &'t Block, until: Option<&'t Expr>) {
        let (locals, labels) = (self.locals.len(), self.frame.labels.len());
        let outer_gotos = std::mem::take(&mut self.frame.gotos);
        self.locals.extend(variables.iter().map(|name| (name.node, false)));
        let is_void = |it: &Spanned<Stat>| matches!(it.node, Stat::Empty | Stat::Label(_));
        for (index, stat) in block.iter().enumerate() {
            if let Stat::Label(name) = &stat.node {
                self.label(name, until.is_none() && block[index..].iter().all(is_void));
            }
            self.stat(stat);
        }
        self.exps(until);
        self.locals.truncate(locals);
        self.frame.labels.truncate(labels);
        let waiting = std::mem::replace(&mut self.frame.gotos, outer_gotos);
        self.frame.gotos.extend(waiting.into_iter().map(|(name, _)| (name, locals)));
    }

    fn label(&mut self, label: &'t Name, is_last: bool) {
        if self.frame.labels.contains(&label.node) {
            self.error(&label.span, format!("there is already a label `{}`", label.node));
        }
        self.frame.labels.push(label.node);
        let gotos = self.frame.gotos.extract_if(.., |(name, _)| name.node == label.node);
        for (name, locals) in gotos.collect::<Vec<_>>() {
            if let Some((local, _)) = self.locals.get(locals).filter(|_| !is_last) {
                self.error(&name.span, format!("this jumps into the scope of `{local}`"));
            }
        }
    }

    fn looping(&mut self, variables: &'t [Name], block: &'t Block, until: Option<&'t Expr>) {
        self.frame.loops += 1;
        self.block(variables, block, until);
        self.frame.loops -= 1;
    }

    fn assign(&mut self, name: &str, span: &Range<usize>) {
        if let Some((_, true)) = self.locals.iter().rfind(|(local, _)| *local == name) {
            self.error(span, format!("`{name}` is constant"));
        }
    }

    fn stat(&mut self, stat: &'t Spanned<Stat>) {
        match &stat.node {
            Stat::Break if self.frame.loops == 0 => self.error(&stat.span, "`break` is in no loop"),
            Stat::Goto(name) if !self.frame.labels.contains(&name.node) => {
                self.frame.gotos.push((name, self.locals.len()));
            }
            Stat::Empty | Stat::Label(_) | Stat::Break | Stat::Goto(_) => {}
            Stat::Assign(targets, values) => {
                for target in targets {
                    if let Exp::Name(name) = target.node {
                        self.assign(name, &target.span);
                    }
                }
                self.exps(targets.iter().chain(values));
            }
            Stat::Call(call) => self.exp(call),
            Stat::Return(values) => self.exps(values),
            Stat::Do(block) => self.block(&[], block, None),
            Stat::While(condition, block) => {
                self.exp(condition);
                self.looping(&[], block, None);
            }
            Stat::Repeat(block, until) => self.looping(&[], block, Some(until)),
            Stat::If(branches, otherwise) => {
                for (condition, block) in branches {
                    self.exp(condition);
                    self.block(&[], block, None);
                }
                otherwise.iter().for_each(|block| self.block(&[], block, None));
            }
            Stat::For(name, values, block) => {
                self.exps(values);
                self.looping(std::slice::from_ref(name), block, None);
            }
            Stat::ForIn(names, values, block) => {
                self.exps(values);
                self.looping(names, block, None);
            }
            Stat::Function(path, method, function) => {
                if let ([name], None) = (&path[..], method) {
                    self.assign(name.node, &name.span);
                }
                self.closure(function);
            }
            Stat::LocalFunction(name, function) => {
                self.locals.push((name.node, false));
                self.closure(function);
            }
            Stat::Local(names, values) => {
                self.exps(values);
                self.declare(names);
            }
        }
    }

    fn declare(&mut self, names: &'t [(Name, Option<Name>)]) {
        self.locals.extend(names.iter().map(|(name, attribute)| (name.node, attribute.is_some())));
        let mut closes = false;
        for Spanned { node, span } in names.iter().filter_map(|(_, attribute)| attribute.as_ref()) {
            match *node {
                "const" => {}
                "close" if !closes => closes = true,
                "close" => self.error(span, "only one variable of a list can be closed"),
                _ => self.error(span, "an attribute is `const` or `close`"),
            }
        }
    }

    fn exps(&mut self, exps: impl IntoIterator<Item = &'t Expr<'t>>) {
        exps.into_iter().for_each(|exp| self.exp(exp));
    }

    fn exp(&mut self, Spanned { node, span }: &'t Expr) {
        match node {
            Exp::Varargs if !self.frame.is_variadic => {
                self.error(span, "this function has no `...`");
            }
            Exp::String(text) if !text.starts_with('[') => self.escapes(text, span.start),
            Exp::Nil | Exp::Boolean(_) | Exp::Varargs => {}
            Exp::Numeral(_) | Exp::String(_) | Exp::Name(_) => {}
            Exp::Function(function) => self.closure(function),
            Exp::Table(fields) => fields.iter().for_each(|field| match field {
                Field::Item(value) | Field::Named(_, value) => self.exp(value),
                Field::Keyed(key, value) => self.exps([key, value]),
            }),
            Exp::Bracketed(inner) | Exp::Unary(_, inner) => self.exp(inner),
            Exp::Index(pair) | Exp::Binary(_, pair) => self.exps([&pair.0, &pair.1]),
            Exp::Member(pair) => self.exp(&pair.0),
            Exp::Call(call) => self.exps([&call.callee].into_iter().chain(&call.arguments)),
        }
    }

    fn escapes(&mut self, text: &str, start: usize) {
        let mut chars = text.char_indices();
        while let Some((at, _)) = chars.find(|&(_, c)| c == '\\') {
            let Some((_, kind)) = chars.next() else { break };
            let rest = chars.as_str();
            let is_hex = |text: &str| text.bytes().all(|byte| byte.is_ascii_hexdigit());
            let is_valid = match kind {
                'x' => rest.get(..2).is_some_and(is_hex),
                'u' => (rest.strip_prefix('{').and_then(|rest| rest.split_once('}')))
                    .is_some_and(|(code, _)| is_hex(code) && i32::from_str_radix(code, 16).is_ok()),
                '0'..='9' => {
                    let digits = text[at + 1..].chars().take(3).take_while(char::is_ascii_digit);
                    String::from_iter(digits).parse::<u8>().is_ok()
                }
                _ => "abfnrtvz\\\"'\r\n".contains(kind),
            };
            if !is_valid {
                self.error(&(start + at..start + chars.offset()), "this is not a valid escape");
            }
        }
    }
}
