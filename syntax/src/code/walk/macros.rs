//! Calls of macros, whose arguments are walked as expressions wherever they read as such.

use shared::Span;
use syn::parse::ParseStream;
use syn::{Block, Expr, Pat, Token};

use super::{Use, Walk};
use crate::code::macros::{self, Macro};
use crate::code::summary::{Call, Capture, Role};

/// Expressions, each with a `,` or a `;` after it.
fn list(input: ParseStream) -> syn::Result<Vec<Expr>> {
    let mut exprs = Vec::new();
    while !input.is_empty() {
        exprs.push(input.parse()?);
        if !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(exprs)
}

/// The arguments of `matches!`.
fn test(input: ParseStream) -> syn::Result<(Expr, Pat, Vec<Expr>)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    input.parse::<Option<Token![if]>>()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, list(input)?))
}

/// What is known of the macro that `call` calls, unless the spec has one of that name.
pub(super) fn known(call: &syn::Macro) -> Option<(Macro, Option<usize>)> {
    let path = &call.path.segments;
    let is_std = path.len() == 1 || ["std", "core", "alloc"].iter().any(|it| path[0].ident == it);
    macros::known(&path.last()?.ident.to_string()).filter(|_| is_std)
}

impl<'a> Walk<'_, 'a> {
    pub(super) fn macro_call(&mut self, call: &syn::Macro, used: Use, is_statement: bool) {
        let brackets = self.span(&call.delimiter.span().join());
        let whole = self.call_of(self.span(&call.path).start, brackets);
        let name = self.code.at(self.code.position(brackets.start) - 2);
        let is_own = self.declared(self.text(name)).is_some_and(|it| it.may_be_macro());
        let Some((kind, format)) = known(call).filter(|_| !is_own) else {
            return self.unknown_macro(call, (name, whole), used, is_statement);
        };
        match kind {
            Macro::Quotes => {}
            Macro::Matches => match call.parse_body_with(test) {
                Ok((value, pattern, guard)) => self.scoped(|walk| {
                    walk.expr(&value, Use::Value);
                    walk.pattern(&pattern, true);
                    walk.maybe(|walk| walk.values(&guard));
                }),
                Err(_) => self.skim(whole.whole, self.setting),
            },
            _ => match call.parse_body_with(list) {
                Ok(arguments) => {
                    let capture = Capture { call: whole, takes_names: true, is_statement };
                    self.formatting(&arguments, kind, format, capture);
                }
                Err(_) => self.skim(whole.whole, self.setting),
            },
        }
        self.summary.prints |= kind == Macro::Prints;
        if kind == Macro::Panics {
            self.diverge();
        }
    }

    fn formatting(
        &mut self,
        arguments: &[Expr],
        kind: Macro,
        format: Option<usize>,
        capture: Capture,
    ) {
        let mut given = Vec::new();
        for (at, argument) in arguments.iter().enumerate() {
            match argument {
                Expr::Assign(named) if format.is_some_and(|format| at > format) => {
                    given.extend(self.name_of(&named.left).map(|name| self.text(name)));
                    self.expr(&named.right, Use::Value);
                }
                _ if at == 0 && kind == Macro::Writes => {
                    let Call { whole, arguments: all } = capture.call;
                    let start = arguments.get(1).map_or(all.end, |next| self.span(next).start);
                    let call = Call { whole, arguments: Span::new(start, all.end) };
                    self.operand(argument, Role::Written(call), Use::Lent);
                }
                _ => self.expr(argument, Use::Value),
            }
        }
        if let Some(format) = format.and_then(|at| arguments.get(at)) {
            self.captures(format, &given, capture);
        }
    }

    fn captures(&mut self, argument: &Expr, given: &[&str], capture: Capture) {
        if let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(string), .. }) = argument {
            let span = self.span(string);
            for name in macros::captures(self.text(span), span) {
                if !given.contains(&self.text(name)) {
                    self.name(name, Role::Captured(capture), Use::Value);
                }
            }
        }
    }

    /// Such a macro may run its arguments any number of times, in a loop of its own, and may take any
    /// string among them for a format string.
    fn unknown_macro(
        &mut self,
        call: &syn::Macro,
        (name, whole): (Span, Call),
        used: Use,
        is_statement: bool,
    ) {
        let capture = Capture { call: whole, takes_names: false, is_statement };
        let arguments = |walk: &mut Self| {
            if let Ok(arguments) = call.parse_body_with(list) {
                let given = walk.named_arguments(&arguments);
                for argument in &arguments {
                    walk.captures(argument, &given, capture);
                    match argument {
                        Expr::Assign(named) if walk.is_among(&named.left, &given) => {
                            walk.expr(&named.right, Use::Value)
                        }
                        _ => walk.expr(argument, used),
                    }
                }
            } else if let Ok(statements) = call.parse_body_with(Block::parse_within) {
                walk.block(&statements, used);
            } else {
                walk.skim(whole.whole, walk.setting);
            }
        };
        // No frame is opened inside, since the macro may not take a statement where it was given one.
        let (frame, first) = (self.frame, self.summary.names.len());
        self.outliving(|walk| _ = walk.target(&None, true, |walk| walk.maybe(arguments)));
        self.summary.names[first..].iter_mut().for_each(|name| name.frame = frame);
        self.summary.macros.push((name, whole.whole));
        self.control.may_have_left = true;
        self.call_unknown(used);
    }

    /// In `log!("{line}", line = 1)`, `line = 1` is no assignment.
    fn named_arguments(&self, arguments: &[Expr]) -> Vec<&'a str> {
        let strings =
            arguments.iter().filter(|it| matches!(it, Expr::Lit(_))).map(|it| self.span(it));
        let captured = strings.flat_map(|span| macros::captures(self.text(span), span));
        let captured: Vec<&str> = captured.map(|name| self.text(name)).collect();
        let name = |argument: &Expr| match argument {
            Expr::Assign(named) => Some(self.text(self.name_of(&named.left)?)),
            _ => None,
        };
        arguments.iter().filter_map(name).filter(|name| captured.contains(name)).collect()
    }

    fn is_among(&self, expr: &Expr, names: &[&str]) -> bool {
        self.name_of(expr).is_some_and(|name| names.contains(&self.text(name)))
    }
}
