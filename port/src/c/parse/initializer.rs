//! Initializers, with designators and with inner braces left out.

use super::Parser;
use crate::c::token::TokenKind;
use crate::c::typing::convert;
use crate::hir::{Expr, Kind, Length, RecordId, Type, VarId};
use crate::problem::{Outcome, unsupported};

/// The highest index that a designator may have.
const MAX_INDEX: usize = 1 << 16;

/// A later value replaces an earlier one, unless it `adds` to it, as `.a.y = 2` does to `.a.x = 1`.
fn set_member(
    members: &mut Vec<VarId>,
    values: &mut Vec<Expr>,
    member: VarId,
    value: Expr,
    adds: bool,
) -> Outcome<()> {
    let Some(at) = members.iter().position(|it| *it == member) else {
        members.push(member);
        values.push(value);
        return Ok(());
    };
    let Expr { kind, args, .. } = &mut values[at];
    match (kind, &value.kind) {
        _ if !adds => values[at] = value,
        (Kind::Members(own), Kind::Members(more)) => {
            for (member, value) in more.iter().zip(value.args.iter().cloned()) {
                let adds = matches!(value.kind, Kind::Members(_) | Kind::Elements);
                set_member(own, args, *member, value, adds)?;
            }
        }
        _ => {
            return unsupported(
                value.span,
                "this member is initialised in several places",
                "give all of it in one pair of braces",
            );
        }
    }
    Ok(())
}

impl Parser<'_> {
    /// Gives an array without a length that of its initializer.
    pub(super) fn initializer_of(&mut self, var: VarId) -> Outcome<Expr> {
        let mut value = self.initializer(&self.program.vars[var].ty.clone())?;
        if let Type::Array(element, None) = self.program.vars[var].ty.clone() {
            let count =
                self.program.literal(&value).map_or(value.args.len(), |text| text.len() + 1);
            self.program.vars[var].ty =
                Type::Array(element, Some(Length { value: count as u64, name: None }));
            if value.kind == Kind::Elements {
                value.ty = self.program.vars[var].ty.clone();
            }
        }
        Ok(value)
    }

    pub(super) fn initializer(&mut self, ty: &Type) -> Outcome<Expr> {
        if !self.eat("{") {
            let value = self.assignment()?;
            return Ok(if ty.is_array() { value } else { convert(&self.program, value, ty) });
        }
        let value = self.nested(|parser| parser.contents(ty, true))?;
        self.eat(",");
        self.expect("}").map(|()| value)
    }

    fn at_string(&self) -> bool {
        match self.peek().kind {
            TokenKind::Constant(index) => {
                self.constants[index].is_some_and(|id| self.program.consts[id].value.ty.is_text())
            }
            _ => matches!(self.peek().kind, TokenKind::Str(_)),
        }
    }

    fn contents(&mut self, ty: &Type, is_braced: bool) -> Outcome<Expr> {
        match ty {
            _ if self.peek().is("}") => Ok(Expr::leaf(Kind::Zero, ty.clone(), self.previous)),
            Type::Array(element, length) if !(element.is_char() && self.at_string()) => {
                self.elements(element, *length, is_braced).map(|it| Expr { ty: ty.clone(), ..it })
            }
            Type::Record(record) => self.member_values(*record, is_braced),
            _ => self.initializer(ty),
        }
    }

    /// One element or member.
    fn part(&mut self, ty: &Type) -> Outcome<Expr> {
        if self.peek().is("{") {
            return self.initializer(ty);
        }
        if matches!(ty, Type::Record(_)) {
            let (tokens, depth) = (self.tokens, self.depth);
            match self.assignment() {
                Ok(value) if value.ty == *ty => return Ok(value),
                _ => (self.tokens, self.depth) = (tokens, depth),
            }
        }
        self.nested(|parser| parser.contents(ty, false))
    }

    /// Passes the comma before another part, if the list goes on.
    fn continues(&mut self, has_room: bool, is_braced: bool) -> bool {
        let designates = self.ahead(1).is(".") || self.ahead(1).is("[");
        let wanted = if designates { is_braced } else { has_room && !self.ahead(1).is("}") };
        wanted && self.eat(",")
    }

    fn elements(
        &mut self,
        element: &Type,
        length: Option<Length>,
        is_braced: bool,
    ) -> Outcome<Expr> {
        let start = self.peek().span;
        let (mut values, mut next) = (Vec::new(), 0);
        loop {
            if self.eat("[") {
                let index = self.conditional()?;
                let index =
                    self.program.constant(&index).and_then(|index| usize::try_from(index).ok());
                let Some(index) = index.filter(|index| *index < MAX_INDEX) else {
                    return self.expected("an index");
                };
                next = index;
                self.expect("]").and_then(|()| self.expect("="))?;
            }
            if values.len() <= next {
                values.resize(next + 1, Expr::leaf(Kind::Zero, element.clone(), start));
            }
            values[next] = self.part(element)?;
            next += 1;
            if !self.continues(length.is_none_or(|length| (next as u64) < length.value), is_braced)
            {
                return Ok(Expr::new(Kind::Elements, values, Type::Void, self.since(start)));
            }
        }
    }

    fn member_values(&mut self, record: RecordId, is_braced: bool) -> Outcome<Expr> {
        let start = self.peek().span;
        let (all, is_union) =
            (self.program.records[record].members.clone(), self.program.records[record].is_union);
        let (mut members, mut values, mut next) = (Vec::new(), Vec::new(), 0);
        loop {
            let mut goes_deeper = false;
            if self.eat(".") {
                let name = self.name()?;
                next = all
                    .iter()
                    .position(|member| self.program.vars[*member].name == name)
                    .unwrap_or(all.len());
                goes_deeper = self.peek().is(".") || self.peek().is("[");
                if !goes_deeper {
                    self.expect("=")?;
                }
            }
            let Some(member) = all.get(next) else {
                return self.expected("a member of this struct");
            };
            let ty = self.program.vars[*member].ty.clone();
            let value = if goes_deeper {
                self.nested(|it| it.contents(&ty, false))?
            } else {
                self.part(&ty)?
            };
            set_member(&mut members, &mut values, *member, value, goes_deeper)?;
            next += 1;
            if !self.continues(next < all.len() && !is_union, is_braced) {
                return Ok(Expr::new(
                    Kind::Members(members),
                    values,
                    Type::Record(record),
                    self.since(start),
                ));
            }
        }
    }
}
