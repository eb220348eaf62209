//! Operators and calls.

use shared::Span;

use super::Parser;
use crate::c::token::{TokenKind, precedence};
use crate::c::typing;
use crate::hir::library;
use crate::hir::{Expr, Kind, Op, RecordId, Type, Var, VarId};
use crate::problem::{Outcome, unsupported};

/// A search that becomes an index names its string twice, so each level doubles the code.
const MAX_NESTED_SEARCHES: usize = 6;

fn search_depth(expr: &Expr) -> usize {
    let inner = expr.args.iter().map(search_depth).max().unwrap_or(0);
    inner + usize::from(expr.is_library(&library::SEARCHES))
}

impl Parser<'_> {
    fn punct(&self) -> &'static str {
        if let TokenKind::Punct(punct) = self.peek().kind { punct } else { "" }
    }

    pub(super) fn expression(&mut self) -> Outcome<Expr> {
        let first = self.assignment()?;
        if !self.eat(",") {
            return Ok(first);
        }
        let second = self.nested(Self::expression)?;
        let (ty, span) = (second.ty.decayed(), self.since(first.span));
        Ok(Expr::new(Kind::Comma, vec![first, second], ty, span))
    }

    pub(super) fn assignment(&mut self) -> Outcome<Expr> {
        let start = self.peek().span;
        let place = self.nested(Self::conditional)?;
        let Some(symbol) = self.punct().strip_suffix('=') else { return Ok(place) };
        self.bump();
        let value = self.nested(Self::assignment)?;
        match Op::from_symbol(symbol) {
            Some(op) => typing::update(op, false, place, value, self.since(start)),
            None => typing::assign(&self.program, place, value, self.since(start)),
        }
    }

    pub(super) fn conditional(&mut self) -> Outcome<Expr> {
        let start = self.peek().span;
        let test = self.nested(|parser| parser.binary(1))?;
        if !self.eat("?") {
            return Ok(test);
        }
        let then = self.expression()?;
        self.expect(":")?;
        let otherwise = self.nested(Self::conditional)?;
        typing::choice(&self.program, test, then, otherwise, self.since(start))
    }

    fn binary(&mut self, least: u8) -> Outcome<Expr> {
        let start = self.peek().span;
        let mut left = self.nested(Self::unary)?;
        while let Some(level) = precedence(self.punct()).filter(|level| *level >= least) {
            let symbol = self.punct();
            self.bump();
            self.deepen()?;
            let right = self.nested(|parser| parser.binary(level + 1))?;
            let span = self.since(start);
            left = match Op::from_symbol(symbol) {
                Some(op) => typing::binary(&self.program, op, left, right, span)?,
                None => {
                    let kind = if symbol == "&&" { Kind::And } else { Kind::Or };
                    Expr::new(
                        kind,
                        vec![typing::condition(left), typing::condition(right)],
                        Type::BOOL,
                        span,
                    )
                }
            };
        }
        Ok(left)
    }

    fn at_type_in_parentheses(&self) -> bool {
        self.peek().is("(") && self.starts_type(self.ahead(1))
    }

    fn type_in_parentheses(&mut self) -> Outcome<Type> {
        self.bump();
        let ty = self.type_name()?;
        self.expect(")").map(|()| ty)
    }

    pub(super) fn unary(&mut self) -> Outcome<Expr> {
        let start = self.peek().span;
        if self.eat("sizeof") {
            let ty = if self.at_type_in_parentheses() {
                self.type_in_parentheses()?
            } else {
                self.nested(Self::unary)?.ty
            };
            return Ok(Expr::leaf(Kind::SizeOf(ty), Type::SIZE, self.since(start)));
        }
        if self.at_type_in_parentheses() {
            let ty = self.type_in_parentheses()?;
            if self.peek().is("{") {
                return self.initializer(&ty);
            }
            let operand = self.nested(Self::unary)?;
            return Ok(Expr {
                span: self.since(start),
                ..typing::convert(&self.program, operand, &ty)
            });
        }
        let symbol = self.punct();
        if !matches!(symbol, "++" | "--" | "&" | "*" | "+" | "-" | "~" | "!") {
            return self.postfix();
        }
        self.bump();
        let operand = self.nested(Self::unary)?;
        let span = self.since(start);
        match symbol {
            "&" => typing::address(operand, span),
            "*" => typing::deref(operand, span),
            "+" => typing::promote(operand),
            "-" => typing::negate(operand, span),
            "~" => typing::negate(operand, span).map(|it| Expr { kind: Kind::Complement, ..it }),
            "!" => Ok(Expr::new(Kind::Not, vec![typing::condition(operand)], Type::BOOL, span)),
            _ => step(symbol, false, operand, span),
        }
    }

    fn postfix(&mut self) -> Outcome<Expr> {
        let start = self.peek().span;
        let mut expr = self.primary()?;
        loop {
            let symbol = self.punct();
            if !matches!(symbol, "[" | "(" | "." | "->" | "++" | "--") {
                return Ok(expr);
            }
            self.bump();
            self.deepen()?;
            expr = match symbol {
                "[" => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    typing::index(expr, index, self.since(start))?
                }
                "(" => self.call(expr)?,
                "." => self.select(expr)?,
                "->" => self.select(typing::deref(expr, self.since(start))?)?,
                _ => step(symbol, true, expr, self.since(start))?,
            };
        }
    }

    /// The way to the member `name`, through members that have no name.
    pub(super) fn member_path(&self, record: RecordId, name: &str) -> Option<Vec<VarId>> {
        self.program.records[record].members.iter().find_map(|member| {
            match &self.program.vars[*member] {
                var if var.name == name => Some(vec![*member]),
                Var { name: own, ty: Type::Record(inner), .. } if own.is_empty() => {
                    Some([vec![*member], self.member_path(*inner, name)?].concat())
                }
                _ => None,
            }
        })
    }

    fn select(&mut self, record: Expr) -> Outcome<Expr> {
        let name = self.name()?;
        let span = self.since(record.span);
        self.member_of(record, name, span)
    }

    pub(super) fn member_of(&self, record: Expr, name: &str, span: Span) -> Outcome<Expr> {
        let path = if let Type::Record(id) = record.ty { self.member_path(id, name) } else { None };
        let Some(path) = path else {
            return unsupported(span, format!("there is no member `{name}` here"), "correct the C");
        };
        let member = |whole, member: VarId| {
            Expr::new(Kind::Member(member), vec![whole], self.program.vars[member].ty.clone(), span)
        };
        Ok(path.into_iter().fold(record, member))
    }

    /// `yyparse(a)` becomes `(param = a, yyparse())`.
    fn parse_with(&self, args: Vec<Expr>, span: Span) -> Outcome<Expr> {
        let program = &self.program;
        let call = Expr::leaf(Kind::Library("yyparse"), Type::INT, span);
        program.parse_params.iter().zip(args).try_fold(call, |rest, (param, arg)| {
            let set = typing::assign(program, program.var(*param, span), arg, span)?;
            Ok(Expr::new(Kind::Comma, vec![set, rest], Type::INT, span))
        })
    }

    fn call(&mut self, callee: Expr) -> Outcome<Expr> {
        let mut args = Vec::new();
        while !self.eat(")") {
            args.push(self.assignment()?);
            if !self.peek().is(")") {
                self.expect(",")?;
            }
        }
        let span = self.since(callee.span);
        let Some(signature) = callee.ty.signature().cloned() else {
            return unsupported(callee.span, "this is not a function", "correct the C");
        };
        if callee.kind == Kind::LibraryFunction("yyparse")
            && args.len() == self.program.parse_params.len()
        {
            return self.parse_with(args, span);
        }
        let mut params: Vec<Option<Type>> =
            signature.params.iter().flatten().cloned().map(Some).collect();
        let (kind, is_variadic) = match callee.kind {
            Kind::Function(func) => (Kind::Call(func), self.program.funcs[func].is_variadic),
            Kind::LibraryFunction(name) => {
                let Some(function) = library::function(name) else {
                    return self.expected("a function");
                };
                params = function.params;
                (Kind::Library(name), function.is_variadic)
            }
            _ => (Kind::CallPointer, signature.params.is_none()),
        };
        if matches!(kind, Kind::Call(_))
            && args.len() < params.len()
            && params[args.len()..].iter().flatten().all(|ty| ty.number().is_some())
        {
            let message =
                "this call lacks an argument, which in C is undefined; the Rust passes zero";
            self.program.remarks.push(crate::problem::Remark::new(span, message));
            args.resize(params.len(), Expr::int(0, span));
        }
        let ignores_rest = args.iter().skip(params.len()).all(Expr::is_pure);
        if args.len() < params.len() || !is_variadic && !ignores_rest {
            return unsupported(
                span,
                format!("this function takes {} arguments", params.len()),
                "correct the call",
            );
        }
        if !is_variadic {
            args.truncate(params.len());
        }
        let convert = |(index, arg): (usize, Expr)| match params.get(index) {
            Some(Some(ty)) => typing::convert(&self.program, arg, ty),
            _ => arg,
        };
        let mut args: Vec<Expr> = args.into_iter().enumerate().map(convert).collect();
        if kind == Kind::CallPointer {
            args.insert(0, callee);
        }
        let call = Expr::new(kind, args, signature.result, span);
        if search_depth(&call) > MAX_NESTED_SEARCHES {
            return unsupported(span, "these searches are nested too deeply", "split them up");
        }
        Ok(call)
    }
}

fn step(symbol: &str, postfix: bool, place: Expr, span: Span) -> Outcome<Expr> {
    typing::update(
        if symbol == "++" { Op::Add } else { Op::Sub },
        postfix,
        place,
        Expr::int(1, span),
        span,
    )
}
